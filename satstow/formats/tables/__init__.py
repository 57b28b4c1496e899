"""Spreadsheets, as CSV, TSV or xlsx: cargo and container lists, deck layouts, separation tables and plans."""
