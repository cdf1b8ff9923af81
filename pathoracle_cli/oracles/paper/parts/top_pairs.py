"""The top level's table: a shortest path between each two landmarks of a component."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pathoracle_cli.arrays import Ints, Longs, ints, inverse
from pathoracle_cli.graph import Graph
from pathoracle_cli.kernels.base.adjacency import find_arcs
from pathoracle_cli.kernels.paper.building.core import MOST_NEIGHBOURS, CoreFinder, Expander
from pathoracle_cli.limits import require_memory
from pathoracle_cli.oracles.paper.parts.model import PathTrees
from pathoracle_cli.oracles.paper.parts.paths import Searches
from pathoracle_cli.work import Spares, Work

# A pair's records and its share of the trees, at the peak of a build.
BYTES_PER_PAIR = 200
# A core pays if it has less than this share of the vertices. Without weights it must be much
# smaller, since its shortcuts take Dijkstra's algorithm, and the graph only breadth-first search.
LARGEST_CORE = 0.8
LARGEST_UNWEIGHTED_CORE = 0.25


@dataclass(frozen=True, eq=False)
class _Core:
    """A smaller graph with the same distances between the landmarks."""

    graph: Graph
    landmarks: Ints
    expanders: Spares[Expander]

    def expand(self, paths: PathTrees) -> PathTrees:
        """The same paths in the whole graph."""
        with self.expanders.borrow() as expander:
            nodes, new_node = expander.expand(paths.nodes)
        paths.pairs["node"] = new_node[paths.pairs["node"]]
        return PathTrees(nodes, paths.pairs)


def _find_core(graph: Graph, landmarks: Ints) -> _Core | None:
    is_landmark = np.zeros(graph.n, np.uint8)
    is_landmark[landmarks] = True
    finder = CoreFinder(graph)
    for most in range(1, MOST_NEIGHBOURS + 1):
        left = finder.shrink(is_landmark, most) / graph.n
        # A mesh, with its few dead ends and chains, will not get there.
        if graph.unit_weights and most == 4 and left > 2 * LARGEST_UNWEIGHTED_CORE:
            return None
    if not 0 < left <= (LARGEST_UNWEIGHTED_CORE if graph.unit_weights else LARGEST_CORE):
        return None
    vertices, (tails, heads, weights, link_ids) = finder.core()
    new_id = inverse(vertices, graph.n)
    core = Graph.of(len(vertices), new_id[tails], new_id[heads], weights, directed=True)
    link_of = np.empty_like(link_ids)
    link_of[find_arcs(core, new_id[tails], new_id[heads], weights)] = link_ids
    return _Core(core, new_id[landmarks], Spares(lambda: Expander(finder, vertices, link_of)))


def all_pairs(graph: Graph, landmarks: Ints, work: Work, consistent: bool) -> PathTrees:
    """P_h of §6.1: each landmark with every earlier one of its component."""
    component, roots = graph.component[landmarks], np.arange(len(landmarks))
    first_end = np.searchsorted(component, component)
    work.report("Contracting the graph")
    # A shortcut settles ties differently.
    core = None if consistent else _find_core(graph, landmarks)
    searched, among = (core.graph, core.landmarks) if core else (graph, landmarks)
    searches = Searches(
        searched, among, work, "Joining the top landmarks", ends=among[:0], consistent=consistent
    )
    paths = searches.listed(ints(roots), first_end, roots, ints(roots))
    return replace(paths, expand=core.expand, expansion=graph.n / searched.n) if core else paths


def require_table_fits(landmarks_per_component: Longs) -> None:
    require_memory(
        BYTES_PER_PAIR * float((landmarks_per_component.astype(float) ** 2).sum()) / 2,
        f"all pairs of {landmarks_per_component.sum():,} top landmarks",
        "Choose fewer with --landmarks.",
    )
