"""The exact oracle with a table: the best pair of gateways, unless the ends are near."""

cimport cython
from libc.math cimport INFINITY

from pathoracle_cli.kernels.base.columns cimport Cells, at, foresee, need, raw, raw_number
from pathoracle_cli.kernels.base.common cimport CELL_WORDS, IN, OUT, i32, i64, load_word, u64
from pathoracle_cli.kernels.querying.exact_router cimport ExactRouter
from pathoracle_cli.kernels.querying.hierarchy cimport (
    Hierarchy, Lists, Range, Side, find_entry, open_list
)
from pathoracle_cli.kernels.querying.router cimport PATH, Request

bind = Hierarchy

cdef enum:
    # How many pairs ahead a batch asks for the place of the gateways, for those, and for the table.
    PLACES_AHEAD = 6
    LISTS_AHEAD = 4
    TABLE_AHEAD = 2


@cython.final
cdef class Rule(ExactRouter):
    cdef i64 gateway[2]

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        cdef double near = INFINITY
        if self.share_a_cell(u, v):
            self.upward.meet(u, v)
            near = self.upward.best
        self.bounds.best = min(near, self.consult_table(u, v, min(near, self.tables.no_path)))
        self.origin = self.bounds.best < near
        if request.detail != PATH:
            return 0
        return self.walk(u, v) if self.origin else self.walk_meeting(u, v)

    cdef inline int share_a_cell(self, i64 u, i64 v) except -1 nogil:
        """If their upward searches do not, the shortest path passes a landmark."""
        cdef Side* out = &self.tables.sides[OUT]
        cdef Side* into = &self.tables.sides[IN]
        cdef i64 i, a = 8 * CELL_WORDS * at(out.cell_set, u), b = 8 * CELL_WORDS * at(into.cell_set, v)
        cdef u64 shared = 0
        need(out.cells, a, a + 8 * CELL_WORDS)
        need(into.cells, b, b + 8 * CELL_WORDS)
        for i in range(CELL_WORDS):
            shared |= load_word(out.cells.data + a + 8 * i) & load_word(into.cells.data + b + 8 * i)
        return shared != 0

    cdef double consult_table(self, i64 u, i64 v, double known) except -1 nogil:
        """The best route through `gateway`, if it is shorter than `known`, and else infinity."""
        cdef Lists* out = &self.tables.sides[OUT].lists
        cdef Lists* into = &self.tables.sides[IN].lists
        cdef Cells table = self.tables.table[0], ends = into.landmark[0], legs = into.distance[0]
        cdef i64 i, j, row, last = 0, width = self.tables.landmarks
        cdef double leg, length, rest, best = known
        cdef Range of_u, of_v
        open_list(out, u, &of_u)
        open_list(into, v, &of_v)
        for i in range(of_u.start, of_u.stop):
            leg, row, rest = raw_number(out.distance, i), width * raw(out.landmark, i), INFINITY
            if leg >= best:
                continue
            need(self.tables.table, row, row + width)
            for j in range(of_v.start, of_v.stop):
                rest = min(raw_number(&table, row + raw(&ends, j)) + raw_number(&legs, j), rest)
            self.gateway[OUT] = raw(out.landmark, i) if leg + rest < best else self.gateway[OUT]
            best = min(leg + rest, best)
        if best == known:
            return INFINITY
        row, rest = width * self.gateway[OUT], INFINITY
        for j in range(of_v.start, of_v.stop):
            length = raw_number(&table, row + raw(&ends, j)) + raw_number(&legs, j)
            last, rest = j if length < rest else last, min(length, rest)
        self.gateway[IN] = raw(&ends, last)
        return best

    cdef int walk(self, i64 u, i64 v) except -1 nogil:
        """Up both legs in step, so that they wait for memory together, and back along the row."""
        cdef i64 n = self.tables.n, row = self.tables.landmarks * self.gateway[OUT]
        cdef i64 out = u, into = v
        self.itinerary.begin()
        foresee(self.tables.table_slot, row + self.gateway[IN])
        foresee(self.tables.table_slot, row + self.gateway[OUT])
        while min(out, into) < n:
            if out < n:
                out = self.climb(OUT, out)
            if into < n:
                into = self.climb(IN, into)
        while into != n + self.gateway[OUT]:
            into = self.itinerary.take(
                IN,
                at(self.tables.sides[IN].arcs.first, into)
                + at(self.tables.table_slot, row + into - n),
            )
        return self.itinerary.walk(self.trail, u, v)

    cdef inline i64 climb(self, int side, i64 v) except -1 nogil:
        """One arc towards the side's gateway."""
        cdef Side* own = &self.tables.sides[side]
        cdef i64 first_arc = at(own.arcs.first, v)
        foresee(own.arcs.head, first_arc)
        foresee(own.lists.slot, at(own.lists.first, v))
        v = self.itinerary.take(
            side, first_arc + at(own.lists.slot, find_entry(&own.lists, v, self.gateway[side]))
        )
        foresee(own.arcs.first, v)
        foresee(own.lists.first, v)
        return v

    cdef void look_ahead(self, const i32* sources, const i32* targets, i64 count) noexcept nogil:
        cdef Side* sides = self.tables.sides
        if count > PLACES_AHEAD:
            foresee_end(&sides[OUT], sources[PLACES_AHEAD], sources[LISTS_AHEAD])
            foresee_end(&sides[IN], targets[PLACES_AHEAD], targets[LISTS_AHEAD])
            self.foresee_table(sources[TABLE_AHEAD], targets[TABLE_AHEAD])

    cdef inline void foresee_table(self, i64 u, i64 v) noexcept nogil:
        """A vertex's gateways have close numbers, so the first and the last stand for all."""
        cdef Lists* out = &self.tables.sides[OUT].lists
        cdef Lists* into = &self.tables.sides[IN].lists
        cdef Range of_u = loaded_list(out, u), of_v = loaded_list(into, v)
        cdef i64 i, row
        if of_v.start < of_v.stop:
            for i in range(of_u.start, of_u.stop):
                row = self.tables.landmarks * raw(out.landmark, i)
                foresee(self.tables.table, row + raw(into.landmark, of_v.start))
                foresee(self.tables.table, row + raw(into.landmark, of_v.stop - 1))


cdef inline Range loaded_list(Lists* lists, i64 v) noexcept nogil:
    """v's entries, or none if reading them would take a check."""
    if v < 0 or <u64>v + 1 >= lists.first.ready or raw(lists.first, v + 1) > lists.landmark.ready:
        return Range(0, 0)
    return Range(raw(lists.first, v), raw(lists.first, v + 1))


cdef inline void foresee_end(Side* side, i64 later, i64 soon) noexcept nogil:
    cdef Range entries = loaded_list(&side.lists, soon)
    foresee(side.lists.first, later)
    foresee(side.cell_set, later)
    foresee(side.lists.landmark, entries.start)
    foresee(side.lists.landmark, entries.stop)
    foresee(side.lists.distance, entries.start)
    foresee(side.lists.distance, entries.stop)
