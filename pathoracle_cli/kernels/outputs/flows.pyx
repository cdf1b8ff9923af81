"""Adds trips up along their paths, without listing their edges.

A path is a few runs of consecutive vertices, so it is known by its *transitions*: into its first
run, from each run to the next, and out of the last. A hash table adds trips up by transition.

At the end each transition adds its trips to an array of differences where a run starts, and takes
them away where one ends. One pass over that array gives the flows along all runs.
"""

cdef struct Counts:
    Amount routed
    Amount without_path
    double all_trips    # roughly, but without wrapping round
    i64 pairs_without_path
    i64 errors

# A slot of a hash table. The key of a free one is 0.
cdef struct Transition:
    u64 key
    Amount amount

cdef enum:
    # The end of a run is a vertex v with the run's direction: 2v + UP, or 2v + DOWN. A transition's
    # key has the end that it leaves in its upper half, and the one that it enters in its lower.
    UP = 0
    DOWN = 1
    # In place of a run's end: before the start of a path, or after its end.
    OUTSIDE = 0x7FFFFFFF
    # In a key's upper half, this says that the lower is a dart of which the route takes a part.
    PART = 0x7FFFFFFE
    FIRST_SLOTS = 1 << 8
    # A slot is prefetched this many transitions ahead.
    AHEAD = 16

# What a sink notes before the keys of each trip's transitions.
cdef struct Heading:
    Amount amount
    i64 transitions

cdef enum:
    HEADING_NOTES = 3


cdef inline u64 key_of(u64 upper, u64 lower) noexcept nogil:
    return upper << 32 | lower


@cython.final
cdef class FlowSink(Sink):
    """Only notes each route's transitions, so that all threads can share one table of totals."""

    cdef List notes
    cdef Counts counts

    def __dealloc__(self):
        free(self.notes.items)

    def add_error(self):
        self.counts.errors += 1

    cdef int take(self, Answer* answer) except -1 nogil:
        cdef Heading heading
        if isnan(answer.distance):
            self.counts.errors += 1
            return 0
        heading.amount = amount_of(answer.amount)
        self.counts.all_trips += answer.amount
        if answer.distance == INFINITY:
            self.counts.pairs_without_path += 1
            gain(&self.counts.without_path, heading.amount)
            return 0
        gain(&self.counts.routed, heading.amount)
        # One transition more than there are runs, two parts, and room for looking ahead.
        make_room(&self.notes, HEADING_NOTES + answer.route.path.count + 3 + AHEAD)
        cdef i64* note = self.notes.items + self.notes.count
        heading.transitions = list_transitions(&answer.route, note + HEADING_NOTES)
        memcpy(note, &heading, sizeof(Heading))
        self.notes.count += HEADING_NOTES + heading.transitions
        self.size = self.notes.count * sizeof(i64)
        return 0


cdef inline i64 list_transitions(const FullRoute* route, i64* keys) noexcept nogil:
    """Write a route's transition keys, and return how many. A part counts as its whole edge."""
    cdef i64 i, direction, count = route.path.count
    cdef u64 end = OUTSIDE
    cdef Run run
    for i in range(count):
        run = route.path.runs[i]
        direction = DOWN if run.first > run.last else UP
        keys[i], end = key_of(end, 2 * run.first + direction), 2 * run.last + direction
    if count:
        keys[count], count = key_of(end, OUTSIDE), count + 1
    if route.first.dart != NO_DART:
        keys[count], count = key_of(PART, route.first.dart), count + 1
    if route.last.dart != NO_DART:
        keys[count], count = key_of(PART, route.last.dart), count + 1
    return count


@cython.final
cdef class FlowTotals:
    """The trips by transition, added by one thread at a time. The graph alone bounds its size."""

    cdef StoredGraph graph
    cdef Counts counts
    cdef Transition* transitions
    cdef u8[::1] memory
    cdef i64 count, slots
    cdef int shift

    def __init__(self, StoredGraph graph):
        self.graph = graph
        self.grow(FIRST_SLOTS)

    @property
    def all_trips(self):
        return self.counts.all_trips

    @property
    def routed_trips(self):
        return as_number(self.counts.routed)

    @property
    def left_out(self):
        """The number of pairs without a path, their trips, and the number of rows with errors."""
        counts = self.counts
        return counts.pairs_without_path, as_number(counts.without_path), counts.errors

    def add(self, FlowSink sink):
        """Add the trips that the sink has noted, and empty the sink."""
        cdef const i64* note = sink.notes.items
        cdef const i64* stop = note + sink.notes.count
        cdef Heading heading
        cdef i64 i
        with nogil:
            while note < stop:
                memcpy(&heading, note, sizeof(Heading))
                note += HEADING_NOTES
                while 2 * (self.count + heading.transitions) > self.slots:
                    with gil:
                        self.grow(2 * self.slots)
                for i in range(heading.transitions):
                    prefetch(self.first_slot(note[i + AHEAD]))
                    gain(self.amount_at(note[i]), heading.amount)
                note += heading.transitions
        gain(&self.counts.routed, sink.counts.routed)
        gain(&self.counts.without_path, sink.counts.without_path)
        self.counts.all_trips += sink.counts.all_trips
        self.counts.pairs_without_path += sink.counts.pairs_without_path
        self.counts.errors += sink.counts.errors
        memset(&sink.counts, 0, sizeof(Counts))
        sink.size = sink.notes.count = 0

    def finish(self):
        """Return the table of the edges that carry any trips, the busiest first."""
        cdef EdgeLoads loads = EdgeLoads(self.graph)
        cdef FlowTable table = FlowTable()
        cdef i64 slot
        with nogil:
            for slot in range(self.slots):
                if self.transitions[slot].key:
                    loads.add_transition(self.transitions[slot])
            loads.spread_runs()
            loads.list_arcs(table)
            loads.list_darts(table)
            table.sort()
        return table

    cdef int grow(self, i64 slots) except -1:
        """Move the transitions to a table of `slots` slots, which must be a power of two."""
        cdef u8[::1] memory = prefer_large_pages(zeroed(slots * sizeof(Transition), "B"))
        cdef Transition* old = self.transitions
        cdef i64 slot, old_slots = self.slots
        self.transitions, self.slots, self.count = <Transition*>&memory[0], slots, 0
        self.shift = 64 - lowest_bit(slots)
        for slot in range(old_slots):
            if old[slot].key:
                self.amount_at(old[slot].key)[0] = old[slot].amount
        self.memory = memory
        return 0

    cdef inline Transition* first_slot(self, u64 key) noexcept nogil:
        return self.transitions + (key * 0x9E3779B97F4A7C15ULL >> self.shift)

    cdef inline Amount* amount_at(self, u64 key) noexcept nogil:
        """Return the address of the key's amount, taking a free slot if the key is new."""
        cdef Transition* slot = self.first_slot(key)
        while slot.key != key:
            if not slot.key:
                slot.key, self.count = key, self.count + 1
                break
            slot = slot + 1 if slot + 1 < self.transitions + self.slots else self.transitions
        return &slot.amount


@cython.final
cdef class EdgeLoads:
    """Turns the trips of transitions into those of edges."""

    cdef StoredGraph graph
    cdef ColumnView* dart   # NULL if no network is stored
    cdef ColumnView* end
    cdef i64 dart_count
    cdef u8[::1] memory
    cdef Amount* of_run_ends   # the differences
    cdef Amount* of_arcs    # two for each: along it and, in an undirected graph, against it
    cdef Amount* of_darts

    def __init__(self, StoredGraph graph):
        self.graph = graph
        if "graph.dart" in graph.columns:
            self.end = bind_whole(graph.columns, "edges.end", graph.n)
            self.dart_count = self.end.length // 2 * 2
            self.dart = bind_whole(graph.columns, "graph.dart", self.dart_count)
        count = 2 * graph.n + 2 * graph.out.head.length + self.dart_count
        self.memory = zeroed(count * sizeof(Amount), "B")
        self.of_run_ends = <Amount*>&self.memory[0]
        self.of_arcs = self.of_run_ends + 2 * graph.n
        self.of_darts = self.of_arcs + 2 * graph.out.head.length

    cdef int add_transition(self, Transition transition) except -1 nogil:
        cdef u64 left = transition.key >> 32, entered = transition.key & 0xFFFFFFFFULL
        if left == PART:
            gain(self.of_darts + self.checked(entered, self.dart_count), transition.amount)
            return 0
        if left != OUTSIDE:
            lose(self.of_run_ends + self.checked(left, 2 * self.graph.n), transition.amount)
        if entered != OUTSIDE:
            gain(self.of_run_ends + self.checked(entered, 2 * self.graph.n), transition.amount)
        if left != OUTSIDE and entered != OUTSIDE:
            self.add_step(left >> 1, entered >> 1, transition.amount)
        return 0

    cdef inline i64 checked(self, u64 position, u64 count) except -1 nogil:
        return position if position < count else fail(self.graph.out.head, b"lacks a path's step")

    cdef inline int add_step(self, i64 u, i64 v, Amount amount) except -1 nogil:
        cdef i64 arc = self.graph.find_arc(u, v)
        gain(self.of_arcs + 2 * arc + (raw(self.graph.out.head, arc) != v), amount)
        return 0

    cdef int spread_runs(self) except -1 nogil:
        """Sum the differences into the arcs of runs. A downward run is met at its end first."""
        cdef Amount up = Amount(0, 0), down = Amount(0, 0)
        cdef i64 v
        for v in range(self.graph.n - 1):
            gain(&up, self.of_run_ends[2 * v + UP])
            lose(&down, self.of_run_ends[2 * v + DOWN])
            if not is_nothing(up):
                self.add_step(v, v + 1, up)
            if not is_nothing(down):
                self.add_step(v + 1, v, down)
        return 0

    cdef int list_arcs(self, FlowTable table) except -1 nogil:
        """List the arcs' flows or, with a network, add them to darts, which arcs may share."""
        cdef i64 u, v, arc, is_back
        cdef Amount amount
        for u in range(self.graph.n):
            for arc in range(at(self.graph.out.first, u), at(self.graph.out.first, u + 1)):
                v = at(self.graph.out.head, arc)
                for is_back in range(2):
                    amount = self.of_arcs[2 * arc + is_back]
                    if is_nothing(amount):
                        continue
                    if self.dart != NULL:
                        gain(self.of_darts + (at(self.dart, arc) ^ is_back), amount)
                    else:
                        table.add(amount, v if is_back else u, u if is_back else v, arc)
        return 0

    cdef int list_darts(self, FlowTable table) except -1 nogil:
        cdef i64 dart
        for dart in range(self.dart_count):
            if not is_nothing(self.of_darts[dart]):
                table.add(self.of_darts[dart], at(self.end, dart), at(self.end, dart ^ 1), dart)
        return 0
