"""Smaller graphs with the same distances between landmarks, in which the searches run."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pathoracle_cli.kernels.graphs import find_arcs, spread_usage
from pathoracle_cli.kernels.paper.building import (
    MOST_NEIGHBOURS,
    CoreFinder,
    Expander,
    TakenOut,
    ends_of_runs,
    extend_forest,
    search_forest,
    vertices_stood_for,
)
from pathoracle_cli.model.arrays import Ints, Reals, Usage, all_found, ints, positions_in
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.paper.parts.forests import Forest, grow_forest
from pathoracle_cli.oracles.paper.parts.model import PathTrees
from pathoracle_cli.system.work import ObjectPool

# A core pays if it has less than this share of the vertices or the edges. Without weights it must
# be much smaller, since its shortcuts take Dijkstra's algorithm, and not breadth-first search.
LARGEST_CORE = 0.8
LARGEST_UNWEIGHTED_CORE = 0.25
# A sum of many doubles is off by less than this share.
ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Core:
    """A core. This base class is the whole graph, whose vertices the methods take and return."""

    whole: Graph
    graph: Graph
    vertices: Ints
    """The vertex of the whole graph that each vertex of the core stands for."""

    @classmethod
    def all_of(cls, graph: Graph) -> Core:
        return cls(graph, graph, graph.vertices)

    def numbers_of(self, vertices: Ints) -> Ints:
        """Return the numbers that these vertices of the whole graph have in the core."""
        return all_found(self._number[vertices], "a landmark is not in the core")

    @cached_property
    def _number(self) -> Ints:
        return positions_in(self.vertices, self.whole.n)

    @property
    def stood_for(self) -> Ints:
        """The number of the whole graph's vertices that are at or near each vertex of the core."""
        return np.ones(self.graph.n, np.int32)

    def forest(self, landmarks: Ints, gateways: int) -> Forest:
        return grow_forest(self.whole, landmarks, gateways)

    def in_whole_graph(self, paths: PathTrees) -> PathTrees:
        return paths

    def narrowed_to(self, landmarks: Ints) -> Core:
        """Return a core for searches between these landmarks alone. Call this only once."""
        return find_core(self.whole, landmarks)


@dataclass(frozen=True, eq=False)
class _Smaller(Core):
    """A core whose arcs are links: arcs of the whole graph or, numbered after those, shortcuts."""

    link_of: Ints
    halves: Ints
    """The two links that each shortcut replaces."""

    def in_whole_graph(self, paths: PathTrees) -> PathTrees:
        expansion = _Expansion(self.whole, self.vertices, self.link_of, self.halves)
        return replace(paths, expansion=expansion)

    def narrowed_to(self, landmarks: Ints) -> Core:
        return self


class _Thinned(_Smaller):
    """A core with all vertices, but without the edges too heavy to be on a shortest path."""

    def forest(self, landmarks: Ints, gateways: int) -> Forest:
        return grow_forest(self.graph, landmarks, gateways)


@dataclass(frozen=True, eq=False)
class _Contracted(_Smaller):
    """A core in which shortcuts replace dead ends, chains and small junctions."""

    finder: CoreFinder
    first_steps: Ints
    """The first vertex after the tail on the path that each of the core's arcs stands for."""
    taken_out: TakenOut

    @property
    def stood_for(self) -> Ints:
        return vertices_stood_for(self.taken_out, self.whole.n)[self.vertices]

    def forest(self, landmarks: Ints, gateways: int) -> Forest:
        if not self.whole.has_strict_sums:
            Choice.FOREST_BESIDE_CORE.log()
            return super().forest(landmarks, gateways)
        Choice.FOREST_FROM_CORE.log()
        own = search_forest(self.graph, self.numbers_of(landmarks), gateways, ties_by_landmark=True)
        return Forest(landmarks, *extend_forest(self, own))

    def narrowed_to(self, landmarks: Ints) -> Core:
        _shrink(self.finder, self.whole, landmarks)
        return _left_by(self.finder, self.whole)


@dataclass(frozen=True, eq=False)
class _Expansion:
    """All that paths need of the core in which they were found."""

    whole: Graph
    vertices: Ints
    link_of: Ints
    halves: Ints

    @property
    def growth(self) -> float:
        return self.whole.n / len(self.vertices)

    def along(self, position: Ints) -> Callable[[PathTrees], PathTrees]:
        whole, halves = self.whole, self.halves
        run_ends = None
        if len(halves) and whole.has_strict_sums:
            Choice.EXPANSION_BY_RUNS.log()
            run_ends = ends_of_runs(whole, halves, position)
        elif len(halves):
            Choice.EXPANSION_BY_EDGES.log()
        expanders = ObjectPool(
            lambda: Expander(whole, halves, self.vertices, self.link_of, run_ends)
        )

        def expand(paths: PathTrees) -> PathTrees:
            with expanders.borrow() as expander:
                nodes, new_node = expander.expand(paths.nodes)
            paths.pairs["node"] = new_node[paths.pairs["node"]]
            return PathTrees(nodes, paths.pairs)

        return expand

    def usage(self, arcs: Ints, paths: Ints) -> Usage:
        usage = np.zeros(len(self.whole.head) + len(self.halves), np.float32)
        usage[self.link_of] = np.bincount(arcs, paths, len(self.link_of))
        spread_usage(self.halves, usage, flag_bits=0)
        return usage[: len(self.whole.head)]


def find_core(graph: Graph, kept: Ints) -> Core:
    """Return a core that has the vertices `kept`, or the whole graph if no core would pay."""
    if len(graph.head) > MOST_NEIGHBOURS * graph.n:
        Choice.TOO_DENSE_TO_CONTRACT.log()
        return Core.all_of(graph)
    finder = CoreFinder(graph)
    share = _shrink(finder, graph, kept)
    if 0 < share <= (LARGEST_UNWEIGHTED_CORE if graph.unit_weights else LARGEST_CORE):
        Choice.CONTRACTED_CORE.log()
        core = _left_by(finder, graph)
        steps, taken_out = finder.first_steps(core.link_of), finder.taken_out()
        return _Contracted(**vars(core), finder=finder, first_steps=steps, taken_out=taken_out)
    Choice.CONTRACTION_DOES_NOT_PAY.log()
    return Core.all_of(graph)


def thin_out(graph: Graph, from_hub: Reals) -> Core:
    """Return a core without the edges heavier than the way round by a hub, if those are many.

    `from_hub` is each vertex's distance from any one hub. In a small world most paths pass near it.
    """
    is_light = np.concatenate(
        [
            weights <= (from_hub[tails] + from_hub[heads]) * (1 + ROUNDING)
            for tails, heads, weights in graph.pieces()
        ]
    )
    if is_light.mean() > LARGEST_CORE:
        Choice.THINNING_DOES_NOT_PAY.log()
        return Core.all_of(graph)
    Choice.THINNED_CORE.log()
    arcs = ints(np.flatnonzero(is_light))
    thinned = Graph(
        ints(np.searchsorted(arcs, graph.first_out)), graph.head[arcs], graph.weight[arcs]
    )
    return _Thinned(graph, thinned, graph.vertices, arcs, np.empty((0, 2), np.int32))


def _shrink(finder: CoreFinder, graph: Graph, kept: Ints) -> float:
    """Contract the graph around the vertices `kept`, and return the share of vertices left."""
    is_kept = np.zeros(graph.n, np.uint8)
    is_kept[kept] = True
    for most in range(1, MOST_NEIGHBOURS + 1):
        share = finder.shrink(is_kept, most) / graph.n
        if most > 3 and most % 2 == 0:
            finder.drop_detours()
        # A mesh, with its few dead ends and chains, will not get small enough.
        if graph.unit_weights and most == 4 and share > 2 * LARGEST_UNWEIGHTED_CORE:
            break
    return share


def _left_by(finder: CoreFinder, whole: Graph) -> _Smaller:
    vertices, (tails, heads, weights, link_ids) = finder.core()
    new_id = positions_in(vertices, whole.n)
    tails, heads = new_id[tails], all_found(new_id[heads], "a link leaves the core")
    graph = Graph.of(len(vertices), tails, heads, weights, directed=True)
    link_of = np.empty_like(link_ids)
    arcs = all_found(find_arcs(graph, tails, heads, weights), "a link is no arc of the core")
    link_of[arcs] = link_ids
    return _Smaller(whole, graph, vertices, link_of, finder.halves())
