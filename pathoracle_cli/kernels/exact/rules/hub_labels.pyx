"""The exact oracle with hub labels: up to a few gateways, and through a hub that both have."""

cdef enum:
    # How many pairs ahead a batch prefetches where an end's arcs are, and then the arcs.
    LATER = 4
    SOON = 2


cdef class HubLabelRule(StoredHierarchy):
    cdef bind_side(self, Side* side, columns, str prefix):
        StoredHierarchy.bind_side(self, side, columns, prefix)
        self.bind_lists(&side.lists, columns, prefix, "hub")

    def new_router(self):
        return HubLabelRouter(self)

    def many_to_many(self, router, targets):
        return Buckets(router, targets)

    def audits(self):
        return shortcut_audits(self) + hub_label_audits(self)

    def proofs(self):
        return hub_proofs(self) + shortcut_proofs(self)


@cython.final
cdef class HubLabelRouter(ExactRouter):
    """A router by hub labels. to_hub[h] is the source's distance to h in a query, else infinity."""

    cdef double[::1] to_hub
    cdef i64 hub

    def __init__(self, StoredHierarchy tables):
        super().__init__(tables)
        self.to_hub = zeroed(tables.landmarks, "d")
        self.to_hub[:] = INFINITY

    cdef int find_between(
        self, Entrances source, Entrances target, Request request
    ) except -1 nogil:
        cdef i64 u, v
        self.upward.meet(source, target)
        self.bounds.best = self.upward.best
        if self.upward.gateways[OUT].count and self.upward.gateways[IN].count:
            self.open_hub_labels()
            self.mark_hubs()
            self.choose_hub()
            self.unmark_hubs()
        self.origin = self.bounds.best < self.upward.best
        if request.detail != PATH:
            return 0
        if not self.origin:
            return self.walk_meeting()
        self.unpacker.begin()
        u = self.walk_to_hub(OUT)
        v = self.walk_to_hub(IN)
        return self.unpacker.walk(self.trail, u, v)

    cdef int open_hub_labels(self) except -1 nogil:
        """Load and prefetch the hub labels. What can fail does so here, before a hub is marked."""
        cdef i64 side, i
        cdef Lists* lists
        cdef Range hub_label
        for side in range(2):
            lists = &self.tables.sides[side].lists
            for i in range(self.upward.gateways[side].count):
                open_list(lists, self.upward.gateways[side].items[i] - self.tables.n, &hub_label)
                prefetch_at(lists.landmark, hub_label.start)
                prefetch_at(lists.landmark, hub_label.stop)
                prefetch_at(lists.distance, hub_label.start)
        return 0

    cdef inline Range hub_label_of(self, int side, i64 i, double* leg) noexcept nogil:
        """Return the i-th gateway's hub label, empty if it is too far to matter, and set `leg`."""
        cdef ColumnView* first = self.tables.sides[side].lists.first
        cdef i64 node = self.upward.gateways[side].items[i], a = node - self.tables.n
        leg[0] = distance_of(self.upward, side, node)
        return Range(raw(first, a), raw(first, a + 1) if leg[0] < self.upward.best else 0)

    cdef int mark_hubs(self) except -1 nogil:
        cdef ColumnView hubs = self.tables.sides[OUT].lists.landmark[0]
        cdef ColumnView distances = self.tables.sides[OUT].lists.distance[0]
        cdef i64 i, entry, hub
        cdef double leg = 0
        cdef Range hub_label
        for i in range(self.upward.gateways[OUT].count):
            hub_label = self.hub_label_of(OUT, i, &leg)
            for entry in range(hub_label.start, hub_label.stop):
                hub = raw(&hubs, entry)
                self.to_hub[hub] = min(self.to_hub[hub], leg + raw_number(&distances, entry))
        return 0

    cdef int choose_hub(self) except -1 nogil:
        cdef ColumnView hubs = self.tables.sides[IN].lists.landmark[0]
        cdef ColumnView distances = self.tables.sides[IN].lists.distance[0]
        cdef i64 i, entry
        cdef double length, leg = 0, best = self.bounds.best
        cdef Range hub_label
        for i in range(self.upward.gateways[IN].count):
            hub_label = self.hub_label_of(IN, i, &leg)
            for entry in range(hub_label.start, hub_label.stop):
                length = self.to_hub[raw(&hubs, entry)] + (leg + raw_number(&distances, entry))
                if length < best:
                    best, self.hub = length, raw(&hubs, entry)
        self.bounds.best = best
        return 0

    cdef int unmark_hubs(self) except -1 nogil:
        cdef ColumnView hubs = self.tables.sides[OUT].lists.landmark[0]
        cdef i64 i, entry
        cdef double leg = 0
        cdef Range hub_label
        for i in range(self.upward.gateways[OUT].count):
            hub_label = self.hub_label_of(OUT, i, &leg)
            for entry in range(hub_label.start, hub_label.stop):
                self.to_hub[raw(&hubs, entry)] = INFINITY
        return 0

    cdef i64 walk_to_hub(self, int side) except -1 nogil:
        """Walk one side up to the hub, and return the vertex at which the side starts.

        The upward search leads to the best gateway. From there, each label names the next arc.
        """
        cdef Side* own = &self.tables.sides[side]
        cdef i64 entry, n = self.tables.n, node = self.best_gateway(side)
        cdef i64 start = self.upward.walk_to(self.unpacker, side, node)
        while node != n + self.hub:
            entry = find_entry(&own.lists, node - n, self.hub)
            node = self.unpacker.take(side, at(own.arcs.first, node) + at(own.lists.slot, entry))
        return start

    cdef i64 best_gateway(self, int side) except -1 nogil:
        cdef Lists* lists = &self.tables.sides[side].lists
        cdef i64 i, node, entry, choice = -1
        cdef double length, best = INFINITY
        for i in range(self.upward.gateways[side].count):
            node = self.upward.gateways[side].items[i]
            entry = find_entry(lists, node - self.tables.n, self.hub)
            if entry >= 0:
                length = distance_of(self.upward, side, node) + raw_number(lists.distance, entry)
                if length < best:
                    best, choice = length, node
        return choice if choice >= 0 else fail(lists.landmark, b"is out of order")

    cdef int look_ahead(
        self, const i32* sources, const i32* targets, i64 count, Request request
    ) except -1 nogil:
        cdef Side* sides = self.tables.sides
        if count > LATER:
            prefetch_arcs(&sides[OUT], sources[LATER], sources[SOON])
            prefetch_arcs(&sides[IN], targets[LATER], targets[SOON])
        return 0


cdef inline void prefetch_arcs(Side* side, i64 later, i64 soon) noexcept nogil:
    prefetch_at(side.arcs.first, later)
    if <u64>soon < side.arcs.first.ready:
        prefetch_at(side.arcs.head, raw(side.arcs.first, soon))
        prefetch_at(side.arcs.weight, raw(side.arcs.first, soon))
