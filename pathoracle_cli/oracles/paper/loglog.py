"""Λ̃ (Elkin and Pettie, §6.4): every vertex is a first-level landmark.

All balls of the first level are empty, so a query never searches and the graph is not kept.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from pathoracle_cli.model.facts import Guarantee, QuerySettings
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.chosen import Landmarks
from pathoracle_cli.oracles.paper.parts.cores import Core
from pathoracle_cli.oracles.paper.parts.landmarks import choose_landmarks, top_quota
from pathoracle_cli.oracles.paper.parts.levels import (
    build_levels,
    build_lower_level,
    limits_for,
    stretch_of,
)
from pathoracle_cli.oracles.paper.parts.model import PaperOracle
from pathoracle_cli.oracles.paper.parts.paths import SearchLimits
from pathoracle_cli.oracles.paper.parts.sampling import draw, expected_pairs, level_sizes

# Practical levels thin out at least this fast, which leaves far fewer than the paper has.
THINNING = 8
# How many nearest landmarks each landmark is paired with: at the first level, and above it.
FIRST_LEVEL_PAIRS = 4
UPPER_LEVEL_PAIRS = 16
# A component without a top landmark stores all pairs of some lower level, so it must be tiny.
TINY_COMPONENT = 16


def build(job: Job) -> PaperOracle:
    return _as_printed(job) if job.options.as_printed else _practical(job)


def _as_printed(job: Job) -> PaperOracle:
    n = job.graph.n
    height = max(2, math.ceil(math.log(math.log2(n) + 1, 4 / 3)))
    sizes = level_sizes(n, height)[1:]
    upper = [draw(np.full(n, rho / n), job.random) for rho in sizes]
    limits = [SearchLimits()] * len(upper)
    oracle = _assemble(
        job, Landmarks.as_printed(job.graph, upper), limits, "climb", stretch_of(height)
    )
    return replace(oracle, expected_pairs=expected_pairs([n, *sizes]))


def _practical(job: Job) -> PaperOracle:
    upper = _chosen_levels(job)
    limits = [limits_for(Core.all_of(job.graph), job.graph.vertices, FIRST_LEVEL_PAIRS)]
    limits += [limits_for(upper.core, level, UPPER_LEVEL_PAIRS) for level in upper.levels[:-1]]
    # A route goes straight to its level, and the first has no legs. docs/oracles.md has the proof.
    return _assemble(job, upper, limits, "best-route", stretch_of(len(upper.levels) + 1, first=2))


def _assemble(
    job: Job, upper: Landmarks, limits: list[SearchLimits], rule: str, stretch: float
) -> PaperOracle:
    """Build the oracle from `upper`, which is L_2 to L_h, and a first level of all vertices."""
    levels = build_levels(job, upper, limits[1:])
    assert levels[0].forest
    whole = Core.all_of(job.graph)
    levels.insert(0, build_lower_level(job, whole, None, levels[0].forest, limits[0]))
    return PaperOracle(
        graph=job.graph,
        levels=levels,
        query=QuerySettings(rule),
        guarantee=Guarantee(stretch),
        parameters={"levels": len(levels)},
        keeps_graph=False,
    )


def _chosen_levels(job: Job) -> Landmarks:
    """Choose upper levels. Spacing n/ρ grows by the paper's power 4/3, or by THINNING if more."""
    sizes, top = job.graph.component_sizes, top_quota(job, TINY_COMPONENT)
    quotas, spacing = [], float(THINNING)
    while sizes[0] / spacing > THINNING / 2 * top[0]:
        quotas.append(np.maximum(sizes // spacing, top).astype(np.int64))
        spacing = max(THINNING * spacing, spacing ** (4 / 3))
    return choose_landmarks(job, [*quotas, top])
