# A place is where a path starts or ends: some vertices, each with a cost.
#
# Arrays name a place by its id. Below n, that is the vertex of that number with its copies, at no
# cost. n + k is the k-th place of the table that goes with the array, and a negative id is none.


@cython.final
cdef class PlaceTable:
    cdef StoredGraph graph
    cdef Copies copies
    cdef List first
    cdef Entrance* entrances
    cdef u8* directions     # for each entrance of a spot, the direction in which its edge is taken
    cdef i64 entrance_count, capacity
    cdef readonly double highest_cost
    cdef readonly double least_cost     # of those above 0
    cdef readonly bint has_odd_costs    # whether any cost fails `adds_like_a_weight`
    cdef readonly i64 n, count
    cdef readonly object names
    cdef Texts texts
    # Whether the list is one of points, or has some. Points are the table's first places.
    cdef readonly bint has_points
    cdef i64 point_count
    cdef const Spot* spots
    cdef object spot_memory
    cdef Rounding rounding

    cdef int add_entrance(self, i64 vertex, double cost, int direction) except -1 nogil
    cdef int close_place(self) except -1 nogil
    cdef int direction_by(self, i64 place, i64 vertex) noexcept nogil
    cdef spell_names(self, Texts labels)


# Where `entrances_of` keeps what it returns.
cdef struct Room:
    Entrances place
    Entrance only


cdef inline Entrances entrances_in(PlaceTable table, i64 k) noexcept nogil:
    """Return the entrances of the table's k-th place."""
    cdef const i64* first = table.first.items + k
    return Entrances(table.entrances + first[0], first[1] - first[0])


cdef inline Entrances* entrances_of(PlaceTable table, i64 place, Room* room) except NULL nogil:
    """Return the entrances of the place with that id, valid as long as the table and `room` are.

    A path may end at any copy of a vertex. None starts better at a copy than at the vertex itself,
    so the same entrances serve a source.
    """
    cdef i64 group, k = place - table.n
    if place < 0:
        room.place = Entrances(&room.only, 0)
    elif k >= 0:
        room.place = entrances_in(table, k)
    else:
        room.place, group = just(place, &room.only), group_of(table.copies, place)
        if group != NO_GROUP:
            table.copies.open_group(group, &room.place)
    return &room.place


cdef inline const Spot* spot_of(PlaceTable table, i64 place) noexcept nogil:
    """Return the spot of the place with that id, or NULL if the place is not a point."""
    return table.spots + place - table.n if 0 <= place - table.n < table.point_count else NULL


cdef inline double snap_of(PlaceTable table, i64 place) noexcept nogil:
    """Return how many metres snapping moved the place, or NaN if it is not a point."""
    cdef const Spot* spot = spot_of(table, place)
    return NAN if spot == NULL else spot.metres
