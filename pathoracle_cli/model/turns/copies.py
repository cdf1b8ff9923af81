"""Gives a vertex a copy for each thing that a path may have to remember there.

Nearly all junctions have no rule, and stay one vertex. A copy has the darts of its original, less
those that are forbidden to a path with that memory, and each leads to the copy with what is then
to be remembered. The original remembers nothing, so a path that starts there may leave it any way.
"""

from __future__ import annotations

from array import array
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from pathoracle_cli.errors import broken_invariant
from pathoracle_cli.kernels.graphs import first_lightest
from pathoracle_cli.model.arrays import Ints, Reals, ints, keys_of
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.turns.implied_bans import bans_at_barriers, bans_on_turning_round
from pathoracle_cli.model.turns.local_roads import classify_roads
from pathoracle_cli.model.turns.matcher import FRESH, BanMatcher
from pathoracle_cli.system.limits import require_graph_size
from pathoracle_cli.system.work import Work

# Progress is shown, and the size is checked, each time the copies gain this many arcs.
ARCS_PER_REPORT = 1 << 16


@dataclass(frozen=True, eq=False, kw_only=True)
class RoutingGraph:
    """A graph of the network's vertices and then their copies. It still has loops and parallels."""

    original: Ints
    """For each vertex, the one of which it is a copy, or else itself."""
    tails: Ints
    heads: Ints
    weights: Reals
    darts: Ints
    directed: bool

    @cached_property
    def graph(self) -> Graph:
        return Graph.of(len(self.original), self.tails, self.heads, self.weights, self.directed)

    def darts_between(self, tails: Ints, heads: Ints) -> Ints:
        """Return the dart that each of these arcs of `graph` stands for."""
        keys = keys_of(self.tails, self.heads)
        return ints(first_lightest(keys, self.weights, self.darts, keys_of(tails, heads)))


class _Stage(Enum):
    """How far a route has got between local and main roads."""

    FREE = auto()
    ON_MAIN = auto()
    ARRIVING = auto()


class _Memory(NamedTuple):
    """What a path has to remember: the states of the two ban matchers, and its stage."""

    darts: int = FRESH
    vertices: int = FRESH
    stage: _Stage = _Stage.FREE


_NOTHING = _Memory()


def routing_graph_of(network: Network, work: Work) -> RoutingGraph:
    return _Copier(network).copy_all(work)


class _Copier:
    def __init__(self, network: Network) -> None:
        self.network, rules = network, network.rules
        self._by_darts = BanMatcher(
            chain(rules.edge_bans, bans_at_barriers(network), bans_on_turning_round(network))
        )
        # These bans hold for all parallel edges alike, so a step is known by its two ends.
        self._ends = keys_of(network.tail, network.head)
        self._by_vertices = BanMatcher(
            [u << 32 | v for u, v in pairwise(ban)] for ban in rules.vertex_bans
        )
        self._roads = roads = classify_roads(network)
        # Only where a local road leaves does it matter that a route has come by a main one.
        self._is_main_before_local = roads.is_main & np.isin(
            network.head, network.tail[roads.is_local]
        )
        self._copies: list[tuple[int, _Memory]] = []
        self._number: dict[tuple[int, _Memory], int] = {}

    def copy_all(self, work: Work) -> RoutingGraph:
        network, darts = self.network, self.network.open_darts
        heads = network.head.copy()
        for dart in self._darts_to_remember().tolist():
            if (head := self._arrival(_NOTHING, dart)) is None:
                raise broken_invariant("a ban forbids a single edge")
            heads[dart] = head
        tails_of_copies, heads_of_copies, darts_of_copies = self._arcs_of_copies(work)
        all_darts = np.concatenate((darts, darts_of_copies))
        copied = np.array([v for v, _ in self._copies], np.int32)
        return RoutingGraph(
            original=np.concatenate((np.arange(network.n, dtype=np.int32), copied)),
            tails=np.concatenate((network.tail[darts], tails_of_copies)),
            heads=np.concatenate((heads[darts], heads_of_copies)),
            weights=network.weight[all_darts],
            darts=all_darts,
            directed=network.directed,
        )

    def _darts_to_remember(self) -> Ints:
        """Return the open darts that may lead from an original to a copy. No other dart does."""
        matters = self._is_main_before_local | np.isin(self._ends, self._by_vertices.first_steps)
        matters[self._by_darts.first_steps] = True
        return ints(np.flatnonzero(matters & self.network.is_open))

    def _arcs_of_copies(self, work: Work) -> Ints:
        """Return the tails, heads and darts of the copies' arcs. More copies appear meanwhile."""
        arcs, reported = array("i"), 0
        for tail, (v, memory) in enumerate(self._copies, self.network.n):
            for dart in self.network.exits[v]:
                if (head := self._arrival(memory, dart)) is not None:
                    arcs.extend((tail, head, dart))
            if len(arcs) // 3 > reported + ARCS_PER_REPORT:
                reported = len(arcs) // 3
                require_graph_size("with its banned turns, the graph", tail, reported)
                work.report("Banning turns", reported)
        return np.array(arcs, np.int32).reshape(-1, 3).T

    def _arrival(self, memory: _Memory, dart: int) -> int | None:
        """Return the vertex or copy to which the dart leads, or None if it is forbidden."""
        darts = self._by_darts.follow(memory.darts, dart)
        vertices = self._by_vertices.follow(memory.vertices, int(self._ends[dart]))
        stage = self._next_stage(memory.stage, dart)
        if darts is None or vertices is None or stage is None:
            return None
        v, memory = int(self.network.head[dart]), _Memory(darts, vertices, stage)
        if memory == _NOTHING:
            return v
        if (v, memory) not in self._number:
            self._number[v, memory] = self.network.n + len(self._copies)
            self._copies.append((v, memory))
        return self._number[v, memory]

    def _next_stage(self, stage: _Stage, dart: int) -> _Stage | None:
        if self._roads.is_local[dart]:
            return _Stage.FREE if stage is _Stage.FREE else _Stage.ARRIVING
        if self._roads.is_main[dart] and stage is _Stage.ARRIVING:
            return None
        return _Stage.ON_MAIN if self._is_main_before_local[dart] else _Stage.FREE
