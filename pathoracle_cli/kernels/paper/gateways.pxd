# What building and querying must agree on about a level's gateways.

cdef enum:
    MAX_GATEWAYS = 4
    # The hop towards a gateway is zigzag(next vertex - this one) << RANK_BITS, plus the
    # gateway's rank at the next vertex. At the gateway it is 0.
    RANK_BITS = 2
