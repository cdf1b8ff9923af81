"""Snaps points to their nearest spots on edges, and makes places of those."""

cdef enum:
    # The darts of a spot are prefetched this many spots ahead.
    SPOTS_AHEAD = 8
    # So many points or more are snapped tile by tile, which keeps each part of the index in the
    # cache while it is needed. Tiles are about 200 m high, and repeat after 256 each way.
    LEAST_TO_SORT = 1 << 13
    TILES_PER_DEGREE = 512
    TILES = 1 << 16


@cython.final
cdef class Spots:
    """The spots of some points. A point that is impossible, or over `max_snap` m away, has none."""

    cdef BoxTree tree
    cdef const double[::1] lats, lons
    cdef double max_snap
    cdef object memory
    cdef Spot* spots
    cdef i32[::1] order
    cdef readonly i64 count

    def __init__(
        self, BoxTree tree, const double[::1] lats, const double[::1] lons, double max_snap
    ):
        self.tree, self.lats, self.lons, self.max_snap = tree, lats, lons, max_snap
        self.count = min(lats.shape[0], lons.shape[0])
        cdef u8[::1] memory = zeroed((self.count + 1) * sizeof(Spot), "B")
        self.memory, self.spots = memory, <Spot*>&memory[0]
        self.order = snapping_order(lats[:self.count], lons[:self.count])

    def snap(self, i64 start, i64 stop):
        """Snap the points from `start` to `stop` of `order`. Threads may each take a range."""
        cdef i64 i, position, later
        with nogil:
            for position in range(start, min(stop, self.count)):
                i, later = self.order[position], self.order[min(position + 2, self.count - 1)]
                prefetch(&self.lats[later])
                prefetch(&self.lons[later])
                prefetch(&self.spots[later].metres)
                snap_point(self.tree, self.lats[i], self.lons[i], &self.spots[i])
                if not self.spots[i].metres <= self.max_snap:
                    self.spots[i].edge, self.spots[i].vertex = NO_EDGE, -1

    def metres(self, i64 i):
        """Return the distance from point i to the nearest spot, even if that is too far."""
        return self.spots[i].metres

    def fill(self, double[::1] lats, double[::1] lons, double[::1] metres):
        """Write each spot's position, or NaN if there is none, and its distance from its point."""
        cdef i64 i
        for i in range(self.count):
            lats[i], lons[i], metres[i] = NAN, NAN, self.spots[i].metres
            if is_found(&self.spots[i]):
                lats[i] = <double>(self.spots[i].position.y - QUARTER_CIRCLE) / UNITS_PER_DEGREE
                lons[i] = <double>(self.spots[i].position.x - HALF_CIRCLE) / UNITS_PER_DEGREE

    def rows_without_one(self, const i32[::1] ids, i64 first_id):
        """Return the rows of `ids` whose points have no spot. Point i has the id first_id + i."""
        cdef i64 row
        return [
            row for row in range(ids.shape[0])
            if 0 <= ids[row] - first_id < self.count
            and not is_found(&self.spots[ids[row] - first_id])
        ]

    def add_to(self, PlaceTable table, StoredDarts darts, bint are_sources):
        """Add the spots to the table, as its first places."""
        cdef Spot* spot
        cdef i64 i
        table.spots, table.spot_memory, table.point_count = self.spots, self.memory, self.count
        table.rounding, table.has_points = darts.rounding, True
        with nogil:
            for i in range(self.count):
                darts.prefetch_edge(self.spots[min(i + SPOTS_AHEAD, self.count)].edge)
                spot = &self.spots[i]
                if spot.edge == NO_EDGE:
                    add_vertex(table, spot.vertex)
                else:
                    choose_darts(darts, spot)
                    add_entrances(table, darts, spot, are_sources)
                table.close_place()


cdef object snapping_order(const double[::1] lats, const double[::1] lons):
    """Return the order in which to snap the points: if they are many, a counting sort by tile."""
    result = zeroed(lats.shape[0], "i")
    cdef i32[::1] order = result, ends
    cdef i64 i, tile, count = lats.shape[0]
    if count < LEAST_TO_SORT:
        for i in range(count):
            order[i] = i
        return result
    ends = zeroed(TILES, "i")
    for i in range(count):
        ends[tile_of(lats[i], lons[i])] += 1
    for tile in range(1, TILES):
        ends[tile] += ends[tile - 1]
    for i in range(count):
        tile = tile_of(lats[i], lons[i])
        ends[tile] -= 1
        order[ends[tile]] = i
    return result


cdef inline i64 tile_of(double lat, double lon) noexcept nogil:
    """Return a point's tile, numbered on Morton's curve: near tiles mostly have near numbers."""
    if not is_possible(lat, lon):
        return 0
    cdef i64 row = <i64>((lat + 90) * TILES_PER_DEGREE)
    cdef i64 column = <i64>((lon + 180) * TILES_PER_DEGREE)
    return spread(row) << 1 | spread(column)


cdef inline i64 spread(i64 bits) noexcept nogil:
    """Return the lowest eight bits, with a 0 put in above each."""
    bits = (bits & 0x0F) | (bits & 0xF0) << 4
    bits = (bits | bits << 2) & 0x3333
    return (bits | bits << 1) & 0x5555


cdef inline bint is_possible(double lat, double lon) noexcept nogil:
    return fabs(lat) <= 90 and fabs(lon) <= 180


cdef inline bint is_found(const Spot* spot) noexcept nogil:
    return spot.edge != NO_EDGE or spot.vertex >= 0


cdef int snap_point(BoxTree tree, double lat, double lon, Spot* spot) except -1 nogil:
    cdef double x = lon * UNITS_PER_DEGREE + HALF_CIRCLE
    cdef double y = lat * UNITS_PER_DEGREE + QUARTER_CIRCLE
    cdef Probing nearest
    cdef Outline outline
    cdef Position start, end
    if not is_possible(lat, lon):
        spot.metres = NAN
        return 0
    tree.find_nearest(x, y, &nearest)
    open_outline(tree.shapes, nearest.edge, &outline)
    start, end = point_of(&outline, nearest.segment), point_of(&outline, nearest.segment + 1)
    spot.position = position_between(start, end, nearest.share)
    spot.metres = rint(1000 * metres_between(x, y, spot.position.x, spot.position.y)) / 1000
    spot.edge, spot.segment = nearest.edge, nearest.segment
    # A bend belongs to the segment that it starts, so that a spot has one description.
    while spot.segment < outline.segments and is_same(
        spot.position, point_of(&outline, spot.segment + 1)
    ):
        spot.segment += 1
    if spot.segment == outline.segments:
        spot.edge, spot.vertex = NO_EDGE, at(tree.shapes.end, 2 * nearest.edge + 1)
    elif nearest.segment == 0 and is_same(spot.position, outline.start):
        spot.edge, spot.vertex = NO_EDGE, at(tree.shapes.end, 2 * nearest.edge)
    else:
        spot.fraction = fraction_up_to(&outline, spot)
    return 0


cdef inline Position position_between(Position start, Position end, double share) noexcept nogil:
    cdef i64 x = start.x + <i64>rint(share * the_short_way(end.x - start.x))
    if share == 1:
        return end
    if not 0 <= x <= FULL_CIRCLE:
        x += FULL_CIRCLE if x < 0 else -FULL_CIRCLE
    return Position(x, start.y + <i64>rint(share * (end.y - start.y)))


cdef inline double fraction_up_to(const Outline* outline, const Spot* spot) noexcept nogil:
    """Return how far along its edge the spot is. Two points with one spot get the same fraction."""
    cdef double before = 0, total = 0
    cdef Position start, end = outline.start
    cdef i64 k
    for k in range(outline.segments):
        start, end = end, point_of(outline, k + 1)
        if k == spot.segment:
            before = total + length_between(start, spot.position)
        total += length_between(start, end)
    return before / total if before < total else 1


cdef inline int choose_darts(StoredDarts darts, Spot* spot) except -1 nogil:
    cdef i64 dart
    cdef int direction
    for direction in range(2):
        dart = darts.representative_of(2 * spot.edge + direction)
        spot.weight[direction] = darts.weight_of(dart)
        spot.dart[direction] = dart if spot.weight[direction] < INFINITY else NO_DART
    return 0


cdef inline int add_vertex(PlaceTable table, i64 vertex) except -1 nogil:
    cdef Room room
    cdef Entrances own = entrances_of(table, vertex, &room)[0]
    cdef i64 i
    for i in range(own.count):
        table.add_entrance(own.items[i].vertex, 0, FORWARD)
    return 0


cdef inline int add_entrances(
    PlaceTable table, StoredDarts darts, const Spot* spot, bint is_source
) except -1 nogil:
    """Add the spot's entrances, the cheaper direction first: on a loop both may have one vertex."""
    cdef double[2] costs
    cdef int i, direction, cheaper
    for direction in range(2):
        costs[direction] = share_of(
            spot.weight[direction],
            part_after(spot, direction) if is_source else part_before(spot, direction),
            darts.rounding,
        )
    cheaper = BACK if costs[BACK] < costs[FORWARD] else FORWARD
    for i in range(2):
        direction = cheaper ^ i
        if spot.dart[direction] == NO_DART:
            continue
        if is_source:
            offer(table, darts.arrival_of(spot.dart[direction]), costs[direction], direction)
        else:
            offer_departures(table, darts, spot.dart[direction], costs[direction], direction)
    return 0


cdef inline int offer_departures(
    PlaceTable table, StoredDarts darts, i64 dart, double cost, int direction
) except -1 nogil:
    """Offer the dart's tail as an entrance, and those of its copies that may leave by the dart."""
    cdef i64 member, tail = at(darts.shapes.end, dart), group = group_of(table.copies, tail)
    offer(table, tail, cost, direction)
    if group != NO_GROUP:
        for member in range(at(table.copies.first, group) + 1, at(table.copies.first, group + 1)):
            if darts.may_leave(member, dart):
                offer(table, at(table.copies.member, member), cost, direction)
    return 0


cdef inline int offer(PlaceTable table, i64 vertex, double cost, int direction) except -1 nogil:
    """Add an entrance to the place that is being made, unless it has one at that vertex."""
    cdef i64 i
    for i in range(table.first.items[table.count], table.entrance_count):
        if table.entrances[i].vertex == vertex:
            return 0
    return table.add_entrance(vertex, cost, direction)
