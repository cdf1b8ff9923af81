"""The nearest of some vertices: by a sweep from each centre, or by one search from all of those.

Both give the same rows. Of equally near vertices, the one with the earlier place comes first.
"""

cimport cython
from libc.stdlib cimport free, qsort

from pathoracle_cli.kernels.base.columns cimport at, number_at
from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.base.memory cimport resize, zeroed
from pathoracle_cli.kernels.base.ranked_heap cimport Ranked, RankedHeap, pop_ranked, push_ranked
from pathoracle_cli.kernels.search.graph cimport Arcs, StoredGraph
from pathoracle_cli.kernels.search.one_to_all cimport DONE, OneToAll

cdef struct Hit:
    double distance
    i32 centre
    i32 other
    i64 place


cdef int by_place(const void* a, const void* b) noexcept nogil:
    return (<const Hit*>a).place - (<const Hit*>b).place


@cython.final
cdef class Found:
    """The rows of the first so many centres, and how many vertices were settled for them."""

    cdef Hit* hits
    cdef i64 count, capacity
    cdef readonly i64 centres_done, work

    def __dealloc__(self):
        free(self.hits)

    def columns(self, double scale):
        """(centres, others, distances)"""
        arrays = zeroed(self.count, "i"), zeroed(self.count, "i"), zeroed(self.count, "d")
        cdef i32[::1] centres = arrays[0], others = arrays[1]
        cdef double[::1] distances = arrays[2]
        cdef i64 i
        for i in range(self.count):
            centres[i], others[i] = self.hits[i].centre, self.hits[i].other
            distances[i] = self.hits[i].distance / scale
        return arrays

    cdef inline int add(self, Hit hit) except -1 nogil:
        if self.count == self.capacity:
            self.hits = <Hit*>resize(self.hits, (2 * self.count + 64) * sizeof(Hit))
            self.capacity = 2 * self.count + 64
        self.hits[self.count] = hit
        self.count += 1
        return 0

    cdef void order_ties(self, i64 start) noexcept nogil:
        cdef i64 stop = start
        while start < self.count:
            while stop < self.count and self.hits[stop].distance == self.hits[start].distance:
                stop += 1
            if stop - start > 1:
                qsort(self.hits + start, stop - start, sizeof(Hit), by_place)
            start = stop


def sweep_around(OneToAll sweep, const i32[::1] centres, const i32[::1] places, i64 most,
                 double radius, i64 enough_work):
    """Among the vertices that have `places`, or without those among all."""
    cdef Found found = Found()
    cdef bint among_all = places is None
    cdef i64 v, first, centre, place
    cdef double limit
    with nogil:
        while found.centres_done < centres.shape[0] and found.work < enough_work:
            centre, first, limit = centres[found.centres_done], found.count, radius
            sweep.start(centre)
            v = sweep.settle_next(limit)
            while v != DONE:
                found.work += 1
                if among_all or places[v]:
                    place = v if among_all else places[v]
                    found.add(Hit(sweep.nodes[v].distance, centre, v, place))
                    # Only those that tie with the last can still matter.
                    if found.count - first == most:
                        limit = sweep.nodes[v].distance
                v = sweep.settle_next(limit)
            found.order_ties(first)
            found.count = min(found.count, first + most)
            found.centres_done += 1
    return found


@cython.final
cdef class NearestForest:
    """Each vertex's `most` nearest among the others, as its gateways are in the paper's oracles."""

    cdef StoredGraph graph
    cdef Arcs arcs
    cdef const i32[::1] others
    cdef i32[::1] count, place
    cdef double[::1] distance
    cdef RankedHeap heap
    cdef i64 most
    cdef double radius

    def __init__(self, StoredGraph graph, bint inbound, const i32[::1] others, i64 most,
                 double radius):
        cdef i64 i
        self.graph, self.arcs = graph, graph.side(not inbound)
        self.others, self.most, self.radius = others, most, radius
        self.count, self.place = zeroed(graph.n, "i"), zeroed(graph.n * most, "i")
        self.distance = zeroed(graph.n * most, "d")
        for i in range(others.shape[0]):
            push_ranked(&self.heap, Ranked(0, i, others[i]))

    def __dealloc__(self):
        free(self.heap.entries)

    def grow(self, i64 steps):
        """Go on for a while, and return whether there is more to do."""
        cdef Ranked entry
        with nogil:
            while self.heap.size and steps:
                entry, steps = pop_ranked(&self.heap), steps - 1
                if self.has_room(entry.item, entry.rank):
                    self.settle(entry)
        return self.heap.size > 0

    def around(self, const i32[::1] centres):
        cdef Found found = Found()
        cdef i64 i, j, v
        with nogil:
            for i in range(centres.shape[0]):
                v = centres[i]
                for j in range(v * self.most, v * self.most + self.count[v]):
                    found.add(Hit(self.distance[j], v, self.others[self.place[j]], 0))
        found.centres_done = centres.shape[0]
        return found

    cdef inline int has_room(self, i64 v, i64 place) except -1 nogil:
        cdef i64 i
        if self.count[v] == self.most:
            return False
        for i in range(v * self.most, v * self.most + self.count[v]):
            if self.place[i] == place:
                return False
        return True

    cdef inline int settle(self, Ranked entry) except -1 nogil:
        cdef i64 arc, v, u = entry.item, i = u * self.most + self.count[u]
        cdef double distance
        self.place[i], self.distance[i], self.count[u] = entry.rank, entry.key, self.count[u] + 1
        for arc in range(at(self.arcs.first, u), at(self.arcs.first, u + 1)):
            v = at(self.arcs.head, arc)
            distance = entry.key + (number_at(self.arcs.weight, arc) if self.graph.weighted else 1)
            if distance <= self.radius and self.has_room(v, entry.rank):
                push_ranked(&self.heap, Ranked(distance, entry.rank, v))
        return 0
