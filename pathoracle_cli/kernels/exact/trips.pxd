cimport cython
from cpython.ref cimport PyObject

from pathoracle_cli.kernels.base.common cimport i64, u32
from pathoracle_cli.kernels.exact.hierarchy cimport Range, StoredHierarchy

cdef enum:
    # So many trips are planned together. What they all read must stay in the cache.
    GROUP = 16

# A gateway of a target. Its leg is also given in 32 bits, which means something if it fits.
cdef struct Exit:
    i64 offset          # in bytes, from the start of a row of the table
    double leg
    u32 narrow_leg

# The best route through the table between two vertices. Its arrays have one item for each side.
cdef struct Trip:
    i64 end[2]
    double length       # infinite if there is none
    bint is_near        # whether a route below the landmarks may be shorter
    Range entries[2]    # among the gateways
    i64 gateway[2]
    # Where the walks up the two legs and back along the table's row have got to.
    i64 node[2]
    i64 middle
    PyObject* unpacker


@cython.final
cdef class Trips:
    cdef StoredHierarchy tables
    cdef list unpackers
    cdef Trip items[GROUP + 1]
    cdef Exit* exits
    cdef bint has_narrow_sums

    cdef void expect(self, i64 u, i64 v) noexcept nogil
    cdef int choose_routes(self, i64 start, i64 stop) except -1 nogil
    cdef int walk_routes(self, i64 start, i64 stop) except -1 nogil
    cdef inline int open_gateways(self, Trip* trip) except -1 nogil
    cdef inline i64 list_exits(self, Trip* trip) noexcept nogil
    cdef inline void prefetch_table(self, Trip* trip) noexcept nogil
    cdef inline int consult_table(self, Trip* trip) except -1 nogil
    cdef inline i64 best_exit(self, Trip* trip) noexcept nogil
    cdef inline int cross(self, Trip* trip) except -1 nogil
    cdef inline int climb(self, Trip* trip, int side) except -1 nogil
