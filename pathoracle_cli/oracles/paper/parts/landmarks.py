"""Landmarks as the practical tuning chooses them: spread out, and on many shortest paths.

The stretch proofs hold for any landmarks. The size proofs need small balls, which `_repair` keeps.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.model.arrays import Ints, Longs, Reals, ints
from pathoracle_cli.model.facts import QuerySettings
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.chosen import Landmarks
from pathoracle_cli.oracles.paper.parts.cores import Core
from pathoracle_cli.oracles.paper.parts.forests import grow_forest
from pathoracle_cli.oracles.paper.parts.gateways import require_forests_fit
from pathoracle_cli.oracles.paper.parts.paths import Searches, SearchLimits
from pathoracle_cli.oracles.paper.parts.survey import draw_roots, survey
from pathoracle_cli.oracles.paper.parts.top_pairs import require_table_fits

# A ball is too large at this many times the level's vertices per landmark.
OVERFULL = 16
# With more top landmarks than one in this many vertices, the table outweighs the graph.
DENSEST_TOP = 8
# With this many arcs a vertex, a search prunes so many that a share of its budget does as well.
DENSE_DEGREE = 6
DENSE_BUDGET = 0.55


def top_quota(job: Job, small_component: int) -> Longs:
    """Return each component's number of top landmarks. Small ones get none, except the largest."""
    sizes = job.graph.component_sizes
    served = sizes > small_component
    served[0] = True
    if not served.all():
        Choice.COMPONENT_WITHOUT_LANDMARKS.log()
    usual = job.constants.top_landmarks
    total = job.options.landmarks or np.clip(np.sqrt(job.graph.n), usual, 2 * usual)
    share = total * sizes / sizes[served].sum()
    if job.options.landmarks is None:
        # √size landmarks keep a component's table linear, however many components there are.
        share = np.maximum(np.minimum(share, sizes / DENSEST_TOP), np.sqrt(sizes))
        share = np.minimum(share, total)
    quota: Longs = np.clip(np.round(share), 1, sizes).astype(np.int64) * served
    require_table_fits(quota)
    return quota


def choose_landmarks(job: Job, quotas: list[Longs]) -> Landmarks:
    """Choose nested levels, the lowest first, with about the given number in each component."""
    graph = job.graph
    require_forests_fit(job, len(quotas))
    roots = draw_roots(job, quotas[0] + quotas[-1] > 0)
    samples = [_best_in_components(graph, job.random.random(graph.n), quota) for quota in quotas]
    found = survey(job, roots, np.concatenate(samples))

    def choose(i: int) -> Ints:
        if found.is_small_world and i == len(quotas) - 1:
            return _best_in_components(graph, found.score, quotas[i])
        return _best_in_regions(found.core, found.score, samples[i])

    levels = list(job.work.map("Choosing landmarks", choose, range(len(quotas))))
    above = levels[-1]
    for i in reversed(range(len(levels))):
        above = levels[i] = _repair(job, np.union1d(levels[i], above), samples[i])
    chosen = Landmarks(levels=levels, core=found.core, is_of_a_mesh=found.is_mesh)
    return _with_central_ones_first(chosen, found.score) if found.is_small_world else chosen


def _best_in_components(graph: Graph, score: Reals, quota: Longs) -> Ints:
    sizes = graph.component_sizes
    ends = np.cumsum(sizes)
    best = [
        ends[c] - sizes[c] + _highest(score[ends[c] - sizes[c] : ends[c]], quota[c])
        for c in np.flatnonzero(quota)
    ]
    return ints(np.concatenate([np.empty(0, np.int64), *best]))


def _highest(score: Reals, count: int) -> Longs:
    """Return the positions of the `count` highest scores, ascending. Ties go to the first."""
    threshold = np.partition(score, -count)[-count]
    above, equal = np.flatnonzero(score > threshold), np.flatnonzero(score == threshold)
    return np.union1d(above, equal[: count - len(above)])


def _best_in_regions(core: Core, score: Reals, seeds: Ints) -> Ints:
    """Return the best vertex of each seed's Voronoi region in the core."""
    region = grow_forest(core.graph, core.numbers_of(seeds)).landmark[:, 0]
    highest = np.zeros(len(seeds) + 1)
    np.maximum.at(highest, region, score)
    winners = np.flatnonzero((score == highest[region]) & (region >= 0))
    return core.vertices[winners[np.unique(region[winners], return_index=True)[1]]]


def _with_central_ones_first(chosen: Landmarks, score: Reals) -> Landmarks:
    """Sort the top landmarks of each component by their distance from its busiest one.

    Each landmark searches until it has all earlier ones. In a small world a little more radius
    takes in much more of the graph, so only a remote landmark should have to find a remote one.
    """
    Choice.SMALL_WORLD.log()
    top = chosen.levels[-1]
    component = chosen.core.whole.component[top]
    busiest_first = np.lexsort((-score[top], component))
    centres = top[busiest_first[np.unique(component, return_index=True)[1]]]
    from_centre = chosen.core.forest(centres, 1).radius[top]
    order = np.lexsort((from_centre, component))
    return replace(chosen, levels=[*chosen.levels[:-1], top[order]], from_centre=from_centre[order])


def _repair(job: Job, chosen: Ints, seeds: Ints) -> Ints:
    """Add each seed whose ball is far too large.

    The seeds are a random sample, so every vertex has one nearby. Its one-third-ball then lies
    either closer than that seed, or inside the seed's small ball.
    """
    both = np.union1d(chosen, seeds)
    roots = ints(np.flatnonzero(~np.isin(both, chosen)))
    limits = SearchLimits(nearest=1, patience=OVERFULL * job.graph.n // max(len(seeds), 1))
    searches = Searches(job.graph, both, job.work, "Measuring balls", ends=chosen)
    kept = np.ones(len(both), bool)
    for served in searches.near(roots, np.zeros(len(roots)), limits, lambda p: p.pairs["root"]):
        kept[served] = False
    if kept[roots].any():
        Choice.OVERFULL_BALL.log()
    return both[kept]


def searching_settings(job: Job, stretch: float) -> QuerySettings:
    """Return the practical query for an oracle with its graph. Small components are searched."""
    sizes = job.graph.component_sizes
    first_small_vertex = int(sizes[sizes > job.constants.small_component].sum())
    is_dense = job.weighted and len(job.graph.head) > DENSE_DEGREE * job.graph.n
    budget = int(job.constants.search_budget * (DENSE_BUDGET if is_dense else 1))
    return QuerySettings("best-route", stretch, budget, first_small_vertex, prunes=True)
