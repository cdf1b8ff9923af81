"""The query of the practical tuning: the best route over all gateways and levels, without loops.

docs/oracles.md derives the lower bounds that prove its guarantee.
"""

# A route that is proven within this factor needs no lower level to keep any guarantee.
cdef double PROVEN_WELL = 3
# A pair is near, and worth a search, if its route is at most this many times the gateways' reach.
cdef double NEAR = 4
# Over this few hops the search is so short that a look at the lower levels does not pay.
cdef double FEW_HOPS = 10

cdef enum:
    # How many pairs ahead a batch prefetches.
    LOOK_AHEAD = 4


cdef class BestRoute(Levels):
    def new_router(self):
        return BestRouteRouter(self)

    def audits(self):
        return level_audits(self)


@cython.final
cdef class BestRouteRouter(Router):
    cdef Levels tables
    cdef Search search
    cdef LevelRoute route
    cdef Runs last_leg
    cdef bint is_near
    cdef double proven_stretch
    cdef i64 search_budget, first_small_vertex

    def __init__(self, Levels tables):
        super().__init__(tables.graph, tables.facts)
        self.tables, settings = tables, tables.facts.query
        self.search = search_of(tables.graph, LandmarkGuide(tables), settings.prunes)
        self.proven_stretch = settings.proven_stretch or INFINITY
        self.search_budget = settings.search_budget
        self.first_small_vertex = settings.first_small_vertex

    def __dealloc__(self):
        free(self.last_leg.runs)

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        """Choose a route, search until it is proven or bettered, and walk the winner."""
        cdef bint bettered
        if not share_component(self.graph, u, v):
            return 0
        if u < self.first_small_vertex:
            self.choose_route(u, v)
        bettered = self.search.improve(u, v, self.goal_for(u, request), &self.bounds)
        if self.bounds.best == INFINITY:
            fail(self.graph.component, b"joins vertices that no route joins")
        if bettered:
            return self.search.walk(self.trail) if request.detail == PATH else 0
        self.origin = self.route.level - self.tables.levels + 1
        return self.walk(u, v) if request.detail != ESTIMATE else 0

    cdef inline Goal goal_for(self, i64 u, Request request) noexcept nogil:
        cdef Goal goal = Goal(stretch=self.proven_stretch, budget=0, guided=False, one_sided=False)
        if u >= self.first_small_vertex:
            goal.stretch = 1
        elif self.is_near and (request.detail != ESTIMATE or request.stretch < INFINITY):
            goal.budget = self.search_budget
        if request.stretch < goal.stretch:
            goal.stretch, goal.guided = request.stretch, True
        return goal

    cdef int choose_route(self, i64 u, i64 v) except -1 nogil:
        """Set `route`, `bounds` and `is_near`, from the top level down."""
        cdef VertexGateways of_u, of_v
        cdef i64 height
        cdef StoredLevel* level
        cdef Bounds* bounds = &self.bounds
        cdef double reach = INFINITY
        for height in range(self.tables.height - 1, -1, -1):
            level = &self.tables.levels[height]
            if not (read_gateways(level, u, &of_u) and read_gateways(level, v, &of_v)):
                continue
            if level.pairs.complete and of_u.count >= 4:
                self.consult_table(level, &of_u, &of_v)
            else:
                self.consult(level, &of_u, &of_v)
            # The pairs of the levels below do not reach much past this level's gateways.
            reach = of_u.reach + of_v.reach
            if bounds.lower > reach and bounds.best <= PROVEN_WELL * bounds.lower:
                break
            bounds.lower = max(
                bounds.lower,
                beyond_reach(self.graph, &of_u, &of_v),
                beyond_reach(self.graph, &of_v, &of_u),
            )
            if not self.graph.weighted and self.search_budget and bounds.best <= FEW_HOPS:
                self.is_near = True
                return 0
        self.is_near = (
            bounds.lower <= reach and bounds.best <= NEAR * (reach + (not self.graph.weighted))
        )
        return 0

    cdef int consult(
        self, StoredLevel* level, VertexGateways* of_u, VertexGateways* of_v
    ) except -1 nogil:
        """Tighten both bounds through each pair of gateways."""
        cdef i64 i, j, a, b, via = 0
        cdef double middle, legs, lower
        for i in range(of_u.count):
            for j in range(of_v.count):
                a, b = of_u.landmark[i], of_v.landmark[j]
                legs = of_u.distance[i] + of_v.distance[j]
                if legs >= self.bounds.best and a != b:
                    continue
                middle = connect(level, a, b, &via)
                if middle == INFINITY:
                    continue
                if legs + middle < self.bounds.best:
                    self.bounds.best, self.route = legs + middle, LevelRoute(level, i, j, a, b, via)
                if a == b:
                    lower = apart(self.graph, of_u.distance[i], of_v.distance[j])
                else:
                    middle /= 1 if via == b else 2 * level.pivots - 1
                    lower = at_least(self.graph, middle, legs)
                self.bounds.lower = max(self.bounds.lower, lower)
        return 0

    cdef int consult_table(
        self, StoredLevel* level, VertexGateways* of_u, VertexGateways* of_v
    ) except -1 nogil:
        """Do `consult` without branches, for the usual case of several gateways and all pairs."""
        cdef i64[MOST_GATEWAYS] a_row, b_row
        cdef i64 i, j, a, b, choice = 0
        cdef double middle, legs, best = self.bounds.best, lower = self.bounds.lower
        for i in range(of_u.count):
            a_row[i] = at(level.pairs.first, of_u.landmark[i] + 1) - of_u.landmark[i]
            b_row[i] = at(level.pairs.first, of_v.landmark[i] + 1) - of_v.landmark[i]
        for i in range(of_u.count):
            for j in range(of_u.count):
                a, b = of_u.landmark[i], of_v.landmark[j]
                legs = of_u.distance[i] + of_v.distance[j]
                if a == b:
                    middle = 0
                    lower = max(lower, apart(self.graph, of_u.distance[i], of_v.distance[j]))
                else:
                    middle = number_at(
                        level.pairs.distance, a_row[i] + b if a > b else b_row[j] + a
                    )
                    lower = max(lower, at_least(self.graph, middle, legs))
                choice = MOST_GATEWAYS * i + j if legs + middle < best else choice
                best = min(best, legs + middle)
        if best < self.bounds.best:
            i, j = choice // MOST_GATEWAYS, choice % MOST_GATEWAYS
            a, b = of_u.landmark[i], of_v.landmark[j]
            self.route = LevelRoute(level, i, j, a, b, b)
        self.bounds = Bounds(lower, best)
        return 0

    cdef int walk(self, i64 u, i64 v) except -1 nogil:
        """Walk the route without its loops, and shorten `bounds.best` by them."""
        cdef LevelRoute route = self.route
        cdef Leg first = Leg(u, route.a_rank, u), last = Leg(v, route.b_rank, v)
        cdef i64 leaves_leg, leg_runs
        prefetch_middle(route)
        walk_legs(self.trail, route.level, first, last, &self.last_leg)
        self.trail.join_without_loops(False)
        leg_runs = self.trail.path.count
        leaves_leg = self.trail.path.runs[leg_runs - 1].last
        if route.a != route.b:
            self.walk_stored(route.a, route.via)
            self.walk_stored(route.via, route.b)
            leaves_leg, leg_runs = self.trail.junction, self.trail.junction_run + 1
        self.trail.piece, self.last_leg = self.last_leg, self.trail.piece
        self.trail.join_without_loops(True)
        if not self.graph.weighted:
            self.bounds.best = self.trail.hops()
        elif route.via != route.b or not adds_exactly(self.bounds.best):
            self.bounds.best = min(self.bounds.best, self.trail.measure())
        elif self.trail.junction_run < leg_runs:
            self.bounds.best = min(self.bounds.best, self.length_of_legs(u, v, self.trail.junction))
        else:
            self.bounds.best -= self.length_of_loops(leaves_leg, self.trail.junction)
        return 0

    cdef int walk_stored(self, i64 a, i64 b) except -1 nogil:
        cdef bint backwards
        if a != b:
            backwards = walk_between(self.trail, self.route.level, a, b)
            self.trail.join_without_loops(backwards)
        return 0

    cdef double length_of_legs(self, i64 u, i64 v, i64 meeting) except? -1 nogil:
        """Return the path's length when its legs meet, and nothing is left of the middle."""
        return (
            (self.distance_to(u, self.route.a) - self.distance_to(meeting, self.route.a))
            + (self.distance_to(v, self.route.b) - self.distance_to(meeting, self.route.b))
        )

    cdef double length_of_loops(self, i64 leaves_leg, i64 joins_leg) except -1 nogil:
        """Return the loops' length. Legs and middle are shortest, so a loop goes out and back."""
        return 2 * (
            self.distance_to(leaves_leg, self.route.a) + self.distance_to(joins_leg, self.route.b)
        )

    cdef double distance_to(self, i64 v, i64 landmark) except -1 nogil:
        """Return the distance from a vertex of a leg to the gateway at the leg's end."""
        cdef StoredForest* forest = &self.route.level.forest
        cdef i64 i
        if not self.route.level.has_forest:
            return 0
        for i in range(v * forest.width, (v + 1) * forest.width):
            if at(forest.gateway, i) == landmark:
                return number_at(forest.distance, i)
        return fail(forest.gateway, b"lacks the landmark that a path leads to")

    cdef int look_ahead(
        self, const i32* sources, const i32* targets, i64 count, Request request
    ) except -1 nogil:
        if count > LOOK_AHEAD and self.tables.top.has_forest:
            prefetch_gateways(&self.tables.top.forest, sources[LOOK_AHEAD])
            prefetch_gateways(&self.tables.top.forest, targets[LOOK_AHEAD])
        return 0


cdef inline void prefetch_gateways(StoredForest* forest, i64 v) noexcept nogil:
    prefetch_at(forest.gateway, v * forest.width)
    prefetch_at(forest.distance, v * forest.width)
    prefetch_at(forest.hop, v * forest.width)


cdef inline int prefetch_middle(LevelRoute route) except -1 nogil:
    """Prefetch the first event of the route's middle, to arrive while the legs are walked."""
    cdef StoredLevel* level = route.level
    if level.pairs.complete and level.form != WHOLE_TREES and route.a != route.b:
        prefetch_at(
            level.events.of_pair,
            find_pair(&level.pairs, max(route.a, route.b), min(route.a, route.b)),
        )
    return 0


cdef inline double apart(StoredGraph graph, double from_u, double from_v) noexcept nogil:
    """Return a lower bound on d(u, v), given the distances of u and v from one landmark."""
    return at_least(graph, max(from_u, from_v), min(from_u, from_v))


cdef inline double beyond_reach(
    StoredGraph graph, VertexGateways* of_u, VertexGateways* of_v
) noexcept nogil:
    """Bound d(u, v) from below: a gateway of v that u lacks is farther from u than all of u's."""
    cdef i64 i, j
    cdef bint shared
    cdef double lower = 0
    for j in range(of_v.count):
        shared = False
        for i in range(of_u.count):
            shared |= of_u.landmark[i] == of_v.landmark[j]
        if not shared:
            lower = max(lower, at_least(graph, of_u.reach, of_v.distance[j]))
    return lower
