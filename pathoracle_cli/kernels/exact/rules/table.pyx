"""The exact oracle with a table: the best pair of gateways, unless the ends are near."""

cdef enum:
    # The index in `routes.items` for a pair that has not been planned ahead.
    SINGLE = GROUP


cdef class TableRule(StoredHierarchy):
    def __init__(self, graph, facts, columns):
        super().__init__(graph, facts, columns)
        self.table = bind_numbers(columns, "table.distance")
        self.table_slot = bind_whole(columns, "table.slot")
        # The table has the routes through landmarks already.
        self.horizon = self.n

    cdef bind_side(self, Side* side, columns, str prefix):
        StoredHierarchy.bind_side(self, side, columns, prefix)
        self.bind_lists(&side.lists, columns, prefix, "gateway")
        side.region_set = bind_whole(columns, prefix + "cell_set")
        side.regions = bind_whole(columns, prefix + "cells")

    def new_router(self):
        return TableRouter(self)

    def many_to_many(self, router, targets):
        return TableMatrix(router, targets)

    def audits(self):
        return shortcut_audits(self) + table_audits(self)

    def proofs(self):
        return gateway_proofs(self) + shortcut_proofs(self)


@cython.final
cdef class TableRouter(ExactRouter):
    """A router by the table. A batch asks next for the routes from `next_route` to `planned`."""

    cdef TableRoutes routes
    cdef NearSearch near
    cdef GatewayMerger starts, ends
    cdef i64 next_route, planned
    cdef bint has_walked

    def __init__(self, StoredHierarchy tables):
        super().__init__(tables)
        self.routes, self.near = TableRoutes(tables), NearSearch(tables)
        self.starts, self.ends = GatewayMerger(tables, OUT), GatewayMerger(tables, IN)

    cdef int look_ahead(
        self, const i32* sources, const i32* targets, i64 count, Request request
    ) except -1 nogil:
        """Plan the table routes of the coming pairs for `find`, unless some are still planned."""
        cdef i64 i, u, v, planned = 0
        if self.next_route < self.planned:
            return 0
        for i in range(min(count, GROUP)):
            u, v = sources[i], targets[i]
            if u == v or max(<u64>u, <u64>v) >= <u64>self.graph.n or (
                group_of(self.graph.copies, v) != NO_GROUP
            ):
                if not planned:
                    return 0
                continue
            self.routes.items[planned].end[OUT] = min(u, v) if self.symmetric else u
            self.routes.items[planned].end[IN] = max(u, v) if self.symmetric else v
            planned += 1
        for i in range(GROUP, min(count, 2 * GROUP)):
            self.routes.expect(sources[i], targets[i])
        self.next_route, self.planned, self.has_walked = 0, 0, request.detail == PATH
        self.routes.choose_routes(0, planned)
        if self.has_walked:
            self.routes.walk_routes(0, planned)
        self.planned = planned
        return 0

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        """Do the work of `find_between` faster for two vertices, which most queries have."""
        cdef TableRoute* route = &self.routes.items[self.next_route]
        cdef Entrance start, end
        cdef bint is_planned = (
            self.next_route < self.planned
            and route.end[OUT] == u
            and route.end[IN] == v
            and (self.has_walked or request.detail != PATH)
        )
        self.next_route = self.next_route + 1 if is_planned else self.planned
        if not is_planned:
            route = self.single_route(u, v)
        self.choose(just(u, &start), just(v, &end), route.length, route.is_near)
        if request.detail != PATH:
            return 0
        if not self.origin:
            return self.walk_meeting()
        if not is_planned:
            self.routes.walk_routes(SINGLE, SINGLE + 1)
        return (<Unpacker>route.unpacker).follow_jumps(self.trail, u, v)

    cdef int find_between(
        self, Entrances source, Entrances target, Request request
    ) except -1 nogil:
        """Look at the table once for all entrances, and search once from all if any are near."""
        cdef i64 i, j, u = 0, v = 0
        cdef double far = self.consult_for_places(source, target, &u, &v)
        cdef bint is_near = False
        for i in range(source.count):
            for j in range(target.count):
                is_near = is_near or share_a_region(
                    self.tables, source.items[i].vertex, target.items[j].vertex
                )
        self.choose(source, target, far, is_near)
        if request.detail != PATH:
            return 0
        if not self.origin:
            return self.walk_meeting()
        cdef TableRoute* route = self.single_route(u, v)
        self.routes.walk_routes(SINGLE, SINGLE + 1)
        return (<Unpacker>route.unpacker).follow_jumps(self.trail, u, v)

    cdef inline TableRoute* single_route(self, i64 u, i64 v) except NULL nogil:
        cdef TableRoute* route = &self.routes.items[SINGLE]
        route.end[OUT], route.end[IN] = u, v
        self.routes.choose_routes(SINGLE, SINGLE + 1)
        return route

    cdef inline int choose(
        self, Entrances source, Entrances target, double far, bint is_near
    ) except -1 nogil:
        """Choose between the table route and the routes below the landmarks, which win a tie."""
        cdef double near = INFINITY
        if is_near and self.near.may_match(source, target, far):
            self.upward.meet(source, target)
            near = self.upward.best
        self.bounds.best, self.origin = min(near, far), far < near
        return 0

    cdef double consult_for_places(
        self, Entrances source, Entrances target, i64* u, i64* v
    ) except -1 nogil:
        """Return the length of the best table route, and set u and v to the entrances it uses."""
        cdef ColumnView table = self.tables.table[0]
        cdef i64 i, j, row, width = self.tables.landmarks
        cdef i64 starts = self.starts.merge(source), ends = self.ends.merge(target)
        cdef const MergedGateway* out = self.starts.merged
        cdef const MergedGateway* into = self.ends.merged
        cdef double between, length, best = INFINITY, no_path = self.tables.no_path
        for i in range(starts):
            need(self.tables.table, out[i].landmark * width, (out[i].landmark + 1) * width)
            for j in range(ends):
                prefetch_at(&table, out[i].landmark * width + into[j].landmark)
        for i in range(starts):
            row = out[i].landmark * width
            for j in range(ends):
                between = raw_number(&table, row + into[j].landmark)
                length = out[i].leg + between + into[j].leg
                # `no_path` is longer than any route, but not than a route and its costs.
                if length < best and between < no_path:
                    best, u[0], v[0] = length, out[i].entrance, into[j].entrance
        return best

    cdef void look_ahead_to(self, int side, Entrances later, Entrances soon) noexcept nogil:
        cdef Side* own = &self.tables.sides[side]
        cdef i64 i, v
        for i in range(min(later.count, soon.count)):
            prefetch_at(own.lists.first, later.items[i].vertex)
            prefetch_at(own.region_set, later.items[i].vertex)
            v = soon.items[i].vertex
            if <u64>v + 1 < own.lists.first.ready:
                prefetch_at(own.lists.landmark, raw(own.lists.first, v))
                prefetch_at(own.lists.landmark, raw(own.lists.first, v + 1))
                prefetch_at(own.lists.distance, raw(own.lists.first, v))
                prefetch_at(own.lists.distance, raw(own.lists.first, v + 1))
            if <u64>v < own.region_set.ready:
                prefetch_at(own.regions, 8 * REGION_WORDS * raw(own.region_set, v))
