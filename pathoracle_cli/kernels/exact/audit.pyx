"""Checks an exact index against its own graph: every shortcut, gateway and hub."""


def shortcut_audits(StoredHierarchy tables):
    audit = partial(audit_shortcuts, Descents(tables))
    return for_each_side(audit, tables, tables.n + tables.landmarks)


def table_audits(StoredHierarchy tables):
    return [
        *for_each_side(audit_gateways, tables, tables.n),
        *for_each_side(audit_regions, tables, tables.n),
        (partial(audit_table, tables), tables.landmarks),
    ]


def hub_label_audits(StoredHierarchy tables):
    return for_each_side(audit_hubs, tables, tables.landmarks)


def for_each_side(audit, StoredHierarchy tables, i64 count):
    sides = [OUT] if tables.facts.hierarchy.symmetric else [OUT, IN]
    return [(partial(audit, tables, side), count) for side in sides]


def audit_shortcuts(Descents descents, StoredHierarchy tables, int side, i64 start, i64 stop):
    """Check that the arcs of a range of nodes stand for paths that are as long as they state."""
    cdef Trail trail = Trail(tables.graph)
    cdef Unpacker unpacker = Unpacker(tables)
    cdef Arcs arcs = tables.sides[side].arcs
    cdef i64 node, arc, owner, head, u, x
    cdef double length, stated
    with nogil:
        for node in range(start, stop):
            owner = vertex_at(tables, node)
            for arc in range(at(arcs.first, node), at(arcs.first, node + 1)):
                trail.begin()
                unpacker.begin()
                head = vertex_at(tables, unpacker.take(side, arc))
                u, x = (owner, head) if side == OUT else (head, owner)
                unpacker.walk(trail, u, x)
                length, stated = trail.measure(), number_at(arcs.weight, arc)
                # A shortcut that is on no shortest path may have a loop, which a walk leaves out.
                # Its weight is then that of its two halves.
                if stated - length > tables.graph.rounding * length:
                    length = stated if descents.has_valley(u, x, stated) else length
                audit_length(tables.graph, arcs.weight, arc, length)


cdef i64 slotted_arc(Arcs arcs, i64 node, ColumnView* slots, i64 entry) except -1 nogil:
    cdef i64 arc = at(arcs.first, node) + at(slots, entry)
    return arc if arc < at(arcs.first, node + 1) else fail(slots, b"names an arc that is not there")


def audit_gateways(StoredHierarchy tables, int side, i64 start, i64 stop):
    cdef i64 v
    with nogil:
        for v in range(start, stop):
            audit_list(tables, &tables.sides[side], 0, v)


def audit_hubs(StoredHierarchy tables, int side, i64 start, i64 stop):
    cdef i64 landmark
    with nogil:
        for landmark in range(start, stop):
            audit_list(tables, &tables.sides[side], tables.n, landmark)


cdef int audit_list(StoredHierarchy tables, Side* side, i64 first_node, i64 owner) except -1 nogil:
    """Check that node first_node + owner has its landmarks in order, as far as its arcs imply."""
    cdef i64 entry, landmark, arc, head, at_head, node = first_node + owner
    cdef double length
    cdef Range entries
    open_list(&side.lists, owner, &entries)
    for entry in range(entries.start, entries.stop):
        landmark, length = at(side.lists.landmark, entry), 0
        if entry > entries.start and at(side.lists.landmark, entry - 1) >= landmark:
            fail(side.lists.landmark, b"is out of order")
        if node != tables.n + landmark:
            arc = slotted_arc(side.arcs, node, side.lists.slot, entry)
            head, length = at(side.arcs.head, arc), number_at(side.arcs.weight, arc)
            if head != tables.n + landmark:
                at_head = find_entry(&side.lists, head - first_node, landmark)
                if at_head < 0:
                    fail(side.lists.slot, b"leads to another landmark")
                length += number_at(side.lists.distance, at_head)
        audit_length(tables.graph, side.lists.distance, entry, length)
    return 0


def audit_regions(StoredHierarchy tables, int side, i64 start, i64 stop):
    """Check that a non-landmark has its own region on both sides, and every region above it."""
    cdef Side* own = &tables.sides[side]
    cdef i64 v, arc, head
    cdef bint is_landmark
    with nogil:
        for v in range(start, stop):
            is_landmark = False
            for arc in range(at(own.arcs.first, v), at(own.arcs.first, v + 1)):
                head = at(own.arcs.head, arc)
                is_landmark |= vertex_at(tables, head) == v
                if head < tables.n and not has_regions_of(own, v, head):
                    fail(own.regions, b"lacks a region that a search touches")
            if not (share_a_region(tables, v, v) or is_landmark):
                fail(own.regions, b"lacks a vertex's own region")


cdef int has_regions_of(Side* side, i64 v, i64 other) except -1 nogil:
    cdef const u8* own = regions_of(side, v)
    cdef const u8* others = regions_of(side, other)
    cdef i64 i
    for i in range(8 * REGION_WORDS):
        if others[i] & ~own[i]:
            return False
    return True


def audit_table(StoredHierarchy tables, i64 start, i64 stop):
    """Check that in some rows each distance fits its last arc, and no arc gives a shorter one."""
    cdef Arcs arcs = tables.sides[IN].arcs
    cdef i64 a, b, arc, row, n = tables.n
    cdef double stated, length
    with nogil:
        for a in range(start, stop):
            row = a * tables.landmarks
            for b in range(tables.landmarks):
                stated = number_at(tables.table, row + b)
                for arc in range(at(arcs.first, n + b), at(arcs.first, n + b + 1)):
                    length = length_via(tables, row, arc)
                    if length * (1 + tables.graph.rounding) < stated:
                        fail(tables.table, b"misses a shorter path")
                if a == b:
                    audit_length(tables.graph, tables.table, row + b, 0)
                elif stated < tables.no_path:
                    arc = slotted_arc(arcs, n + b, tables.table_slot, row + b)
                    length = length_via(tables, row, arc)
                    if length == INFINITY:
                        fail(tables.table_slot, b"leads where there is no path")
                    audit_length(tables.graph, tables.table, row + b, length)


cdef inline double length_via(StoredHierarchy tables, i64 row, i64 arc) except -1 nogil:
    cdef Arcs arcs = tables.sides[IN].arcs
    cdef double before = number_at(tables.table, row + at(arcs.head, arc) - tables.n)
    return before + number_at(arcs.weight, arc) if before < tables.no_path else INFINITY
