"""The top metric `table`: all distances between the landmarks, and each vertex's gateways to them.

This is transit node routing (Bast et al.) on a contracted graph (Arz, Luxen and Sanders).
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pathoracle_cli.arrays import Ints, Mask, Reals, ints
from pathoracle_cli.kernels.exact.building.gateways import Gateways
from pathoracle_cli.kernels.exact.building.region_sets import find_region_sets, find_regions
from pathoracle_cli.kernels.exact.building.table_rows import RowSearch
from pathoracle_cli.oracles.exact.budgets import table_landmarks, work_allowed
from pathoracle_cli.oracles.exact.contraction import Contraction
from pathoracle_cli.oracles.exact.hierarchy import (
    OUT,
    ContractedGraph,
    DistanceTable,
    Hierarchy,
    Links,
    RegionSets,
    Sides,
)
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.work import Work, slices

# The landmarks are ordered by their distances from this many of them, down to groups of this size.
# More distances or smaller groups put a vertex's gateways closer together, and take longer.
COORDINATES = 32
SMALLEST_GROUP = 8
ROWS_PER_TASK = 64
VERTICES_PER_TASK = 2048
# A table is given up where vertices have more gateways than this on average.
MOST_GATEWAYS = 48
# Vertices near the top have the most, so a single task gives up only far above that average.
MOST_GATEWAYS_PER_TASK = 4 * MOST_GATEWAYS * VERTICES_PER_TASK


@dataclass(frozen=True, eq=False, kw_only=True)
class _CorePaths:
    """Shortest paths from the landmark of each row to that of each column."""

    distance: Reals
    last_arc: Ints
    """Among the core's arcs OUT. It is -1 where the path is empty, or there is none."""
    usage: Reals
    """How many of the paths use each of the core's arcs OUT."""


def try_table(job: Job, contraction: Contraction) -> Hierarchy | None:
    if not _is_affordable(job, contraction):
        return None
    order = _by_closeness(contraction.core(contraction.left, OUT))
    contracted = contraction.result(contraction.left[order])
    paths = _paths_between_landmarks(contracted.core.out, job.work)
    gateways = _gateways_of_both_sides(contracted, paths.distance, job.work)
    return None if gateways is None else _assemble(contracted, paths, gateways, job.work)


def _is_affordable(job: Job, contraction: Contraction) -> bool:
    """A search from each landmark scans all of the core. With --landmarks the user has chosen."""
    landmarks, links = len(contraction.left), int(contraction.degrees[OUT].sum())
    if landmarks > table_landmarks(job):
        return False
    return job.options.landmarks is not None or landmarks * links <= work_allowed(job)


def _by_closeness(core: Links) -> Ints:
    """An order of the landmarks in which a vertex's gateways stand together.

    It is that of a k-d tree: each group is sorted along its widest coordinate, and halved.
    """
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
    """A row for each of some evenly spaced landmarks, with 0 where it reaches nothing."""
    roots = ints(np.unique(np.arange(COORDINATES) * core.n // COORDINATES))
    distances = np.empty((len(roots), core.n))
    RowSearch(core).fill(roots, distances, np.empty(distances.shape, np.int32))
    distances[distances == np.inf] = 0
    return distances


def _paths_between_landmarks(core: Links, work: Work) -> _CorePaths:
    landmarks = np.arange(core.n, dtype=np.int32)
    distance, last_arc = np.empty((core.n, core.n)), np.empty((core.n, core.n), np.int32)

    def fill(rows: slice) -> Reals:
        return RowSearch(core).fill(landmarks[rows], distance[rows], last_arc[rows])

    usage = np.zeros(len(core.head))
    for usage_by_some in work.map("Joining the landmarks", fill, slices(core.n, ROWS_PER_TASK)):
        usage += usage_by_some
    return _CorePaths(distance=distance, last_arc=last_arc, usage=usage)


def _gateways_of_both_sides(
    contracted: ContractedGraph, distance: Reals, work: Work
) -> Sides[Gateways] | None:
    out = _gateways(contracted, contracted.up.out, distance, work)
    if out is None:
        return None
    if contracted.up.is_symmetric:
        return Sides.symmetric(out)
    into = _gateways(contracted, contracted.up.into, distance.T, work)
    return None if into is None else Sides(out=out, into=into)


def _gateways(
    contracted: ContractedGraph, up: Links, distance: Reals, work: Work
) -> Gateways | None:
    """Of one side, from the top down. None if there are too many."""
    gateways, room, done = Gateways(up, distance), MOST_GATEWAYS * up.n, 0

    def add(vertices: Ints) -> int:
        return gateways.add(vertices, MOST_GATEWAYS_PER_TASK)

    # The vertices of a round are not above each other, so threads can share them.
    for vertices in contracted.landmarks, *reversed(contracted.rounds):
        done += len(vertices)
        work.report("Finding gateways", done, contracted.n)
        tasks = [vertices[part] for part in slices(len(vertices), VERTICES_PER_TASK)]
        for count in work.quiet.map("", add, tasks):
            room -= count
            if room < 0 or count > MOST_GATEWAYS_PER_TASK:
                return None
    return gateways


def _assemble(
    contracted: ContractedGraph, paths: _CorePaths, gateways: Sides[Gateways], work: Work
) -> Hierarchy:
    """A query walks the table's paths backwards, so of the core it needs only the used arcs IN."""
    out, into = contracted.core.out, contracted.core.into
    twin = out.twins_in(into)
    usage = np.zeros(len(twin))
    usage[twin] = paths.usage
    is_used = usage > 0
    used = into.only(is_used)
    # The table has a path for each pair of landmarks, and usage counts one for each vertex.
    usage_of_used = usage[is_used] * contracted.n / max(out.n, 1) ** 2
    if contracted.core.is_symmetric:
        core, core_usage = Sides.symmetric(used), Sides.symmetric(usage_of_used)
    else:
        core = Sides(out=_without_arcs(out), into=used)
        core_usage = Sides(out=np.empty(0), into=usage_of_used)

    slot_of_arc = _slots_among_used(out, twin, is_used, used)
    regions = work.meanwhile(lambda: _region_sets(contracted))
    slots = work.meanwhile(lambda: slot_of_arc[paths.last_arc])
    up_usage = _usage_by_legs(gateways, contracted.bottom_up)
    return Hierarchy(
        contracted=replace(contracted, core=core),
        top=DistanceTable(
            distance=paths.distance, slot=slots(), gateways=gateways, regions=regions()
        ),
        up_usage=up_usage,
        core_usage=core_usage,
    )


def _without_arcs(links: Links) -> Links:
    return links.only(np.zeros(len(links.head), bool))


def _slots_among_used(out: Links, twin: Ints, is_used: Mask, used: Links) -> Ints:
    """For each arc OUT, which of its head's used arcs IN it is. A last 0 serves for the arc -1."""
    position_among_used = np.cumsum(is_used) - 1
    slots = position_among_used[twin] - used.first_out[out.head]
    return ints(np.append(slots, 0))


def _usage_by_legs(gateways: Sides[Gateways], bottom_up: Ints) -> Sides[Reals]:
    """Each path has two legs, which in a symmetric graph run on the same arcs."""
    legs_per_side = 2 if gateways.is_symmetric else 1
    return gateways.map(lambda side: side.usage(bottom_up) * legs_per_side)


def _region_sets(contracted: ContractedGraph) -> Sides[RegionSets]:
    n, top_down = contracted.n, ints(contracted.bottom_up[::-1])
    region_of = find_regions(contracted.up.out, top_down, n)
    return contracted.up.map(lambda up: RegionSets(*find_region_sets(up, top_down, region_of, n)))
