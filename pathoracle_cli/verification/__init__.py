"""The checks of an index: its structure against itself, and its answers against SciPy."""
