"""The readers of graphs and lists, in files or Python objects. formats/text.md has the formats.

    stream/ → tables/ ┬→ graphs/edge_tables/ → graphs/formats/, graphs/objects/ → graphs/reading.py
                      └→ lists/
    stream/ → osm/, gis/ → graphs/reading.py

`lists/reading.py` and all that it imports do without NumPy, since a query starts with them.
"""
