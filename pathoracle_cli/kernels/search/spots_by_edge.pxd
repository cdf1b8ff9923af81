cdef struct ListedSpot:
    const Spot* spot
    i32 edge
    i32 position    # in the list


@cython.final
cdef class SpotsByEdge:
    cdef PlaceTable table
    cdef ListedSpot* listed     # sorted by edge, and ended by an entry with NO_EDGE
    cdef i64 count, width

    cdef const ListedSpot* first_on(self, i64 edge) noexcept nogil
