"""Shortest-path forests: each vertex's nearest landmarks, from one search that starts at all."""

cimport cython
from libc.math cimport INFINITY

from pathoracle_cli.kernels.base.common cimport i32, i64, prefetch, u32
from pathoracle_cli.kernels.base.queue cimport (
    Queue, close_queue, open_queue, pop, push, smallest, upcoming
)
from pathoracle_cli.kernels.paper.gateways cimport RANK_BITS

import numpy as np

# One of a vertex's nearest landmarks. Vertex v has those from v * gateways on.
cdef struct ForestEntry:
    double distance
    i32 landmark
    i32 arc         # the last one on the path from the landmark

FOREST_ENTRY = np.dtype([("distance", "f8"), ("landmark", "i4"), ("arc", "i4")])


@cython.final
cdef class ForestSearch:
    """Finds up to `width` gateways for each vertex.

    A gateway spreads only from a vertex that has it for good, so the next vertex on the path to
    it always has it too, however ties fall.
    """

    cdef const i32[::1] first_out, head
    cdef const double[:] weight
    cdef ForestEntry[::1] gateways
    cdef i32[::1] settled, parent
    cdef i64 width, count
    cdef bint weighted
    cdef Queue queue
    cdef readonly object result

    def __init__(self, graph, i64 width):
        self.first_out, self.head, self.weight = graph.first_out, graph.head, graph.weight
        self.width, self.weighted = width, not graph.unit_weights
        self.result = np.empty((graph.n, width), FOREST_ENTRY)
        self.gateways = self.result.reshape(-1)
        self.settled = np.empty(graph.n * width, np.int32)
        self.parent = np.empty(graph.n * width, np.int32)
        open_queue(&self.queue, graph.heaviest)

    def __dealloc__(self):
        close_queue(&self.queue)

    def grow(self, const i32[::1] landmarks):
        """Fill `result`. A missing gateway is at infinity, and its landmark and arc are -1."""
        cdef i64 i, done = 0
        cdef i32 gateway
        cdef double distance
        with nogil:
            self.count = 0
            self.queue.current = 0
            for i in range(self.gateways.shape[0]):
                self.gateways[i] = ForestEntry(INFINITY, -1, -1)
            for i in range(landmarks.shape[0]):
                self.offer(landmarks[i], ForestEntry(0, i, -1), -1)
            while True:
                if self.weighted:
                    distance = smallest(&self.queue)
                    if distance == INFINITY:
                        break
                    self.prefetch_upcoming()
                    gateway = pop(&self.queue)
                    if distance > self.gateways[gateway].distance:
                        continue
                    self.settled[self.count] = gateway
                    self.count += 1
                elif done == self.count:
                    break
                self.spread(self.settled[done])
                done += 1

    cdef inline int prefetch_upcoming(self) except -1 nogil:
        """The search is everywhere at once, so ask for each vertex's memory ahead, in stages."""
        cdef i32 arc, v
        if self.queue.heap_size < 12:
            return 0
        prefetch(&self.gateways[upcoming(&self.queue, 12)])
        prefetch(&self.first_out[<u32>upcoming(&self.queue, 12) // <u32>self.width])
        arc = self.first_out[<u32>upcoming(&self.queue, 8) // <u32>self.width]
        prefetch(&self.head[0] + arc)
        prefetch(&self.weight[0] + arc)
        v = <u32>upcoming(&self.queue, 4) // <u32>self.width
        for arc in range(self.first_out[v], min(self.first_out[v + 1], self.first_out[v] + 8)):
            prefetch(&self.gateways[self.head[arc] * self.width])
            prefetch(&self.parent[self.head[arc] * self.width])
        return 0

    cdef inline int spread(self, i32 gateway) except -1 nogil:
        cdef ForestEntry here = self.gateways[gateway]
        cdef i32 arc, v = <u32>gateway // <u32>self.width
        cdef double distance = here.distance + 1
        for arc in range(self.first_out[v], self.first_out[v + 1]):
            if self.weighted:
                distance = here.distance + self.weight[arc]
            self.offer(self.head[arc], ForestEntry(distance, here.landmark, arc), gateway)
        return 0

    cdef inline int offer(self, i64 v, ForestEntry offered, i32 parent) except -1 nogil:
        """Put the offer in place of the same landmark, or else of the farthest, if it is nearer."""
        cdef i64 i, position = v * self.width
        for i in range(position, position + self.width):
            if self.gateways[i].landmark == offered.landmark:
                position = i
                break
            if self.gateways[i].distance > self.gateways[position].distance:
                position = i
        if offered.distance < self.gateways[position].distance:
            self.gateways[position], self.parent[position] = offered, parent
            if self.weighted:
                push(&self.queue, offered.distance, position)
            else:
                self.settled[self.count] = position
                self.count += 1
        return 0

    def subtree_sizes(self):
        """For each gateway, how many vertices reach that landmark through it, itself included."""
        result = np.ones(self.gateways.shape[0], np.int32)
        cdef i32[::1] sizes = result
        cdef i64 i
        with nogil:
            for i in range(self.count - 1, -1, -1):
                if self.parent[self.settled[i]] >= 0:
                    sizes[self.parent[self.settled[i]]] += sizes[self.settled[i]]
        return result.reshape(self.result.shape)

    def usage(self):
        """How many of the legs to the gateways use each arc."""
        cdef const i32[::1] sizes = self.subtree_sizes().reshape(-1)
        result = np.zeros(self.head.shape[0])
        cdef double[::1] usage = result
        cdef i64 i
        with nogil:
            for i in range(sizes.shape[0]):
                if self.gateways[i].arc >= 0:
                    usage[self.gateways[i].arc] += sizes[i]
        return result


def sort_by_landmark(ForestEntry[:, ::1] gateways):
    """Sort each vertex's gateways by landmark, and repeat the first in place of missing ones.

    Neighbours then list the same landmarks in the same order, which compresses well.
    """
    cdef i64 v, i, hole
    cdef ForestEntry gateway
    with nogil:
        for v in range(gateways.shape[0]):
            for i in range(1, gateways.shape[1]):
                gateway, hole = gateways[v, i if gateways[v, i].landmark >= 0 else 0], i
                while hole and gateways[v, hole - 1].landmark > gateway.landmark:
                    gateways[v, hole] = gateways[v, hole - 1]
                    hole -= 1
                gateways[v, hole] = gateway


def encode_forest(const ForestEntry[:, ::1] gateways, i32 landmark_count, const i32[::1] tail,
                  const i32[::1] new_id):
    """The (landmark, distance, hop) columns, with vertex v in row new_id[v]."""
    cdef i64 v, i, rank, step, position, width = gateways.shape[1]
    cdef i64 size = gateways.shape[0] * width
    columns = np.full(size, landmark_count, np.int32), np.zeros(size), np.zeros(size, np.uint32)
    cdef i32[::1] landmark = columns[0]
    cdef double[::1] distance = columns[1]
    cdef u32[::1] hop = columns[2]
    cdef ForestEntry gateway
    cdef i32 following
    with nogil:
        for v in range(gateways.shape[0]):
            for i in range(width):
                gateway, position = gateways[v, i], new_id[v] * width + i
                if gateway.landmark < 0:
                    continue
                step, rank = 0, 0
                if gateway.arc >= 0:
                    following = tail[gateway.arc]
                    while gateways[following, rank].landmark != gateway.landmark:
                        rank += 1
                    step = new_id[following] - new_id[v]
                landmark[position], distance[position] = gateway.landmark, gateway.distance
                hop[position] = (2 * step if step >= 0 else -2 * step - 1) << RANK_BITS | rank
    return columns
