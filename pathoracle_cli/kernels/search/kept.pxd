# For a vertex, the sums over the arcs between consecutive vertices up to it, in each direction.
cdef struct Prefix:
    double up
    double down


@cython.final
cdef class KeptColumn:
    cdef StoredGraph graph
    cdef readonly Texts values
    cdef readonly object about
    cdef ColumnView* code
    cdef ColumnView* dart   # of each arc, where the codes are those of darts
    cdef ColumnView* size
    cdef ColumnView* negative
    cdef bint is_by_darts, is_numeric, is_signed, has_prefixes
    cdef readonly double scale
    cdef Rounding rounding
    cdef Prefix* prefixes
    cdef double* of_arc
    cdef object memory

    cdef list values_along(self, const FullRoute* route)
    cdef inline i64 code_of(self, i64 arc) except -1 nogil
    cdef inline double number(self, i64 code) except? -1 nogil
    cdef inline double share(self, Part part) except? -1 nogil
    cdef double total(self, const FullRoute* route) except? -1 nogil
    cdef double total_by_runs(self, Runs* path) except? -1 nogil
    cdef int list_codes(self, const FullRoute* route, List* codes) except -1 nogil
