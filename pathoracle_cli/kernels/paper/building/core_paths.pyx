"""Carries paths from a core over to the whole graph. core.pyx explains links."""

cimport cython

from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.paper.building.trees cimport Node

import numpy as np

from pathoracle_cli.kernels.paper.building.trees import NODE


@cython.final
cdef class Expander:
    """Expands trees of the core into trees of the graph. Each thread needs its own."""

    cdef const i32[::1] arc_head, vertex_of, link_of
    cdef const i32[:, ::1] halves
    cdef i32[::1] node_of, pending
    cdef Node[::1] nodes
    cdef i64 count

    def __init__(self, graph, halves, vertex_of, link_of):
        """`vertex_of` and `link_of` say what the core's vertices and arcs stand for."""
        self.arc_head, self.halves = graph.head, halves
        self.vertex_of, self.link_of = vertex_of, link_of
        self.node_of = np.full(graph.n, -1, np.int32)
        self.pending = np.empty(graph.n + 1, np.int32)
        self.nodes = np.empty(2 * graph.n, NODE)

    def expand(self, const Node[::1] trees):
        """The new nodes, and the number that each old one has among them."""
        result = np.empty(trees.shape[0], np.int32)
        cdef i32[::1] new_node = result
        cdef i64 i, node, root = 0
        self.count = 0
        with nogil:
            for i in range(trees.shape[0] + 1):
                if i < trees.shape[0] and trees[i].parent >= 0:
                    new_node[i] = self.follow(new_node[trees[i].parent], self.link_of[trees[i].arc])
                    continue
                for node in range(root, self.count):
                    self.node_of[self.nodes[node].vertex] = -1
                if i < trees.shape[0]:
                    if self.count + self.node_of.shape[0] > self.nodes.shape[0]:
                        with gil:
                            self.nodes = np.resize(self.nodes.base, 2 * self.nodes.shape[0])
                    root = new_node[i] = self.add(Node(self.vertex_of[trees[i].vertex], -1, -1))
        return np.array(self.nodes.base[:self.count]), result

    cdef inline i32 add(self, Node node) except -1 nogil:
        self.nodes[self.count], self.node_of[node.vertex] = node, self.count
        self.count += 1
        return self.count - 1

    cdef i32 follow(self, i32 node, i32 link_id) except -1 nogil:
        """Add the vertices of a link from `node`. One that is in the tree keeps its path."""
        cdef i64 depth = 1, arcs = self.arc_head.shape[0]
        cdef i32 v
        self.pending[0] = link_id
        while depth:
            depth -= 1
            link_id = self.pending[depth]
            while link_id >= arcs:
                self.pending[depth] = self.halves[link_id - arcs, 1]
                link_id, depth = self.halves[link_id - arcs, 0], depth + 1
            v = self.arc_head[link_id]
            node = self.node_of[v] if self.node_of[v] >= 0 else self.add(Node(v, node, link_id))
        return node
