"""Tells quickly whether two near ends have a route below the landmarks that matches the table's.

Most have none. Their upward searches are small, and wait for memory most of the time. This search
takes the vertices as they come, and not by distance, so it can prefetch their arcs.
"""

cdef enum:
    # A search gives up at this many vertices, or at this many scans of them.
    MOST_SEEN = 1000
    MOST_SCANS = 4096
    SLOT_BITS = 12

cdef struct Seen:
    double distance[2]
    i32 vertex
    u16 slot
    u16 waiting     # a bit for each side that is to scan it

cdef enum:
    # The number of a vertex that has not been seen.
    FREE = 0
    AHEAD = 3


@cython.final
cdef class NearSearch:
    """A search that numbers vertices by a small hash table. A queued scan is 2 * number + side."""

    cdef StoredHierarchy tables
    cdef Seen seen[MOST_SEEN + 1]
    cdef u16 number_at[1 << SLOT_BITS]
    cdef u16 scans[MOST_SCANS + 1]
    cdef i64 count, scan_count
    cdef double known

    def __init__(self, StoredHierarchy tables):
        self.tables = tables

    cdef int may_match(self, Entrances source, Entrances target, double known) except -1 nogil:
        """Return False only if every route below the landmarks is longer than `known`."""
        cdef i64 i, done = 0
        for i in range(1, self.count):
            self.number_at[self.seen[i].slot] = FREE
        self.count, self.scan_count, self.known = 1, 0, known
        for i in range(source.count):
            if self.reach(OUT, source.items[i].vertex, source.items[i].cost):
                return True
        for i in range(target.count):
            if self.reach(IN, target.items[i].vertex, target.items[i].cost):
                return True
        while done < self.scan_count:
            if done + AHEAD < self.scan_count:
                self.prefetch_arcs(self.scans[done + AHEAD])
            if self.scan(self.scans[done] & 1, &self.seen[self.scans[done] >> 1]):
                return True
            done += 1
        return False

    cdef inline int scan(self, int side, Seen* own) except -1 nogil:
        """Follow a vertex's arcs on one side, and return whether the search is over."""
        cdef Arcs arcs = self.tables.sides[side].arcs
        cdef i64 arc, first = at(arcs.first, own.vertex), last = at(arcs.first, own.vertex + 1)
        cdef double distance
        need(arcs.head, first, last)
        need(arcs.weight, first, last)
        own.waiting &= ~(1 << side)
        for arc in range(first, last):
            if raw(arcs.head, arc) >= self.tables.n:    # arcs to landmarks come last
                break
            distance = own.distance[side] + raw_number(arcs.weight, arc)
            if distance <= self.known and self.reach(side, raw(arcs.head, arc), distance):
                return True
        return False

    cdef inline bint reach(self, int side, i64 v, double distance) noexcept nogil:
        """Reach v at that distance. Return whether a route matches, or the room has run out."""
        cdef u32 slot = <u32>(<u32>v * 0x9E3779B1U) >> (32 - SLOT_BITS)
        cdef Seen* own
        cdef bint is_better
        while (self.number_at[slot] != FREE) & (self.seen[self.number_at[slot]].vertex != v):
            slot = (slot + 1) & ((1 << SLOT_BITS) - 1)
        # Whether v is new, and whether it is reached sooner, are too random for branches.
        own = &self.seen[self.count]
        own.distance[OUT] = own.distance[IN] = INFINITY
        own.vertex, own.slot, own.waiting = v, slot, 0
        cdef i64 is_new = self.number_at[slot] == FREE
        self.number_at[slot] |= self.count & -is_new
        self.count += is_new
        own = &self.seen[self.number_at[slot]]
        is_better = distance < own.distance[side]
        own.distance[side] = min(distance, own.distance[side])
        self.scans[self.scan_count] = 2 * self.number_at[slot] + side
        self.scan_count += is_better & ~(own.waiting >> side)
        own.waiting |= is_better << side
        prefetch_at(self.tables.sides[side].arcs.first, v)
        distance += own.distance[1 - side]
        return (
            ((distance <= self.known) & (distance < INFINITY))
            | (self.count == MOST_SEEN)
            | (self.scan_count == MOST_SCANS)
        )

    cdef inline void prefetch_arcs(self, i64 scan) noexcept nogil:
        cdef Arcs* arcs = &self.tables.sides[scan & 1].arcs
        cdef u32 v = self.seen[scan >> 1].vertex
        if v < arcs.first.ready:
            prefetch_at(arcs.head, raw(arcs.first, v))
            prefetch_at(arcs.weight, raw(arcs.first, v))
