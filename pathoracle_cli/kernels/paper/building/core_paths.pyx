"""Carries paths from a core over to the whole graph. core.pyx explains links."""

cdef enum:
    NO_RUN = -1
    NO_NODE = -1


def ends_of_runs(graph, const i32[:, ::1] halves, const i32[::1] position):
    """Return, for each link, its last vertex if it runs along one home path, and else NO_RUN.

    A vertex on no home path has a negative position, and so is part of no run.
    """
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    result = np.empty(head.shape[0] + halves.shape[0], np.int32)
    cdef i32[::1] end = result
    cdef i64 u, i, low, high
    with nogil:
        for u in range(position.shape[0]):
            for i in range(first_out[u], first_out[u + 1]):
                low = min(position[u], position[head[i]])
                high = max(position[u], position[head[i]])
                end[i] = head[i] if low >= 0 and high == low + 1 else NO_RUN
        for i in range(halves.shape[0]):
            end[head.shape[0] + i] = NO_RUN if end[halves[i, 0]] == NO_RUN else end[halves[i, 1]]
    return result


@cython.final
cdef class Expander:
    """Expands trees of the core into trees of the graph. Each thread needs its own.

    Several shortcuts of a tree may pass one vertex, and then share its node. Where sums are exact,
    they all reach it equally soon. Otherwise a detour may have been lost in the rounding of a far
    heavier edge beyond it. So a path that comes sooner than the earlier ones gets a new node.

    With `run_ends`, a link along one home path stays one node, whose arc is -1. That needs strict
    sums, since the vertices within are not seen.
    """

    cdef const i32[::1] arc_head, vertex_of, link_of, run_ends
    cdef const double[:] arc_weight
    cdef const i32[:, ::1] halves
    # For each vertex of the current tree, its newest node and that node's distance from the root.
    cdef i32[::1] node_of
    cdef double[::1] distance
    cdef i32[::1] pending
    cdef Node[::1] nodes
    cdef i64 count
    cdef bint measures

    def __init__(self, graph, halves, vertex_of, link_of, run_ends):
        """Set up for a core whose vertices stand for `vertex_of`, and its arcs for `link_of`."""
        self.arc_head, self.arc_weight, self.halves = graph.head, graph.weight, halves
        self.vertex_of, self.link_of, self.run_ends = vertex_of, link_of, run_ends
        self.measures = len(halves) and run_ends is None
        self.node_of = np.full(graph.n, NO_NODE, np.int32)
        self.distance = np.empty(graph.n if self.measures else 0)
        self.pending = np.empty(graph.n + 1, np.int32)
        self.nodes = np.empty(2 * graph.n, NODE)

    def expand(self, const Node[::1] trees):
        """Return the nodes of the expanded trees, and each old node's number among them."""
        result = np.empty(trees.shape[0], np.int32)
        cdef i32[::1] new_node = result
        cdef i64 i, root = 0
        cdef i32 start
        self.count = 0
        with nogil:
            for i in range(trees.shape[0]):
                if trees[i].parent >= 0:
                    start = self.vertex_of[trees[trees[i].parent].vertex]
                    new_node[i] = self.follow(start, self.link_of[trees[i].arc])
                else:
                    self.forget_nodes_from(root)
                    root = new_node[i] = self.add(Node(self.vertex_of[trees[i].vertex], -1, -1), 0)
            self.forget_nodes_from(root)
        return np.array(self.nodes.base[:self.count]), result

    cdef inline int forget_nodes_from(self, i64 first) except -1 nogil:
        cdef i64 node
        for node in range(first, self.count):
            self.node_of[self.nodes[node].vertex] = NO_NODE
        return 0

    cdef inline i32 add(self, Node node, double distance) except -1 nogil:
        if unlikely(self.count == self.nodes.shape[0]):
            self.make_room()
        self.nodes[self.count], self.node_of[node.vertex] = node, self.count
        if self.measures:
            self.distance[node.vertex] = distance
        self.count += 1
        return self.count - 1

    cdef int make_room(self) except -1 with gil:
        self.nodes = np.resize(self.nodes.base, 2 * self.nodes.shape[0])
        return 0

    cdef i32 follow(self, i32 v, i32 link_id) except -1 nogil:
        """Add the vertices of a link that starts at v, and return the node of the last."""
        cdef i64 depth = 1, arcs = self.arc_head.shape[0]
        cdef double distance = 0
        cdef Node new
        self.pending[0] = link_id
        while depth:
            depth -= 1
            link_id = self.pending[depth]
            while link_id >= arcs and (self.run_ends is None or self.run_ends[link_id] == NO_RUN):
                self.pending[depth] = self.halves[link_id - arcs, 1]
                link_id, depth = self.halves[link_id - arcs, 0], depth + 1
            if link_id < arcs:
                new = Node(self.arc_head[link_id], self.node_of[v], link_id)
            else:
                new = Node(self.run_ends[link_id], self.node_of[v], -1)
            if self.measures:
                distance = self.distance[v] + self.arc_weight[link_id]
            v = new.vertex
            if self.node_of[v] == NO_NODE or (self.measures and distance < self.distance[v]):
                self.add(new, distance)
        return self.node_of[v]
