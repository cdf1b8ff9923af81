# What building and querying must agree on about a level's gateways.


cdef enum:
    MOST_GATEWAYS = 32
    # In a forest that is being built: no landmark, or no parent.
    NONE = -1


cdef inline int rank_bits_for(i64 gateways) noexcept nogil:
    """Return how many low bits of a hop hold the gateway's rank at the next vertex.

    The bits above them are zigzag(next vertex - this one). At the gateway itself the hop is 0.
    """
    cdef int bits = 2
    while gateways > 1 << bits:
        bits += 1
    return bits
