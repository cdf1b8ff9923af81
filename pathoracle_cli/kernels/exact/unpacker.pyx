"""Gathers the links of an exact route, and unpacks them into the path that they stand for."""

cdef enum:
    # A route's third part, beside OUT and IN: the table's links, from the target's gateway back.
    MIDDLE = 2
    PARTS = 3
    # A link names only links of earlier rounds, and contraction has no more rounds than this.
    DEEPEST = 1001
    # A walk has fewer steps than this, plus this many for each vertex, even with its loops.
    MOST_STEPS = 1 << 16
    STEPS_PER_VERTEX = 16


@cython.final
cdef class Unpacker:
    """The links of one route. Each side has those from its own end up to where the sides meet."""

    cdef StoredHierarchy tables
    cdef List links[3]
    cdef List jumps
    cdef i64 patience

    def __init__(self, StoredHierarchy tables):
        self.tables = tables

    def __dealloc__(self):
        for part in range(PARTS):
            free(self.links[part].items)
        free(self.jumps.items)

    cdef void begin(self) noexcept nogil:
        self.links[OUT].count = self.links[IN].count = self.links[MIDDLE].count = 0

    cdef i64 take(self, int side, i64 arc) except -1 nogil:
        """Go on along an arc of that side, and return its head."""
        return self.follow(&self.links[side], side, arc)

    cdef i64 cross(self, i64 arc) except -1 nogil:
        """Go on along an arc of the middle, and return its head. The legs need not be finished."""
        return self.follow(&self.links[MIDDLE], IN, arc)

    cdef inline i64 follow(self, List* links, int side, i64 arc) except -1 nogil:
        cdef i64 link = self.tables.sides[side].first_link + arc
        if unlikely(links.count > self.tables.n + self.tables.landmarks):
            fail(self.tables.sides[side].arcs.head, b"has a path that does not end")
        prefetch_at(self.tables.first_step, link)
        add(links, link)
        return at(self.tables.sides[side].arcs.head, arc)

    cdef int walk(self, Trail trail, i64 u, i64 v) except -1 nogil:
        """Put the path into an empty trail. It goes in stages, so that waits for memory overlap."""
        self.prefetch_steps()
        self.list_jumps()
        return self.follow_jumps(trail, u, v)

    cdef int prefetch_steps(self) except -1 nogil:
        cdef i64 i, part
        for part in range(PARTS):
            for i in range(self.links[part].count):
                prefetch_at(self.tables.step, at(self.tables.first_step, self.links[part].items[i]))
        return 0

    cdef int list_jumps(self) except -1 nogil:
        """List the jumps in travel order. The middle and the side IN were taken backwards."""
        cdef i64 i
        self.jumps.count, self.patience = 0, MOST_STEPS + STEPS_PER_VERTEX * self.tables.n
        for i in range(self.links[OUT].count):
            self.unpack(self.links[OUT].items[i], False, 0)
        for i in reversed(range(self.links[MIDDLE].count)):
            self.unpack(self.links[MIDDLE].items[i], True, 0)
        for i in reversed(range(self.links[IN].count)):
            self.unpack(self.links[IN].items[i], True, 0)
        return 0

    cdef int follow_jumps(self, Trail trail, i64 u, i64 v) except -1 nogil:
        """Put the path into the trail. From one listed jump to the next, it follows a home path."""
        cdef i64 i, code, run_start = u
        for i in range(self.jumps.count):
            code = self.jumps.items[i]
            append(&trail.path, run_start, at(self.tables.jump, code))
            run_start = at(self.tables.jump, code ^ 1)
        append(&trail.path, run_start, v)
        return trail.erase_loops() if self.tables.has_loops else 0

    cdef int unpack(self, i64 link, bint backwards, int depth) except -1 nogil:
        """Add the link's jumps. A step's code is twice its number, plus 1 if it is backwards."""
        cdef i64 i, code, start = at(self.tables.first_step, link)
        cdef i64 stop = at(self.tables.first_step, link + 1)
        need(self.tables.step, start, stop)
        self.patience -= stop - start
        if unlikely(depth > DEEPEST or self.patience < 0):
            fail(self.tables.step, b"has a path that does not end")
        for i in range(stop - start):
            code = raw(self.tables.step, stop - 1 - i if backwards else start + i) ^ backwards
            if code < 2 * self.tables.jumps:
                prefetch_at(self.tables.jump, code)
                add(&self.jumps, code)
            else:
                self.unpack((code >> 1) - self.tables.jumps, code & 1, depth + 1)
        return 0
