"""Dijkstra's algorithm from one centre, for the questions that have many answers."""

cimport cython
from libc.math cimport INFINITY
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.columns cimport at, need, raw, raw_number
from pathoracle_cli.kernels.base.common cimport i32, i64, u8
from pathoracle_cli.kernels.base.lists cimport add
from pathoracle_cli.kernels.base.memory cimport zeroed
from pathoracle_cli.kernels.base.queue cimport clear, close_queue, open_queue, pop, push, smallest
from pathoracle_cli.kernels.search.graph cimport StoredGraph


def no_places(StoredGraph graph):
    return zeroed(graph.n, "i")


def number_distinct(const i32[::1] vertices, i32[::1] places):
    """Give each vertex that has no place yet one, counted from 1, and return those in order."""
    found = zeroed(vertices.shape[0], "i")
    cdef i32[::1] distinct = found
    cdef i64 i, count = 0
    for i in range(vertices.shape[0]):
        if not places[vertices[i]]:
            distinct[count], count = vertices[i], count + 1
            places[vertices[i]] = count
    return found[:count]


@cython.final
cdef class OneToAll:
    """Owns the scratch memory of one thread. An `inbound` one goes against the arcs."""

    def __init__(self, StoredGraph graph, bint inbound):
        cdef u8[::1] memory = zeroed(graph.n * sizeof(TreeNode), "B")
        self.graph, self.arcs = graph, graph.side(inbound)
        self.memory, self.nodes = memory, <TreeNode*>&memory[0]
        open_queue(&self.queue, graph.heaviest)

    def __dealloc__(self):
        close_queue(&self.queue)
        free(self.reached.items)

    def fill(self, i64 centre, const i32[::1] others, const i32[::1] places, i64 distinct,
             double[:] out):
        """The distances to the others, of which that many are distinct and have `places`."""
        cdef i64 i, v = 0
        cdef TreeNode node
        with nogil:
            self.start(centre)
            while distinct and v != DONE:
                v = self.settle_next(INFINITY)
                distinct -= v != DONE and places[v] > 0
            for i in range(others.shape[0]):
                node = self.nodes[others[i]]
                out[i] = node.distance / self.graph.scale if node.is_reached else INFINITY

    cdef int start(self, i64 centre) except -1 nogil:
        cdef i64 i
        for i in range(self.reached.count):
            self.nodes[self.reached.items[i]].is_reached = False
        self.reached.count = 0
        clear(&self.queue)
        add(&self.reached, centre)
        self.nodes[centre] = TreeNode(0, -1, True)
        return push(&self.queue, 0, centre)

    cdef i64 settle_next(self, double radius) except -1 nogil:
        """The nearest vertex that is left, or DONE if none is within the radius."""
        cdef i64 u, v, arc, first, last
        cdef double base, distance
        while True:
            base = smallest(&self.queue)
            if base > radius or base == INFINITY:
                return DONE
            u = pop(&self.queue)
            if base == self.nodes[u].distance:
                break
        first, last = at(self.arcs.first, u), at(self.arcs.first, u + 1)
        need(self.arcs.head, first, last)
        if self.graph.weighted:
            need(self.arcs.weight, first, last)
        for arc in range(first, last):
            v = raw(self.arcs.head, arc)
            distance = base + (raw_number(self.arcs.weight, arc) if self.graph.weighted else 1)
            if not self.nodes[v].is_reached:
                add(&self.reached, v)
            elif distance >= self.nodes[v].distance:
                continue
            self.nodes[v] = TreeNode(distance, u, True)
            push(&self.queue, distance, v)
        return u
