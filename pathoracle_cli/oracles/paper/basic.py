"""The basic oracle (Elkin and Pettie, §4 and §5).

One level of landmarks, a Thorup–Zwick oracle on their metric, and stored paths for its spanner.
"""

from __future__ import annotations

import math

import numpy as np

from pathoracle_cli.model.arrays import Longs, pair_keys
from pathoracle_cli.model.facts import Guarantee, QuerySettings
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.options import require_whole
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.chosen import Landmarks
from pathoracle_cli.oracles.paper.parts.clusters import build_clusters, expected_entries
from pathoracle_cli.oracles.paper.parts.landmarks import (
    choose_landmarks,
    searching_settings,
    top_quota,
)
from pathoracle_cli.oracles.paper.parts.levels import build_forests_and_table
from pathoracle_cli.oracles.paper.parts.model import Level, PaperOracle
from pathoracle_cli.oracles.paper.parts.sampling import sample_by_degree
from pathoracle_cli.system.limits import MOST_LEVELS

DEFAULT_K = 2


def build(job: Job) -> PaperOracle:
    k = job.options.k or DEFAULT_K
    require_whole("k", k, 1, MOST_LEVELS)
    [forest], paths = build_forests_and_table(job, _landmarks(job, k))
    roots, ends = paths.pairs["root"], paths.pairs["end"]
    metric = Graph.of(len(forest.landmarks), roots, ends, paths.pairs["distance"].copy())

    # In a metric each edge is a shortest path, so the spanner H is the pairs of the bunches.
    clusters, pivots = build_clusters(job, metric, k)
    spanner = pair_keys(np.repeat(metric.vertices, clusters.size), clusters.member)
    stretch = 6 * k - 1
    if job.options.as_printed:
        settings, pairs = QuerySettings("climb"), [expected_entries(metric, k)]
    else:
        settings, pairs = searching_settings(job, stretch), None
        spanner = np.concatenate((spanner, _nearest(metric, job.constants.nearest_pairs)))
    level = Level(forest, paths.only(np.isin(pair_keys(roots, ends), spanner)), pivots=pivots)
    return PaperOracle(
        graph=job.graph,
        levels=[level],
        query=settings,
        guarantee=Guarantee(stretch),
        parameters={"k": k},
        expected_pairs=pairs,
    )


def _landmarks(job: Job, k: int) -> Landmarks:
    if not job.options.as_printed:
        return choose_landmarks(job, [top_quota(job, job.constants.small_component)])
    n = job.graph.n
    rho = max(n ** (k / (2 * k + 2)) / k, math.log(n), 1)
    landmarks = sample_by_degree(job.graph, rho, job.random)
    return Landmarks.as_printed(
        job.graph, [landmarks if len(landmarks) else job.graph.vertices[:1]]
    )


def _nearest(metric: Graph, count: int) -> Longs:
    """Return the keys of each landmark's pairs with its nearest, which are its first arcs."""
    first = np.arange(len(metric.head)) - metric.first_out[metric.tail] < count
    return pair_keys(metric.tail[first], metric.head[first])
