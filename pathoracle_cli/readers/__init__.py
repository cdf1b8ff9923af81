"""From files and Python objects to edges and vertices. formats/text.md says what each file means.

    stream/ → tables/ ┬→ edge_tables/ ┬→ objects/ ─────────┬→ graphs
                      │               └→ formats/ → files ─┘
                      └→ vertex_lists → pair_list

`vertex_lists` and all that it imports do without NumPy, since a query starts with them.
"""
