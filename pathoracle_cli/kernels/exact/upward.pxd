cimport cython

from pathoracle_cli.kernels.base.common cimport i32, i64, u32
from pathoracle_cli.kernels.base.lists cimport List
from pathoracle_cli.kernels.base.queue cimport Queue
from pathoracle_cli.kernels.exact.hierarchy cimport StoredHierarchy
from pathoracle_cli.kernels.exact.unpacker cimport Unpacker
from pathoracle_cli.kernels.search.entrances cimport Entrances

# A node as one side has reached it.
cdef struct Reached:
    double distance
    i32 parent      # counted from 1, so that 0 is a node that has not been reached
    i32 arc         # -1 where the search started


@cython.final
cdef class Upward:
    cdef StoredHierarchy tables
    cdef object memory
    # Nodes are numbered as they are reached, from 1, so that a search stays in the cache.
    cdef u32[::1] number
    cdef Reached* nodes
    cdef i64 count
    cdef List reached[2]
    cdef List gateways[2]
    cdef List arcs
    cdef Queue queues[2]
    cdef double best
    cdef i64 meeting

    cdef int meet(self, Entrances source, Entrances target) except -1 nogil
    cdef int explore(self, int side, Entrances place) except -1 nogil
    cdef int cross_core(self) except -1 nogil
    cdef i64 walk_to(self, Unpacker unpacker, int side, i64 node) except -1 nogil
    cdef int forget(self) except -1 nogil
    cdef inline Reached* both_sides_of(self, i64 node) noexcept nogil
    cdef inline int start(self, int side, Entrances place) except -1 nogil
    cdef inline int settle(self, int side, i64 ceiling) except -1 nogil


cdef inline Reached* reached_at(Upward search, int side, i64 node) noexcept nogil:
    return &search.nodes[2 * search.number[node] + side]


cdef inline double distance_of(Upward search, int side, i64 node) noexcept nogil:
    return reached_at(search, side, node).distance
