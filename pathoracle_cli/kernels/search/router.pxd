cpdef enum Detail:
    ESTIMATE = 0
    DISTANCE = 1
    PATH = 2

# What a query wants. The stretch is infinite where the index's own guarantee will do.
cdef struct Request:
    Detail detail
    double stretch

# One end of a pair in a batch: the id of its place, and that place's entrances.
cdef struct Ending:
    i64 place
    bint is_point
    Entrances entrances

cdef struct StretchBound:
    double multiplicative
    double additive


cdef class Router:
    cdef StoredGraph graph
    cdef Trail trail
    cdef Bounds bounds
    cdef StretchBound guarantee, spanner
    cdef bint symmetric
    cdef readonly double distance, lower_bound
    cdef readonly int origin

    cdef int answer(self, i64 u, i64 v, Request request) except -1 nogil
    cdef int answer_places(self, Ending source, Ending target, Request request) except -1 nogil
    cdef int answer_between(
        self, Entrances source, Entrances target, Request request
    ) except -1 nogil
    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil
    cdef int find_between(self, Entrances source, Entrances target, Request request) except -1 nogil
    cdef inline int begin(self) except -1 nogil
    cdef inline int join_vertices(self, i64 u, i64 v, Request request) except -1 nogil
    cdef inline void conclude(self) noexcept nogil
    cdef int look_ahead(
        self, const i32* sources, const i32* targets, i64 count, Request request
    ) except -1 nogil
    cdef void look_ahead_to(self, int side, Entrances later, Entrances soon) noexcept nogil
