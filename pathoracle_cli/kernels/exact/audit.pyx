"""Holds what an exact index stores against its own graph: every shortcut, gateway and label."""

from libc.math cimport INFINITY

from pathoracle_cli.kernels.base.columns cimport ColumnView, at, fail, number_at
from pathoracle_cli.kernels.base.common cimport IN, i64
from pathoracle_cli.kernels.exact.hierarchy cimport (
    Range, Side, StoredHierarchy, find_entry, open_list
)
from pathoracle_cli.kernels.exact.regions cimport REGION_WORDS
from pathoracle_cli.kernels.exact.unpacker cimport Unpacker
from pathoracle_cli.kernels.search.audit cimport audit_length
from pathoracle_cli.kernels.search.graph cimport Arcs
from pathoracle_cli.kernels.search.trail cimport Trail


cdef inline i64 vertex_at(StoredHierarchy tables, i64 node) except -1 nogil:
    return node if node < tables.n else at(tables.vertex, node - tables.n)


def audit_shortcuts(StoredHierarchy tables, int side, i64 start, i64 stop):
    """The arcs of some nodes stand for paths of the graph that are no longer than they say."""
    cdef Trail trail = Trail(tables.graph)
    cdef Unpacker unpacker = Unpacker(tables)
    cdef Arcs arcs = tables.sides[side].arcs
    cdef i64 node, arc, owner, head
    cdef double length
    with nogil:
        for node in range(start, stop):
            owner = vertex_at(tables, node)
            for arc in range(at(arcs.first, node), at(arcs.first, node + 1)):
                trail.begin()
                unpacker.begin()
                head = vertex_at(tables, unpacker.take(side, arc))
                unpacker.walk(trail, head if side else owner, owner if side else head)
                # A shortcut that is on no shortest path may have a loop, which a walk leaves out.
                length = max(trail.measure(), number_at(arcs.weight, arc))
                audit_length(tables.graph, arcs.weight, arc, length)


cdef i64 slotted_arc(Arcs arcs, i64 node, ColumnView* slots, i64 entry) except -1 nogil:
    cdef i64 arc = at(arcs.first, node) + at(slots, entry)
    return arc if arc < at(arcs.first, node + 1) else fail(slots, b"names an arc that is not there")


def audit_lists(StoredHierarchy tables, int side, bint of_hubs, i64 start, i64 stop):
    """Each gateway of some vertices, or hub of some landmarks, is as far as its next arc says."""
    cdef Side* own = &tables.sides[side]
    cdef i64 owner, entry, landmark, arc, head, there, shift = tables.n if of_hubs else 0
    cdef double length
    cdef Range entries
    with nogil:
        for owner in range(start, stop):
            open_list(&own.lists, owner, &entries)
            for entry in range(entries.start, entries.stop):
                landmark, length = at(own.lists.landmark, entry), 0
                if entry > entries.start and at(own.lists.landmark, entry - 1) >= landmark:
                    fail(own.lists.landmark, b"is out of order")
                if owner + shift != tables.n + landmark:
                    arc = slotted_arc(own.arcs, owner + shift, own.lists.slot, entry)
                    head, length = at(own.arcs.head, arc), number_at(own.arcs.weight, arc)
                    if head != tables.n + landmark:
                        there = find_entry(&own.lists, head - shift, landmark)
                        if there < 0:
                            fail(own.lists.slot, b"leads to another landmark")
                        length += number_at(own.lists.distance, there)
                audit_length(tables.graph, own.lists.distance, entry, length)


def audit_regions(StoredHierarchy tables, int side, i64 start, i64 stop):
    """A vertex that is no landmark has its region on both sides, and those of the ones above."""
    cdef Side* own = &tables.sides[side]
    cdef Side* other = &tables.sides[1 - side]
    cdef i64 v, arc, head, i, shared, size = 8 * REGION_WORDS
    with nogil:
        for v in range(start, stop):
            shared = 0
            for i in range(size):
                shared |= region_byte(own, v, i) & region_byte(other, v, i)
            for arc in range(at(own.arcs.first, v), at(own.arcs.first, v + 1)):
                head = at(own.arcs.head, arc)
                shared |= vertex_at(tables, head) == v
                for i in range(size if head < tables.n else 0):
                    if region_byte(own, head, i) & ~region_byte(own, v, i):
                        fail(own.regions, b"lacks a region that a search touches")
            if not shared:
                fail(own.regions, b"lacks a vertex's own region")


cdef inline i64 region_byte(Side* side, i64 v, i64 i) except -1 nogil:
    return at(side.regions, 8 * REGION_WORDS * at(side.region_set, v) + i)


def audit_table(StoredHierarchy tables, i64 start, i64 stop):
    """In some rows, each distance is that of its last arc, and no arc gives a shorter one."""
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
