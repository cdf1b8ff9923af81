"""Shortest paths between all pairs, directed or not.

It keeps the paper's skeleton: gateways lead to landmarks, a top metric joins the landmarks, and
paths are stretches of home paths (§3). Contraction chooses the landmarks, so that nothing is lost
on the way. docs/oracles.md has the reasons for the constants.
"""

from __future__ import annotations

import math

import numpy as np

from pathoracle_cli.facts import NO_STRETCH, QuerySettings
from pathoracle_cli.limits import require_memory
from pathoracle_cli.oracles.exact.contraction import MOST_LINKS, Contraction, ContractionLimits
from pathoracle_cli.oracles.exact.hierarchy import ExactOracle, Hierarchy
from pathoracle_cli.oracles.exact.top_metrics import (
    by_closeness,
    with_labels,
    with_search,
    with_table,
)
from pathoracle_cli.oracles.model import Job

# A table has between these many times √n landmarks, and so is linear. Contraction goes on to the
# narrowest only while landmarks have few arcs, since vertices then have few gateways all the same.
TABLE_WIDTHS = 4, 3, 2
FEW_ARCS = 10
BYTES_PER_TABLE_ENTRY = 20
# At first only vertices with at most this many ways in × ways out go. On the way to a table, more.
SPARSE = 16
DENSE = 10_000
# Contraction and the table each get this much work for every vertex and arc of the graph.
WORK = 2000
# Where the core's arcs grow by this factor, it will not get small enough for a table.
GROWTH = 1.2
# In a small world over this share of the core has more than HUB arcs.
HUB = 32
HUB_SHARE = 0.01


def build(job: Job) -> ExactOracle:
    rule, hierarchy = _choose_top(job)
    return ExactOracle(
        graph=job.graph,
        hierarchy=hierarchy,
        query=QuerySettings(rule),
        guarantee=NO_STRETCH,
        parameters={},
    )


def _choose_top(job: Job) -> tuple[str, Hierarchy | None]:
    """The first of a table, labels and a search that stays within its budget."""
    graph, allowed = job.graph, job.tuning.top_metrics
    if allowed == ("plain-search",) or len(graph.head) > MOST_LINKS // 2:
        return "plain-search", None
    contraction = _contract(job)
    if "table" in allowed and (hierarchy := _try_table(job, contraction)):
        return "table", hierarchy
    out, into = contraction.degrees
    busiest_first = contraction.left[np.argsort(-(out + 1) * (into + 1), kind="stable")]
    contracted = contraction.contracted(busiest_first)
    if "labels" in allowed and (hierarchy := with_labels(contracted, job.work)):
        return "labels", hierarchy
    # Shortcuts would turn a breadth-first search into Dijkstra's algorithm, which is slower.
    return (
        ("plain-search", None) if graph.unit_weights else ("core-search", with_search(contracted))
    )


def _table_landmarks(job: Job, width: int = TABLE_WIDTHS[0]) -> int:
    return min(job.options.landmarks or math.ceil(width * job.graph.n**0.5), job.graph.n)


def _contract(job: Job) -> Contraction:
    landmarks, work = _table_landmarks(job), WORK * (job.graph.n + len(job.graph.head))
    what = f"a table of {landmarks:,} landmarks"
    require_memory(BYTES_PER_TABLE_ENTRY * landmarks**2, what, "Choose fewer with --landmarks.")
    contraction = Contraction(job.graph, job.work)
    contraction.run(ContractionLimits(landmarks, SPARSE, work, math.inf))
    if (contraction.degrees.mean(axis=0) > HUB).mean() <= HUB_SHARE:
        contraction.run(ContractionLimits(landmarks, DENSE, work, GROWTH))
    for width in TABLE_WIDTHS[1:]:
        if len(contraction.left) <= landmarks and contraction.degrees.mean() < FEW_ARCS:
            contraction.run(ContractionLimits(_table_landmarks(job, width), DENSE, work, GROWTH))
    return contraction


def _try_table(job: Job, contraction: Contraction) -> Hierarchy | None:
    landmarks, links = len(contraction.left), int(contraction.degrees[0].sum())
    affordable = landmarks * links <= WORK * (job.graph.n + len(job.graph.head))
    if landmarks > _table_landmarks(job) or not (affordable or job.options.landmarks):
        return None
    order = by_closeness(contraction.core(contraction.left, 0))
    return with_table(contraction.contracted(contraction.left[order]), job.work)
