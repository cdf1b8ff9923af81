"""Binds the columns of the exact oracle to the structures that its queries read."""

cimport cython

from pathoracle_cli.kernels.base.columns cimport at, bind_numbers, bind_whole, need, raw
from pathoracle_cli.kernels.base.common cimport IN, OUT, i64
from pathoracle_cli.kernels.search.graph cimport StoredGraph


@cython.final
cdef class StoredHierarchy:
    """Read-only, and shared by all threads."""

    def __init__(self, StoredGraph graph, facts, columns):
        about, rule = facts.hierarchy, facts.query.rule
        self.graph, self.facts, self.n, self.landmarks = graph, facts, graph.n, about.landmarks
        self.no_path, self.has_loops = about.no_path, about.has_loops
        self.vertex = bind_whole(columns, "landmarks.vertex", self.n)
        self.first_step = bind_whole(columns, "ways.first_step")
        self.step = bind_whole(columns, "ways.step")
        self.jump = bind_whole(columns, "ways.turn", self.n)
        self.jumps = self.jump.length // 2
        bind_side(self, &self.sides[OUT], columns, "out.", rule)
        if about.symmetric:
            self.sides[IN] = self.sides[OUT]
        else:
            bind_side(self, &self.sides[IN], columns, "in.", rule)
            self.sides[IN].first_link = self.sides[OUT].arcs.head.length
        if rule == "table":
            self.table = bind_numbers(columns, "table.distance")
            self.table_slot = bind_whole(columns, "table.slot")


cdef bind_side(StoredHierarchy tables, Side* side, columns, str name, str rule):
    side.arcs.first = bind_whole(columns, name + "first_arc")
    side.arcs.head = bind_whole(columns, name + "head", tables.n + tables.landmarks)
    side.arcs.weight = bind_numbers(columns, name + "weight")
    tables.heaviest = max(tables.heaviest, columns[name + "weight"].maximum)
    if rule != "core-search":
        entry = "gateway" if rule == "table" else "hub"
        side.lists.first = bind_whole(columns, f"{name}first_{entry}")
        side.lists.landmark = bind_whole(columns, name + entry, tables.landmarks)
        side.lists.distance = bind_numbers(columns, f"{name}{entry}_distance")
        side.lists.slot = bind_whole(columns, f"{name}{entry}_slot")
    if rule == "table":
        side.region_set = bind_whole(columns, name + "cell_set")
        side.regions = bind_whole(columns, name + "cells")


cdef i64 find_entry(Lists* lists, i64 owner, i64 landmark) except -2 nogil:
    """Where the owner has the landmark, or -1."""
    cdef i64 half, low = at(lists.first, owner), count = at(lists.first, owner + 1) - low
    need(lists.landmark, low, low + count)
    while count > 1:
        half = count >> 1
        low += half if raw(lists.landmark, low + half) <= landmark else 0
        count -= half
    return low if count and raw(lists.landmark, low) == landmark else -1
