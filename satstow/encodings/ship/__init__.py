"""A whole ship as a formula. See encodings/ship.md."""
