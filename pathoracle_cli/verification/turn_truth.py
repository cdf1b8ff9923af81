"""The truth where turns have rules: SciPy's Dijkstra over the last few steps of a path, its past.

It shares no code with the making of copies, and takes none of its shortcuts: it looks bans up
whole, and forbids turning round at every join (a vertex with two edges, both open as exits),
whether or not a path could want to.
"""

from __future__ import annotations

from array import array
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pathoracle_cli.kernels.graphs import WalkMeter
from pathoracle_cli.model.arrays import Mask, Reals
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Network, Sequences
from pathoracle_cli.verification.main_roads import main_and_local_darts

Steps = tuple[int, ...]


class _Past(NamedTuple):
    """What is known of a path, beside the vertex at which it is. Most paths need none of it."""

    last_dart: int | None = None
    darts: Steps = ()
    vertices: Steps = ()
    """The last few vertices, as far back as they begin a ban. `darts` is the same for darts."""
    came_by_main: bool = False
    has_left_main: bool = False


_NO_PAST = _Past()


class _BanList:
    def __init__(self, bans: Sequences) -> None:
        self.whole = set(bans)
        self.beginnings = {ban[:size] for ban in self.whole for size in range(1, len(ban))}

    def recent(self, steps: Steps) -> Steps | None:
        """Return the longest suffix that begins a ban, or None if a suffix is a whole ban."""
        ends = [steps[i:] for i in range(len(steps)) if steps[i : i + 1] in self.beginnings]
        if any(end in self.whole for end in ends):
            return None
        return next((end for end in ends if end in self.beginnings), ())


class TurnTruth:
    """A `Truth` that obeys turn rules. State v < n is vertex v with no past; the rest have one."""

    no_step = "is not an edge, or is forbidden there"

    def __init__(self, network: Network) -> None:
        self._network = network
        self._is_main, self._is_local = main_and_local_darts(network)
        self._edge_bans = _BanList(network.rules.edge_bans)
        self._vertex_bans = _BanList(network.rules.vertex_bans)
        self._is_barrier = np.isin(np.arange(network.n), network.rules.barriers)
        self._is_join = self._joins() & ~self._is_barrier
        self._has_local_exit = np.isin(np.arange(network.n), network.tail[self._is_local])
        self._states: dict[tuple[int, _Past], int] = {}
        graph = self._link_states()
        self._vertex = np.array([*range(network.n), *(v for v, _ in self._states)], np.int32)
        self._matrix = csr_array((graph.weight, graph.head, graph.first_out), (graph.n, graph.n))
        self._meter = WalkMeter(graph, self._vertex)

    def distances(self, source: int) -> Reals:
        found = np.full(self._network.n, np.inf)
        np.minimum.at(found, self._vertex, dijkstra(self._matrix, indices=[source])[0])
        return found

    def steps(self, path: list[int]) -> Reals:
        """Return how much each step adds to the shortest legal walk along these vertices."""
        return np.diff(self._meter.lengths(np.array(path, np.int32)))

    def _joins(self) -> Mask:
        """Return which vertices are joins, at which turning round is forbidden."""
        network = self._network
        if network.rules.turns_round_anywhere:
            return np.zeros(network.n, bool)
        is_open = network.is_open
        is_on_an_edge = is_open | is_open[np.arange(len(is_open)) ^ 1]
        leaving = np.bincount(network.tail[is_open], minlength=network.n)
        only_arriving = np.bincount(network.tail[is_on_an_edge & ~is_open], minlength=network.n)
        is_join: Mask = (leaving == 2) & (only_arriving == 0)
        return is_join

    def _link_states(self) -> Graph:
        network, waiting = self._network, list[tuple[int, _Past]]()

        def state_of(v: int, past: _Past) -> int:
            if past != _NO_PAST and (v, past) not in self._states:
                self._states[v, past] = network.n + len(self._states)
                waiting.append((v, past))
            return self._states.get((v, past), v)

        is_plain = self._plain_darts()
        waiting += [(v, _NO_PAST) for v in np.unique(network.tail[~is_plain]).tolist()]
        arcs = array("i")
        while waiting:
            v, past = waiting.pop()
            for dart in network.exits[v]:
                if (later := self._after(past, dart)) is not None:
                    arcs.extend((state_of(v, past), state_of(int(network.head[dart]), later), dart))
        plain = np.flatnonzero(is_plain & network.is_open)
        plain_arcs = np.column_stack((network.tail[plain], network.head[plain], plain))
        tails, heads, darts = np.concatenate(
            (plain_arcs, np.array(arcs, np.int32).reshape(-1, 3))
        ).T
        count = network.n + len(self._states)
        return Graph.of(count, tails, heads, network.weight[darts], directed=True)

    def _plain_darts(self) -> Mask:
        """Return the darts after which a path that had no past still has none."""
        network = self._network
        leaves_a_past = (self._is_barrier | self._is_join | self._has_local_exit)[network.head]
        leaves_a_past[[ban[0] for ban in self._edge_bans.whole]] = True
        is_plain: Mask = ~leaves_a_past & ~np.isin(
            network.tail, [ban[0] for ban in self._vertex_bans.whole]
        )
        return is_plain

    def _after(self, past: _Past, dart: int) -> _Past | None:
        """Return a path's past after it takes the dart, or None if the dart is forbidden."""
        u, v = int(self._network.tail[dart]), int(self._network.head[dart])
        if past.last_dart is not None:
            turns_round = dart == past.last_dart ^ 1
            if (self._is_join[u] and turns_round) or (self._is_barrier[u] and not turns_round):
                return None
        is_main, is_local = bool(self._is_main[dart]), bool(self._is_local[dart])
        darts = self._edge_bans.recent((*past.darts, dart))
        vertices = self._vertex_bans.recent((*(past.vertices or (u,)), v))
        if darts is None or vertices is None or (is_main and past.has_left_main):
            return None
        return _Past(
            last_dart=dart if self._is_barrier[v] or self._is_join[v] else None,
            darts=darts,
            # The current vertex alone is not recorded, since the state has it.
            vertices=vertices if len(vertices) > 1 else (),
            came_by_main=is_main and bool(self._has_local_exit[v]),
            has_left_main=is_local and (past.came_by_main or past.has_left_main),
        )
