"""Reads any table, in a file or a frame, once it is told which roles to find.

`roles`, `header` and `names` do without NumPy, since a query's lists use them too.
"""
