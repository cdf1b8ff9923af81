"""The searches that make the levels, and the spanners."""
