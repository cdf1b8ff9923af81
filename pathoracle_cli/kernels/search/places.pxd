# A place is where a path starts or ends: some vertices, each with a cost.
#
# Arrays name a place by its id. Below n, that is the vertex of that number, at no cost. n + k is
# the k-th place of the table that goes with the array, and a negative id is no place.

cimport cython

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.search.entrances cimport Entrance, Entrances, just
from pathoracle_cli.kernels.text.texts cimport Texts


@cython.final
cdef class PlaceTable:
    cdef i64[::1] first
    cdef Entrance* entrances
    cdef readonly double highest_cost
    cdef readonly double least_cost     # of those above 0
    cdef Texts texts
    cdef readonly i64 n, count
    cdef readonly list names


cdef inline Entrances entrances_of(PlaceTable table, i64 place, Entrance* room) noexcept nogil:
    """Of the place with that id. They are good as long as the table and `room`."""
    cdef i64 k = place - table.n
    if place < 0:
        return Entrances(room, 0)
    if k < 0:
        return just(place, room)
    return Entrances(table.entrances + table.first[k], table.first[k + 1] - table.first[k])
