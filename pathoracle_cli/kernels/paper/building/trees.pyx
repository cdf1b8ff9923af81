"""Shortest-path trees from one root, grown only as far as needed and cut down to their ends."""

# A vertex of a finished tree. Parents come before their children, and a root's parent is -1.
cdef struct Node:
    i32 vertex
    i32 parent
    i32 arc

cdef enum:
    # A vertex's arcs are scanned this many at a time, lightest first, so that a small search
    # does not pay for all of a hub's (the footnote in §4).
    ARCS_AT_A_TIME = 16

# Sums of the same doubles in another order differ by about this share.
cdef double ROUNDING = 1e-15

# A path from a tree's root to one of its ends.
cdef struct Pair:
    double distance
    i32 root
    i32 end
    i32 node

NODE = np.dtype([("vertex", "i4"), ("parent", "i4"), ("arc", "i4")])
PAIR = np.dtype([("distance", "f8"), ("root", "i4"), ("end", "i4"), ("node", "i4")], align=True)


@cython.final
cdef class TreeSearch:
    """Grows trees between `landmarks`, one after another. Each thread needs its own."""

    cdef const i32[::1] first_out, head, landmarks
    cdef const double[:] weight
    cdef const double[::1] limit
    cdef double[::1] distance
    cdef i32[::1] landmark_of, parent, entry_arc, next_arc, reached, ends, node_of
    cdef u8[::1] is_end, seen
    cdef Node[::1] nodes
    cdef Pair[::1] pairs
    cdef i64 reached_count, end_count, settled_count, node_count, pair_count
    cdef i64 wanted, patience, most
    cdef double radius, slack
    cdef bint weighted, limited, consistent
    cdef Queue queue
    cdef RankedHeap level
    cdef u64[::1] lot
    cdef double tolerance

    def __init__(self, graph, landmarks, ends, limit, bint consistent):
        """Set up trees that end at the vertices `ends`, and take in v only below any limit[v].

        If the trees are `consistent`, all take the same one of several shortest paths (§3).
        """
        n = graph.n
        self.first_out, self.head, self.weight = graph.first_out, graph.head, graph.weight
        self.weighted, self.landmarks = not graph.unit_weights, landmarks
        self.limited = limit is not None
        self.limit = limit if self.limited else np.zeros(0)
        landmark_of = np.full(n, -1, np.int32)
        landmark_of[landmarks] = np.arange(len(landmarks))
        is_end = np.zeros(n, np.uint8)
        is_end[ends] = True
        self.landmark_of, self.is_end = landmark_of, is_end
        self.distance, self.seen = np.full(n, np.inf), np.zeros(n, np.uint8)
        self.entry_arc, self.next_arc, self.reached, self.ends = np.empty((4, n + 1), np.int32)
        self.parent, self.node_of = np.empty(n, np.int32), np.full(n, -1, np.int32)
        self.nodes, self.pairs = np.empty(2 * n, NODE), np.empty(2 * n, PAIR)
        self.consistent, self.lot = consistent, np.zeros(n if consistent else 0, np.uint64)
        self.tolerance = ROUNDING if consistent and not is_whole(graph.weight) else 0
        open_queue(&self.queue, graph.heaviest)

    def __dealloc__(self):
        close_queue(&self.queue)
        free(self.level.entries)

    def take(self):
        """Hand over the (nodes, pairs) of the trees grown since the last call."""
        nodes = np.array(self.nodes.base[:self.node_count])
        pairs = np.array(self.pairs.base[:self.pair_count])
        self.node_count = self.pair_count = 0
        return nodes, pairs

    def grow_near(self, const i32[::1] roots, const double[::1] radii, limits):
        """Join each root to the ends closer than its radius, and to those in its `limits`.

        Stops early when `take` is due, and returns how many roots are done.
        """
        cdef i64 done = 0
        self.wanted, self.patience, self.most = limits.nearest, limits.patience, limits.most
        with nogil:
            while done < roots.shape[0] and self.node_count <= self.distance.shape[0]:
                self.search(self.landmarks[roots[done]], radii[done])
                self.keep_tree(roots[done])
                done += 1
        return done

    def grow_listed(self, const i32[::1] roots, const i64[::1] first_end, const i64[::1] last_end,
                    const i32[::1] ends, const double[::1] slacks):
        """Join root i to the landmarks ends[first_end[i]:last_end[i]]. Return as `grow_near` does.

        The search must have no `ends` of its own. For root i, all limits are higher by slacks[i].
        """
        cdef i64 i, done = 0, n = self.distance.shape[0]
        self.patience = self.most = n + 1
        with nogil:
            while done < roots.shape[0] and self.node_count <= n:
                for i in range(first_end[done], last_end[done]):
                    self.is_end[self.landmarks[ends[i]]] = True
                self.wanted, self.slack = last_end[done] - first_end[done], slacks[done]
                self.search(self.landmarks[roots[done]], 0)
                self.keep_tree(roots[done])
                for i in range(first_end[done], last_end[done]):
                    self.is_end[self.landmarks[ends[i]]] = False
                done += 1
        return done

    cdef int search(self, i32 root, double radius) except -1 nogil:
        self.radius = radius
        self.distance[root], self.entry_arc[root], self.reached[0] = 0, -1, root
        self.reached_count, self.end_count, self.settled_count = 1, 0, 0
        if self.consistent:
            return self.dijkstra_by_lot(root)
        return self.dijkstra(root) if self.weighted else self.breadth_first(root)

    cdef inline bint is_done(self, double distance) noexcept nogil:
        if distance < self.radius:
            return self.end_count >= self.most
        return self.end_count >= self.wanted or self.settled_count >= self.patience

    cdef inline int is_past_limit(self, i32 v, double distance) except -1 nogil:
        return self.limited and distance >= self.limit[v] + self.slack

    cdef int breadth_first(self, i32 root) except -1 nogil:
        cdef i64 scanned = 0, count = 1, level_end = 1
        cdef i32 arc, u, v
        cdef double distance = 1
        self.seen[root] = True
        while scanned < count:
            if scanned == level_end:
                distance, level_end = distance + 1, count
            u = self.reached[scanned]
            scanned += 1
            for arc in range(self.first_out[u], self.first_out[u + 1]):
                v = self.head[arc]
                if self.seen[v] or self.is_past_limit(v, distance):
                    continue
                self.settled_count = count
                if self.is_done(distance):
                    self.reached_count = count
                    return 0
                self.seen[v], self.distance[v], self.entry_arc[v] = True, distance, arc
                self.reached[count], self.parent[v] = v, u
                count += 1
                if self.is_end[v]:
                    self.ends[self.end_count] = v
                    self.end_count += 1
        self.reached_count = count
        return 0

    cdef int dijkstra(self, i32 root) except -1 nogil:
        """Run Dijkstra's search. The queue holds a vertex v, or ~v for the rest of v's arcs."""
        cdef i32 u, v, i, arc, first, last, count
        cdef i32[ARCS_AT_A_TIME + 1] better
        cdef double key, base, distance
        clear(&self.queue)
        push(&self.queue, 0, root)
        while True:
            key = smallest(&self.queue)
            if key == INFINITY or self.is_done(key):
                return 0
            u = pop(&self.queue)
            if u < 0:
                u = ~u
                first = self.next_arc[u]
            elif key > self.distance[u]:
                continue
            else:
                first = self.settle(u, root)
            base, last = self.distance[u], self.first_out[u + 1]
            if last - first > ARCS_AT_A_TIME:
                last = self.next_arc[u] = first + ARCS_AT_A_TIME
                push(&self.queue, base + self.weight[last], ~u)
            # Which arcs lead somewhere sooner is too random for a branch.
            count = 0
            for arc in range(first, last):
                better[count] = arc
                count += base + self.weight[arc] < self.distance[self.head[arc]]
            for i in range(count):
                arc = better[i]
                v, distance = self.head[arc], base + self.weight[arc]
                if not self.is_past_limit(v, distance):
                    self.reached[self.reached_count] = v
                    self.reached_count += self.distance[v] == INFINITY
                    self.distance[v], self.entry_arc[v], self.parent[v] = distance, arc, u
                    push(&self.queue, distance, v)

    cdef inline i32 settle(self, i32 u, i32 root) except -1 nogil:
        """Count u as settled, note it if it is an end, and return its first arc."""
        self.settled_count += 1
        if self.is_end[u] and u != root:
            self.ends[self.end_count] = u
            self.end_count += 1
        return self.first_out[u]

    cdef int dijkstra_by_lot(self, i32 root) except -1 nogil:
        """Run Dijkstra's search, breaking ties by the least sum of the edges' random lots.

        That is a total order on paths, which subpaths inherit. `level` has the smallest keys.
        """
        cdef Ranked entry
        cdef double key
        cdef i32 u
        clear(&self.queue)
        self.level.size = self.lot[root] = 0
        push(&self.queue, 0, root)
        while True:
            key = self.level.entries[0].key.rounded if self.level.size else smallest(&self.queue)
            if key == INFINITY or self.is_done(key):
                return 0
            while smallest(&self.queue) <= key:
                u = pop(&self.queue)
                push_ranked(&self.level, Ranked(Sum(key, 0), 0 if u < 0 else self.lot[u], u))
            entry = pop_ranked(&self.level)
            if entry.item < 0:
                self.offer_arcs(~entry.item, self.next_arc[~entry.item])
            elif not self.seen[entry.item]:
                self.seen[entry.item] = True
                self.offer_arcs(entry.item, self.settle(entry.item, root))

    cdef inline int offer_arcs(self, i32 u, i32 first) except -1 nogil:
        cdef i32 v, arc, last = self.first_out[u + 1]
        cdef double distance, base = self.distance[u]
        cdef u64 lot
        if last - first > ARCS_AT_A_TIME:
            last = self.next_arc[u] = first + ARCS_AT_A_TIME
            push(&self.queue, (base + self.weight[last]) * (1 - self.tolerance), ~u)
        for arc in range(first, last):
            v, distance = self.head[arc], base + self.weight[arc]
            if self.seen[v] or self.is_past_limit(v, distance):
                continue
            lot = self.lot[u] + 1 + scramble(<u64>max(u, v) << 32 | min(u, v))
            if (
                lot < self.lot[v]
                if fabs(distance - self.distance[v]) <= self.tolerance * distance
                else distance < self.distance[v]
            ):
                self.reached[self.reached_count] = v
                self.reached_count += self.distance[v] == INFINITY
                self.distance[v], self.lot[v] = distance, lot
                self.entry_arc[v], self.parent[v] = arc, u
                push(&self.queue, distance, v)
        return 0

    cdef int keep_tree(self, i32 root) except -1 nogil:
        """Keep the paths to the ends, farthest first, each as consecutive nodes."""
        cdef i64 i, node, length, first = self.node_count
        cdef i32 v, end, above
        self.nodes[first] = Node(self.landmarks[root], -1, -1)
        self.node_of[self.landmarks[root]] = first
        self.node_count += 1
        for i in range(self.end_count - 1, -1, -1):
            v = end = self.ends[i]
            length = 0
            while self.node_of[v] < 0:
                v, length = self.parent[v], length + 1
            above, v = self.node_of[v], end
            for node in range(self.node_count + length - 1, self.node_count - 1, -1):
                self.nodes[node] = Node(
                    v, node - 1 if node > self.node_count else above, self.entry_arc[v]
                )
                self.node_of[v], v = node, self.parent[v]
            self.node_count += length
            self.pairs[self.pair_count] = Pair(
                self.distance[end], root, self.landmark_of[end], self.node_of[end]
            )
            self.pair_count += 1
        for node in range(first, self.node_count):
            self.node_of[self.nodes[node].vertex] = -1
        return self.reset()

    cdef int reset(self) except -1 nogil:
        cdef i64 i
        for i in range(self.reached_count):
            self.distance[self.reached[i]], self.seen[self.reached[i]] = INFINITY, False
        return 0


def count_paths(const Node[::1] nodes, const i32[:] end_nodes):
    """Return, for each node, how many of the paths that end at `end_nodes` run through it."""
    result = np.zeros(nodes.shape[0], np.int32)
    cdef i32[::1] paths = result
    cdef i64 i
    with nogil:
        for i in range(end_nodes.shape[0]):
            paths[end_nodes[i]] += 1
        for i in range(nodes.shape[0] - 1, -1, -1):
            if nodes[i].parent >= 0:
                paths[nodes[i].parent] += paths[i]
    return result


def without_unused_nodes(const Node[::1] nodes, const i32[:] end_nodes):
    """Return the nodes on the paths to `end_nodes`, and the end nodes' numbers among them."""
    paths = count_paths(nodes, end_nodes)
    result = np.empty(np.count_nonzero(paths), NODE)
    cdef Node[::1] kept = result
    # A node's count gives way to its new number, which its children then look up.
    cdef i32[::1] number = paths
    cdef i64 i, count = 0
    with nogil:
        for i in range(nodes.shape[0]):
            if number[i]:
                kept[count], number[i] = nodes[i], count
                if nodes[i].parent >= 0:
                    kept[count].parent = number[nodes[i].parent]
                count += 1
    return result, paths[np.asarray(end_nodes)]
