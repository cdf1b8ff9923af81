# What building and querying must agree on about the regions into which a graph is cut.

cdef enum:
    # A set of regions is this many words, with a bit for each region.
    REGION_WORDS = 8
