"""From files and Python objects to edges and pairs. formats/text.md says what each file means.

    stream/ ┬→ tables/ → formats/ → files ─┬→ graphs
            │            objects/ ─────────┘
            └→ pairs → pair_list

`pairs` and all that it imports do without NumPy, since a query starts with them.
"""
