"""A file for each group of an index's sections, with its writer and its reader.

A forged index may hold anything, so the readers check all that they read.
"""
