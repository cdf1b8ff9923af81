"""Excel's workbooks: which sheet to read, and what its values do not show."""
