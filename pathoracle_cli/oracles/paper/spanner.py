"""Λ_h on a (2k−1)-spanner (Elkin and Pettie, §6.5).

With k = ⌈log₂ n⌉ the spanner has O(n) edges: linear size and logarithmic stretch for any graph.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.kernels.paper.building import GreedySpanner, cluster_spanner
from pathoracle_cli.model.facts import Guarantee
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.multilevel import build_on_spanner
from pathoracle_cli.oracles.paper.parts.model import PaperOracle
from pathoracle_cli.system.work import Work, slices

EDGES_PER_STEP = 1 << 14


def build(job: Job) -> PaperOracle:
    if job.spanner is not None:
        Choice.GIVEN_SPANNER.log()
        alpha, beta = job.options.alpha or 1, job.options.beta or 0
        oracle = build_on_spanner(job, job.spanner, Guarantee(alpha, beta))
        return replace(oracle, parameters={"alpha": alpha, "beta": beta, **oracle.parameters})
    k = job.options.k or max(1, (job.graph.n - 1).bit_length())
    oracle = build_on_spanner(job, find_spanner(job.graph, k, job.work), Guarantee(2 * k - 1))
    return replace(oracle, parameters={"k": k, **oracle.parameters})


def find_spanner(graph: Graph, k: int, work: Work) -> Graph:
    """Return a spanner of at most n^(1+1/k) + n edges. Baswana and Sen's method is faster, but
    gives k times as many."""
    phase = "Finding the spanner"
    work.report(phase)
    if graph.unit_weights:
        Choice.CLUSTER_SPANNER.log()
        return graph.subgraph(cluster_spanner(graph, graph.n ** (1 / k)))
    Choice.GREEDY_SPANNER.log()
    arcs = graph.edge_arcs
    arcs = arcs[np.argsort(graph.weight[arcs], kind="stable")]
    greedy, kept = GreedySpanner(graph, 2 * k - 1), np.zeros(len(graph.head), bool)
    for part in slices(len(arcs), EDGES_PER_STEP):
        step = arcs[part]
        kept[step] = greedy.offer(graph.tail[step], graph.head[step], graph.weight[step])
        work.report(phase, part.stop, len(arcs))
    return graph.subgraph(kept)
