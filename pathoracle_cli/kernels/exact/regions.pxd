# What building and querying must agree on about the cells into which a graph is cut.

cdef enum:
    # A set of cells is this many words, with a bit for each cell.
    CELL_WORDS = 8
