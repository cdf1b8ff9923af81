"""(2k−1)-spanners with O(n^(1+1/k)) edges: greedy for weighted graphs, clustering for others."""

cdef enum:
    # Depths are measured anew once searches have scanned this many arcs per vertex, which keeps
    # that work a small share of theirs.
    SCANS_PER_REFRESH = 16


def cluster_spanner(graph, double growth):
    """Return a mask of the arcs of Halperin and Zwick's spanner, for growth = n^(1/k).

    Grow a ball until one more layer multiplies it by at most `growth`, which happens within
    k − 1 layers. Keep the breadth-first tree, that layer included, and remove the ball.
    """
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    result = np.zeros(head.shape[0], np.uint8)
    cdef u8[::1] kept = result
    cdef u8[::1] taken = np.zeros(graph.n, np.uint8)
    cdef i32[::1] ball = np.empty(graph.n, np.int32)
    cdef i32[::1] centres = np.argsort(-graph.degree, kind="stable").astype(np.int32)
    cdef i64 c, i, arc, scanned, inner, size
    with nogil:
        for c in range(centres.shape[0]):
            if taken[centres[c]]:
                continue
            ball[0], taken[centres[c]] = centres[c], True
            scanned, size = 0, 1
            while True:
                inner = size
                for i in range(scanned, inner):
                    for arc in range(first_out[ball[i]], first_out[ball[i] + 1]):
                        if not taken[head[arc]]:
                            ball[size], taken[head[arc]], kept[arc] = head[arc], True, True
                            size += 1
                scanned = inner
                if size <= growth * inner:
                    break
            for i in range(inner, size):
                taken[ball[i]] = False
    return result.view(bool)


@cython.final
cdef class GreedySpanner:
    """A spanner that is offered edges lightest first, and keeps those with no short detour yet."""

    cdef const i32[::1] first_out
    cdef i32[::1] head, degree, leader, tree, reached
    cdef double[::1] weight, depth
    cdef double[:, ::1] distance
    cdef i64 reached_count, scans
    cdef double stretch
    cdef Queue queues[2]

    def __init__(self, graph, double stretch):
        n = graph.n
        self.first_out, self.stretch = graph.first_out, stretch
        self.head, self.weight = np.empty_like(graph.head), np.empty_like(graph.weight)
        self.degree, self.reached = np.zeros(n, np.int32), np.empty(2 * n, np.int32)
        self.leader, self.tree = np.arange(n, dtype=np.int32), np.arange(n, dtype=np.int32)
        self.depth, self.distance = np.zeros(n), np.full((n, 2), np.inf)
        open_queue(&self.queues[0], graph.heaviest)
        open_queue(&self.queues[1], graph.heaviest)

    def __dealloc__(self):
        close_queue(&self.queues[0])
        close_queue(&self.queues[1])

    def offer(self, const i32[::1] tails, const i32[::1] heads, const double[:] weights):
        """Offer the next edges, and return which were kept."""
        result = np.zeros(tails.shape[0], np.uint8)
        cdef u8[::1] kept = result
        cdef i64 i
        cdef i32 u, v
        with nogil:
            for i in range(tails.shape[0]):
                u, v = tails[i], heads[i]
                if not self.has_detour(u, v, self.stretch * weights[i]):
                    kept[i] = True
                    self.add_arc(u, v, weights[i])
                    self.add_arc(v, u, weights[i])
                    u, v = self.find_leader(u), self.find_leader(v)
                    self.leader[u] = v
        return result.view(bool)

    cdef int add_arc(self, i32 u, i32 v, double weight) except -1 nogil:
        cdef i32 arc = self.first_out[u] + self.degree[u]
        self.head[arc], self.weight[arc] = v, weight
        self.degree[u] += 1
        return 0

    cdef i32 find_leader(self, i32 v) except -1 nogil:
        while self.leader[v] != v:
            self.leader[v] = self.leader[self.leader[v]]
            v = self.leader[v]
        return v

    cdef int has_detour(self, i32 u, i32 v, double bound) except -1 nogil:
        cdef bint found
        if self.find_leader(u) != self.find_leader(v):
            return False
        if self.scans > SCANS_PER_REFRESH * self.degree.shape[0]:
            self.measure_depths()
        # In a dense graph nearly every edge has a detour through the root of its component.
        if self.tree[u] == self.tree[v] and self.depth[u] + self.depth[v] <= bound:
            return True
        found = self.search(u, v, bound)
        self.reset()
        return found

    cdef int search(self, i32 u, i32 v, double bound) except -1 nogil:
        """Return whether the spanner joins u and v within `bound`, by a search from both."""
        cdef i64[2] work = [0, 0]
        cdef int side
        self.reach(0, u, 0)
        self.reach(1, v, 0)
        while smallest(&self.queues[0]) + smallest(&self.queues[1]) <= bound:
            side = (
                work[1] + self.degree[peek(&self.queues[1])]
                < work[0] + self.degree[peek(&self.queues[0])]
            )
            work[side] += self.degree[peek(&self.queues[side])]
            if self.scan(side, bound):
                return True
        return False

    cdef int scan(self, int side, double bound) except -1 nogil:
        """Settle one vertex, and say whether that met the other side within `bound`."""
        cdef double distance, base = smallest(&self.queues[side])
        cdef i32 arc, u = pop(&self.queues[side])
        if base > self.distance[u, side]:
            return False
        for arc in range(self.first_out[u], self.first_out[u] + self.degree[u]):
            self.scans += 1
            distance = base + self.weight[arc]
            if distance + self.distance[self.head[arc], 1 - side] <= bound:
                return True
            if distance < self.distance[self.head[arc], side]:
                self.reach(side, self.head[arc], distance)
        return False

    cdef int reach(self, int side, i32 v, double distance) except -1 nogil:
        if self.distance[v, side] == INFINITY:
            self.reached[self.reached_count] = v
            self.reached_count += 1
        self.distance[v, side] = distance
        return push(&self.queues[side], distance, v)

    cdef int reset(self) except -1 nogil:
        cdef i64 i
        for i in range(self.reached_count):
            self.distance[self.reached[i], 0] = self.distance[self.reached[i], 1] = INFINITY
        self.reached_count = 0
        clear(&self.queues[0])
        clear(&self.queues[1])
        return 0

    cdef int measure_depths(self) except -1 nogil:
        cdef i32 v
        for v in range(self.degree.shape[0]):
            self.tree[v] = self.find_leader(v)
            if self.tree[v] == v:
                self.reach(0, v, 0)
        while smallest(&self.queues[0]) < INFINITY:
            self.scan(0, -1)
        for v in range(self.degree.shape[0]):
            self.depth[v] = self.distance[v, 0]
        self.scans = 0
        return self.reset()
