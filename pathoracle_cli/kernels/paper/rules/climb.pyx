"""The query of §4 and §6.2, as printed."""


cdef class Climb(Levels):
    def new_router(self):
        return ClimbRouter(self)

    def audits(self):
        return level_audits(self)


@cython.final
cdef class ClimbRouter(Router):
    cdef Levels tables
    cdef Search search
    cdef LevelRoute route

    def __init__(self, Levels tables):
        super().__init__(tables.graph, tables.facts)
        self.tables, self.search = tables, search_of(tables.graph, LandmarkGuide(tables), False)

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        """Look in the two balls, then climb until a level holds the pair."""
        if not share_component(self.graph, u, v):
            return 0
        self.search_ball(u, v)
        if self.bounds.best < INFINITY:
            return self.search.walk(self.trail)
        self.search_ball(v, u)
        if self.bounds.best < INFINITY:
            self.search.walk(self.trail)
            self.trail.reverse()
            return 0
        self.climb(u, v)
        return self.finish(u, v, request)

    cdef int search_ball(self, i64 centre, i64 v) except -1 nogil:
        """Search for v up to the centre's nearest landmark. If v is farther, so is any route."""
        cdef VertexGateways nearest
        cdef bint has_landmark = read_gateways(self.tables.levels, centre, &nearest)
        cdef Bounds ball = Bounds(0, nearest.reach if has_landmark else INFINITY)
        cdef Goal goal = Goal(stretch=1, budget=0, guided=False, one_sided=True)
        cdef bint in_ball = self.search.improve(centre, v, goal, &ball)
        self.bounds = ball if in_ball else Bounds(max(self.bounds.lower, ball.best), INFINITY)
        return 0

    cdef int climb(self, i64 u, i64 v) except -1 nogil:
        """Replace both ends by their landmarks, level after level, until one joins them."""
        cdef VertexGateways of_u, of_v
        cdef i64 height, a, b, via = 0
        cdef StoredLevel* level
        cdef double middle, legs = 0
        for height in range(self.tables.height):
            level = &self.tables.levels[height]
            if not (read_gateways(level, u, &of_u) and read_gateways(level, v, &of_v)):
                break
            a, b, legs = of_u.landmark[0], of_v.landmark[0], legs + of_u.reach + of_v.reach
            middle = connect(level, a, b, &via)
            if middle < INFINITY:
                self.bounds.best, self.route = legs + middle, LevelRoute(level, 0, 0, a, b, via)
                if via == b:
                    self.bounds.lower = max(self.bounds.lower, at_least(self.graph, middle, legs))
                break
            u, v = vertex_of(level, a), vertex_of(level, b)
        return 0

    cdef int finish(self, i64 u, i64 v, Request request) except -1 nogil:
        """Walk the route, or a better one if a search for the requested stretch finds it."""
        cdef Goal goal = Goal(stretch=request.stretch, budget=0, guided=True, one_sided=False)
        cdef bint bettered = self.search.improve(u, v, goal, &self.bounds)
        if self.bounds.best == INFINITY:
            fail(self.graph.component, b"joins vertices that no route joins")
        self.origin = 0 if bettered else self.route.level - self.tables.levels + 1
        if request.detail != PATH:
            return 0
        return self.search.walk(self.trail) if bettered else self.walk(u, v, self.tables.levels)

    cdef int walk(self, i64 u, i64 v, StoredLevel* level) except -1 nogil:
        """Walk from u to its landmark, on to v's landmark at this level or above, and down to v."""
        walk_leg(self.trail, level, Leg(u, 0, u))
        self.trail.join(False)
        if level == self.route.level:
            self.walk_stored(self.route.a, self.route.via)
            self.walk_stored(self.route.via, self.route.b)
        else:
            self.walk(nearest_landmark(level, u), nearest_landmark(level, v), level + 1)
        walk_leg(self.trail, level, Leg(v, 0, v))
        return self.trail.join(True)

    cdef int walk_stored(self, i64 a, i64 b) except -1 nogil:
        cdef bint backwards
        if a != b:
            backwards = walk_between(self.trail, self.route.level, a, b)
            self.trail.join(backwards)
        return 0


cdef inline i64 nearest_landmark(StoredLevel* level, i64 v) except -1 nogil:
    """Return ℓ(v), the landmark nearest to v, as a vertex."""
    if not level.has_forest:
        return v
    return vertex_of(level, at(level.forest.gateway, v * level.forest.width))
