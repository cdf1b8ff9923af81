"""Orders of the vertices: one that keeps searches in the cache, and one along home paths."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.arrays import Ints, Reals
from pathoracle_cli.graph import Graph
from pathoracle_cli.kernels.base.adjacency import gather
from pathoracle_cli.kernels.base.home_paths import lay_home_paths

# Regions of about a block of the index, and within them of about a page of memory.
REGION_SIZES = 1 << 14, 1 << 8


def local_order(graph: Graph) -> Ints:
    """The components, largest first, each in nested regions of vertices that are close."""
    plain = graph.undirected if graph.directed else graph
    order, region = gather(plain, graph.vertices, np.zeros(graph.n, np.int32), graph.n)
    order = order[np.argsort(-np.bincount(region)[region[order]], kind="stable")]
    for size in REGION_SIZES:
        order, region = gather(plain, order, region, size)
    return order


def home_path_order(graph: Graph, traffic: Reals, arcs: Ints) -> Ints:
    """All vertices, along disjoint paths made of the busiest of the given arcs.

    The busier an edge, the more branching events it would cost to leave it out.
    """
    busiest = arcs[np.argsort(-(traffic[arcs] + traffic[graph.twin[arcs]]), kind="stable")]
    return lay_home_paths(graph.n, graph.tail[busiest], graph.head[busiest])
