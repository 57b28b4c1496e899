"""Spreadsheets: cargo, stock and container lists, deck layouts, separation tables and plans.

Each goes through the same steps, and each step hands the next a finished value:

    bytes -> grids.Grid -> rows.Table -> columns.Columns -> fields of JSON, with their units still as written

`headers` finds a Table's header, and `unread` judges the columns that are left over.
"""
