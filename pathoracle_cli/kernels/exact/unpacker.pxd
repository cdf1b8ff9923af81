cimport cython

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.base.lists cimport List
from pathoracle_cli.kernels.exact.hierarchy cimport StoredHierarchy
from pathoracle_cli.kernels.search.trail cimport Trail


@cython.final
cdef class Unpacker:
    cdef StoredHierarchy tables
    cdef List links[3]
    cdef List jumps
    cdef i64 patience

    cdef void begin(self) noexcept nogil
    cdef i64 take(self, int side, i64 arc) except -1 nogil
    cdef i64 cross(self, i64 arc) except -1 nogil
    cdef inline i64 follow(self, List* links, int side, i64 arc) except -1 nogil
    cdef int walk(self, Trail trail, i64 u, i64 v) except -1 nogil
    cdef int prefetch_steps(self) except -1 nogil
    cdef int list_jumps(self) except -1 nogil
    cdef int follow_jumps(self, Trail trail, i64 u, i64 v) except -1 nogil
    cdef int unpack(self, i64 link, bint backwards, int depth) except -1 nogil
