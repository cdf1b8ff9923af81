"""Reads a graph from a file or a Python object. `reading.py` is the way in."""
