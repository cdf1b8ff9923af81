"""Λ_h, the multilevel oracle (Elkin and Pettie, §6.1 to §6.4)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.model.arrays import Longs
from pathoracle_cli.model.facts import Guarantee, QuerySettings
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.chosen import Landmarks
from pathoracle_cli.oracles.paper.parts.gateways import require_forests_fit
from pathoracle_cli.oracles.paper.parts.landmarks import (
    choose_landmarks,
    searching_settings,
    top_quota,
)
from pathoracle_cli.oracles.paper.parts.levels import build_levels, limits_for, stretch_of
from pathoracle_cli.oracles.paper.parts.model import PaperOracle
from pathoracle_cli.oracles.paper.parts.paths import SearchLimits
from pathoracle_cli.oracles.paper.parts.sampling import (
    COPIES,
    expected_pairs,
    level_sizes,
    sample_by_degree,
)

DEFAULT_LEVELS = 2
# The stretch that the practical query proves of each answer. Below 3 the proof needs long searches.
PRACTICAL_STRETCH = 3


def build(job: Job) -> PaperOracle:
    height = job.options.levels or DEFAULT_LEVELS
    return _as_printed(job, height) if job.options.as_printed else _practical(job, height)


def build_on_spanner(job: Job, spanner: Graph, stretch: Guarantee) -> PaperOracle:
    """Build Λ_h on a spanner (§6.5). The oracle's stretch multiplies the spanner's."""
    oracle = build(replace(job, graph=spanner))
    guarantee = stretch.times(oracle.guarantee.multiplicative)
    return replace(oracle, guarantee=guarantee, spanner=stretch)


def _as_printed(job: Job, height: int) -> PaperOracle:
    require_forests_fit(job, height)
    sizes = level_sizes(job.graph.n, height)
    landmarks = [sample_by_degree(job.graph, rho, job.random) for rho in sizes]
    levels = build_levels(
        job, Landmarks.as_printed(job.graph, landmarks), [SearchLimits()] * (height - 1)
    )
    return PaperOracle(
        graph=job.graph,
        levels=levels,
        query=QuerySettings("climb"),
        guarantee=Guarantee(stretch_of(height)),
        parameters={"levels": height},
        expected_pairs=expected_pairs([COPIES * rho for rho in sizes]),
    )


def _practical(job: Job, height: int) -> PaperOracle:
    chosen = choose_landmarks(job, _quotas(job, height))
    # The search carries the guarantee, so a crowded one-third-ball may be cut off.
    nearest = job.constants.nearest_pairs
    limits = [limits_for(chosen.core, level, nearest, most=nearest) for level in chosen.levels[:-1]]
    levels = build_levels(job, chosen, limits)
    return PaperOracle(
        graph=job.graph,
        levels=levels,
        query=searching_settings(job, PRACTICAL_STRETCH),
        guarantee=Guarantee(PRACTICAL_STRETCH),
        parameters={"levels": height},
    )


def _quotas(job: Job, height: int) -> list[Longs]:
    """Return each level's landmarks per component, falling geometrically from bottom to top."""
    sizes, top = job.graph.component_sizes, top_quota(job, job.constants.small_component)
    bottom = np.minimum(np.maximum(sizes / job.constants.bottom_spacing, 2 * top), sizes) * (
        top > 0
    )
    shares = [i / (height - 1) for i in range(height - 1)]
    return [np.round(bottom ** (1 - x) * top**x).astype(np.int64) for x in shares] + [top]
