"""What some random shortest-path trees tell: which vertices are busy, and how long paths are."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.kernels.paper.building import subtree_sizes
from pathoracle_cli.model.arrays import Ints, Mask, Reals, ints
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.cores import Core, find_core, thin_out
from pathoracle_cli.oracles.paper.parts.forests import grow_forest

# A graph whose shortest paths average fewer hops than this is a small world.
SMALL_WORLD_HOPS = 10
# A graph lies in a plane or in space if even paths from its largest hub average this many hops.
MANY_HOPS = 16
# Of such a graph, contraction leaves under a tenth if it is roads, and over this share if a mesh.
MESH_CORE = 0.2


@dataclass(frozen=True, eq=False, kw_only=True)
class Scores:
    core: Core
    """The core in which the trees were grown. In a small world it has all vertices."""
    score: Reals
    """How busy each vertex of the core is."""
    is_small_world: bool
    is_mesh: bool


def draw_roots(job: Job, served: Mask) -> list[Ints]:
    """Draw the roots of each scoring tree: one in each component that is `served`."""
    sizes = job.graph.component_sizes
    first_vertex = (np.cumsum(sizes) - sizes)[served]
    trees = range(job.constants.scoring_trees)
    return [ints(first_vertex + job.random.integers(sizes[served])) for _ in trees]


def survey(job: Job, roots: list[Ints], kept: Ints) -> Scores:
    """Score each vertex by its subtrees. The core will have the vertices `kept`."""
    graph = job.graph
    job.work.report("Contracting the graph")
    core, has_long_paths = _core_for(graph, np.concatenate([kept, *roots]))
    stood_for = core.stood_for

    def subtrees(own: Ints) -> Ints:
        """Return how many vertices lie below each vertex of the core."""
        return subtree_sizes(grow_forest(core.graph, core.numbers_of(own)).parent[:, 0], stood_for)

    component_size = ints(graph.component_sizes)[graph.component[core.vertices]]
    score, hops = np.zeros(core.graph.n), 0
    for below in job.work.map("Scoring vertices", subtrees, roots):
        # Near the root everything is below a vertex, and that says nothing about it.
        score += np.minimum(below, component_size - below)
        hops += int(below.sum(dtype=np.int64))
    return Scores(
        core=core,
        score=score,
        is_small_world=not has_long_paths and hops < SMALL_WORLD_HOPS * len(roots) * graph.n,
        is_mesh=has_long_paths and core.graph.n > MESH_CORE * graph.n,
    )


def _core_for(graph: Graph, kept: Ints) -> tuple[Core, bool]:
    """Return the kind of core that suits the graph, and whether its paths have many hops."""
    largest = graph.component_sizes[0]
    tree = grow_forest(graph, np.array([graph.degree[:largest].argmax()], np.int32))
    hops = subtree_sizes(tree.parent[:largest, 0], np.ones(largest, np.int32)).mean()
    if hops >= MANY_HOPS:
        return find_core(graph, kept), True
    return Core.all_of(graph) if graph.unit_weights else thin_out(graph, tree.radius), False
