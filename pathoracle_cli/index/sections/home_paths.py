"""Home paths (§3): disjoint paths that cover the vertices, made of the busiest edges.

The busier an edge, the more jumps it would cost to leave it out.
"""

from __future__ import annotations

import numpy as np

from pathoracle_cli.kernels.graphs import HomePaths
from pathoracle_cli.model.arrays import Ints
from pathoracle_cli.model.graph import Graph


def home_path_order(graph: Graph, busiest: Ints) -> Ints:
    """Return all vertices along home paths, made of the `busiest` edges first and then the rest."""
    paths = HomePaths(graph.n)
    paths.offer(busiest)
    paths.offer_all(graph)
    return paths.order()


def busy_vertices(n: int, busiest: Ints) -> Ints:
    """Return only the ends of the `busiest` edges, along home paths made of those edges."""
    paths, is_busy = HomePaths(n), np.zeros(n, bool)
    paths.offer(busiest)
    is_busy[busiest] = True
    order = paths.order()
    return order[is_busy[order]]
