"""Thorup and Zwick's oracle, on a graph or on the landmarks' metric.

A_0 is all vertices, and A_i a sample of A_(i-1). The cluster of a vertex w in A_i but not in
A_(i+1) has the vertices that are closer to w than to A_(i+1). Their bunches hold w.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.model.arrays import Ints, Mask, Reals, ints
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.forests import grow_forest
from pathoracle_cli.oracles.paper.parts.model import Clusters, PathTrees
from pathoracle_cli.oracles.paper.parts.paths import Searches, SearchLimits
from pathoracle_cli.oracles.paper.parts.sampling import draw


@dataclass(frozen=True, eq=False)
class _Trees:
    """Some clusters of one level, with the fields of `Clusters`."""

    roots: Ints
    size: Ints
    member: Ints
    distance: Reals
    towards_root: NDArray[np.uint32]


def expected_entries(graph: Graph, k: int) -> float:
    """Return the bunches' expected size: n^(1/k) from each level, but at most the component."""
    sizes = graph.component_sizes.astype(float)
    return float((sizes * np.minimum(sizes, k * graph.n ** (1 / k))).sum())


def build_clusters(job: Job, graph: Graph, k: int) -> tuple[Clusters, Ints]:
    """Return the clusters and the pivots: each vertex's nearest in A_0 to A_(k-1), or n if none."""
    samples = [graph.vertices]
    for _ in range(k - 1):
        chance = np.full(len(samples[-1]), graph.n ** (-1 / k))
        samples.append(samples[-1][draw(chance, job.random)])

    used_arcs = np.zeros(len(graph.head), bool)
    trees: list[_Trees] = []

    def digest(paths: PathTrees) -> _Trees:
        used_arcs[paths.nodes["arc"][paths.nodes["arc"] >= 0]] = True
        return _sort_trees(paths)

    pivots = np.empty((graph.n, k), np.int32)
    above, limit, pivot = samples[0][:0], np.full(graph.n, np.inf), np.full(graph.n, graph.n)
    for i in reversed(range(k)):
        roots = np.setdiff1d(samples[i], above)
        phase = f"Growing clusters, level {k - i} of {k}"
        searches = Searches(graph, graph.vertices, job.work, phase, limit=limit)
        trees += searches.near(roots, np.full(len(roots), np.inf), SearchLimits(), digest)
        nearest = grow_forest(graph, samples[i])
        # On a tie the pivot above stays, so that a vertex is in the cluster of each pivot.
        closer = nearest.radius < limit
        pivot[closer] = samples[i][nearest.landmark[closer, 0]]
        above, limit, pivots[:, i] = samples[i], nearest.radius, pivot
    return _merge(graph.n, trees, used_arcs), pivots


def _sort_trees(paths: PathTrees) -> _Trees:
    vertex, parent = paths.nodes["vertex"], paths.nodes["parent"]
    is_root = parent < 0
    tree = np.cumsum(is_root) - 1
    order = np.argsort(tree << 32 | vertex)
    position = np.empty(len(order), np.int64)
    position[order] = np.arange(len(order))
    step = np.where(is_root, 0, position[parent] - position)[order]
    distance = np.zeros(len(order))
    distance[paths.pairs["node"]] = paths.pairs["distance"]
    zigzag = (step << 1 ^ step >> 63).astype(np.uint32)
    return _Trees(vertex[is_root], ints(np.bincount(tree)), vertex[order], distance[order], zigzag)


def _merge(n: int, trees: list[_Trees], used_arcs: Mask) -> Clusters:
    """Put the clusters in the order of their roots, letting go of each part as it is copied."""
    size = np.zeros(n, np.int64)
    for part in trees:
        size[part.roots] = part.size
    first, total = np.cumsum(size) - size, int(size.sum())
    merged = Clusters(
        size, np.empty(total, np.int32), np.empty(total), np.empty(total, np.uint32), used_arcs
    )
    while trees:
        part = trees.pop()
        shift = first[part.roots] - (np.cumsum(part.size) - part.size)
        position = np.repeat(shift, part.size) + np.arange(len(part.member))
        merged.member[position], merged.distance[position] = part.member, part.distance
        merged.towards_root[position] = part.towards_root
    return merged
