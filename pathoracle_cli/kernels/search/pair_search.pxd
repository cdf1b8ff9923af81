# What is known of a distance: a route of length `best`, and a proof that none is below `lower`.
cdef struct Bounds:
    double lower
    double best

# When a search may stop.
cdef struct Goal:
    double stretch      # not before best <= stretch * lower
    i64 budget          # nor before it has scanned this many arcs, unless best is the shortest
    bint guided         # past the budget, skip the vertices that the guide rules out
    bint one_sided


cdef class Guide:
    cdef int aim(self, i64 u, i64 v) except -1 nogil
    cdef double rest(self, int side, i64 v) except -1 nogil


cdef class Search:
    cdef StoredGraph graph
    cdef Arcs arcs[2]
    cdef Guide guide
    cdef Goal goal
    cdef i64 ends[2]
    cdef bint guiding
    cdef double skipped

    cdef int improve(self, i64 u, i64 v, Goal goal, Bounds* bounds) except -1 nogil
    cdef int run(self, Bounds* bounds) except -1 nogil
    cdef int walk(self, Trail trail) except -1 nogil
    cdef int is_ruled_out(self, int side, i64 v, double done, double best) except -1 nogil


cdef Search search_of(StoredGraph graph, Guide guide, bint prunes)
