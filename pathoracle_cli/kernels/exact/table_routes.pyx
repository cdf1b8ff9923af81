"""Routes through the exact oracle's table, for a group of pairs at a time.

A query reads a hundred addresses in memory, and most follow from the one before. So each step is
taken for the whole group, and prefetches what the next will read. The pairs then wait together.
"""

cdef enum:
    # This many routes are planned together. What they all read must stay in the cache.
    GROUP = 16

# A gateway of a target. `narrow_leg` is its leg in 32 bits, and is valid only if the leg fits.
cdef struct Exit:
    i64 offset          # in bytes, from the start of a row of the table
    double leg
    u32 narrow_leg

# The best route through the table between two vertices. Its arrays have one item for each side.
cdef struct TableRoute:
    i64 end[2]
    double length       # infinite if there is none
    bint is_near        # whether a route below the landmarks may be shorter
    Range entries[2]    # among the gateways
    i64 gateway[2]
    # Where the walks up the two legs and back along the table's row have got to.
    i64 node[2]
    i64 middle
    PyObject* unpacker

cdef enum:
    # How many routes ahead the table's entries are prefetched.
    TABLE_AHEAD = 2


@cython.final
cdef class TableRoutes:
    """One thread's group of table routes. The caller sets the ends of some of the `items`."""

    cdef StoredHierarchy tables
    cdef list unpackers
    cdef TableRoute items[GROUP + 1]
    cdef Exit* exits
    cdef bint has_narrow_sums

    def __init__(self, StoredHierarchy tables):
        self.tables, self.exits = tables, <Exit*>resize(NULL, tables.landmarks * sizeof(Exit))
        self.unpackers = [Unpacker(tables) for _ in range(GROUP + 1)]
        for i, unpacker in enumerate(self.unpackers):
            self.items[i].unpacker = <PyObject*>unpacker
        longest = (
            largest_whole(tables.table)
            + largest_whole(tables.sides[OUT].lists.distance)
            + largest_whole(tables.sides[IN].lists.distance)
        )
        self.has_narrow_sums = longest < UINT32_MAX

    def __dealloc__(self):
        free(self.exits)

    cdef void expect(self, i64 u, i64 v) noexcept nogil:
        """Prefetch what the route from u to v reads first. The ids need not be vertices.

        The ends are later exchanged only in a symmetric graph, whose two sides are the same.
        """
        prefetch_at(self.tables.sides[OUT].lists.first, u)
        prefetch_at(self.tables.sides[OUT].region_set, u)
        prefetch_at(self.tables.sides[IN].lists.first, v)
        prefetch_at(self.tables.sides[IN].region_set, v)

    cdef int choose_routes(self, i64 start, i64 stop) except -1 nogil:
        """Set the length of these routes, their source's gateway, and whether they are near."""
        cdef i64 i
        self.expect(self.items[start].end[OUT], self.items[start].end[IN])
        for i in range(start, stop):
            self.open_gateways(&self.items[i])
        for i in range(start, stop + TABLE_AHEAD):
            if i < stop:
                self.prefetch_table(&self.items[i])
            if i >= start + TABLE_AHEAD:
                self.consult_table(&self.items[i - TABLE_AHEAD])
        return 0

    cdef inline int open_gateways(self, TableRoute* route) except -1 nogil:
        cdef Side* own
        cdef i64 side
        for side in range(2):
            own = &self.tables.sides[side]
            open_list(&own.lists, route.end[side], &route.entries[side])
            prefetch_range(own.lists.landmark, route.entries[side])
            prefetch_range(own.lists.distance, route.entries[side])
            prefetch_at(own.regions, 8 * REGION_WORDS * at(own.region_set, route.end[side]))
        return 0

    cdef inline i64 list_exits(self, TableRoute* route) noexcept nogil:
        cdef Lists* into = &self.tables.sides[IN].lists
        cdef i64 j, first = route.entries[IN].start
        cdef i64 count = min(route.entries[IN].stop - first, self.tables.landmarks)
        for j in range(count):
            self.exits[j] = Exit(
                offset=self.tables.table.width * raw(into.landmark, first + j),
                leg=raw_number(into.distance, first + j),
                narrow_leg=raw(into.distance, first + j),
            )
        return count

    cdef inline void prefetch_table(self, TableRoute* route) noexcept nogil:
        """Prefetch a route's entries. Skipping those that share a cache line would save nothing."""
        cdef ColumnView* starts = self.tables.sides[OUT].lists.landmark
        cdef ColumnView* ends = self.tables.sides[IN].lists.landmark
        cdef i64 i, j, width = self.tables.table.width
        cdef const u8* row
        for i in range(route.entries[OUT].start, route.entries[OUT].stop):
            row = self.tables.table.data + width * self.tables.landmarks * raw(starts, i)
            for j in range(route.entries[IN].start, route.entries[IN].stop):
                prefetch(row + width * raw(ends, j))

    cdef inline int consult_table(self, TableRoute* route) except -1 nogil:
        cdef Lists* out = &self.tables.sides[OUT].lists
        cdef ColumnView* table = self.tables.table
        cdef i64 i, a, width = self.tables.landmarks, count = self.list_exits(route), choice = 0
        cdef double length, best = self.tables.no_path
        for i in range(route.entries[OUT].start, route.entries[OUT].stop):
            a = raw(out.landmark, i)
            need(table, a * width, (a + 1) * width)
            if self.has_narrow_sums and count:
                length = least_narrow_sum(table, a * width, self.exits, count)
            else:
                length = least_sum(table, a * width, self.exits, count)
            length += raw_number(out.distance, i)
            choice, best = choice ^ ((choice ^ a) & -<i64>(length < best)), min(length, best)
        route.length, route.gateway[OUT] = best if best < self.tables.no_path else INFINITY, choice
        route.is_near = share_a_region(self.tables, route.end[OUT], route.end[IN])
        return 0

    cdef int walk_routes(self, i64 start, i64 stop) except -1 nogil:
        """Have the unpackers of these routes list their jumps, where the table has a route."""
        cdef TableRoute* walked[GROUP]
        cdef TableRoute* crossing[GROUP]
        cdef TableRoute* climbing[2][GROUP]
        cdef i64[2] climbers = [0, 0]
        cdef i64 i, side, _step, still, count = 0, n = self.tables.n
        cdef TableRoute* route
        for i in range(start, stop):
            route = walked[count] = &self.items[i]
            if route.length < INFINITY:
                route.gateway[IN] = self.best_exit(route)
                route.middle = route.gateway[IN]
                prefetch_at(self.tables.table_slot, slot_entry(self.tables, route))
                (<Unpacker>route.unpacker).begin()
                for side in range(2):
                    route.node[side], climbing[side][count] = route.end[side], route
                    prefetch_at(self.tables.sides[side].arcs.first, route.end[side])
                crossing[count], count = route, count + 1
        cdef i64 crossers = count
        climbers[OUT] = climbers[IN] = count
        while crossers or climbers[OUT] or climbers[IN]:
            for side in range(2):
                for i in range(climbers[side]):
                    prefetch_step(&self.tables.sides[side], climbing[side][i].node[side])
            for _step in range(2):      # the middle has the most arcs
                still = 0
                for i in range(crossers):
                    route = crossing[still] = crossing[i]
                    if route.middle != route.gateway[OUT]:
                        self.cross(route)
                        still += route.middle != route.gateway[OUT]
                crossers = still
            for side in range(2):
                still = 0
                for i in range(climbers[side]):
                    route = climbing[side][still] = climbing[side][i]
                    self.climb(route, side)
                    still += route.node[side] < n
                climbers[side] = still
        for i in range(count):
            (<Unpacker>walked[i].unpacker).prefetch_steps()
        for i in range(count):
            (<Unpacker>walked[i].unpacker).list_jumps()
        return 0

    cdef inline i64 best_exit(self, TableRoute* route) noexcept nogil:
        """Return the target's gateway on the best route."""
        cdef Lists* into = &self.tables.sides[IN].lists
        cdef i64 j, landmark, choice = 0, row = self.tables.landmarks * route.gateway[OUT]
        cdef double length, best = INFINITY
        for j in range(route.entries[IN].start, route.entries[IN].stop):
            landmark = raw(into.landmark, j)
            length = raw_number(self.tables.table, row + landmark) + raw_number(into.distance, j)
            choice, best = landmark if length < best else choice, min(length, best)
        return choice

    cdef inline int cross(self, TableRoute* route) except -1 nogil:
        """Take one arc through the core, back towards the source's gateway."""
        cdef i64 slot = at(self.tables.table_slot, slot_entry(self.tables, route))
        cdef i64 first = at(self.tables.sides[IN].arcs.first, self.tables.n + route.middle)
        route.middle = (<Unpacker>route.unpacker).cross(first + slot) - self.tables.n
        if unlikely(route.middle < 0):
            fail(self.tables.sides[IN].arcs.head, b"is out of order")
        prefetch_at(self.tables.table_slot, slot_entry(self.tables, route))
        return 0

    cdef inline int climb(self, TableRoute* route, int side) except -1 nogil:
        """Take one arc up, towards the side's gateway."""
        cdef Side* own = &self.tables.sides[side]
        cdef i64 v = route.node[side], entry = find_entry(&own.lists, v, route.gateway[side])
        v = (<Unpacker>route.unpacker).take(side, at(own.arcs.first, v) + at(own.lists.slot, entry))
        route.node[side] = v
        prefetch_at(own.arcs.first, v)
        prefetch_at(own.lists.first, v)
        return 0


cdef inline i64 slot_entry(StoredHierarchy tables, TableRoute* route) noexcept nogil:
    return tables.landmarks * route.gateway[OUT] + route.middle


cdef inline double least_sum(
    const ColumnView* table, i64 row, const Exit* exits, i64 count
) noexcept nogil:
    """Return the least sum of an exit's leg and its entry in the row that starts at `row`."""
    cdef ColumnView entry = table[0]
    cdef double least = INFINITY
    cdef i64 j
    for j in range(count):
        entry.data = table.data + exits[j].offset
        least = min(raw_number(&entry, row) + exits[j].leg, least)
    return least


cdef inline u32 least_narrow_sum(
    const ColumnView* table, i64 row, const Exit* exits, i64 count
) noexcept nogil:
    """Return `least_sum` in 32 bits. The entries lie apart, so vectors would be no faster."""
    cdef const u8* entries = table.data + row * table.width
    cdef u32 length, least = UINT32_MAX, mask = table.mask
    cdef i64 j
    for j in range(count):
        length = (load_word(entries + exits[j].offset) & mask) + exits[j].narrow_leg
        least = min(length, least)
    return least


cdef inline void prefetch_range(ColumnView* column, Range entries) noexcept nogil:
    prefetch_at(column, entries.start)
    prefetch_at(column, entries.stop)


cdef inline void prefetch_step(Side* side, i64 v) noexcept nogil:
    """Prefetch all that a step up from v reads."""
    if <u64>v < min(side.lists.first.ready, side.arcs.first.ready):
        prefetch_at(side.lists.landmark, raw(side.lists.first, v))
        prefetch_at(side.lists.slot, raw(side.lists.first, v))
        prefetch_at(side.arcs.head, raw(side.arcs.first, v))
