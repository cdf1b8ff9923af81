# A place as the searches take it: some vertices, each with a cost.


# A vertex of a place, and the cost between the two, in the units of the stored weights.
cdef struct Entrance:
    double cost
    i64 vertex

# The entrances of one place. No vertex comes twice.
cdef struct Entrances:
    const Entrance* items
    i64 count


cdef inline Entrances just(i64 vertex, Entrance* room) noexcept nogil:
    """Return the place that is just this vertex. The result is valid as long as `room` is."""
    room[0] = Entrance(cost=0, vertex=vertex)
    return Entrances(room, 1)


cdef inline double highest_cost_of(Entrances place) noexcept nogil:
    cdef double highest = 0
    cdef i64 i
    for i in range(place.count):
        highest = max(highest, place.items[i].cost)
    return highest
