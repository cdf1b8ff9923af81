"""Matrices from an exact index with a table or labels (after Knopp et al.).

Each target leaves its distance in a bucket at every vertex above it and, with labels, at each of
its hubs. A source then looks in the buckets above it. With a table, routes through landmarks come
from the minimum over the source's rows of it.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.columns cimport ColumnView, need, raw, raw_number
from pathoracle_cli.kernels.base.common cimport IN, OUT, i32, i64, u8
from pathoracle_cli.kernels.base.lists cimport List, add
from pathoracle_cli.kernels.base.memory cimport resize, zeroed
from pathoracle_cli.kernels.exact.hierarchy cimport Lists, Range, StoredHierarchy, open_list
from pathoracle_cli.kernels.exact.router cimport ExactRouter
from pathoracle_cli.kernels.exact.upward cimport Upward, distance_of
from pathoracle_cli.kernels.search.places cimport Entrance, just

cdef enum:
    # So many sources go through the table together, which makes a cell's minimum a vector's.
    LANES = 8

cdef struct Item:
    double distance
    i32 node
    i32 target

cdef struct Items:
    Item* items
    i64 count
    i64 capacity


cdef inline int keep(Items* items, Item item) except -1 nogil:
    if items.count == items.capacity:
        items.items = <Item*>resize(items.items, (2 * items.count + 64) * sizeof(Item))
        items.capacity = 2 * items.count + 64
    items.items[items.count] = item
    items.count += 1
    return 0


@cython.final
cdef class Above:
    """Lists the nodes at which a vertex can meet another: vertices, and with labels hubs."""

    cdef Upward upward
    cdef bint with_hubs
    cdef i32[::1] position
    cdef Items found

    def __init__(self, ExactRouter router, bint with_hubs):
        self.upward, self.with_hubs = router.upward, with_hubs
        self.position = zeroed(router.tables.landmarks, "i")

    def __dealloc__(self):
        free(self.found.items)

    cdef int list_for(self, int side, i64 v) except -1 nogil:
        cdef i64 i, node, n = self.upward.tables.n
        cdef Entrance room
        self.upward.explore(side, just(v, &room))
        self.found.count = 0
        for i in range(self.upward.reached[side].count):
            node = self.upward.reached[side].items[i]
            if node < n:
                keep(&self.found, Item(distance_of(self.upward, side, node), node, 0))
            elif self.with_hubs:
                self.add_hubs(side, node - n, distance_of(self.upward, side, node))
        return 0

    cdef int add_hubs(self, int side, i64 gateway, double leg) except -1 nogil:
        cdef Lists* lists = &self.upward.tables.sides[side].lists
        cdef i64 entry, hub, at, n = self.upward.tables.n
        cdef double distance
        cdef Range hubs
        open_list(lists, gateway, &hubs)
        for entry in range(hubs.start, hubs.stop):
            hub, distance = raw(lists.landmark, entry), leg + raw_number(lists.distance, entry)
            at = self.position[hub]
            if at < self.found.count and self.found.items[at].node == n + hub:
                self.found.items[at].distance = min(self.found.items[at].distance, distance)
            else:
                self.position[hub] = self.found.count
                keep(&self.found, Item(distance, n + hub, 0))
        return 0


@cython.final
cdef class ManyToMany:
    """What is known of some targets. Threads share it, and each brings its own router."""

    cdef StoredHierarchy tables
    cdef bint with_table
    cdef i64 width
    cdef object memory
    cdef Range* bucket
    cdef Item* contents
    # Target j has the gateways first_gateway[j] to first_gateway[j + 1]. Each names its place
    # among `landmarks`, which are all that any target has.
    cdef Items gateways
    cdef List first_gateway, landmarks

    def __init__(self, ExactRouter router, const i32[::1] targets, bint with_table):
        self.tables, self.with_table, self.width = router.tables, with_table, targets.shape[0]
        cdef u8[::1] memory = zeroed((self.tables.n + self.tables.landmarks) * sizeof(Range), "B")
        self.memory, self.bucket = memory, <Range*>&memory[0]
        self.fill_buckets(Above(router, not with_table), targets)
        if with_table:
            self.list_gateways(targets)

    def __dealloc__(self):
        free(self.contents)
        free(self.gateways.items)
        free(self.first_gateway.items)
        free(self.landmarks.items)

    cdef fill_buckets(self, Above above, const i32[::1] targets):
        cdef Items left = Items(NULL, 0, 0)
        cdef i64 i, j, placed = 0
        cdef Range* bucket
        try:
            for j in range(self.width):
                above.list_for(IN, targets[j])
                for i in range(above.found.count):
                    keep(&left, Item(above.found.items[i].distance, above.found.items[i].node, j))
                    # Until it has a place, a bucket's start is its size, negated.
                    self.bucket[above.found.items[i].node].start -= 1
            self.contents = <Item*>resize(NULL, (left.count + 1) * sizeof(Item))
            for i in range(left.count):
                bucket = self.bucket + left.items[i].node
                if bucket.start < 0:
                    bucket[0], placed = Range(placed, placed), placed - bucket.start
                self.contents[bucket.stop] = left.items[i]
                bucket.stop += 1
        finally:
            free(left.items)

    cdef list_gateways(self, const i32[::1] targets):
        cdef Lists* lists = &self.tables.sides[IN].lists
        cdef i32[::1] position = zeroed(self.tables.landmarks, "i")
        cdef i64 j, entry, a
        cdef Range own
        add(&self.first_gateway, 0)
        for j in range(self.width):
            open_list(lists, targets[j], &own)
            for entry in range(own.start, own.stop):
                a = raw(lists.landmark, entry)
                keep(&self.gateways, Item(raw_number(lists.distance, entry), a, j))
                position[a] = True
            add(&self.first_gateway, self.gateways.count)
        for a in range(self.tables.landmarks):
            if position[a]:
                position[a] = self.landmarks.count
                add(&self.landmarks, a)
        for entry in range(self.gateways.count):
            self.gateways.items[entry].node = position[self.gateways.items[entry].node]

    def fill(self, ExactRouter router, const i32[::1] sources, double[::1] out):
        """Row by row."""
        cdef Above above = Above(router, not self.with_table)
        cdef double[::1] reach = zeroed(LANES * self.landmarks.count + 1, "d")
        cdef i64 i, lanes, start = 0
        if out.shape[0] != sources.shape[0] * self.width:
            raise ValueError("the matrix has another shape")
        with nogil:
            while start < sources.shape[0] and self.width:
                lanes = min(sources.shape[0] - start, LANES)
                if self.with_table:
                    self.reach_landmarks(&sources[start], lanes, &reach[0])
                    self.through_table(&reach[0], lanes, &out[start * self.width])
                for i in range(start, start + lanes):
                    self.finish_row(above, sources[i], &out[i * self.width])
                start += lanes

    cdef int reach_landmarks(self, const i32* sources, i64 lanes, double* reach) except -1 nogil:
        """reach[LANES * i + lane] is the distance from that source to the i-th of `landmarks`."""
        cdef Lists* lists = &self.tables.sides[OUT].lists
        cdef ColumnView table = self.tables.table[0]
        cdef const i64* landmarks = self.landmarks.items
        cdef i64 i, lane, entry, row, count = self.landmarks.count
        cdef double leg
        cdef Range own
        for i in range(LANES * count):
            reach[i] = INFINITY
        for lane in range(lanes):
            open_list(lists, sources[lane], &own)
            for entry in range(own.start, own.stop):
                leg = raw_number(lists.distance, entry)
                row = self.tables.landmarks * raw(lists.landmark, entry)
                need(self.tables.table, row, row + self.tables.landmarks)
                for i in range(count):
                    reach[LANES * i + lane] = min(
                        leg + raw_number(&table, row + landmarks[i]), reach[LANES * i + lane]
                    )
        return 0

    cdef void through_table(self, const double* reach, i64 lanes, double* rows) noexcept nogil:
        cdef double[LANES] best
        cdef double length, no_path = self.tables.no_path
        cdef const double* via
        cdef i64 j, entry, lane
        for j in range(self.width):
            for lane in range(LANES):
                best[lane] = INFINITY
            for entry in range(self.first_gateway.items[j], self.first_gateway.items[j + 1]):
                via = reach + LANES * self.gateways.items[entry].node
                for lane in range(LANES):
                    length = via[lane] + self.gateways.items[entry].distance
                    best[lane] = length if length < best[lane] else best[lane]
            for lane in range(lanes):
                rows[lane * self.width + j] = best[lane] if best[lane] < no_path else INFINITY

    cdef int finish_row(self, Above above, i64 source, double* row) except -1 nogil:
        cdef i64 i, j
        cdef double leg, scale = self.tables.graph.scale
        cdef Range bucket
        cdef Item item
        for j in range(0 if self.with_table else self.width):
            row[j] = INFINITY
        above.list_for(OUT, source)
        for i in range(above.found.count):
            leg, bucket = above.found.items[i].distance, self.bucket[above.found.items[i].node]
            for j in range(bucket.start, bucket.stop):
                item = self.contents[j]
                row[item.target] = min(leg + item.distance, row[item.target])
        for j in range(self.width if scale != 1 else 0):
            row[j] /= scale
        return 0
