@cython.final
cdef class ArcFinder:
    cdef const i32[::1] first_out, head
    cdef const double[:] weight

    cdef i64 find(self, i32 u, i32 v, double weight) except -2 nogil
