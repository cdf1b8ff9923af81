"""The Python interface: `build`, `Index` and `verify`. docs/python.md is its manual."""
