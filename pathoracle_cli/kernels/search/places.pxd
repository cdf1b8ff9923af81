# A place is where a path starts or ends: some vertices, each with a cost.
#
# Arrays name a place by its id. Below n, that is the vertex of that number with its copies, at no
# cost. n + k is the k-th place of the table that goes with the array, and a negative id is none.

cimport cython

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.search.copies cimport NO_GROUP, Copies, group_of
from pathoracle_cli.kernels.search.entrances cimport Entrance, Entrances, just
from pathoracle_cli.kernels.text.texts cimport Texts


@cython.final
cdef class PlaceTable:
    cdef i64[::1] first
    cdef Entrance* entrances
    cdef readonly double highest_cost
    cdef readonly double least_cost     # of those above 0
    cdef Texts texts
    cdef Copies copies
    cdef readonly i64 n, count
    cdef readonly list names


# Where `entrances_of` keeps what it returns.
cdef struct Room:
    Entrances place
    Entrance only


cdef inline Entrances* entrances_of(PlaceTable table, i64 place, Room* room) except NULL nogil:
    """Of the place with that id. They are good as long as the table and `room`.

    A path may end at any copy of a vertex. None starts better at a copy than at the vertex itself,
    so the same entrances serve a source.
    """
    cdef i64 group, k = place - table.n
    if place < 0:
        room.place = Entrances(&room.only, 0)
    elif k >= 0:
        room.place.items = table.entrances + table.first[k]
        room.place.count = table.first[k + 1] - table.first[k]
    else:
        room.place, group = just(place, &room.only), group_of(table.copies, place)
        if group != NO_GROUP:
            table.copies.open_group(group, &room.place)
    return &room.place
