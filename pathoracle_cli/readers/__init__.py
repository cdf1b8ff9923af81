"""From files and Python objects to edges and vertices. formats/text.md says what each file means.

    stream/ → tables/ ┬→ edge_tables/ ┬→ objects/ ─────────┬→ graphs
                      │               └→ formats/ → files ─┘
                      └→ lists/
    stream/ → maps/ → formats/osm

`lists/reading` and all that it imports do without NumPy, since a query starts with them.
"""
