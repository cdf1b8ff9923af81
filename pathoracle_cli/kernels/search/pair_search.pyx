"""The search between two vertices: from both ends, until the best route is proven good enough.

The two radii add up to a lower bound. That serves for the paper's ball test, for making near
pairs exact, for the guarantee of the practical tuning, and for --max-stretch.
"""

cdef u32 LAST_STAMP = 0xFFFFFFFFU


cdef Search search_of(StoredGraph graph, Guide guide, bint prunes):
    return Dijkstra(graph, guide, prunes) if graph.weighted else BreadthFirst(graph, guide)


cdef class Guide:
    """A source of lower bounds on the distances to a search's ends. This base class has none."""

    cdef int aim(self, i64 u, i64 v) except -1 nogil:
        """Get ready for the search between u and v, and return whether `rest` may be called."""
        return False

    cdef double rest(self, int side, i64 v) except -1 nogil:
        """Return a lower bound on the distance from v to the end of the other side."""
        return 0


cdef class Search:
    """One thread's search between two vertices. It reuses its memory without clearing all of it."""

    def __init__(self, StoredGraph graph, Guide guide):
        self.graph, self.guide = graph, guide
        self.arcs[OUT], self.arcs[IN] = graph.side(OUT), graph.side(IN)

    cdef int improve(self, i64 u, i64 v, Goal goal, Bounds* bounds) except -1 nogil:
        """Tighten the bounds on d(u, v) as far as the goal asks, which may be not at all.

        Return whether the search found a better route, which `walk` then gives.
        """
        cdef double known = bounds.best
        if goal.stretch == INFINITY or known <= (1 if goal.budget else goal.stretch) * bounds.lower:
            return False
        self.ends[OUT], self.ends[IN], self.goal = u, v, goal
        self.guiding, self.skipped = False, INFINITY
        self.run(bounds)
        return bounds.best < known

    cdef int run(self, Bounds* bounds) except -1 nogil:
        raise NotImplementedError

    cdef int walk(self, Trail trail) except -1 nogil:
        """Put the route that was found into an empty trail, from u to v."""
        raise NotImplementedError

    cdef int is_ruled_out(self, int side, i64 v, double done, double best) except -1 nogil:
        """Return whether no route via v, at distance `done` on its side, beats `best` by enough."""
        cdef double length
        if self.goal.guided:
            self.goal.guided, self.guiding = False, self.guide.aim(self.ends[OUT], self.ends[IN])
        if not self.guiding:
            return False
        length = done + self.guide.rest(side, v)
        if length < best / self.goal.stretch:
            return False
        self.skipped = min(self.skipped, length)
        return True


# A vertex that a search has come to. A side that has not reached it has the distance infinity.
cdef struct Tentative:
    double distance[2]
    i32 parent[2]
    i32 vertex

# An arc that improves the distance to its head, and the state of the scan just after that arc.
cdef struct BetterArc:
    double distance
    i32 head
    i32 followed
    i64 next_arc

cdef enum:
    # How many arcs a scan lists at a time.
    ARCS_AT_A_TIME = 32
    # The number of every vertex that the search has not come to.
    UNSEEN = 0


@cython.final
cdef class Dijkstra(Search):
    """The search with weights. It numbers vertices as it reaches them, to stay in the cache."""

    cdef object memory
    cdef u32[::1] number
    cdef Tentative* tentative
    cdef Queue queues[2]
    cdef i64 count, meeting
    cdef double best
    cdef bint prunes

    def __init__(self, StoredGraph graph, Guide guide, bint prunes):
        super().__init__(graph, guide)
        cdef u8[::1] memory = zeroed((graph.n + 2) * sizeof(Tentative), "B")
        self.memory, self.tentative = memory, <Tentative*>&memory[0]
        self.number, self.prunes = zeroed(graph.n, "I"), prunes
        self.tentative[UNSEEN].distance[OUT] = self.tentative[UNSEEN].distance[IN] = INFINITY
        open_queue(&self.queues[OUT], graph.heaviest)
        open_queue(&self.queues[IN], graph.heaviest)

    def __dealloc__(self):
        close_queue(&self.queues[OUT])
        close_queue(&self.queues[IN])

    cdef int run(self, Bounds* bounds) except -1 nogil:
        """Search until the goal is met, always on the side that has done less work."""
        cdef i64[2] work = [0, 0]
        cdef double[2] radius = [0, 0]
        cdef double lower, rest
        cdef i64 u, own, first, last
        cdef int side
        cdef bint past_budget = False
        self.start(bounds.best)
        while True:
            lower = max(bounds.lower, radius[OUT] + radius[IN])
            if self.best <= lower:
                break
            side = (not self.goal.one_sided) & (work[IN] < work[OUT])
            own = peek(&self.queues[side])
            u = self.tentative[own].vertex
            first, last = at(self.arcs[side].first, u), at(self.arcs[side].first, u + 1)
            if work[OUT] + work[IN] + last - first > self.goal.budget:
                if self.best <= self.goal.stretch * lower:
                    break
                past_budget = self.goal.guided or self.guiding
            pop(&self.queues[side])
            if radius[side] == self.tentative[own].distance[side] and not (
                past_budget and self.is_ruled_out(side, u, radius[side], self.best)
            ):
                rest = radius[1 - side] if self.prunes else 0
                work[side] += self.scan(side, own, first, last, rest)
            radius[side] = smallest(&self.queues[side])
            self.prefetch_next(side)
        bounds.best = self.best
        bounds.lower = min(self.best, lower, max(bounds.lower, self.skipped))
        return 0

    cdef inline int start(self, double best) except -1 nogil:
        cdef i64 i, side
        for i in range(1, self.count):
            self.number[self.tentative[i].vertex] = UNSEEN
        self.count, self.best = 1, best
        for side in range(2):
            clear(&self.queues[side])
            self.reach(side, self.ends[side], 0, UNSEEN)
        return 0

    cdef inline i64 reach(self, int side, i64 v, double distance, i64 parent) except -1 nogil:
        """Queue v and return its number. Whether v is new is too random for a branch."""
        cdef i64 own = self.number[v], is_new = own == UNSEEN
        cdef Tentative* spare = &self.tentative[self.count]
        spare.distance[OUT] = spare.distance[IN] = INFINITY
        spare.vertex = v
        own, self.count = own + (self.count & -is_new), self.count + is_new
        self.number[v] = own
        self.tentative[own].distance[side], self.tentative[own].parent[side] = distance, parent
        push(&self.queues[side], distance, own)
        prefetch_at(self.arcs[side].first, v)
        return own

    cdef inline void prefetch_next(self, int side) noexcept nogil:
        cdef i64 v = self.tentative[peek(&self.queues[side])].vertex
        if <u64>v < self.arcs[side].first.ready:
            prefetch_at(self.arcs[side].head, raw(self.arcs[side].first, v))
            prefetch_at(self.arcs[side].weight, raw(self.arcs[side].first, v))

    cdef inline i64 scan(self, int side, i64 own, i64 first, i64 last, double rest) except -1 nogil:
        """Follow a vertex's arcs, and return how many were light enough to matter.

        The other side has seen the arcs of all vertices that are less than `rest` from its end.
        """
        cdef ColumnView* head = self.arcs[side].head
        cdef ColumnView* weight = self.arcs[side].weight
        cdef double distance, base = self.tentative[own].distance[side]
        cdef i64 v, i, count, stop, arc = first, followed = 0
        # Only the arcs of the file are sorted by weight.
        cdef bint is_sorted = side == OUT or not self.graph.directed
        cdef BetterArc[ARCS_AT_A_TIME] better
        need(head, first, last)
        need(weight, first, last)
        while arc < last:
            # Which arcs lead somewhere sooner is too random for a branch, so they are listed first.
            count, stop = 0, min(arc + ARCS_AT_A_TIME, last)
            while arc < stop:
                v, distance = raw(head, arc), base + raw_number(weight, arc)
                arc += 1
                if distance + rest >= self.best:
                    arc = last if is_sorted else arc
                    continue
                followed += 1
                better[count] = BetterArc(distance, v, followed, arc)
                count += distance < self.tentative[self.number[v]].distance[side]
            for i in range(count):
                v = self.reach(side, better[i].head, better[i].distance, own)
                distance = better[i].distance + self.tentative[v].distance[1 - side]
                if unlikely(distance < self.best):
                    # The later arcs must beat this route.
                    self.best, self.meeting = distance, v
                    arc, followed = better[i].next_arc, better[i].followed
                    break
        return followed

    cdef int walk(self, Trail trail) except -1 nogil:
        cdef i64 side, own
        for side in range(2):
            own = self.meeting
            while own != UNSEEN:
                trail.add_vertex(self.tentative[own].vertex)
                own = self.tentative[own].parent[side]
            # Over edges of weight zero the two halves may touch again.
            trail.join_without_loops(side == OUT)
        return 0


# A vertex that one side has reached, and the number of the visit that led to it.
cdef struct Visit:
    i32 vertex
    i32 parent

# One side of a search. Its visit i is visits[step * i], and `start` up to `stop` is its last layer.
cdef struct Front:
    Visit* visits
    i64 step
    i64 start
    i64 stop
    i64 depth
    i64 arcs        # of that layer, once they are `counted`
    bint counted
    i64 meeting

cdef enum Outcome:
    GOES_ON
    MET
    PROVEN


@cython.final
cdef class BreadthFirst(Search):
    """The search without weights. Its two sides fill one array of visits from opposite ends.

    mark[v] is the search's stamp, plus twice the number of v's visit, plus its side. A mark below
    the stamp is from an earlier search, so marks need no clearing in between.
    """

    cdef object memory
    cdef Front fronts[2]
    cdef u32[::1] mark
    cdef u32 stamp, highest_mark
    cdef i64 work

    def __init__(self, StoredGraph graph, Guide guide):
        super().__init__(graph, guide)
        cdef u8[::1] memory = zeroed((graph.n + 2) * sizeof(Visit), "B")
        self.memory, self.mark = memory, zeroed(graph.n, "I")
        self.fronts[OUT].visits, self.fronts[OUT].step = <Visit*>&memory[0], 1
        self.fronts[IN].visits, self.fronts[IN].step = <Visit*>&memory[0] + graph.n + 1, -1

    cdef int run(self, Bounds* bounds) except -1 nogil:
        """Add layers on the side whose last one has fewer arcs. The first meeting is the best."""
        cdef double next_length = INFINITY
        cdef int side, outcome = GOES_ON
        self.start()
        while outcome == GOES_ON:
            next_length = self.shortest_unseen()
            bounds.lower = max(bounds.lower, min(bounds.best, next_length, self.skipped))
            if bounds.best <= max(next_length, bounds.lower):
                return 0
            side = not self.goal.one_sided and self.arcs_of(IN) < self.arcs_of(OUT)
            outcome = self.spread(side, next_length, bounds[0])
        if outcome == MET:
            bounds.best = next_length
            bounds.lower = min(next_length, max(bounds.lower, self.skipped))
        return 0

    cdef inline int start(self) except -1 nogil:
        cdef i64 v, side
        cdef Front* front
        if self.highest_mark > LAST_STAMP - 4 * self.graph.n - 8:
            for v in range(self.graph.n):
                self.mark[v] = self.highest_mark = 0
        self.stamp, self.work = (self.highest_mark | 1) + 1, 0
        self.highest_mark = self.stamp + 2
        for side in range(2):
            front = &self.fronts[side]
            front.visits[0], front.counted = Visit(self.ends[side], -1), False
            front.start, front.stop, front.depth = 0, 1, 0
            self.mark[self.ends[side]] = self.stamp + side
        return 0

    cdef inline double shortest_unseen(self) noexcept nogil:
        """Return the length of a path that the next layer may find."""
        cdef Front* fronts = self.fronts
        if fronts[OUT].start == fronts[OUT].stop or fronts[IN].start == fronts[IN].stop:
            return INFINITY
        return fronts[OUT].depth + fronts[IN].depth + 1

    cdef inline i64 arcs_of(self, int side) except -1 nogil:
        """Return how many arcs the side's last layer has. Counting them prefetches them too."""
        cdef Front* front = &self.fronts[side]
        cdef i64 i, u, first, count = 0
        if not front.counted:
            for i in range(front.start, front.stop):
                u = front.visits[front.step * i].vertex
                first = at(self.arcs[side].first, u)
                prefetch_at(self.arcs[side].head, first)
                count += at(self.arcs[side].first, u + 1) - first
            front.arcs, front.counted = max(count, 0), True
        return front.arcs

    cdef inline int spread(self, int side, double length, Bounds bounds) except -1 nogil:
        """Make the side's next layer, in which a meeting has that length. Return the Outcome."""
        cdef Front* front = &self.fronts[side]
        cdef i64 i, u, first, last, layer_end = front.stop
        cdef bint proven = bounds.best <= self.goal.stretch * max(bounds.lower, length)
        # If only a meeting in this layer can beat the route, the next layer need not be recorded.
        cdef bint records = bounds.best > length + 1
        for i in range(front.start, layer_end):
            u = front.visits[front.step * i].vertex
            first, last = at(self.arcs[side].first, u), at(self.arcs[side].first, u + 1)
            self.work += last - first
            if self.work > self.goal.budget:
                if proven:
                    return PROVEN
                if (self.goal.guided or self.guiding) and self.is_ruled_out(
                    side, u, front.depth, bounds.best
                ):
                    continue
            if self.scan(side, i, first, last, records) == MET:
                return MET
        front.start, front.depth, front.counted = layer_end, front.depth + 1, False
        return GOES_ON

    cdef inline int scan(self, int side, i64 i, i64 first, i64 last, bint records) except -1 nogil:
        """Follow the arcs of the side's i-th visit."""
        cdef Front* front = &self.fronts[side]
        cdef ColumnView head = self.arcs[side].head[0]
        cdef i64 v, arc, count = front.stop, step = front.step
        cdef u32 mark, stamp = self.stamp
        need(self.arcs[side].head, first, last)
        self.highest_mark = max(
            self.highest_mark, stamp + 2 * min(count + last - first, self.graph.n + 1)
        )
        for arc in range(first, last):
            v = raw(&head, arc)
            mark = self.mark[v]
            if mark < stamp:
                if records:
                    self.mark[v], front.visits[step * count] = stamp + 2 * count + side, Visit(v, i)
                    count += 1
            elif unlikely(<int>(mark & 1) != side):
                front.meeting, self.fronts[1 - side].meeting = i, (mark - stamp) >> 1
                return MET
        front.stop = count
        return GOES_ON

    cdef int walk(self, Trail trail) except -1 nogil:
        cdef i64 side, i
        cdef Front* front
        for side in range(2):
            front, i = &self.fronts[side], self.fronts[side].meeting
            if side == IN:
                trail.add_vertex(self.fronts[OUT].visits[self.fronts[OUT].meeting].vertex)
            while i >= 0:
                trail.add_vertex(front.visits[front.step * i].vertex)
                i = front.visits[front.step * i].parent
            trail.join(side == OUT)
        return 0
