"""What every rule of answering does, and all that batches, the printer and Python know of one."""

from libc.math cimport INFINITY

from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.search.graph cimport StoredGraph
from pathoracle_cli.kernels.search.pair_search cimport Bounds
from pathoracle_cli.kernels.search.trail cimport Run, Trail, direction


cdef class Router:
    """Answers pairs, one at a time. Each thread needs its own. A rule supplies `find`.

    An answer leaves `distance`, which is NaN for a pair that the index does not hold,
    `lower_bound`, and for a PATH the trail. `origin` is the level that gave it, counted from 1,
    or 0 if a search did.
    """

    def __init__(self, StoredGraph graph, facts):
        self.graph, self.trail, self.symmetric = graph, Trail(graph), not graph.directed
        self.guarantee = StretchBound(facts.guarantee.multiplicative, facts.guarantee.additive)
        self.spanner = StretchBound(facts.spanner.multiplicative, facts.spanner.additive)

    def path(self, i64 u, i64 v, double stretch=INFINITY):
        """Answer one pair, and return the vertices of its path."""
        cdef i64 i
        cdef Run run
        with nogil:
            self.answer(u, v, Request(PATH, stretch))
        vertices = []
        for i in range(self.trail.path.count):
            run = self.trail.path.runs[i]
            vertices.extend(range(<object>run.first, run.last + direction(run), direction(run)))
        return vertices

    def distances(self, const i32[::1] sources, const i32[::1] targets, double[::1] out,
                  Detail detail, double stretch):
        cdef i64 i, count = out.shape[0]
        with nogil:
            for i in range(count):
                self.look_ahead(&sources[i], &targets[i], count - i)
                self.answer(sources[i], targets[i], Request(detail, stretch))
                out[i] = self.distance

    cdef int answer(self, i64 u, i64 v, Request request) except -1 nogil:
        # Both directions get the same route.
        cdef bint is_reversed = u > v and self.symmetric
        self.trail.begin()
        self.bounds, self.origin = Bounds(0, INFINITY), 0
        if u == v:
            self.bounds.best = 0
            self.trail.add_vertex(u)
            self.trail.join(False)
        else:
            self.find(v if is_reversed else u, u if is_reversed else v, request)
        if is_reversed and request.detail == PATH:
            self.trail.reverse()
        self.distance = self.lower_bound = self.bounds.best / self.graph.scale
        if self.distance < INFINITY and self.guarantee.multiplicative + self.guarantee.additive > 1:
            self.lower_bound = min(self.distance, max(
                least_distance(self.bounds.lower / self.graph.scale, self.spanner),
                least_distance(self.distance, self.guarantee),
                0.0,
            ))
        return 0

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        """For two different vertices, set `bounds` and, for a PATH, walk the trail."""
        raise NotImplementedError

    cdef void look_ahead(self, const i32* sources, const i32* targets, i64 count) noexcept nogil:
        """These pairs come next. A rule may ask for their memory; some may be no vertices."""


cdef inline double least_distance(double length, StretchBound guarantee) noexcept nogil:
    return (length - guarantee.additive) / guarantee.multiplicative
