"""The index file, a container of named columns: writing, mapping and checking it.

Only `sections/` knows of oracles. formats/index.md is the file's specification.
"""
