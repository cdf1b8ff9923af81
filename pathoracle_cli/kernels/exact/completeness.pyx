"""Proves that an exact index lacks no shortcut, gateway or hub, and so is exact for all pairs.

The audits have shown that no route is too short. Three local checks show that none is too long:

- Each arc of the graph, and each valley, is matched by a route of the index. Replacing the lowest
  valley of a shortest path again and again then leaves one that goes up, across and down.
- A vertex's gateways do as well as those of the vertices above it. From the top down, they then do
  as well as any path up.
- A landmark's hubs do as well as those of its neighbours. From the earliest landmark of a shortest
  path outwards, both ends then have that one for a hub.
"""


class MissedPath(Exception):
    """A path that the index does not match. The arguments are its two ends and its length."""


def shortcut_proofs(StoredHierarchy tables):
    return [(partial(prove_shortcuts, Descents(tables)), tables.n)]


def gateway_proofs(StoredHierarchy tables):
    return for_each_side(prove_gateways, tables, tables.n)


def hub_proofs(StoredHierarchy tables):
    return for_each_side(prove_hubs, tables, tables.landmarks)


@cython.final
cdef class Lengths:
    """The least length that has been offered for each of `count` things, numbered from 0."""

    cdef double[::1] length
    cdef u8[::1] is_offered
    cdef List offered
    cdef double slack

    def __init__(self, i64 count, double rounding):
        self.length, self.is_offered = zeroed(count, "d"), zeroed(count, "B")
        self.slack = 1 + rounding

    def __dealloc__(self):
        free(self.offered.items)

    cdef inline int offer(self, i64 thing, double length) except -1 nogil:
        if not self.is_offered[thing]:
            add(&self.offered, thing)
        elif self.length[thing] <= length:
            return 0
        self.is_offered[thing], self.length[thing] = True, length
        return 0

    cdef inline int matches(self, i64 thing, double length) except -1 nogil:
        """Return whether the thing has an offer of at most that length, allowing for rounding."""
        return self.is_offered[thing] and self.length[thing] <= length * self.slack

    cdef int clear(self) except -1 nogil:
        cdef i64 i
        for i in range(self.offered.count):
            self.is_offered[self.offered.items[i]] = False
        self.offered.count = 0
        return 0


def prove_shortcuts(Descents descents, i64 start, i64 stop):
    """Raise MissedPath unless the index matches each arc and valley from a range of vertices."""
    cdef StoredHierarchy tables = descents.tables
    cdef Router router = tables.new_router()
    cdef Lengths links = Lengths(tables.n, tables.graph.rounding)
    cdef Lengths owed = Lengths(tables.n, tables.graph.rounding)
    cdef bint is_symmetric = tables.facts.hierarchy.symmetric
    cdef i64 u, i, x
    with nogil:
        for u in range(start, stop):
            list_links(tables, descents, u, links)
            list_owed(tables, descents, u, u + 1 if is_symmetric else 0, owed)
            for i in range(owed.offered.count):
                x = owed.offered.items[i]
                if not links.matches(x, owed.length[x]):
                    router.answer(u, x, Request(DISTANCE, INFINITY))
                    if router.bounds.best > owed.length[x] * owed.slack:
                        with gil:
                            raise MissedPath(u, x, owed.length[x] / tables.graph.scale)


cdef int list_links(
    StoredHierarchy tables, Descents descents, i64 u, Lengths links
) except -1 nogil:
    """List the links from u, each of which is a route of the index by itself."""
    cdef Arcs arcs = tables.sides[OUT].arcs
    cdef i64 i, arc, node = u, first = at(arcs.first, u)
    links.clear()
    for i in range(descents.first[u], descents.first[u + 1]):
        links.offer(descents.head[i], descents.weight[i])
    if first < at(arcs.first, u + 1) and vertex_at(tables, at(arcs.head, first)) == u:
        node = at(arcs.head, first)
    # A table answers for the landmarks, whatever arcs they have.
    if node < tables.horizon:
        for arc in range(at(arcs.first, node), at(arcs.first, node + 1)):
            links.offer(vertex_at(tables, at(arcs.head, arc)), number_at(arcs.weight, arc))
    return 0


cdef int list_owed(
    StoredHierarchy tables, Descents descents, i64 u, i64 lowest, Lengths owed
) except -1 nogil:
    """List where u's arcs and valleys lead, leaving out the vertices below `lowest`."""
    cdef Arcs arcs = tables.sides[OUT].arcs, edges = tables.graph.out
    cdef i64 i, arc, x
    owed.clear()
    for arc in range(at(edges.first, u), at(edges.first, u + 1)):
        if at(edges.head, arc) >= lowest:
            owed.offer(at(edges.head, arc), weight_of(tables.graph, arc))
    for i in range(descents.first[u], descents.first[u + 1]):
        for arc in range(at(arcs.first, descents.head[i]), at(arcs.first, descents.head[i] + 1)):
            x = vertex_at(tables, at(arcs.head, arc))
            if x >= lowest and x != u:
                owed.offer(x, descents.weight[i] + number_at(arcs.weight, arc))
    return 0


cdef int list_entries(Lists* lists, i64 owner, double leg, Lengths found) except -1 nogil:
    """Offer the owner's gateways or hubs to `found`, with `leg` added to their distances."""
    cdef i64 entry
    cdef Range entries
    open_list(lists, owner, &entries)
    for entry in range(entries.start, entries.stop):
        found.offer(raw(lists.landmark, entry), leg + raw_number(lists.distance, entry))
    return 0


def prove_gateways(StoredHierarchy tables, int side, i64 start, i64 stop):
    """Check that the gateways of a range of vertices do as well as those above them."""
    cdef Lists* lists = &tables.sides[side].lists
    cdef Arcs arcs = tables.sides[side].arcs
    cdef Lengths own = Lengths(tables.landmarks, tables.graph.rounding)
    cdef Lengths owed = Lengths(tables.landmarks, tables.graph.rounding)
    cdef i64 v, arc, head, i, landmark
    with nogil:
        for v in range(start, stop):
            own.clear()
            owed.clear()
            list_entries(lists, v, 0, own)
            for arc in range(at(arcs.first, v), at(arcs.first, v + 1)):
                head = at(arcs.head, arc)
                if head < tables.n:
                    list_entries(lists, head, number_at(arcs.weight, arc), owed)
                else:
                    owed.offer(head - tables.n, number_at(arcs.weight, arc))
            for i in range(owed.offered.count):
                landmark = owed.offered.items[i]
                if not own.matches(landmark, owed.length[landmark]):
                    require_by_table(tables, side, own, landmark, owed.length[landmark])


cdef int require_by_table(
    StoredHierarchy tables, int side, Lengths gateways, i64 landmark, double length
) except -1 nogil:
    """Fail unless the table leads from one of the gateways to the landmark within that length."""
    cdef i64 i, own, count = tables.landmarks
    cdef double middle
    for i in range(gateways.offered.count):
        own = gateways.offered.items[i]
        middle = number_at(
            tables.table, own * count + landmark if side == OUT else landmark * count + own
        )
        if middle < tables.no_path and gateways.length[own] + middle <= length * gateways.slack:
            return 0
    return fail(tables.sides[side].lists.landmark, b"lacks a gateway that a shortest path needs")


def prove_hubs(StoredHierarchy tables, int side, i64 start, i64 stop):
    """Check some landmarks' hubs. A path through an earlier landmark has a hub that is no later."""
    cdef Lists* lists = &tables.sides[side].lists
    cdef Arcs arcs = tables.sides[side].arcs
    cdef Lengths own = Lengths(tables.landmarks, tables.graph.rounding)
    cdef Lengths owed = Lengths(tables.landmarks, tables.graph.rounding)
    cdef i64 a, arc, i, hub, n = tables.n
    with nogil:
        for a in range(start, stop):
            own.clear()
            owed.clear()
            list_entries(lists, a, 0, own)
            if own.offered.count and own.offered.items[own.offered.count - 1] > a:
                fail(lists.landmark, b"has a hub that comes after its landmark")
            owed.offer(a, 0)
            for arc in range(at(arcs.first, n + a), at(arcs.first, n + a + 1)):
                list_entries(lists, at(arcs.head, arc) - n, number_at(arcs.weight, arc), owed)
            for i in range(owed.offered.count):
                hub = owed.offered.items[i]
                if hub <= a and not own.matches(hub, owed.length[hub]):
                    require_by_hubs(tables, side, own, hub, owed.length[hub])


cdef int require_by_hubs(
    StoredHierarchy tables, int side, Lengths hubs, i64 landmark, double length
) except -1 nogil:
    """Fail unless one of the hubs leads to the landmark within that length."""
    cdef Lists* opposite = &tables.sides[1 - side].lists
    cdef i64 entry, hub
    cdef Range entries
    open_list(opposite, landmark, &entries)
    for entry in range(entries.start, entries.stop):
        hub = raw(opposite.landmark, entry)
        if hubs.is_offered[hub] and (
            hubs.length[hub] + raw_number(opposite.distance, entry) <= length * hubs.slack
        ):
            return 0
    return fail(tables.sides[side].lists.landmark, b"lacks a hub that a shortest path needs")
