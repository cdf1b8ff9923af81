cimport cython

from pathoracle_cli.kernels.base.common cimport i32, i64, u16
from pathoracle_cli.kernels.exact.hierarchy cimport StoredHierarchy
from pathoracle_cli.kernels.search.entrances cimport Entrances

cdef enum:
    # A search gives up at this many vertices, or at this many scans of them.
    MOST_SEEN = 1000
    MOST_SCANS = 4096
    SLOT_BITS = 12

cdef struct Seen:
    double distance[2]
    i32 vertex
    u16 slot
    u16 waiting     # a bit for each side that is to scan it


@cython.final
cdef class NearSearch:
    cdef StoredHierarchy tables
    cdef Seen seen[MOST_SEEN + 1]
    cdef u16 number_at[1 << SLOT_BITS]
    cdef u16 scans[MOST_SCANS + 1]
    cdef i64 count, scan_count
    cdef double known

    cdef int may_match(self, Entrances source, Entrances target, double known) except -1 nogil
    cdef inline int scan(self, int side, Seen* own) except -1 nogil
    cdef inline bint reach(self, int side, i64 v, double distance) noexcept nogil
    cdef inline void prefetch_arcs(self, i64 scan) noexcept nogil
