"""From rows to columns: separators, headers, names and weights."""
