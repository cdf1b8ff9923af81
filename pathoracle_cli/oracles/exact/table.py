"""The top metric `table`: all distances between the landmarks, and each vertex's gateways to them.

This is transit node routing (Bast et al.) on a contracted graph (Arz, Luxen and Sanders).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.exact.building import (
    Gateways,
    RowSearch,
    find_region_sets,
    find_regions,
)
from pathoracle_cli.model.arrays import Ints, Mask, Reals, Usage, ints, is_whole, running_total
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.exact.budgets import table_landmarks, work_allowed
from pathoracle_cli.oracles.exact.hierarchy import (
    ContractedGraph,
    DistanceTable,
    Hierarchy,
    Links,
    RegionSets,
    Sides,
)
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.system.work import ThreadPool, Work, slices

# The landmarks are ordered by their distances from this many of them, down to groups of this size.
# More distances or smaller groups put a vertex's gateways closer together, and take longer.
COORDINATES = 32
SMALLEST_GROUP = 8
ROWS_PER_TASK = 64
VERTICES_PER_TASK = 1024
# The budget is checked after this many tasks.
TASKS_PER_CHECK = 64
# A table is given up where vertices have more gateways than this on average.
MOST_MEAN_GATEWAYS = 48
# Landmarks and slots are counted in 16 bits. A table of that many landmarks would take 25 GB.
LARGEST_SHORT = 2**16 - 1
# Vertices near the top have the most gateways, so one task gives up only far above the mean.
MOST_GATEWAYS_PER_TASK = 4 * MOST_MEAN_GATEWAYS * VERTICES_PER_TASK


@dataclass(frozen=True, eq=False, kw_only=True)
class _CorePaths:
    """Shortest paths from the landmark of each row to that of each column."""

    distance: NDArray[Any]
    slot: NDArray[np.uint16]
    """Which of the arcs into the column's landmark is the last of the path, or 0 without a path."""
    usage: Reals
    """How many of the paths use each arc of the core's side IN."""


def try_table(job: Job, contracted: ContractedGraph) -> Hierarchy | None:
    if not _is_affordable(job, contracted):
        Choice.TABLE_TOO_LARGE.log()
        return None
    contracted.reorder_landmarks(_by_closeness(contracted.core.out))
    regions = job.work.meanwhile(lambda: _region_sets(contracted))
    paths = _paths_between_landmarks(contracted.core, _type_of_lengths(job.graph), job.work)
    gateways = _gateways_of_both_sides(contracted, paths.distance, job.work)
    region_sets = regions()
    if gateways is None:
        Choice.TOO_MANY_GATEWAYS.log()
        return None
    return _assemble(contracted, paths, gateways, region_sets, job.work)


def _is_affordable(job: Job, contracted: ContractedGraph) -> bool:
    """Return whether a table fits. Each landmark costs a search of the whole core, but with
    --landmarks the user has chosen to pay for that."""
    landmarks, links = len(contracted.landmarks), len(contracted.core.out.head)
    most_slots = max(int(up.degree.max()) for up in contracted.up)
    if landmarks > table_landmarks(job) or max(landmarks, most_slots) > LARGEST_SHORT:
        return False
    return job.options.landmarks is not None or landmarks * links <= work_allowed(job)


def _type_of_lengths(graph: Graph) -> type[np.uint32 | np.float64]:
    """Return uint32 if it holds the length of any path that repeats no arc, and else float64."""
    is_narrow = graph.weight.sum() < np.iinfo(np.uint32).max and is_whole(graph.weight)
    return np.uint32 if is_narrow else np.float64


def _by_closeness(core: Links) -> Ints:
    """Return an order of the landmarks in which a vertex's gateways stand together. As in a k-d
    tree, each group is sorted along its widest coordinate, and halved."""
    coordinates = _distances_from_a_few(core)
    order, groups = np.arange(core.n, dtype=np.int32), [slice(0, core.n)]
    while groups:
        group = groups.pop()
        members = order[group]
        widest = np.ptp(coordinates[:, members], axis=1).argmax()
        order[group] = members[np.argsort(coordinates[widest, members], kind="stable")]
        if len(members) > SMALLEST_GROUP:
            middle = (group.start + group.stop) // 2
            groups += [slice(group.start, middle), slice(middle, group.stop)]
    return order


def _distances_from_a_few(core: Links) -> Reals:
    """Return a row of distances for each of some evenly spaced landmarks, with 0 for no path."""
    roots = sorted({i * core.n // COORDINATES for i in range(COORDINATES)})
    distances = np.array(list(map(RowSearch(core).distances_from, roots)))
    distances[distances == np.inf] = 0
    return distances


def _paths_between_landmarks(
    core: Sides[Links], lengths: type[np.uint32 | np.float64], work: Work
) -> _CorePaths:
    count, reverse = core.out.n, core.out.reverse_arcs_in(core.into)
    distance, slot = np.empty((count, count), lengths), np.empty((count, count), np.uint16)
    slot_of_arc = (reverse - core.into.first_out[core.out.head]).astype(np.uint16)

    def fill(rows: slice) -> Reals:
        return RowSearch(core.out).fill(rows.start, distance[rows], slot[rows], slot_of_arc)

    usage = np.zeros(len(reverse))
    for usage_by_some in work.map("Joining the landmarks", fill, slices(count, ROWS_PER_TASK)):
        usage[reverse] += usage_by_some
    return _CorePaths(distance=distance, slot=slot, usage=usage)


def _gateways_of_both_sides(
    contracted: ContractedGraph, distance: NDArray[Any], work: Work
) -> Sides[Gateways] | None:
    out = Gateways(contracted.up.out, distance, backwards=False)
    sides = Sides.symmetric(out)
    if not contracted.up.is_symmetric:
        sides = Sides(out=out, into=Gateways(contracted.up.into, distance, backwards=True))
    return sides if _find_gateways(contracted, sides, work) else None


def _find_gateways(contracted: ContractedGraph, sides: Sides[Gateways], work: Work) -> bool:
    """Find the gateways from the top down, and return whether there are few enough."""
    room, done = MOST_MEAN_GATEWAYS * len(sides) * contracted.up.out.n, 0
    pool = ThreadPool(work.threads)

    def add(task: tuple[Gateways, Ints]) -> int:
        return task[0].add(task[1], MOST_GATEWAYS_PER_TASK)

    # The vertices of a round are not above each other, so threads can share them.
    for vertices in contracted.landmarks, *reversed(contracted.rounds):
        parts = slices(len(vertices), VERTICES_PER_TASK)
        for some in slices(len(parts), TASKS_PER_CHECK):
            work.report("Finding gateways", done + parts[some.start].start, contracted.n)
            counts = pool.map(add, [(x, vertices[part]) for x in sides for part in parts[some]])
            room -= sum(counts)
            if room < 0 or max(counts) > MOST_GATEWAYS_PER_TASK:
                return False
        done += len(vertices)
    return True


def _assemble(
    contracted: ContractedGraph,
    paths: _CorePaths,
    gateways: Sides[Gateways],
    regions: Sides[RegionSets],
    work: Work,
) -> Hierarchy:
    """Return the hierarchy. Queries walk the table's paths backwards, so of the core's arcs it
    keeps only the used ones of the side IN."""
    out, into, is_used = contracted.core.out, contracted.core.into, paths.usage > 0
    counting_slots = work.meanwhile(lambda: _count_slots_among_used(paths.slot, into, is_used))
    # The table has a path for each pair of landmarks, and usage counts one for each vertex.
    usage = (paths.usage[is_used] * contracted.n / max(out.n, 1) ** 2).astype(np.float32)
    if contracted.core.is_symmetric:
        core, core_usage = Sides.symmetric(into.only(is_used)), Sides.symmetric(usage)
    else:
        core = Sides(out=out.only(np.zeros(len(out.head), bool)), into=into.only(is_used))
        core_usage = Sides(out=usage[:0], into=usage)
    up_usage = _usage_by_legs(gateways, contracted.bottom_up)
    counting_slots()
    contracted.core = core
    return Hierarchy(
        contracted=contracted,
        top=DistanceTable(
            distance=paths.distance, slot=paths.slot, gateways=gateways, regions=regions
        ),
        usage=[*up_usage, *core_usage],
    )


def _count_slots_among_used(slot: NDArray[np.uint16], into: Links, is_used: Mask) -> None:
    """Change each slot to what it is once the unused arcs are gone."""
    used_before = running_total(is_used)
    # Where there is no path, the slot 0 is the first arc of this column or a later one, or the end.
    among_used = np.append(used_before[:-1] - used_before[into.first_out[into.tail]], 0)
    among_used = among_used.astype(np.uint16)
    for rows in slices(len(slot), ROWS_PER_TASK):
        np.take(among_used, slot[rows] + into.first_out[:-1], out=slot[rows])


def _usage_by_legs(gateways: Sides[Gateways], bottom_up: Ints) -> Sides[Usage]:
    """Return the arcs' usage by legs. In a symmetric graph, both legs of a path use one side."""
    usage = gateways.map(lambda side: side.usage(bottom_up))
    if usage.is_symmetric:
        usage.out[:] *= 2
    return usage


def _region_sets(contracted: ContractedGraph) -> Sides[RegionSets]:
    n, top_down = contracted.n, ints(contracted.bottom_up[::-1])
    region_of = find_regions(contracted.up.out, top_down, n)
    return contracted.up.map(lambda up: RegionSets(*find_region_sets(up, top_down, region_of, n)))
