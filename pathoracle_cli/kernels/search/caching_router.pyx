"""A cache of the paths of `--nearest`: many homes share a junction, and its way to a clinic."""

cdef enum:
    # The cache is emptied once it has half as many paths as slots, or more than MOST_RUNS runs.
    SLOTS = 1 << 19
    MOST_RUNS = 1 << 22
    # Neighbouring vertices get neighbouring slots, with room for a few destinations between.
    SLOTS_PER_VERTEX = 4

# The shortest path between a vertex and a destination.
cdef struct CachedRoute:
    double length
    i32 vertex
    i32 destination     # its id + 1, or 0 in a free slot
    i32 first_run
    i32 run_count


@cython.final
cdef class CachingRouter(Router):
    """A router that caches another's paths from the entrances of points to destinations.

    The centre is the source or, if `inbound`, the target. All destinations must be of one table. No
    answer depends on what is in the cache. The two routers share a trail.
    """

    cdef Router router
    cdef bint inbound
    cdef object memory
    cdef CachedRoute* slots
    cdef i64 count
    cdef Runs runs

    def __init__(self, Router router, facts, bint inbound):
        super().__init__(router.graph, facts)
        cdef u8[::1] memory = zeroed(SLOTS * sizeof(CachedRoute), "B")
        self.router, self.inbound, self.trail = router, inbound, router.trail
        self.memory, self.slots = memory, <CachedRoute*>&memory[0]

    def __dealloc__(self):
        free(self.runs.runs)

    cdef int answer(self, i64 u, i64 v, Request request) except -1 nogil:
        self.router.answer(u, v, request)
        self.distance, self.lower_bound = self.router.distance, self.router.lower_bound
        return 0

    cdef int answer_places(self, Ending source, Ending target, Request request) except -1 nogil:
        cdef Ending centre = target if self.inbound else source
        cdef CachedRoute path, best = CachedRoute(INFINITY, 0, 0, 0, 0)
        cdef Entrance entrance
        cdef i64 i
        if not centre.is_point or 2 * centre.entrances.count > SLOTS:
            self.router.answer_places(source, target, request)
            self.distance, self.lower_bound = self.router.distance, self.router.lower_bound
            return 0
        if 2 * (self.count + centre.entrances.count) > SLOTS or self.runs.count > MOST_RUNS:
            memset(self.slots, 0, SLOTS * sizeof(CachedRoute))
            self.count = self.runs.count = 0
        for i in range(centre.entrances.count):
            entrance = centre.entrances.items[i]
            path = self.recall(entrance.vertex, source if self.inbound else target, request)[0]
            path.length += entrance.cost
            best = path if path.length < best.length else best
        self.trail.begin()
        for i in range(best.first_run, best.first_run + best.run_count):
            append(&self.trail.path, self.runs.runs[i].first, self.runs.runs[i].last)
        self.distance = self.lower_bound = best.length / self.graph.scale
        return 0

    cdef inline CachedRoute* recall(
        self, i64 v, Ending destination, Request request
    ) except NULL nogil:
        cdef CachedRoute* slot = self.slot_for(v, destination.place)
        cdef Runs* path = &self.trail.path
        cdef Entrance room
        cdef i64 i
        if slot.destination:
            return slot
        if self.inbound:
            self.router.answer_between(destination.entrances, just(v, &room), request)
        else:
            self.router.answer_between(just(v, &room), destination.entrances, request)
        slot[0] = CachedRoute(
            self.router.bounds.best, v, destination.place + 1, self.runs.count, path.count
        )
        self.count += 1
        for i in range(path.count):
            append(&self.runs, path.runs[i].first, path.runs[i].last)
        return slot

    cdef inline CachedRoute* slot_for(self, i64 v, i64 destination) noexcept nogil:
        """Return the slot that has the path between v and the destination, or else a free one."""
        cdef i64 i = (SLOTS_PER_VERTEX * v + scramble(destination)) % SLOTS
        while self.slots[i].destination and (
            self.slots[i].vertex != v or self.slots[i].destination != destination + 1
        ):
            i = (i + 1) % SLOTS
        return self.slots + i
