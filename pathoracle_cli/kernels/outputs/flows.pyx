"""Adds trips up along their paths, without listing their edges.

A path is a few runs of consecutive vertices. A run adds its trip where it starts in an array of
differences, and takes it away where it ends. One pass at the end turns those into flows.

All totals are cells of one array: two differences for each vertex, for runs up and down; two flows
for each arc, along it and against it; and one for each dart.
"""

cimport cython
from libc.math cimport INFINITY, isnan
from libc.stdlib cimport free, qsort
from libc.string cimport memcpy, memset

from pathoracle_cli.kernels.base.columns cimport at, bind_whole, fail, prefetch_at, raw
from pathoracle_cli.kernels.base.common cimport i64, prefetch
from pathoracle_cli.kernels.base.lists cimport make_room
from pathoracle_cli.kernels.base.memory cimport prefer_large_pages, zeroed
from pathoracle_cli.kernels.outputs.amounts cimport (
    Amount, amount_of, as_number, gain, is_nothing, lose
)
from pathoracle_cli.kernels.outputs.buffer cimport put_bytes
from pathoracle_cli.kernels.search.batch cimport Answer, Sink
from pathoracle_cli.kernels.search.graph cimport StoredGraph
from pathoracle_cli.kernels.search.kept cimport KeptColumn
from pathoracle_cli.kernels.search.spots cimport NO_DART
from pathoracle_cli.kernels.search.trail cimport Run, Runs

# A `Flow`, as NumPy describes it.
FLOW = [("amount", "f8"), ("tail", "i4"), ("head", "i4"), ("edge", "i8")]

cdef enum:
    UP = 0
    DOWN = 1
    # A cell is asked for this many notes ahead.
    AHEAD = 12

# What comes before the notes of each trip. Those are the cells that gain its amount, and then those
# that lose it.
cdef struct Heading:
    Amount amount
    i64 gains
    i64 losses

cdef enum:
    HEADING_NOTES = 4


@cython.final
cdef class FlowSink(Sink):
    """It only notes which cells change, so that all threads can share one array of totals."""

    def __init__(self, FlowTotals totals):
        self.totals = totals

    def __dealloc__(self):
        free(self.notes.items)

    def add_fault(self):
        self.counts.faults += 1

    cdef int take(self, Answer* answer) except -1 nogil:
        cdef Runs* path = answer.course.path
        cdef Heading heading
        cdef i64 i, start = self.notes.count
        cdef Run run
        if isnan(answer.distance):
            self.counts.faults += 1
            return 0
        heading.amount = amount_of(answer.amount)
        self.counts.all_trips += answer.amount
        if answer.distance == INFINITY:
            self.counts.pairs_without_path += 1
            gain(&self.counts.without_path, heading.amount)
            return 0
        gain(&self.counts.routed, heading.amount)

        make_room(&self.notes, HEADING_NOTES + 3 * path.count + 2 + AHEAD)
        self.notes.count += HEADING_NOTES
        self.note_part(answer.course.first.dart)
        self.note_part(answer.course.last.dart)
        cdef i64* cells = self.notes.items + self.notes.count
        cdef i64* lost = cells + max(2 * path.count - 1, 0)
        for i in range(path.count):
            run = path.runs[i]
            if min(run.first, run.last) < 0 or max(run.first, run.last) >= self.totals.graph.n:
                fail(self.totals.graph.out.head, b"lacks a vertex of a stored path")
            prefetch_at(self.totals.graph.out.first, run.last)
            cells[i] = 2 * <i64>min(run.first, run.last) + (run.first > run.last)
            lost[i] = 2 * <i64>max(run.first, run.last) + (run.first > run.last)
        cells += path.count
        for i in range(path.count - 1):
            cells[i] = self.totals.cell_of_step(path.runs[i].last, path.runs[i + 1].first)

        heading.losses, self.notes.count = path.count, lost + path.count - self.notes.items
        heading.gains = self.notes.count - start - HEADING_NOTES - heading.losses
        memcpy(self.notes.items + start, &heading, sizeof(Heading))
        self.size = self.notes.count * sizeof(i64)
        return 0

    cdef inline int note_part(self, i64 dart) except -1 nogil:
        """A part of an edge counts as the edge."""
        if dart == NO_DART:
            return 0
        if <size_t>dart >= <size_t>self.totals.dart_count:
            fail(self.totals.graph.out.head, b"lacks the edge of a point")
        self.notes.items[self.notes.count] = self.totals.first_dart_cell + dart
        self.notes.count += 1
        return 0


@cython.final
cdef class FlowTotals:
    """One thread at a time adds to it. Its size follows the graph, whatever the trips are."""

    def __init__(self, StoredGraph graph):
        self.graph = graph
        if "graph.dart" in graph.columns:
            self.end = bind_whole(graph.columns, "edges.end", graph.n)
            self.dart_count = self.end.length // 2 * 2
            self.dart = bind_whole(graph.columns, "graph.dart", self.dart_count)
        self.first_arc_cell = 2 * graph.n
        self.first_dart_cell = self.first_arc_cell + 2 * graph.out.head.length
        size = (self.first_dart_cell + self.dart_count) * sizeof(Amount)
        self.memory = prefer_large_pages(zeroed(size, "B"))
        self.cells = <Amount*>&self.memory[0]

    @property
    def all_trips(self):
        return self.counts.all_trips

    @property
    def routed_trips(self):
        return as_number(self.counts.routed)

    @property
    def left_out(self):
        """The pairs without a path, their trips, and the pairs without an answer."""
        counts = self.counts
        return counts.pairs_without_path, as_number(counts.without_path), counts.faults

    def add(self, FlowSink sink):
        """The trips that it has noted, which it then forgets."""
        cdef const i64* note = sink.notes.items
        cdef const i64* stop = note + sink.notes.count
        cdef Heading heading
        cdef i64 i
        with nogil:
            while note < stop:
                memcpy(&heading, note, sizeof(Heading))
                note += HEADING_NOTES
                for i in range(heading.gains):
                    prefetch(self.cells + note[i + AHEAD])
                    gain(self.cells + note[i], heading.amount)
                note += heading.gains
                for i in range(heading.losses):
                    prefetch(self.cells + note[i + AHEAD])
                    lose(self.cells + note[i], heading.amount)
                note += heading.losses
        gain(&self.counts.routed, sink.counts.routed)
        gain(&self.counts.without_path, sink.counts.without_path)
        self.counts.all_trips += sink.counts.all_trips
        self.counts.pairs_without_path += sink.counts.pairs_without_path
        self.counts.faults += sink.counts.faults
        memset(&sink.counts, 0, sizeof(Counts))
        sink.size = sink.notes.count = 0

    def finish(self):
        """The edges that carry anything, the busiest first. No trip may be added after this."""
        cdef FlowTable table = FlowTable()
        with nogil:
            self.spread_runs()
            self.list_arcs(table)
            self.list_darts(table)
            qsort(table.rows, table.count, sizeof(Flow), busiest_first)
        return table

    cdef inline i64 cell_of_step(self, i64 u, i64 v) except -1 nogil:
        cdef i64 arc = self.graph.find_arc(u, v)
        return self.first_arc_cell + 2 * arc + (raw(self.graph.out.head, arc) != v)

    cdef int spread_runs(self) except -1 nogil:
        cdef Amount up = Amount(0, 0), down = Amount(0, 0)
        cdef i64 v
        for v in range(self.graph.n - 1):
            gain(&up, self.cells[2 * v + UP])
            gain(&down, self.cells[2 * v + DOWN])
            if not is_nothing(up):
                gain(self.cells + self.cell_of_step(v, v + 1), up)
            if not is_nothing(down):
                gain(self.cells + self.cell_of_step(v + 1, v), down)
        return 0

    cdef int list_arcs(self, FlowTable table) except -1 nogil:
        """With a multigraph their flows go to their darts instead, which several may share."""
        cdef Amount* of_darts = self.cells + self.first_dart_cell
        cdef i64 u, v, arc, is_back
        cdef Amount amount
        for u in range(self.graph.n):
            for arc in range(at(self.graph.out.first, u), at(self.graph.out.first, u + 1)):
                v = at(self.graph.out.head, arc)
                for is_back in range(2):
                    amount = self.cells[self.first_arc_cell + 2 * arc + is_back]
                    if is_nothing(amount):
                        continue
                    if self.dart != NULL:
                        gain(of_darts + (at(self.dart, arc) ^ is_back), amount)
                    else:
                        table.add(amount, v if is_back else u, u if is_back else v, arc)
        return 0

    cdef int list_darts(self, FlowTable table) except -1 nogil:
        cdef i64 dart
        cdef Amount amount
        for dart in range(self.dart_count):
            amount = self.cells[self.first_dart_cell + dart]
            if not is_nothing(amount):
                table.add(amount, at(self.end, dart), at(self.end, dart ^ 1), dart)
        return 0


cdef int busiest_first(const void* left, const void* right) noexcept nogil:
    cdef const Flow* a = <const Flow*>left
    cdef const Flow* b = <const Flow*>right
    if a.amount != b.amount:
        return -1 if a.amount > b.amount else 1
    if a.edge != b.edge:
        return -1 if a.edge < b.edge else 1
    return a.tail - b.tail


@cython.final
cdef class FlowTable:
    def __dealloc__(self):
        free(self.memory.data)

    def __len__(self):
        return self.count

    def to_bytes(self):
        """Its rows, as FLOW describes them."""
        return self.memory.data[:self.memory.size] if self.count else b""

    def codes_in(self, KeptColumn column):
        """Which of the column's values each row has."""
        result = zeroed(self.count, "q")
        cdef i64[::1] codes = result
        cdef i64 i
        for i in range(self.count):
            codes[i] = at(column.code, self.rows[i].edge)
        return result

    cdef int add(self, Amount amount, i64 tail, i64 head, i64 edge) except -1 nogil:
        cdef Flow flow = Flow(as_number(amount), tail, head, edge)
        put_bytes(&self.memory, &flow, sizeof(Flow))
        self.rows, self.count = <Flow*>self.memory.data, self.count + 1
        return 0
