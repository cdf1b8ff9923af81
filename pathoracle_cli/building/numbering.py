"""The order of the vertices during a build, which keeps searches in the cache."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.kernels.graphs import gather
from pathoracle_cli.model.arrays import Ints, ones
from pathoracle_cli.model.graph import Graph

# The sizes of the nested regions: about a block of the index, and then about a page of memory.
REGION_SIZES = 1 << 14, 1 << 8


def local_order(graph: Graph) -> Ints:
    """Order the vertices by component, largest first, and then by nested regions of close ones."""
    plain = _without_directions(graph) if graph.directed else graph
    order, region = gather(plain, graph.vertices, np.zeros(graph.n, np.int32), graph.n)
    order = order[np.argsort(-np.bincount(region)[region[order]], kind="stable")]
    for size in REGION_SIZES:
        order, region = gather(plain, order, region, size)
    return order


def _without_directions(graph: Graph) -> Graph:
    tails = np.repeat(graph.vertices, graph.degree)
    return Graph.of(graph.n, tails, graph.head, ones(len(tails)))
