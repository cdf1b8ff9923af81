"""The levels of Λ_h (§6.1), from given landmarks."""

from __future__ import annotations

from functools import partial

from pathoracle_cli.model.arrays import Ints
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.chosen import Landmarks
from pathoracle_cli.oracles.paper.parts.cores import Core
from pathoracle_cli.oracles.paper.parts.forests import Forest
from pathoracle_cli.oracles.paper.parts.gateways import (
    gateways_for_mesh,
    may_choose_gateways,
    usual_gateways,
)
from pathoracle_cli.oracles.paper.parts.model import Level, PathTrees
from pathoracle_cli.oracles.paper.parts.paths import Searches, SearchLimits, nearby_pairs
from pathoracle_cli.oracles.paper.parts.top_pairs import all_pairs

# A search for the nearest landmarks gives up at this many times the vertices that it should take.
PATIENCE = 4


def stretch_of(height: int, first: int = 6) -> float:
    """Return the stretch: each level costs a factor of 7 (§6.3). Past 53 bits it is a double."""
    stretch: int = first * 7 ** (height - 1) - 1
    return stretch if stretch < 2**53 else float(stretch)


def limits_for(
    core: Core, landmarks: Ints, nearest: int, most: int = SearchLimits.most
) -> SearchLimits:
    return SearchLimits(nearest, PATIENCE * nearest * core.graph.n // max(len(landmarks), 1), most)


def build_levels(job: Job, chosen: Landmarks, limits: list[SearchLimits]) -> list[Level]:
    """Build all levels. `limits` has one entry for each level below the top."""
    forests, table = build_forests_and_table(job, chosen)
    lower = [
        build_lower_level(job, chosen.core, forest, above, own_limits)
        for forest, above, own_limits in zip(forests[:-1], forests[1:], limits, strict=True)
    ]
    return [*lower, Level(forests[-1], table, complete=True)]


def build_forests_and_table(job: Job, chosen: Landmarks) -> tuple[list[Forest], PathTrees]:
    """Return a forest for each level, and the paths between all pairs of the top level."""
    core, top = chosen.core, chosen.levels[-1]
    grow = partial(core.forest, gateways=usual_gateways(job))
    # On a mesh the table tells how many gateways the top level needs.
    waits = chosen.is_of_a_mesh and may_choose_gateways(job)
    early = chosen.levels[:-1] if waits else chosen.levels
    growing = job.work.meanwhile(lambda: list(job.work.quiet.map("", grow, early)))
    table = all_pairs(job, chosen)
    late = [core.forest(top, gateways_for_mesh(job, core, top, table))] if waits else []
    job.work.report("Finding gateways")
    return growing() + late, table


def build_lower_level(
    job: Job, core: Core, forest: Forest | None, above: Forest, limits: SearchLimits
) -> Level:
    landmarks = forest.landmarks if forest else job.graph.vertices
    phase, consistent = f"Pairing {len(landmarks):,} landmarks", job.options.as_printed
    searches = Searches(
        core.graph, core.numbers_of(landmarks), job.work, phase, consistent=consistent
    )
    # A pair left out is far enough apart that going up a level costs at most 7 times as much.
    paths = nearby_pairs(searches, above.distance[landmarks].min(axis=1), limits)
    return Level(forest, core.in_whole_graph(paths))
