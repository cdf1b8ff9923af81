"""The rows of the exact oracle's table: a search through the core from each landmark."""

cimport cython
from libc.math cimport INFINITY

from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.base.queue cimport (
    Queue, clear, close_queue, open_queue, pop, push, smallest
)

import numpy as np


@cython.final
cdef class RowSearch:
    """Owns the scratch memory of one thread."""

    cdef const i32[::1] first_out, head, tail
    cdef const double[::1] weight
    cdef i32[::1] settled, subtree_size
    cdef i64 n, settled_count
    cdef Queue queue

    def __init__(self, core):
        self.first_out, self.head, self.tail = core.first_out, core.head, core.tail
        self.n, self.weight = core.n, core.weight
        self.settled, self.subtree_size = np.empty((2, core.n), np.int32)
        open_queue(&self.queue, core.weight.max(initial=0))

    def __dealloc__(self):
        close_queue(&self.queue)

    def fill(self, const i32[::1] roots, double[:, ::1] distance, i32[:, ::1] last_arc):
        """A row of each array for each root. Returns how many of the paths use each arc."""
        result = np.zeros(self.head.shape[0])
        cdef double[::1] usage = result
        cdef i64 row
        with nogil:
            for row in range(roots.shape[0]):
                self.search(roots[row], &distance[row, 0], &last_arc[row, 0])
                self.count_paths(&last_arc[row, 0], usage)
        return result

    cdef int search(self, i32 root, double* distance, i32* last_arc) except -1 nogil:
        """Dijkstra's algorithm. The root, and what it does not reach, have the last arc -1."""
        cdef i64 u, v, arc
        cdef double base
        for v in range(self.n):
            distance[v], last_arc[v] = INFINITY, -1
        distance[root], self.settled_count = 0, 0
        clear(&self.queue)
        push(&self.queue, 0, root)
        while True:
            base = smallest(&self.queue)
            if base == INFINITY:
                return 0
            u = pop(&self.queue)
            if base > distance[u]:
                continue
            self.settled[self.settled_count] = u
            self.settled_count += 1
            for arc in range(self.first_out[u], self.first_out[u + 1]):
                v = self.head[arc]
                if base + self.weight[arc] < distance[v]:
                    distance[v], last_arc[v] = base + self.weight[arc], arc
                    push(&self.queue, distance[v], v)

    cdef int count_paths(self, const i32* last_arc, double[::1] usage) except -1 nogil:
        """An arc of the search's tree lies on the path to each vertex below it."""
        cdef i64 i, v
        for v in range(self.n):
            self.subtree_size[v] = 1
        for i in range(self.settled_count - 1, 0, -1):
            v = self.settled[i]
            usage[last_arc[v]] += self.subtree_size[v]
            self.subtree_size[self.tail[last_arc[v]]] += self.subtree_size[v]
        return 0
