"""Binds the columns of the exact oracle to the structures that its queries read."""

from pathoracle_cli.kernels.base.columns cimport at, bind_numbers, bind_whole, need, raw
from pathoracle_cli.kernels.base.common cimport IN, OUT, i64
from pathoracle_cli.kernels.search.graph cimport StoredGraph
from pathoracle_cli.kernels.search.rule cimport Rule


cdef class StoredHierarchy(Rule):
    """What the rules with a hierarchy all read. One with more columns extends `bind_side`."""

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
        """`entry` is "gateway" or "hub", as the columns are called."""
        lists.first = bind_whole(columns, f"{prefix}first_{entry}")
        lists.landmark = bind_whole(columns, prefix + entry, self.landmarks)
        lists.distance = bind_numbers(columns, f"{prefix}{entry}_distance")
        lists.slot = bind_whole(columns, f"{prefix}{entry}_slot")


cdef i64 find_entry(Lists* lists, i64 owner, i64 landmark) except -2 nogil:
    """Where the owner has the landmark, or -1."""
    cdef i64 half, low = at(lists.first, owner), count = at(lists.first, owner + 1) - low
    need(lists.landmark, low, low + count)
    while count > 1:
        half = count >> 1
        low += half if raw(lists.landmark, low + half) <= landmark else 0
        count -= half
    return low if count and raw(lists.landmark, low) == landmark else -1
