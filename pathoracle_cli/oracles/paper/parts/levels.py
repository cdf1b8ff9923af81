"""The levels of Λ_h (§6.1), from given landmarks."""

from __future__ import annotations

from functools import partial

from pathoracle_cli.arrays import Ints
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.forests import grow_forest
from pathoracle_cli.oracles.paper.parts.model import Forest, Level, PathTrees
from pathoracle_cli.oracles.paper.parts.paths import Searches, SearchLimits, nearby_pairs
from pathoracle_cli.oracles.paper.parts.top_pairs import all_pairs

# A search for the nearest landmarks gives up at this many times the vertices that it should take.
PATIENCE = 4


def stretch_of(height: int, first: int = 6) -> float:
    """§6.3: each level costs a factor of 7. Past 53 bits it is a double, as it is from here on."""
    stretch: int = first * 7 ** (height - 1) - 1
    return stretch if stretch < 2**53 else float(stretch)


def limits_for(
    job: Job, landmarks: Ints, nearest: int, most: int = SearchLimits.most
) -> SearchLimits:
    return SearchLimits(nearest, PATIENCE * nearest * job.graph.n // max(len(landmarks), 1), most)


def build_levels(job: Job, landmarks: list[Ints], limits: list[SearchLimits]) -> list[Level]:
    """`limits` has one entry for each level below the top."""
    forests, table = build_forests_and_table(job, landmarks)
    lower = [
        build_lower_level(job, forest, above, own_limits)
        for forest, above, own_limits in zip(forests[:-1], forests[1:], limits, strict=True)
    ]
    return [*lower, Level(forests[-1], table, complete=True)]


def build_forests_and_table(job: Job, landmarks: list[Ints]) -> tuple[list[Forest], PathTrees]:
    """A forest for each level, and all pairs of the top one."""
    graph, width = job.graph, 1 if job.options.as_printed else job.constants.gateways
    grow = partial(grow_forest, graph, gateways=width)
    forests = job.work.meanwhile(lambda: list(job.work.quiet.map("", grow, landmarks)))
    table = all_pairs(graph, landmarks[-1], job.work, job.options.as_printed)
    job.work.report("Finding gateways")
    return forests(), table


def build_lower_level(
    job: Job, forest: Forest | None, above: Forest, limits: SearchLimits
) -> Level:
    landmarks = forest.landmarks if forest else job.graph.vertices
    phase = f"Pairing {len(landmarks):,} landmarks"
    searches = Searches(job.graph, landmarks, job.work, phase, consistent=job.options.as_printed)
    # A pair left out is far enough apart that going up a level costs at most 7 times as much.
    paths = nearby_pairs(searches, above.radius, limits)
    return Level(forest, paths)
