"""Each vertex's gateways into the exact oracle's table: the access nodes of transit routing."""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memcpy

from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.base.memory cimport resize

import numpy as np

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
    cdef GatewayList* lists
    cdef list blocks
    cdef i64 n, landmarks

    def __init__(self, up, table):
        """table[a, b] is the distance from a to b, in the direction of this side's arcs."""
        self.first_out, self.head, self.weight = up.first_out, up.head, up.weight
        self.table, self.landmarks, self.n, self.blocks = table, len(table), up.n - len(table), []
        self.lists = <GatewayList*>resize(NULL, up.n * sizeof(GatewayList))
        cdef Gateway* own = self.new_block(self.landmarks)
        cdef i64 a
        for a in range(self.landmarks):
            own[a], self.lists[self.n + a] = Gateway(0, a, 0), GatewayList(own + a, 1)

    def __dealloc__(self):
        free(self.lists)

    cdef Gateway* new_block(self, i64 count) except NULL:
        cdef char[::1] block = np.empty((count + 1) * sizeof(Gateway), np.int8)
        self.blocks.append(block)
        return <Gateway*>&block[0]

    def add(self, const i32[::1] vertices, i64 most):
        """For vertices whose upward neighbours have theirs. Threads may each take some.

        Returns how many gateways they have, or more than `most` as soon as that is clear.
        """
        cdef Gateway* offers = <Gateway*>resize(NULL, (self.landmarks + 1) * sizeof(Gateway))
        cdef i32[::1] offer_of = np.zeros(self.landmarks, np.int32)
        cdef Gateway* room = NULL
        cdef i64 i, count, mean, total = 0, spare = -1
        try:
            with nogil:
                for i in range(vertices.shape[0]):
                    count = self.gather(vertices[i], offers, offer_of)
                    sort_by_distance(offers, count)
                    count = self.prune(offers, count)
                    if count > spare:
                        # Room for about half of the vertices that are left, so that little is lost.
                        mean = total // (i + 1) + 2
                        spare = count + mean * (vertices.shape[0] - i) // 2
                        with gil:
                            room = self.new_block(spare)
                    memcpy(room, offers, count * sizeof(Gateway))
                    self.lists[vertices[i]] = GatewayList(room, count)
                    room, spare, total = room + count, spare - count, total + count
                    if total > most:
                        break
        finally:
            free(offers)
        return total

    cdef i64 gather(self, i32 v, Gateway* offers, i32[::1] offer_of) except -1 nogil:
        """List the best offer of each landmark that an upward neighbour has. Returns how many.

        `offer_of` is never cleared: a landmark's entry counts if the offer there names it.
        """
        cdef i64 i, arc, earlier, count = 0
        cdef Gateway offer
        cdef GatewayList above
        for arc in range(self.first_out[v], self.first_out[v + 1]):
            above = self.lists[self.head[arc]]
            for i in range(above.count):
                offer = Gateway(
                    distance=above.first[i].distance + self.weight[arc],
                    landmark=above.first[i].landmark,
                    slot=arc - self.first_out[v],
                )
                earlier = offer_of[offer.landmark]
                if earlier >= count or offers[earlier].landmark != offer.landmark:
                    offer_of[offer.landmark], offers[count] = count, offer
                    count += 1
                elif offer.distance < offers[earlier].distance:
                    offers[earlier] = offer
        return count

    cdef i64 prune(self, Gateway* offers, i64 count) except -1 nogil:
        """Drop each offer that a kept one makes needless. Returns how many are kept.

        They come nearest first, so that two cannot rule each other out.
        """
        cdef i64 i, kept = 0
        for i in range(count):
            if not self.is_needless(offers[i], offers, kept):
                offers[kept] = offers[i]
                kept += 1
        return kept

    cdef inline int is_needless(
        self, Gateway offer, const Gateway* kept, i64 count
    ) except -1 nogil:
        """Whether the table reaches its landmark as cheaply from one of those that are kept."""
        cdef i64 i
        for i in range(count):
            # Two from one neighbour have been compared there.
            if kept[i].slot != offer.slot and offer.distance >= (
                kept[i].distance + self.table[kept[i].landmark, offer.landmark]
            ):
                return True
        return False

    def usage(self, const i32[::1] bottom_up):
        """How often each arc is used, if each vertex takes one of its gateways at random."""
        result = np.zeros(self.head.shape[0])
        cdef double[::1] usage = result
        cdef const i64[::1] first = self.first_entries(np.arange(self.n, dtype=np.int32))
        # For each gateway of each vertex, the paths from below that go on to it.
        cdef float[::1] arriving = np.zeros(first[self.n], np.float32)
        cdef i64 i, rank, rank_above, arc, v, above
        cdef Gateway gateway
        cdef float paths
        with nogil:
            for i in range(bottom_up.shape[0]):
                v = bottom_up[i]
                for rank in range(self.lists[v].count):
                    gateway = self.lists[v].first[rank]
                    arc = self.first_out[v] + gateway.slot
                    paths = arriving[first[v] + rank] + 1.0 / self.lists[v].count
                    usage[arc] += paths
                    above = self.head[arc]
                    if above < self.n:
                        rank_above = rank_of(gateway.landmark, self.lists[above])
                        arriving[first[above] + rank_above] += paths
        return result

    def columns(self, const i32[::1] order):
        """(first, landmark, distance, slot), with the vertices in `order`, each by landmark."""
        first = self.first_entries(order)
        size = first[order.shape[0]]
        arrays = first, np.empty(size, np.int32), np.empty(size), np.empty(size, np.int32)
        cdef i32[::1] landmark = arrays[1], slot = arrays[3]
        cdef double[::1] distance = arrays[2]
        cdef i64 i, rank, entry, done = 0
        cdef GatewayList own
        cdef Gateway gateway
        with nogil:
            for i in range(order.shape[0]):
                own = self.lists[order[i]]
                for rank in range(own.count):
                    gateway = own.first[rank]
                    entry = done + count_below(gateway.landmark, own)
                    landmark[entry], slot[entry] = gateway.landmark, gateway.slot
                    distance[entry] = gateway.distance
                done += own.count
        return arrays

    cdef first_entries(self, const i32[::1] order):
        """Where each vertex's gateways start, if they are listed in that order."""
        result = np.zeros(order.shape[0] + 1, np.int64)
        cdef i64[::1] first = result
        cdef i64 i
        for i in range(order.shape[0]):
            first[i + 1] = first[i] + self.lists[order[i]].count
        return result


cdef inline void sort_by_distance(Gateway* offers, i64 count) noexcept nogil:
    cdef i64 i, hole
    cdef Gateway offer
    for i in range(1, count):
        offer, hole = offers[i], i
        while hole and offers[hole - 1].distance > offer.distance:
            offers[hole] = offers[hole - 1]
            hole -= 1
        offers[hole] = offer


cdef inline i64 rank_of(i32 landmark, GatewayList gateways) noexcept nogil:
    """It must be among them."""
    cdef i64 rank = 0
    while gateways.first[rank].landmark != landmark:
        rank += 1
    return rank


cdef inline i64 count_below(i32 landmark, GatewayList gateways) noexcept nogil:
    """How many of them have a lower number."""
    cdef i64 rank, count = 0
    for rank in range(gateways.count):
        count += gateways.first[rank].landmark < landmark
    return count
