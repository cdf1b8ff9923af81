"""Home paths (§3), along which both families of oracles number their vertices."""

cdef enum:
    NO_VERTEX = -1
    EDGES_AHEAD = 8


def spread_usage(const i32[:, ::1] halves, float[::1] usage, int flag_bits):
    """Hand the usage of each shortcut, at the end of `usage`, down to the graph's arcs.

    An entry of `halves` is the number of a link, shifted left by `flag_bits`.
    """
    cdef i64 i, arcs = usage.shape[0] - halves.shape[0]
    with nogil:
        for i in range(halves.shape[0] - 1, -1, -1):
            usage[halves[i, 0] >> flag_bits] += usage[arcs + i]
            usage[halves[i, 1] >> flag_bits] += usage[arcs + i]


def busiest_edges(graph, float[::1] usage):
    """Return the two ends of each used edge, the busiest first. This may overwrite `usage`."""
    if not graph.directed:
        move_to_first_arcs(ArcFinder(graph), usage)
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    cdef i64 u, i, arc, count = np.count_nonzero(usage)
    # The bits of floats have their order, and sorting keys is far faster than finding their order.
    keys = np.empty(count, np.uint64)
    cdef u64[::1] key = keys
    cdef i32[:, ::1] ends = np.empty((count, 2), np.int32)
    cdef u32 bits = 0
    with nogil:
        count = 0
        for u in range(first_out.shape[0] - 1):
            for arc in range(first_out[u], first_out[u + 1]):
                if usage[arc] != 0:
                    memcpy(&bits, &usage[arc], 4)
                    key[count] = <u64>~bits << 32 | count
                    ends[count, 0], ends[count, 1] = u, head[arc]
                    count += 1
    keys.sort()
    with nogil:
        for i in range(count):
            prefetch(&ends[<u32>key[min(i + EDGES_AHEAD, count - 1)], 0])
            memcpy(&key[i], &ends[<u32>key[i], 0], 8)
    return keys.view(np.int32).reshape(-1, 2)


cdef move_to_first_arcs(ArcFinder graph, float[::1] usage):
    """Move the usage of both arcs of each edge to its first arc, which leaves its lower end."""
    cdef i64 u, arc, back
    with nogil:
        for u in range(graph.first_out.shape[0] - 1):
            for arc in range(graph.first_out[u], graph.first_out[u + 1]):
                if (usage[arc] != 0) & (graph.head[arc] < u):
                    back = graph.find(graph.head[arc], u, graph.weight[arc])
                    if unlikely(back < 0):
                        stop_build(b"an edge has only one of its two arcs")
                    usage[back] += usage[arc]
                    usage[arc] = 0


@cython.final
cdef class HomePaths:
    """A cover of the vertices by disjoint paths, which takes each offered edge that fits."""

    cdef i32[:, ::1] neighbours
    cdef i32[::1] other_end

    def __init__(self, i64 n):
        self.neighbours = np.full((n, 2), NO_VERTEX, np.int32)
        self.other_end = np.arange(n, dtype=np.int32)

    def offer(self, const i32[:, ::1] ends):
        cdef i64 i
        with nogil:
            for i in range(ends.shape[0]):
                self.join(ends[i, 0], ends[i, 1])

    def offer_all(self, graph):
        cdef const i32[::1] first_out = graph.first_out, head = graph.head
        cdef i64 u, arc
        with nogil:
            for u in range(self.other_end.shape[0]):
                if self.neighbours[u, 1] == NO_VERTEX:
                    for arc in range(first_out[u], first_out[u + 1]):
                        self.join(u, head[arc])

    cdef inline int join(self, i32 u, i32 v) except -1 nogil:
        cdef i32 u_end, v_end
        if self.neighbours[u, 1] != NO_VERTEX or self.neighbours[v, 1] != NO_VERTEX:
            return 0
        if self.other_end[u] == v:
            return 0
        self.neighbours[u, <int>(self.neighbours[u, 0] != NO_VERTEX)] = v
        self.neighbours[v, <int>(self.neighbours[v, 0] != NO_VERTEX)] = u
        u_end, v_end = self.other_end[u], self.other_end[v]
        self.other_end[u_end], self.other_end[v_end] = v_end, u_end
        return 0

    def order(self):
        """Return all vertices, path by path. Paths are in the order of their lower ends."""
        result = np.empty(self.other_end.shape[0], np.int32)
        cdef i32[::1] order = result
        cdef i64 u, placed = 0
        cdef i32 v, previous, side
        with nogil:
            for u in range(order.shape[0]):
                if self.neighbours[u, 1] == NO_VERTEX and self.other_end[u] >= u:
                    previous, v = NO_VERTEX, u
                    while v != NO_VERTEX:
                        order[placed] = v
                        placed += 1
                        # Leave by the edge that we did not arrive on.
                        side = self.neighbours[v, 0] == previous
                        previous, v = v, self.neighbours[v, side]
        return result
