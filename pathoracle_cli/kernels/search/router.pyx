"""The base class of routers, which answer pairs by a rule. A batch needs no other interface."""


cdef class Router:
    """One thread's means of answering pairs, one at a time. A rule's subclass defines `find`.

    An answer sets `distance`, which is NaN for a pair that the index does not hold,
    `lower_bound`, and for a PATH the trail. `origin` is the level that gave the answer, counted
    from 1, or 0 if a search did.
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

    cdef int answer(self, i64 u, i64 v, Request request) except -1 nogil:
        """Answer a pair of vertices. The path goes from u itself to v or the nearest copy of v."""
        cdef i64 group = group_of(self.graph.copies, v)
        cdef Entrance start
        cdef Entrances ends
        if group != NO_GROUP and u != v:
            self.graph.copies.open_group(group, &ends)
            return self.answer_between(just(u, &start), ends, request)
        self.join_vertices(u, v, request)
        self.conclude()
        return 0

    cdef int answer_places(self, Ending source, Ending target, Request request) except -1 nogil:
        """Answer a pair of a batch in which either end is more than a vertex."""
        return self.answer_between(source.entrances, target.entrances, request)

    cdef int answer_between(
        self, Entrances source, Entrances target, Request request
    ) except -1 nogil:
        """Answer for two places. The path joins two entrances; the distance adds their costs."""
        self.begin()
        self.find_between(source, target, request)
        self.conclude()
        return 0

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        """Set `bounds` for two different vertices and, for a PATH, put the path in the trail."""
        raise NotImplementedError

    cdef int find_between(
        self, Entrances source, Entrances target, Request request
    ) except -1 nogil:
        """Set `bounds` and the trail for two places, by default by trying each pair of entrances.

        Costs add the same to a route and to the shortest one, so every guarantee still holds.
        """
        cdef Request without_path = request
        cdef Bounds known = Bounds(lower=INFINITY, best=INFINITY)
        cdef Entrance start, end
        cdef i64 i, j, u = 0, v = 0
        cdef double length, lower
        if request.detail == PATH:
            without_path.detail = DISTANCE
        for i in range(source.count):
            for j in range(target.count):
                start, end = source.items[i], target.items[j]
                if start.cost + end.cost >= known.best:
                    continue
                self.join_vertices(start.vertex, end.vertex, without_path)
                length = start.cost + self.bounds.best + end.cost
                if isnan(length):   # the pair that the index lacks may be the best
                    return 0
                if length < INFINITY:
                    lower = start.cost + self.bounds.lower + end.cost
                    known.lower = min(known.lower, lower, length)
                if length < known.best:
                    known.best, u, v = length, start.vertex, end.vertex
        if request.detail == PATH and known.best < INFINITY:
            self.join_vertices(u, v, request)
        self.bounds = known
        return 0

    cdef int look_ahead(
        self, const i32* sources, const i32* targets, i64 count, Request request
    ) except -1 nogil:
        """Let the router prepare for the pairs that come next. Some ids may not be vertices."""
        return 0

    cdef void look_ahead_to(self, int side, Entrances later, Entrances soon) noexcept nogil:
        """Let the router prefetch for two coming places: sources on the side OUT, else targets."""

    cdef inline int begin(self) except -1 nogil:
        self.bounds, self.origin = Bounds(lower=0, best=INFINITY), 0
        return self.trail.begin()

    cdef inline int join_vertices(self, i64 u, i64 v, Request request) except -1 nogil:
        """Set `bounds` and the trail. In an undirected graph both directions get the same route."""
        self.begin()
        if u == v:
            self.bounds.best = 0
            self.trail.add_vertex(u)
            self.trail.join(False)
        elif u < v or not self.symmetric:
            self.find(u, v, request)
        else:
            self.find(v, u, request)
            if request.detail == PATH:
                self.trail.reverse()
        return 0

    cdef inline void conclude(self) noexcept nogil:
        """Set `distance` and `lower_bound` from `bounds`: stored units, perhaps of a spanner."""
        self.distance = self.lower_bound = self.bounds.best / self.graph.scale
        if self.distance < INFINITY and self.guarantee.multiplicative + self.guarantee.additive > 1:
            self.lower_bound = min(self.distance, max(
                least_distance(self.bounds.lower / self.graph.scale, self.spanner),
                least_distance(self.distance, self.guarantee),
                0.0,
            ))


cdef inline double least_distance(double length, StretchBound guarantee) noexcept nogil:
    return (length - guarantee.additive) / guarantee.multiplicative
