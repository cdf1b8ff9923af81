"""The independent truth: SciPy's searches, and the pairs to try against them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, dijkstra

from pathoracle_cli.model.arrays import Ints, Reals, ints, ranges
from pathoracle_cli.model.graph import Graph

# One search gives the truth for this many uniform pairs. More would make them less independent.
TARGETS_PER_SOURCE = 20
# The memory for a search's own arrays, and for ranking what it has found.
BYTES_PER_VERTEX = 100


class Truth:
    """The true distances in a graph whose vertices are in the index's order."""

    no_step = "is not an edge"

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    @cached_property
    def _matrix(self) -> csr_array:
        graph = self._graph
        arrays = np.ascontiguousarray(graph.weight), graph.head, graph.first_out
        return csr_array(arrays, (graph.n, graph.n))

    def distances(self, source: int) -> Reals:
        if self._graph.unit_weights:
            return _depths(*breadth_first_order(self._matrix, source))
        found: Reals = dijkstra(self._matrix, indices=[source])[0]
        return found

    def steps(self, path: list[int]) -> Reals:
        """Return the weight of each step of a path, or NaN where the step is not an edge."""
        graph, vertices = self._graph, np.array(path)
        first, arcs = ranges(graph.first_out, vertices[:-1])
        found = np.flatnonzero(graph.head[arcs] == vertices[1:].repeat(first[1:] - first[:-1]))
        weights = np.full(len(path) - 1, np.nan)
        weights[first.searchsorted(found, "right") - 1] = graph.weight[arcs[found]]
        return weights


def bytes_for_a_search(graph: Graph) -> int:
    """Return the memory for a search. SciPy needs a double for each arc, even without weights."""
    return BYTES_PER_VERTEX * graph.n + 8 * len(graph.head) * graph.unit_weights


def _depths(reached: Ints, parent: Ints) -> Reals:
    """Return the depths in a breadth-first tree. Each round doubles the steps to an ancestor."""
    root, has_parent = reached[0], parent >= 0
    ancestor, depth = np.where(has_parent, parent, root), has_parent.astype(np.int32)
    while ancestor[reached[-1]] != root:
        depth += depth[ancestor]
        ancestor = ancestor[ancestor]
    distances = np.where(has_parent, depth, np.inf)
    distances[root] = 0
    return distances


@dataclass(frozen=True, eq=False)
class Probe:
    """A source, with given targets or with a number of targets to draw."""

    source: int
    targets: Ints | int
    by_rank: bool
    among: Ints | None = None
    """The vertices to draw from, if not those that the source reaches."""


def sampled_probes(graph: Graph, samples: int, random: np.random.Generator) -> list[Probe]:
    sources = np.flatnonzero(graph.degree) if graph.edge_count else graph.vertices
    count = min(samples, max(math.ceil(samples / TARGETS_PER_SOURCE), TARGETS_PER_SOURCE))
    shares = np.diff(np.arange(count + 1) * samples // count)
    if not graph.directed:
        drawn = random.choice(sources, count)
        return [Probe(int(u), int(share), True) for u, share in zip(drawn, shares, strict=True)]
    # Pairs of the largest strong component have long paths. Most others may have none.
    strong = graph.strong_component
    largest = ints(np.flatnonzero(strong == np.bincount(strong).argmax()))
    pools = [largest, graph.vertices] if len(largest) > 1 else [ints(sources), graph.vertices]
    return [
        Probe(int(random.choice(pools[i % 2])), int(share), True, pools[i % 2])
        for i, share in enumerate(shares)
    ]


def listed_probes(sources: Ints, targets: Ints) -> list[Probe]:
    order = np.argsort(sources, kind="stable")
    distinct, first = np.unique(sources[order], return_index=True)
    groups = np.split(targets[order], first[1:])
    return [Probe(int(u), group, False) for u, group in zip(distinct, groups, strict=False)]


def draw_targets(probe: Probe, distances: Reals, random: np.random.Generator) -> Ints:
    """Return the probe's targets. Drawn ones include one that is unreachable, if there is any."""
    if not isinstance(probe.targets, int):
        return probe.targets
    reached = np.flatnonzero(distances < np.inf)
    others = reached[reached != probe.source] if len(reached) > 1 else reached
    others = others if probe.among is None else probe.among
    cut_off = np.flatnonzero(distances == np.inf)
    extra = random.choice(cut_off, 1) if len(cut_off) else cut_off
    return ints(np.concatenate((random.choice(others, probe.targets), extra)))


def blind_targets(probe: Probe, n: int, random: np.random.Generator) -> Ints:
    """Return the probe's targets, for when no search has told what the source reaches."""
    if not isinstance(probe.targets, int):
        return probe.targets
    return ints(random.choice(n if probe.among is None else probe.among, probe.targets))


def rank_targets(distances: Reals, random: np.random.Generator) -> dict[int, int]:
    """Return the 2nd, 4th, 8th... vertex that Dijkstra's algorithm settles after the source."""
    reached = random.permutation(np.flatnonzero(distances < np.inf))
    settled = reached[np.argsort(distances[reached], kind="stable")]
    return {2**i: int(settled[2**i]) for i in range(1, (len(settled) - 1).bit_length())}
