"""Binds the columns of the paper's oracles to the structures that their queries read."""

from libc.math cimport INFINITY
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.columns cimport at, bind_numbers, bind_whole, fail
from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.paper.gateways cimport rank_bits_for
from pathoracle_cli.kernels.search.graph cimport StoredGraph
from pathoracle_cli.kernels.search.rule cimport Rule


cdef class Levels(Rule):
    """What all rules of the paper's oracles read."""

    reads_levels = True

    def __init__(self, StoredGraph graph, facts, columns):
        super().__init__(graph, facts, columns)
        self.height = len(facts.levels)
        self.levels = <StoredLevel*>resize(NULL, self.height * sizeof(StoredLevel))
        self.top = &self.levels[self.height - 1]
        for i, about in enumerate(facts.levels):
            bind_level(&self.levels[i], about, columns, f"level{i + 1}.")
            if about.landmarks > graph.n:
                fail(self.levels[i].pairs.first, b"has more landmarks than there are vertices")

    def __dealloc__(self):
        free(self.levels)


cdef bind_level(StoredLevel* level, about, columns, str name):
    level.landmarks, level.pivots = about.landmarks, about.pivots
    level.has_forest, level.forest.width = about.gateways > 0, max(about.gateways, 1)
    level.forest.rank_bits = rank_bits_for(about.gateways)
    if level.has_forest:
        level.forest.vertex = bind_whole(columns, name + "vertex")
        level.forest.gateway = bind_whole(columns, name + "gateway")
        level.forest.distance = bind_numbers(columns, name + "gateway_distance")
        level.forest.hop = bind_whole(columns, name + "gateway_hop")
    if level.pivots:
        level.pivot = bind_whole(columns, name + "pivot")
    level.pairs.complete = about.complete
    level.pairs.first = bind_whole(columns, name + "first_pair")
    level.pairs.end = bind_whole(columns, name + "pair_end")
    level.pairs.distance = bind_numbers(columns, name + "pair_distance")
    if name + "pair_next" in columns:
        level.form, level.towards_root = WHOLE_TREES, bind_whole(columns, name + "pair_next")
        return
    level.events.of_pair = bind_whole(columns, name + "pair_event")
    level.events.jump = bind_whole(columns, name + "event_turn")
    level.events.next = bind_whole(columns, name + "event_next")
    level.events.positions = bind_whole(columns, name + "turn")
    level.form = LISTED_HOMES if name + "home" in columns else NUMBERED_HOMES
    if level.form == LISTED_HOMES:
        level.homes.vertex = bind_whole(columns, name + "home")
        level.homes.of_landmark = bind_whole(columns, name + "home_place")


cdef double connect(StoredLevel* level, i64 a, i64 b, i64* via) except -1 nogil:
    """The length of the level's path from a to b, or infinity. `via` is b if it is direct.

    Otherwise it is a pivot, found by Thorup and Zwick's query: try each end's in turn.
    """
    cdef double length = pair_distance(&level.pairs, a, b, INFINITY)
    cdef i64 i
    via[0] = b
    for i in range(1, level.pivots):
        if length < INFINITY:
            break
        a, b = b, a
        via[0] = at(level.pivot, a * level.pivots + i)
        if via[0] >= level.landmarks:
            break
        length = pair_distance(&level.pairs, via[0], b, INFINITY)
        if length < INFINITY:
            length += pair_distance(&level.pairs, via[0], a, INFINITY)
    return length
