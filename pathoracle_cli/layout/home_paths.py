"""Home paths (§3): disjoint paths that cover the vertices, made of the busiest edges.

The busier an edge, the more jumps it would cost to leave it out.
"""

from __future__ import annotations

import numpy as np

from pathoracle_cli.arrays import PIECE, Ints, Usage, ints
from pathoracle_cli.graph import Graph
from pathoracle_cli.kernels.base.adjacency import find_arcs
from pathoracle_cli.kernels.base.home_paths import HomePaths
from pathoracle_cli.work import slices


def busiest_edges(graph: Graph, usage: Usage) -> tuple[Ints, Ints]:
    """The ends of those that are used, the busiest first. `usage` is spoilt."""
    if not graph.directed:
        _move_to_the_first_arcs(graph, usage)
    arcs = ints(np.flatnonzero(usage > 0))
    # The bits of floats have their order. Sorting them is far faster than finding that order.
    keys = (~usage[arcs].view(np.uint32)).astype(np.uint64) << np.uint64(32)
    keys |= np.arange(len(arcs), dtype=np.uint32)
    keys.sort()
    order = keys.astype(np.int32)
    return graph.tails_of(arcs)[order], graph.head[arcs[order]]


def _move_to_the_first_arcs(graph: Graph, usage: Usage) -> None:
    """An edge's first arc, which leaves its lower end, gets the usage of both."""
    for part in slices(len(usage), PIECE):
        arcs = part.start + np.flatnonzero(usage[part] > 0)
        tails = graph.tails_of(arcs)
        is_second = graph.head[arcs] < tails
        arcs, tails = arcs[is_second], tails[is_second]
        usage[find_arcs(graph, graph.head[arcs], tails, graph.weight[arcs])] += usage[arcs]
        usage[arcs] = 0


def home_path_order(graph: Graph, busiest: tuple[Ints, Ints]) -> Ints:
    """All vertices, along paths of those edges and then of any others of the graph."""
    paths = HomePaths(graph.n)
    paths.offer(*busiest)
    paths.offer_all(graph)
    return paths.order()


def busy_vertices(n: int, busiest: tuple[Ints, Ints]) -> Ints:
    """The ends of those edges, along paths of them."""
    paths, is_busy = HomePaths(n), np.zeros(n, bool)
    paths.offer(*busiest)
    is_busy[busiest[0]] = is_busy[busiest[1]] = True
    order = paths.order()
    return order[is_busy[order]]
