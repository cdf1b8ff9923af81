"""Λ_h on a (1+ε, β)-spanner of an unweighted graph (Elkin and Pettie, §6.5).

The spanner is built by superclustering and interconnection. docs/oracles.md proves its constants.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import OptionError
from pathoracle_cli.kernels.graphs import find_arcs
from pathoracle_cli.model.arrays import Ints, Mask, all_found, ints, ones
from pathoracle_cli.model.facts import Guarantee
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.multilevel import build_on_spanner
from pathoracle_cli.oracles.paper.parts.forests import grow_forest
from pathoracle_cli.oracles.paper.parts.model import PaperOracle, PathTrees
from pathoracle_cli.oracles.paper.parts.paths import Searches, SearchLimits
from pathoracle_cli.oracles.paper.parts.sampling import draw
from pathoracle_cli.system.messages import option

# The largest k with two phases, and so with β = 4. The paper takes ε = 1.
DEFAULT_K = 3
DEFAULT_EPSILON = 1.0


def build(job: Job) -> PaperOracle:
    if job.weighted:
        raise OptionError(
            f"{option('oracle', 'alpha-beta')} needs an unweighted graph, and this one has "
            f"weights. Pass {option('unweighted', True)} to count edges, or choose "
            f"{option('oracle', 'spanner')}."
        )
    k, epsilon = job.options.k or DEFAULT_K, job.options.epsilon or DEFAULT_EPSILON
    spanner, stretch = find_spanner(job, k, epsilon)
    oracle = build_on_spanner(job, spanner, stretch)
    own = {"k": k, "epsilon": epsilon, "alpha": stretch.multiplicative, "beta": stretch.additive}
    return replace(oracle, parameters={**own, **oracle.parameters})


def plan_phases(k: int, epsilon: float) -> tuple[list[float], Guarantee]:
    """Return δ_0 to δ_ℓ, which are how far each phase looks, and the (α, β) that they give."""
    last = k.bit_length() - 1
    radius, additive, alpha, distances = 0.0, 0.0, 1.0, [1.0]
    for _ in range(last):
        below, radius = radius, radius + distances[-1]
        additive = 2 * additive + 8 * below + 4 * radius
        segment = math.ceil(last * additive / epsilon)
        alpha += additive / segment
        distances.append(segment + 2 * radius)
    return distances, Guarantee(alpha, additive)


def find_spanner(job: Job, k: int, epsilon: float) -> tuple[Graph, Guarantee]:
    graph, (distances, stretch) = job.graph, plan_phases(k, epsilon)
    kept, centres = np.zeros(len(graph.head), bool), graph.vertices
    for i, distance in enumerate(distances):
        chance = graph.n ** (-(2**i) / k) if i + 1 < len(distances) else 0
        sampled = centres[draw(np.full(len(centres), chance), job.random)]
        forest = grow_forest(graph, sampled)
        joins = forest.radius[centres] <= distance
        _keep_paths_to_roots(graph, forest.parent[:, 0], centres[joins], kept)
        # A centre with no sampled one nearby has few centres nearby, and can afford them all.
        phase = f"Finding the spanner, phase {i + 1} of {len(distances)}"
        roots = ints(np.flatnonzero(~joins))
        radii = np.full(len(roots), distance + 0.5)
        for arcs in Searches(graph, centres, job.work, phase).near(
            roots, radii, SearchLimits(), _arcs
        ):
            kept[arcs] = True
        centres = sampled
    return graph.subgraph(kept), stretch


def _arcs(paths: PathTrees) -> Ints:
    arcs: Ints = paths.nodes["arc"]
    return arcs[arcs >= 0]


def _keep_paths_to_roots(graph: Graph, parent: Ints, walkers: Ints, kept: Mask) -> None:
    passed = np.zeros(graph.n, bool)
    while len(walkers):
        walkers = walkers[(parent[walkers] >= 0) & ~passed[walkers]]
        passed[walkers] = True
        walkers = np.unique(parent[walkers])
    tails = ints(np.flatnonzero(passed))
    arcs = find_arcs(graph, tails, parent[tails], ones(len(tails)))
    kept[all_found(arcs, "a step towards a centre is no edge")] = True
