"""Shrinks a graph to a core with the same distances, and expands paths of the core again.

The searches between top landmarks are most of a build, and on a road network nearly all that
they visit are dead ends, chains and small junctions, which a few shortcuts can stand in for.
"""

cimport cython
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.common cimport i32, i64, u8
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.paper.building.trees cimport Node

import numpy as np

from pathoracle_cli.kernels.paper.building.trees import NODE

cdef enum:
    # A vertex may go if it has at most FEW neighbours, none with more than BUSY of its own.
    FEW = 10
    BUSY = 24

MOST_NEIGHBOURS = FEW

# An edge as one end sees it. A link is an arc of the graph or, numbered after those, a shortcut.
cdef struct CoreArc:
    double weight
    i32 head
    i32 id_out
    i32 id_back

cdef struct Halves:
    i32 first
    i32 second


@cython.final
cdef class CoreFinder:
    cdef const i32[::1] arc_head
    cdef i64[::1] first_link
    cdef i32[::1] degree, room
    cdef u8[::1] gone
    cdef CoreArc* links
    cdef Halves* shortcuts
    cdef i64 link_count, link_capacity, shortcut_count, shortcut_capacity

    def __init__(self, graph):
        cdef const double[:] weight = graph.weight
        cdef const i32[::1] twin = graph.twin
        cdef i64 arc
        self.arc_head, self.first_link = graph.head, graph.first_out.astype(np.int64)
        self.degree, self.room, self.gone = graph.degree, graph.degree, np.zeros(graph.n, np.uint8)
        self.link_count = self.link_capacity = weight.shape[0]
        self.links = <CoreArc*>resize(NULL, (self.link_count + 1) * sizeof(CoreArc))
        with nogil:
            for arc in range(weight.shape[0]):
                self.links[arc] = CoreArc(weight[arc], self.arc_head[arc], arc, twin[arc])

    def __dealloc__(self):
        free(self.links)
        free(self.shortcuts)

    def shrink(self, const u8[::1] kept, int most):
        """Take out the vertices of up to `most` neighbours that it pays to, but none `kept`.

        Returns how many vertices are left.
        """
        cdef i64 v, left = 0
        most = min(most, FEW)
        with nogil:
            for v in range(kept.shape[0] - 1, -1, -1):
                if not (self.gone[v] or kept[v]) and self.degree[v] <= most:
                    self.try_to_remove(v)
                left += not self.gone[v]
        return left

    def core(self):
        """The vertices that are left, and their arcs as (tails, heads, weights, link ids).

        This ends the shrinking, and frees all but the shortcuts.
        """
        vertices = np.flatnonzero(np.logical_not(self.gone)).astype(np.int32)
        tails = np.repeat(vertices, np.asarray(self.degree)[vertices])
        arcs = tails, np.empty_like(tails), np.empty(len(tails)), np.empty_like(tails)
        cdef i32[::1] tail = tails, head = arcs[1], link_id = arcs[3]
        cdef double[::1] weight = arcs[2]
        cdef i64 i, nth = 0
        cdef CoreArc link
        for i in range(tail.shape[0]):
            nth = nth + 1 if i and tail[i] == tail[i - 1] else 0
            link = self.links[self.first_link[tail[i]] + nth]
            head[i], weight[i], link_id[i] = link.head, link.weight, link.id_out
        free(self.links)
        self.links = NULL
        self.first_link = self.degree = self.room = None
        return vertices, arcs

    cdef int try_to_remove(self, i32 v) except -1 nogil:
        """Remove v if that takes hardly more shortcuts than v has edges."""
        cdef CoreArc[FEW] own
        cdef u8[FEW][FEW] needed
        cdef int i, j, added = 0, count = self.degree[v]
        for i in range(count):
            own[i] = self.links[self.first_link[v] + i]
            if self.degree[own[i].head] > BUSY:
                return 0
        for i in range(count):
            for j in range(i):
                needed[i][j] = not self.has_detour(
                    own[i].head, own[j].head, v, own[i].weight + own[j].weight
                )
                added += needed[i][j]
        if added > count + 1:
            return 0
        self.gone[v] = True
        for i in range(count):
            self.unlink(own[i].head, v)
        for i in range(count):
            for j in range(i):
                if needed[i][j]:
                    self.add_shortcut(own[i], own[j])
        return 0

    cdef int has_detour(self, i32 a, i32 b, i32 avoided, double length) except -1 nogil:
        """Whether one or two edges join a and b within that length."""
        cdef CoreArc* from_a = self.links + self.first_link[a]
        cdef CoreArc* from_b = self.links + self.first_link[b]
        cdef int i, j
        for i in range(self.degree[a]):
            if from_a[i].weight <= length and from_a[i].head != avoided:
                if from_a[i].head == b:
                    return True
                for j in range(self.degree[b]):
                    if from_b[j].head == from_a[i].head:
                        if from_a[i].weight + from_b[j].weight <= length:
                            return True
        return False

    cdef int add_shortcut(self, CoreArc to_a, CoreArc to_b) except -1 nogil:
        cdef i32 link_id = self.arc_head.shape[0] + self.shortcut_count
        cdef double weight = to_a.weight + to_b.weight
        if self.shortcut_count == self.shortcut_capacity:
            self.shortcut_capacity = 2 * self.shortcut_count + 64
            self.shortcuts = <Halves*>resize(
                self.shortcuts, self.shortcut_capacity * sizeof(Halves)
            )
        self.shortcuts[self.shortcut_count] = Halves(to_a.id_back, to_b.id_out)
        self.shortcuts[self.shortcut_count + 1] = Halves(to_b.id_back, to_a.id_out)
        self.shortcut_count += 2
        self.link(to_a.head, CoreArc(weight, to_b.head, link_id, link_id + 1))
        return self.link(to_b.head, CoreArc(weight, to_a.head, link_id + 1, link_id))

    cdef int link(self, i32 v, CoreArc link) except -1 nogil:
        """Add the link, in place of a heavier one to the same vertex."""
        cdef i64 i
        self.unlink(v, link.head)
        if self.degree[v] == self.room[v]:
            self.room[v] = 2 * self.room[v] + 2
            if self.link_count + self.room[v] > self.link_capacity:
                self.link_capacity += self.link_count // 4 + self.room[v]
                self.links = <CoreArc*>resize(self.links, self.link_capacity * sizeof(CoreArc))
            for i in range(self.degree[v]):
                self.links[self.link_count + i] = self.links[self.first_link[v] + i]
            self.first_link[v] = self.link_count
            self.link_count += self.room[v]
        self.links[self.first_link[v] + self.degree[v]] = link
        self.degree[v] += 1
        return 0

    cdef int unlink(self, i32 v, i32 head) except -1 nogil:
        cdef CoreArc* own = self.links + self.first_link[v]
        cdef int i
        for i in range(self.degree[v]):
            if own[i].head == head:
                self.degree[v] -= 1
                own[i] = own[self.degree[v]]
                break
        return 0


@cython.final
cdef class Expander:
    """Expands trees of the core into trees of the graph. Each thread needs its own."""

    cdef CoreFinder finder
    cdef const i32[::1] vertex_of, link_of
    cdef i32[::1] node_of, pending
    cdef Node[::1] nodes
    cdef i64 count

    def __init__(self, CoreFinder finder, vertex_of, link_of):
        """`vertex_of` and `link_of` say what the core's vertices and arcs stand for."""
        self.finder, self.vertex_of, self.link_of = finder, vertex_of, link_of
        self.node_of = np.full(finder.gone.shape[0], -1, np.int32)
        self.pending = np.empty(finder.gone.shape[0] + 1, np.int32)
        self.nodes = np.empty(2 * finder.gone.shape[0], NODE)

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
        cdef i64 depth = 1, arcs = self.finder.arc_head.shape[0]
        cdef i32 v
        self.pending[0] = link_id
        while depth:
            depth -= 1
            link_id = self.pending[depth]
            while link_id >= arcs:
                self.pending[depth] = self.finder.shortcuts[link_id - arcs].second
                link_id, depth = self.finder.shortcuts[link_id - arcs].first, depth + 1
            v = self.finder.arc_head[link_id]
            node = self.node_of[v] if self.node_of[v] >= 0 else self.add(Node(v, node, link_id))
        return node
