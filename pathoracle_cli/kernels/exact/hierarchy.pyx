"""Binds the exact oracle's columns (formats/index.md) to the structures that queries read."""

# For each owner, some landmarks in ascending order: a vertex's gateways, or a landmark's hubs.
cdef struct Lists:
    ColumnView* first
    ColumnView* landmark
    ColumnView* distance
    ColumnView* slot    # which of the owner's arcs leads there

cdef struct Range:
    i64 start
    i64 stop

# One side's columns. Node v < n is a vertex, whose arcs lead up. Node n + a is the landmark a.
cdef struct Side:
    Arcs arcs
    i64 first_link      # among the links of both sides, arc i is first_link + i
    Lists lists
    ColumnView* region_set
    ColumnView* regions


cdef class StoredHierarchy(Rule):
    """The base of the rules with a hierarchy. A rule with more columns extends `bind_side`."""

    cdef Side sides[2]
    cdef ColumnView* vertex
    cdef ColumnView* first_step
    cdef ColumnView* step
    cdef ColumnView* jump
    cdef ColumnView* table
    cdef ColumnView* table_slot
    cdef i64 n, landmarks, jumps
    cdef i64 horizon        # upward searches leave out the nodes from this one on
    cdef double no_path, heaviest
    cdef bint has_loops

    reads_hierarchy = True
    is_exact = True

    def __init__(self, StoredGraph graph, facts, columns):
        super().__init__(graph, facts, columns)
        about = facts.hierarchy
        self.n, self.landmarks, self.horizon = graph.n, about.landmarks, graph.n + about.landmarks
        self.no_path, self.has_loops = about.no_path, about.has_loops
        self.vertex = bind_whole(columns, "landmarks.vertex", self.n)
        self.first_step = bind_whole(columns, "ways.first_step")
        self.step = bind_whole(columns, "ways.step")
        self.jump = bind_whole(columns, "ways.turn", self.n)
        self.jumps = self.jump.length // 2
        self.bind_side(&self.sides[OUT], columns, "out.")
        if about.symmetric:
            self.sides[IN] = self.sides[OUT]
        else:
            self.bind_side(&self.sides[IN], columns, "in.")
            self.sides[IN].first_link = self.sides[OUT].arcs.head.length

    cdef bind_side(self, Side* side, columns, str prefix):
        side.arcs.first = bind_whole(columns, prefix + "first_arc")
        side.arcs.head = bind_whole(columns, prefix + "head", self.n + self.landmarks)
        side.arcs.weight = bind_numbers(columns, prefix + "weight")
        self.heaviest = max(self.heaviest, columns[prefix + "weight"].maximum)

    cdef bind_lists(self, Lists* lists, columns, str prefix, str entry):
        """Bind one side's lists. `entry` is "gateway" or "hub", as in the columns' names."""
        lists.first = bind_whole(columns, f"{prefix}first_{entry}")
        lists.landmark = bind_whole(columns, prefix + entry, self.landmarks)
        lists.distance = bind_numbers(columns, f"{prefix}{entry}_distance")
        lists.slot = bind_whole(columns, f"{prefix}{entry}_slot")


cdef i64 find_entry(Lists* lists, i64 owner, i64 landmark) except -2 nogil:
    """Return the position of the landmark in the owner's list, or -1."""
    cdef i64 half, low = at(lists.first, owner), count = at(lists.first, owner + 1) - low
    need(lists.landmark, low, low + count)
    while count > 1:
        half = count >> 1
        low += half if raw(lists.landmark, low + half) <= landmark else 0
        count -= half
    return low if count and raw(lists.landmark, low) == landmark else -1


cdef inline int open_list(Lists* lists, i64 owner, Range* found) except -1 nogil:
    """Set `found` to the owner's entries, whose landmarks and distances are then safe to read."""
    found.start, found.stop = at(lists.first, owner), at(lists.first, owner + 1)
    need(lists.landmark, found.start, found.stop)
    return need(lists.distance, found.start, found.stop)


cdef inline const u8* regions_of(Side* side, i64 v) except NULL nogil:
    """Return the set of regions that v's upward search touches, as bits."""
    cdef i64 start = 8 * REGION_WORDS * at(side.region_set, v)
    need(side.regions, start, start + 8 * REGION_WORDS)
    return side.regions.data + start


cdef inline int share_a_region(StoredHierarchy tables, i64 u, i64 v) except -1 nogil:
    """Return whether u and v share a region. If not, their shortest path passes a landmark."""
    cdef const u8* of_u = regions_of(&tables.sides[OUT], u)
    cdef const u8* of_v = regions_of(&tables.sides[IN], v)
    cdef u64 shared = 0
    cdef i64 word
    for word in range(REGION_WORDS):
        shared |= load_word(of_u + 8 * word) & load_word(of_v + 8 * word)
    return shared != 0
