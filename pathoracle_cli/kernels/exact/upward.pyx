"""The search up the exact oracle's hierarchy, as far as the landmarks."""

# A node as one side has reached it.
cdef struct Reached:
    double distance
    i32 parent      # counted from 1, so that 0 is a node that has not been reached
    i32 arc         # -1 where the search started


@cython.final
cdef class Upward:
    """One thread's upward search, which lists each side's `reached` nodes.

    The landmarks among them are the side's `gateways`. `best` is the length of the shortest route
    on which the two sides have met, at `meeting`.
    """

    cdef StoredHierarchy tables
    cdef object memory
    # Nodes are numbered as they are reached, from 1, so that a search stays in the cache.
    cdef u32[::1] number
    cdef Reached* nodes
    cdef i64 count
    cdef List reached[2]
    cdef List gateways[2]
    cdef List arcs
    cdef Queue queues[2]
    cdef double best
    cdef i64 meeting

    def __init__(self, StoredHierarchy tables):
        cdef u8[::1] memory = zeroed(2 * (tables.n + tables.landmarks + 2) * sizeof(Reached), "B")
        self.number = zeroed(tables.n + tables.landmarks, "I")
        self.tables, self.memory, self.nodes = tables, memory, <Reached*>&memory[0]

    def __dealloc__(self):
        for side in range(2):
            close_queue(&self.queues[side])
            free(self.reached[side].items)
            free(self.gateways[side].items)
        free(self.arcs.items)

    cdef int meet(self, Entrances source, Entrances target) except -1 nogil:
        """Search up from both ends, each until nothing that is left can beat the best meeting."""
        cdef double out, into
        self.forget()
        self.start(OUT, source)
        self.start(IN, target)
        while True:
            out, into = smallest(&self.queues[OUT]), smallest(&self.queues[IN])
            if min(out, into) >= self.best:
                return 0
            self.settle(IN if into < out else OUT, self.tables.n)

    cdef int explore(self, int side, Entrances place) except -1 nogil:
        """Reach every node above the place, on one side."""
        self.forget()
        self.start(side, place)
        while smallest(&self.queues[side]) < INFINITY:
            self.settle(side, self.tables.n)
        return 0

    cdef int cross_core(self) except -1 nogil:
        """After `meet`, go on from the gateways until the two radii add up to the best meeting."""
        cdef i64 i, side, node
        cdef double farthest
        for side in range(2):
            farthest = 0
            for i in range(self.gateways[side].count):
                farthest = max(farthest, distance_of(self, side, self.gateways[side].items[i]))
            open_queue(&self.queues[side], max(farthest, self.tables.heaviest))
            for i in range(self.gateways[side].count):
                node = self.gateways[side].items[i]
                push(&self.queues[side], distance_of(self, side, node), node)
        while smallest(&self.queues[OUT]) + smallest(&self.queues[IN]) < self.best:
            side = IN if self.reached[IN].count < self.reached[OUT].count else OUT
            self.settle(side, self.tables.n + self.tables.landmarks)
        return 0

    cdef i64 walk_to(self, Unpacker unpacker, int side, i64 node) except -1 nogil:
        """Give the unpacker the arcs up to a node that the side has reached. Return their start."""
        cdef i64 i
        self.arcs.count = 0
        while reached_at(self, side, node).arc >= 0:
            add(&self.arcs, reached_at(self, side, node).arc)
            node = reached_at(self, side, node).parent - 1
        for i in range(self.arcs.count - 1, -1, -1):
            unpacker.take(side, self.arcs.items[i])
        return node

    cdef int forget(self) except -1 nogil:
        cdef i64 i, side
        for side in range(2):
            for i in range(self.reached[side].count):
                self.number[self.reached[side].items[i]] = 0
            self.reached[side].count = self.gateways[side].count = 0
        self.best, self.count = INFINITY, 1
        return 0

    cdef inline Reached* both_sides_of(self, i64 node) noexcept nogil:
        """Return the node's two entries, numbering it if it is new. A side must then reach it.

        Whether the node is new is too random for a branch.
        """
        cdef i64 is_new = self.number[node] == 0
        self.nodes[2 * self.count + OUT].parent = self.nodes[2 * self.count + IN].parent = 0
        self.number[node] |= self.count & -is_new
        self.count += is_new
        return reached_at(self, OUT, node)

    cdef inline int start(self, int side, Entrances place) except -1 nogil:
        cdef i64 i, v
        cdef double cost
        cdef Reached opposite
        open_queue(&self.queues[side], max(self.tables.heaviest, highest_cost_of(place)))
        for i in range(place.count):
            v, cost = place.items[i].vertex, place.items[i].cost
            add(&self.reached[side], v)
            self.both_sides_of(v)[side] = Reached(distance=cost, parent=v + 1, arc=-1)
            push(&self.queues[side], cost, v)
            opposite = reached_at(self, 1 - side, v)[0]
            if opposite.parent and cost + opposite.distance < self.best:
                self.best, self.meeting = cost + opposite.distance, v
        return 0

    cdef inline int settle(self, int side, i64 ceiling) except -1 nogil:
        """Follow the arcs of the side's nearest node. From `ceiling` on, nodes are gateways."""
        cdef Arcs arcs = self.tables.sides[side].arcs
        cdef double distance, base = smallest(&self.queues[side])
        cdef i64 arc, v, first, last, u = pop(&self.queues[side])
        cdef Reached* own
        cdef Reached* opposite
        if base > distance_of(self, side, u):
            return 0
        first, last = at(arcs.first, u), at(arcs.first, u + 1)
        need(arcs.head, first, last)
        need(arcs.weight, first, last)
        cdef ColumnView heads = arcs.head[0], weights = arcs.weight[0]
        for arc in range(first, last):
            v, distance = raw(&heads, arc), base + raw_number(&weights, arc)
            if v >= self.tables.horizon:    # arcs to landmarks come last
                break
            own = reached_at(self, side, v)
            if distance >= self.best or (own.parent and own.distance <= distance):
                continue
            if not own.parent:
                add(&self.reached[side], v)
                if v >= ceiling:
                    add(&self.gateways[side], v)
            own = self.both_sides_of(v)
            own[side], opposite = Reached(distance, u + 1, arc), own + 1 - side
            if v < ceiling:
                prefetch_at(arcs.first, v)
                push(&self.queues[side], distance, v)
            if opposite.parent and distance + opposite.distance < self.best:
                self.best, self.meeting = distance + opposite.distance, v
        return 0


cdef inline Reached* reached_at(Upward search, int side, i64 node) noexcept nogil:
    return &search.nodes[2 * search.number[node] + side]


cdef inline double distance_of(Upward search, int side, i64 node) noexcept nogil:
    return reached_at(search, side, node).distance
