"""The exact oracle's table of all pairs of landmarks, and each vertex's gateways into it."""

cimport cython
from libc.math cimport INFINITY
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from pathoracle_cli.kernels.base.common cimport i32, i64, scramble, u64
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.base.queue cimport (
    Queue, clear, close_queue, open_queue, pop, push, smallest
)
from pathoracle_cli.kernels.exact.regions cimport REGION_WORDS

import numpy as np


def fill_rows(core, const i32[::1] roots, double[:, ::1] distance, i32[:, ::1] last_arc):
    """Search the core from each root, into a row. Returns how many paths use each arc."""
    cdef const i32[::1] first_out = core.first_out, head = core.head, tail = core.tail
    cdef const double[::1] weight = core.weight
    result = np.zeros(head.shape[0])
    cdef double[::1] usage = result
    cdef i32[::1] settled = np.empty(core.n, np.int32), below = np.empty(core.n, np.int32)
    cdef i64 k, root, arc, count, i
    cdef i32 u
    cdef double key
    cdef double* row
    cdef Queue queue
    memset(&queue, 0, sizeof(Queue))
    open_queue(&queue, core.weight.max(initial=0))
    try:
        with nogil:
            for k in range(roots.shape[0]):
                root, row, count = roots[k], &distance[k, 0], 0
                for u in range(settled.shape[0]):
                    row[u], last_arc[k, u], below[u] = INFINITY, -1, 1
                clear(&queue)
                row[root] = 0
                push(&queue, 0, root)
                while smallest(&queue) < INFINITY:
                    key, u = queue.heap[0].key, pop(&queue)
                    if key > row[u]:
                        continue
                    settled[count], count = u, count + 1
                    for arc in range(first_out[u], first_out[u + 1]):
                        if key + weight[arc] < row[head[arc]]:
                            row[head[arc]], last_arc[k, head[arc]] = key + weight[arc], arc
                            push(&queue, key + weight[arc], head[arc])
                for i in range(count - 1, 0, -1):
                    arc = last_arc[k, settled[i]]
                    usage[arc] += below[settled[i]]
                    below[tail[arc]] += below[settled[i]]
    finally:
        close_queue(&queue)
    return result


cdef struct Gateway:
    double distance
    i32 landmark
    i32 slot        # which of the vertex's upward arcs leads there

cdef struct GatewayList:
    Gateway* first
    i64 count


@cython.final
cdef class Gateways:
    """One side's gateways, made from the top down by merging those of the upward neighbours.

    `up` has the nodes of formats/index.md: n vertices, and then the landmarks.
    """

    cdef const i32[::1] first_out, head
    cdef const double[::1] weight
    cdef const double[:, :] table
    cdef GatewayList* spans
    cdef list blocks
    cdef i64 n, landmarks

    def __init__(self, up, table):
        """table[a, b] is the distance from a to b, in the direction of this side's arcs."""
        self.first_out, self.head, self.weight = up.first_out, up.head, up.weight
        self.table, self.landmarks, self.n, self.blocks = table, len(table), up.n - len(table), []
        self.spans = <GatewayList*>resize(NULL, up.n * sizeof(GatewayList))
        cdef Gateway* own = self.new_block(self.landmarks)
        cdef i64 a
        for a in range(self.landmarks):
            own[a], self.spans[self.n + a] = Gateway(0, a, 0), GatewayList(own + a, 1)

    def __dealloc__(self):
        free(self.spans)

    cdef Gateway* new_block(self, i64 count) except NULL:
        cdef char[::1] block = np.empty((count + 1) * sizeof(Gateway), np.int8)
        self.blocks.append(block)
        return <Gateway*>&block[0]

    def add(self, const i32[::1] vertices, i64 most):
        """For vertices whose upward neighbours have theirs. Threads may each take some.

        Returns how many gateways they have, or more than `most` as soon as that is clear.
        """
        cdef Gateway* offers = <Gateway*>resize(NULL, (self.landmarks + 1) * sizeof(Gateway))
        cdef i32[::1] position = np.zeros(self.landmarks, np.int32)
        cdef Gateway* room = NULL
        cdef i64 i, count, total = 0, spare = -1
        try:
            with nogil:
                for i in range(vertices.shape[0]):
                    count = self.prune(offers, self.gather(vertices[i], offers, position))
                    if count > spare:
                        spare = count + (total // (i + 1) + 2) * (vertices.shape[0] - i) // 2
                        with gil:
                            room = self.new_block(spare)
                    self.spans[vertices[i]] = GatewayList(room, count)
                    memcpy(room, offers, count * sizeof(Gateway))
                    room, spare, total = room + count, spare - count, total + count
                    if total > most:
                        break
        finally:
            free(offers)
        return total

    cdef i64 gather(self, i32 v, Gateway* offers, i32[::1] position) except -1 nogil:
        """The best offer of each landmark that an upward neighbour has."""
        cdef i64 i, arc, at, count = 0
        cdef Gateway offer
        cdef GatewayList above
        for arc in range(self.first_out[v], self.first_out[v + 1]):
            above = self.spans[self.head[arc]]
            for i in range(above.count):
                offer = above.first[i]
                offer.distance += self.weight[arc]
                offer.slot, at = arc - self.first_out[v], position[offer.landmark]
                if at >= count or offers[at].landmark != offer.landmark:
                    position[offer.landmark], offers[count] = count, offer
                    count += 1
                elif offer.distance < offers[at].distance:
                    offers[at] = offer
        return count

    cdef i64 prune(self, Gateway* offers, i64 count) except -1 nogil:
        """Drop each that the table reaches as cheaply through one that is kept.

        They are taken nearest first, so that two cannot rule each other out.
        """
        cdef i64 i, j, kept = 0
        cdef Gateway offer
        for i in range(1, count):
            offer, j = offers[i], i
            while j and offers[j - 1].distance > offer.distance:
                offers[j], j = offers[j - 1], j - 1
            offers[j] = offer
        for i in range(count):
            offer = offers[i]
            for j in range(kept):
                # Two from one neighbour have been compared there.
                if offers[j].slot != offer.slot and offer.distance >= (
                    offers[j].distance + self.table[offers[j].landmark, offer.landmark]
                ):
                    break
            else:
                offers[kept], kept = offer, kept + 1
        return kept

    def usage(self, const i32[::1] bottom_up):
        """How often each arc is used, if each vertex takes one of its gateways at random."""
        result = np.zeros(self.head.shape[0])
        cdef double[::1] usage = result
        cdef const i64[::1] first = self.firsts(np.arange(self.n, dtype=np.int32))
        cdef float[::1] flow = np.zeros(first[self.n], np.float32)
        cdef i64 i, rank, there, arc, v, w
        cdef Gateway gateway
        cdef float walkers
        with nogil:
            for i in range(bottom_up.shape[0]):
                v = bottom_up[i]
                for rank in range(self.spans[v].count):
                    gateway = self.spans[v].first[rank]
                    arc = self.first_out[v] + gateway.slot
                    walkers, w = flow[first[v] + rank] + 1.0 / self.spans[v].count, self.head[arc]
                    usage[arc] += walkers
                    if w < self.n:
                        there = 0
                        while self.spans[w].first[there].landmark != gateway.landmark:
                            there += 1
                        flow[first[w] + there] += walkers
        return result

    def firsts(self, const i32[::1] order):
        result = np.zeros(order.shape[0] + 1, np.int64)
        cdef i64[::1] first = result
        cdef i64 i
        for i in range(order.shape[0]):
            first[i + 1] = first[i] + self.spans[order[i]].count
        return result

    def columns(self, const i32[::1] order):
        """(first, landmark, distance, slot), with the vertices in `order`, each by landmark."""
        first = self.firsts(order)
        size = first[order.shape[0]]
        arrays = first, np.empty(size, np.int32), np.empty(size), np.empty(size, np.int32)
        cdef i32[::1] landmark = arrays[1], slot = arrays[3]
        cdef double[::1] distance = arrays[2]
        cdef i64 i, j, k, at, done = 0
        cdef GatewayList span
        with nogil:
            for i in range(order.shape[0]):
                span = self.spans[order[i]]
                for j in range(span.count):
                    at = done
                    for k in range(span.count):
                        at += span.first[k].landmark < span.first[j].landmark
                    landmark[at], slot[at] = span.first[j].landmark, span.first[j].slot
                    distance[at] = span.first[j].distance
                done += span.count
        return arrays


cdef struct RegionSet:
    u64 words[REGION_WORDS]


def find_regions(up, const i32[::1] top_down, i64 n):
    """Each node's region. Any regions are right, and these keep what a search touches few.

    Landmarks with close numbers share one. A vertex has that of the nearest vertex above it, or
    failing that of the nearest landmark.
    """
    cdef const i32[::1] first_out = up.first_out, head = up.head
    cdef const double[::1] weight = up.weight
    regions = np.arange(up.n, dtype=np.int32) % (64 * REGION_WORDS)
    regions[n:] = np.arange(up.n - n) * (64 * REGION_WORDS) // (up.n - n)
    cdef i32[::1] region = regions
    cdef i64 i, v, arc, best
    with nogil:
        for i in range(top_down.shape[0]):
            v, best = top_down[i], first_out[top_down[i]]
            for arc in range(first_out[v], first_out[v + 1]):
                if (head[arc] < n) != (head[best] < n):
                    best = arc if head[arc] < n else best
                elif weight[arc] < weight[best]:
                    best = arc
                region[v] = region[head[best]]
    return regions


def find_region_sets(up, const i32[::1] top_down, const i32[::1] region_of, i64 n):
    """For each vertex, the regions that its upward search touches below the landmarks.

    Returns (each vertex's set, the distinct sets as bytes).
    """
    cdef const i32[::1] first_out = up.first_out, head = up.head
    numbers, words = np.zeros(n, np.int32), np.zeros((n + 1) * sizeof(RegionSet), np.uint8)
    cdef i32[::1] set_of = numbers, slots = np.zeros(2 * n + 2, np.int32)
    cdef unsigned char[::1] memory = words
    cdef RegionSet* sets = <RegionSet*>&memory[0]
    cdef i64 i, arc, word, v, region, slot, count = 1
    cdef u64 mixed
    with nogil:
        for i in range(top_down.shape[0]):
            v, mixed = top_down[i], 0
            region = region_of[v]
            memset(&sets[count], 0, sizeof(RegionSet))
            sets[count].words[region >> 6] = (<u64>1) << (region & 63)
            for arc in range(first_out[v], first_out[v + 1]):
                if head[arc] < n:
                    for word in range(REGION_WORDS):
                        sets[count].words[word] |= sets[set_of[head[arc]]].words[word]
            for word in range(REGION_WORDS):
                mixed = (mixed ^ mixed >> 29) * 31 + sets[count].words[word]
            slot = scramble(mixed) * slots.shape[0] >> 32
            while slots[slot] and memcmp(&sets[slots[slot]], &sets[count], sizeof(RegionSet)):
                slot = slot + 1 if slot + 1 < slots.shape[0] else 0
            if not slots[slot]:
                slots[slot], count = count, count + 1
            set_of[v] = slots[slot]
    return numbers, words[:count * sizeof(RegionSet)].copy()
