"""Matrices from a hierarchy, by buckets (after Knopp et al.).

Each target leaves its distance in a bucket at every node where it can meet a source. A source then
looks in the buckets of the nodes where it can meet a target.
"""

# The distance between a node and a source or, with its number, one of the targets.
cdef struct NodeDistance:
    double distance
    i32 node
    i32 target

cdef struct NodeDistances:
    NodeDistance* items
    i64 count
    i64 capacity


cdef inline int keep(NodeDistances* kept, NodeDistance item) except -1 nogil:
    if kept.count == kept.capacity:
        kept.items = <NodeDistance*>resize(kept.items, (2 * kept.count + 64) * sizeof(NodeDistance))
        kept.capacity = 2 * kept.count + 64
    kept.items[kept.count] = item
    kept.count += 1
    return 0


@cython.final
cdef class MeetingNodes:
    """A list of the vertices above a place, and of the hubs of the landmarks above it.

    In an index with a table, the upward search reaches no landmark.
    """

    cdef Upward upward
    cdef i32[::1] entry_of_hub
    cdef NodeDistances found

    def __init__(self, ExactRouter router):
        self.upward, self.entry_of_hub = router.upward, zeroed(router.tables.landmarks, "i")

    def __dealloc__(self):
        free(self.found.items)

    cdef int list_for(self, int side, Entrances place) except -1 nogil:
        cdef i64 i, node, n = self.upward.tables.n
        cdef double distance
        self.upward.explore(side, place)
        self.found.count = 0
        for i in range(self.upward.reached[side].count):
            node = self.upward.reached[side].items[i]
            distance = distance_of(self.upward, side, node)
            if node < n:
                keep(&self.found, NodeDistance(distance, node, 0))
            else:
                self.add_hubs(side, node - n, distance)
        return 0

    cdef int add_hubs(self, int side, i64 gateway, double leg) except -1 nogil:
        """Add a gateway's hubs. `entry_of_hub` is never cleared, so each entry is checked first."""
        cdef Lists* lists = &self.upward.tables.sides[side].lists
        cdef i64 entry, hub, earlier, n = self.upward.tables.n
        cdef double distance
        cdef Range hubs
        open_list(lists, gateway, &hubs)
        for entry in range(hubs.start, hubs.stop):
            hub, distance = raw(lists.landmark, entry), leg + raw_number(lists.distance, entry)
            earlier = self.entry_of_hub[hub]
            if earlier < self.found.count and self.found.items[earlier].node == n + hub:
                distance = min(distance, self.found.items[earlier].distance)
                self.found.items[earlier].distance = distance
            else:
                self.entry_of_hub[hub] = self.found.count
                keep(&self.found, NodeDistance(distance, n + hub, 0))
        return 0


@cython.final
cdef class Buckets:
    """The buckets of some targets. Threads share them, and each brings its own router."""

    cdef StoredHierarchy tables
    cdef i64 width
    cdef object memory
    cdef Range* bucket          # of each node, in `contents`
    cdef NodeDistance* contents

    def __init__(self, ExactRouter router, targets):
        self.tables, self.width = router.tables, len(targets)
        cdef u8[::1] memory = zeroed((self.tables.n + self.tables.landmarks) * sizeof(Range), "B")
        cdef NodeDistances unsorted = NodeDistances(NULL, 0, 0)
        self.memory, self.bucket = memory, <Range*>&memory[0]
        try:
            self.list_targets(MeetingNodes(router), targets, &unsorted)
            self.sort_into_buckets(&unsorted)
        finally:
            free(unsorted.items)

    def __dealloc__(self):
        free(self.contents)

    def fill(self, ExactRouter router, sources, double[::1] out):
        """Write the cells of these sources to `out`, row by row."""
        cdef const i32[::1] ids = sources.ids
        cdef PlaceTable table = sources.table
        cdef MeetingNodes nodes = MeetingNodes(router)
        cdef Room room
        cdef Entrances source
        cdef i64 i, j
        if not 0 < out.shape[0] == ids.shape[0] * self.width:
            raise ValueError("the matrix has another shape")
        with nogil:
            for i in range(ids.shape[0]):
                for j in range(self.width):
                    out[i * self.width + j] = INFINITY
                source = entrances_of(table, ids[i], &room)[0]
                self.finish_row(nodes, source, &out[i * self.width])

    cdef list_targets(self, MeetingNodes nodes, targets, NodeDistances* unsorted):
        cdef const i32[::1] ids = targets.ids
        cdef PlaceTable table = targets.table
        cdef Room room
        cdef NodeDistance item
        cdef i64 i, j
        for j in range(self.width):
            nodes.list_for(IN, entrances_of(table, ids[j], &room)[0])
            for i in range(nodes.found.count):
                item = nodes.found.items[i]
                keep(unsorted, NodeDistance(item.distance, item.node, j))

    cdef sort_into_buckets(self, NodeDistances* unsorted):
        """Fill the buckets by a counting sort that touches only those that get something."""
        cdef i64 i, size, taken = 0
        cdef Range* bucket
        self.contents = <NodeDistance*>resize(NULL, (unsorted.count + 1) * sizeof(NodeDistance))
        # Until it has its room, a bucket's start is its size, negated.
        for i in range(unsorted.count):
            self.bucket[unsorted.items[i].node].start -= 1
        for i in range(unsorted.count):
            bucket = self.bucket + unsorted.items[i].node
            if bucket.start < 0:
                size = -bucket.start
                bucket.start = bucket.stop = taken
                taken += size
            self.contents[bucket.stop] = unsorted.items[i]
            bucket.stop += 1

    cdef int finish_row(self, MeetingNodes nodes, Entrances source, double* row) except -1 nogil:
        """Shorten the row's cells by what the buckets know, and bring them to the user's units."""
        cdef i64 i, j
        cdef double leg, scale = self.tables.graph.scale
        cdef Range bucket
        cdef NodeDistance item
        nodes.list_for(OUT, source)
        for i in range(nodes.found.count):
            leg, bucket = nodes.found.items[i].distance, self.bucket[nodes.found.items[i].node]
            for j in range(bucket.start, bucket.stop):
                item = self.contents[j]
                row[item.target] = min(leg + item.distance, row[item.target])
        if scale != 1:
            for j in range(self.width):
                row[j] /= scale
        return 0
