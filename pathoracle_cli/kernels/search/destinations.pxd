# An arc from a vertex to a place of which it is an entrance.
cdef struct PlaceArc:
    double cost
    i32 place
    i32 earlier     # the vertex's arc before this one, or 0


@cython.final
cdef class Destinations:
    cdef PlaceTable table
    cdef bint is_everyone
    cdef readonly i64 count
    cdef i32[::1] ids           # the distinct ones, in the order of the list
    cdef i32[::1] number        # for each id, its position in `ids` counted from 1, or 0
    cdef i32[::1] last_arc      # of each vertex, or 0
    cdef PlaceArc* arcs
    cdef SpotsByEdge by_edge    # None without points

    cdef link_entrances(self)


cdef inline i64 rank_of(Destinations destinations, i64 place) noexcept nogil:
    """Return a destination's rank, or -1 for any other place. The lower rank wins a tie."""
    return place if destinations.is_everyone else destinations.number[place] - 1
