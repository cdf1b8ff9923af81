"""Lower bounds from the top level's table, which spare --max-stretch most of its search."""


@cython.final
cdef class LandmarkGuide(Guide):
    """A guide in which beyond[2a + side] is at most d(landmark a, the other side's end)."""

    cdef Levels levels
    cdef StoredGraph graph
    cdef StoredLevel* top
    cdef double[::1] beyond

    def __init__(self, Levels levels):
        self.levels, self.graph, self.top = levels, levels.graph, levels.top
        self.beyond = zeroed(2 * self.top.landmarks if self.top.pairs.complete else 0, "d")

    cdef int aim(self, i64 u, i64 v) except -1 nogil:
        cdef VertexGateways of_u, of_v
        if not (self.top.pairs.complete and self.top.has_forest):
            return False
        if not (read_gateways(self.top, u, &of_u) and read_gateways(self.top, v, &of_v)):
            return False
        self.aim_side(OUT, &of_v)
        self.aim_side(IN, &of_u)
        return True

    cdef int aim_side(self, int side, VertexGateways* of_end) except -1 nogil:
        # A landmark has a pair with each earlier one of its component.
        cdef i64 rank, first = of_end.landmark[0] - self.pairs_of(of_end.landmark[0]), a = first
        cdef double bound, between
        if first < 0:
            fail(self.top.pairs.first, b"is out of order")
        while a < self.top.landmarks and self.pairs_of(a) == a - first:
            bound = -INFINITY
            for rank in range(of_end.count):
                between = pair_distance(&self.top.pairs, a, of_end.landmark[rank], 0)
                bound = max(bound, at_least(self.graph, between, of_end.distance[rank]))
            self.beyond[2 * a + side] = bound
            a += 1
        return 0

    cdef inline i64 pairs_of(self, i64 landmark) except? -1 nogil:
        return at(self.top.pairs.first, landmark + 1) - at(self.top.pairs.first, landmark)

    cdef double rest(self, int side, i64 v) except -1 nogil:
        cdef StoredForest* forest = &self.top.forest
        cdef i64 i, a, first = v * forest.width
        cdef double rest = 0
        need(forest.gateway, first, first + forest.width)
        need(forest.distance, first, first + forest.width)
        for i in range(first, first + forest.width):
            a = raw(forest.gateway, i)
            if unlikely(a >= self.top.landmarks):
                fail(forest.gateway, b"names a landmark that is not there")
            rest = max(rest, at_least(
                self.graph, self.beyond[2 * a + side], raw_number(forest.distance, i)
            ))
        return rest
