"""The nearest destinations: by a search from each centre, or by one from all the destinations.

Both give the same rows, as long as their sums are exact (base/sums.pxd). Of equally near
destinations, the one that is listed first comes first.
"""

cdef struct Centre:
    i64 place
    const Spot* spot
    bint is_target

cdef struct Hit:
    Sum distance
    i32 centre
    i32 destination
    i64 rank


cdef int by_rank(const void* left, const void* right) noexcept nogil:
    return (<const Hit*>left).rank - (<const Hit*>right).rank


cdef int by_distance(const void* left, const void* right) noexcept nogil:
    """Compare two hits by distance, and then by rank."""
    cdef Sum of_left = (<const Hit*>left).distance, of_right = (<const Hit*>right).distance
    return is_less(of_right, of_left) - is_less(of_left, of_right) or by_rank(left, right)


@cython.final
cdef class Hits:
    """The rows found for the first `centres_done` centres, and how many vertices were `settled`.

    `in_vain` of those centres have no row, and the first such centre is at `first_in_vain`.
    """

    cdef Hit* hits
    cdef i64 count, capacity
    cdef readonly i64 centres_done, settled, in_vain, first_in_vain

    def __dealloc__(self):
        free(self.hits)

    def columns(self, double scale):
        """Return the rows as the arrays (centres, destinations, distances)."""
        arrays = zeroed(self.count, "i"), zeroed(self.count, "i"), zeroed(self.count, "d")
        cdef i32[::1] centres = arrays[0], destinations = arrays[1]
        cdef double[::1] distances = arrays[2]
        cdef i64 i
        for i in range(self.count):
            centres[i], destinations[i] = self.hits[i].centre, self.hits[i].destination
            distances[i] = self.hits[i].distance.rounded / scale
        return arrays

    cdef inline int add(self, Hit hit) except -1 nogil:
        if self.count == self.capacity:
            self.hits = <Hit*>resize(self.hits, (2 * self.count + 64) * sizeof(Hit))
            self.capacity = 2 * self.count + 64
        self.hits[self.count] = hit
        self.count += 1
        return 0

    cdef void order_ties(self, i64 start) noexcept nogil:
        """Sort equally near hits by rank. The hits from `start` on must be sorted by distance."""
        cdef i64 stop = start
        while start < self.count:
            while stop < self.count and not is_less(
                self.hits[start].distance, self.hits[stop].distance
            ):
                stop += 1
            if stop - start > 1:
                qsort(self.hits + start, stop - start, sizeof(Hit), by_rank)
            start = stop

    cdef void merge(self, i64 start) noexcept nogil:
        """Keep each destination's nearest hit among those from `start` on, and sort them."""
        cdef i64 i, last = start
        if start == self.count:
            return
        qsort(self.hits + start, self.count - start, sizeof(Hit), by_rank)
        for i in range(start + 1, self.count):
            if self.hits[i].rank != self.hits[last].rank:
                last += 1
                self.hits[last] = self.hits[i]
            elif is_less(self.hits[i].distance, self.hits[last].distance):
                self.hits[last] = self.hits[i]
        self.count = last + 1
        qsort(self.hits + start, self.count - start, sizeof(Hit), by_distance)

    cdef int add_along_edge(
        self, Destinations destinations, Centre centre, double radius
    ) except -1 nogil:
        """Add the points on the centre's own edge, and return whether there are any."""
        cdef const ListedSpot* other
        cdef const Spot* spot = centre.spot
        cdef Rounding rounding = destinations.table.rounding
        cdef Part part
        cdef double cost
        cdef i64 rank, before = self.count
        if spot == NULL or spot.edge == NO_EDGE or destinations.by_edge is None:
            return False
        other = destinations.by_edge.first_on(spot.edge)
        while other.edge == spot.edge:
            if centre.is_target:
                cost = join_along_edge(other.spot, spot, rounding, &part)
            else:
                cost = join_along_edge(spot, other.spot, rounding, &part)
            if cost <= radius and cost < INFINITY:
                rank = other.position
                self.add(Hit(Sum(cost, 0), centre.place, destinations.ids[rank], rank))
            other += 1
        return self.count > before

    cdef inline void finish_centre(self, i64 start, i64 most) noexcept nogil:
        self.count = min(self.count, start + most)
        if self.count == start:
            self.first_in_vain = self.first_in_vain if self.in_vain else self.centres_done
            self.in_vain += 1
        self.centres_done += 1


def search_around(OneToAll search, centres, i64 most, double radius, i64 enough_settled):
    """Search from one centre after another, until all are done or enough vertices are settled."""
    cdef const i32[::1] ids = centres.ids
    cdef PlaceTable table = centres.table
    cdef Hits found = Hits()
    cdef Room room
    cdef Centre centre
    cdef i64 place
    with nogil:
        while found.centres_done < ids.shape[0] and found.settled < enough_settled:
            place = ids[found.centres_done]
            centre = Centre(place, spot_of(table, place), search.inbound)
            search.start(entrances_of(table, place, &room)[0])
            add_nearest(search, centre, most, radius, found)
    return found


cdef int add_nearest(
    OneToAll search, Centre centre, i64 most, double radius, Hits found
) except -1 nogil:
    cdef i64 place, rank, start = found.count, node = search.settle_next(radius)
    while node != DONE:
        found.settled += 1
        place = place_reached(search, node)
        rank = -1 if place == REACHED_BEFORE else rank_of(search.destinations, place)
        if rank >= 0:
            found.add(Hit(distance_to(search, node), centre.place, place, rank))
            # Only destinations that tie with the last one can still matter.
            if found.count - start == most:
                radius = search.nodes[node].distance
        node = search.settle_next(radius)
    if found.add_along_edge(search.destinations, centre, radius):
        found.merge(start)
    else:
        found.order_ties(start)
    found.finish_centre(start, most)
    return 0


@cython.final
cdef class NearestForest:
    """Each vertex's `most` nearest destinations, from one search that starts at all of those.

    Vertex v has count[v] of them, from the position v * most on in `rank` and `distance`.
    `residual` has what rounding left over of each distance, and is written only where it is not 0.
    """

    cdef StoredGraph graph
    cdef Arcs arcs
    cdef Destinations destinations
    cdef i32[::1] count, rank
    cdef double[::1] distance, residual
    cdef RankedHeap heap
    cdef i64 most
    cdef double radius
    cdef bint inbound

    def __init__(self, StoredGraph graph, bint inbound, Destinations destinations, i64 most,
                 double radius):
        cdef i64 rank, i
        cdef Room room
        cdef Entrances place
        self.graph, self.arcs = graph, graph.side(OUT if inbound else IN)
        self.destinations, self.most, self.radius = destinations, most, radius
        self.inbound = inbound
        self.count, self.rank = zeroed(graph.n, "i"), zeroed(graph.n * most, "i")
        self.distance, self.residual = zeroed(graph.n * most, "d"), zeroed(graph.n * most, "d")
        for rank in range(destinations.count):
            place = entrances_of(destinations.table, destinations.ids[rank], &room)[0]
            for i in range(place.count):
                self.offer(place.items[i].vertex, rank, Sum(place.items[i].cost, 0))

    def __dealloc__(self):
        free(self.heap.entries)

    def grow(self, i64 steps):
        """Advance the search by at most so many steps, and return whether there is more to do."""
        cdef Ranked entry
        with nogil:
            while self.heap.size and steps:
                entry, steps = pop_ranked(&self.heap), steps - 1
                if self.has_room(entry.item, entry.rank):
                    self.settle(entry)
        return self.heap.size > 0

    def around(self, centres):
        """Return each centre's nearest destinations, which are among those of its entrances."""
        cdef const i32[::1] ids = centres.ids
        cdef PlaceTable table = centres.table
        cdef Hits found = Hits()
        cdef Room room
        cdef Entrances place
        cdef Centre centre
        cdef i64 i, j, start
        with nogil:
            for i in range(ids.shape[0]):
                place, start = entrances_of(table, ids[i], &room)[0], found.count
                for j in range(place.count):
                    self.add_hits(ids[i], place.items[j], found)
                centre = Centre(ids[i], spot_of(table, ids[i]), self.inbound)
                found.add_along_edge(self.destinations, centre, self.radius)
                if ids[i] >= self.graph.n or place.count > 1:
                    found.merge(start)
                found.finish_centre(start, self.most)
        return found

    cdef inline int add_hits(self, i64 centre, Entrance entrance, Hits found) except -1 nogil:
        cdef i64 i, first = entrance.vertex * self.most
        cdef Sum distance
        for i in range(first, first + self.count[entrance.vertex]):
            distance = plus(Sum(self.distance[i], self.residual[i]), entrance.cost)
            if distance.rounded <= self.radius:
                found.add(Hit(distance, centre, self.destinations.ids[self.rank[i]], self.rank[i]))
        return 0

    cdef inline int has_room(self, i64 v, i64 rank) except -1 nogil:
        """Return whether v lacks the destination of that rank, and can take one more."""
        cdef i64 i
        if self.count[v] == self.most:
            return False
        for i in range(v * self.most, v * self.most + self.count[v]):
            if self.rank[i] == rank:
                return False
        return True

    cdef inline int settle(self, Ranked entry) except -1 nogil:
        cdef i64 arc, u = entry.item, position = u * self.most + self.count[u]
        cdef double weight
        self.rank[position], self.distance[position] = entry.rank, entry.key.rounded
        if entry.key.residual:
            self.residual[position] = entry.key.residual
        self.count[u] += 1
        for arc in range(at(self.arcs.first, u), at(self.arcs.first, u + 1)):
            weight = number_at(self.arcs.weight, arc) if self.graph.weighted else 1
            self.offer(at(self.arcs.head, arc), entry.rank, plus(entry.key, weight))
        return 0

    cdef inline int offer(self, i64 v, i64 rank, Sum distance) except -1 nogil:
        if distance.rounded <= self.radius and self.has_room(v, rank):
            push_ranked(&self.heap, Ranked(distance, rank, v))
        return 0
