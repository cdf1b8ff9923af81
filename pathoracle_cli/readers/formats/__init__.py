"""A module for each file format, and for each kind of Python object."""
