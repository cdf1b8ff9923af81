"""The arcs of an exact route, and the path that they stand for."""

cimport cython
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.columns cimport at, fail, need, prefetch_at, raw
from pathoracle_cli.kernels.base.common cimport IN, OUT, i64, unlikely
from pathoracle_cli.kernels.base.lists cimport add
from pathoracle_cli.kernels.exact.hierarchy cimport StoredHierarchy
from pathoracle_cli.kernels.search.trail cimport Trail, append

cdef enum:
    # Beside OUT and IN: the ways through the table, from the target's gateway back.
    MIDDLE = 2
    # A way names only ways of earlier rounds of contraction, and there are no more rounds.
    DEEPEST = 1001
    # A walk has fewer steps than this, plus this many for each vertex, even with its loops.
    MOST_STEPS = 1 << 16
    STEPS_PER_VERTEX = 16


@cython.final
cdef class Unpacker:
    """Each side has the ways from its own end up to where the two meet."""

    def __init__(self, StoredHierarchy tables):
        self.tables = tables

    def __dealloc__(self):
        for part in range(3):
            free(self.ways[part].items)
        free(self.turns.items)

    cdef void begin(self) noexcept nogil:
        self.ways[OUT].count = self.ways[IN].count = self.ways[MIDDLE].count = 0

    cdef i64 take(self, int side, i64 arc) except -1 nogil:
        """Go on along an arc of that side, and return its head."""
        return self.follow(&self.ways[side], side, arc)

    cdef i64 cross(self, i64 arc) except -1 nogil:
        """The same in the middle, which may be walked while the legs still are."""
        return self.follow(&self.ways[MIDDLE], IN, arc)

    cdef inline i64 follow(self, List* ways, int side, i64 arc) except -1 nogil:
        cdef i64 way = self.tables.sides[side].first_way + arc
        if unlikely(ways.count > self.tables.n + self.tables.landmarks):
            fail(self.tables.sides[side].arcs.head, b"has a path that does not end")
        prefetch_at(self.tables.first_step, way)
        add(ways, way)
        return at(self.tables.sides[side].arcs.head, arc)

    cdef int walk(self, Trail trail, i64 u, i64 v) except -1 nogil:
        """Into an empty trail. It goes stage by stage, so that the waits for memory overlap."""
        cdef i64 i, part, code
        for part in range(3):
            for i in range(self.ways[part].count):
                prefetch_at(self.tables.step, at(self.tables.first_step, self.ways[part].items[i]))
        self.turns.count, self.patience = 0, MOST_STEPS + STEPS_PER_VERTEX * self.tables.n
        for i in range(self.ways[OUT].count):
            self.unpack(self.ways[OUT].items[i], False, 0)
        for part in range(MIDDLE, OUT, -1):
            for i in range(self.ways[part].count - 1, -1, -1):
                self.unpack(self.ways[part].items[i], True, 0)
        for i in range(self.turns.count):
            code = self.turns.items[i]
            append(&trail.path, u, at(self.tables.turn, code))
            u = at(self.tables.turn, code ^ 1)
        append(&trail.path, u, v)
        return trail.erase_loops() if self.tables.has_loops else 0

    cdef int unpack(self, i64 way, bint backwards, int depth) except -1 nogil:
        cdef i64 start = at(self.tables.first_step, way), stop = at(self.tables.first_step, way + 1)
        cdef i64 i, code
        need(self.tables.step, start, stop)
        self.patience -= stop - start
        if unlikely(depth > DEEPEST or self.patience < 0):
            fail(self.tables.step, b"has a path that does not end")
        for i in range(stop - start):
            code = raw(self.tables.step, stop - 1 - i if backwards else start + i) ^ backwards
            if code < 2 * self.tables.turns:
                prefetch_at(self.tables.turn, code)
                add(&self.turns, code)
            else:
                self.unpack((code >> 1) - self.tables.turns, code & 1, depth + 1)
        return 0
