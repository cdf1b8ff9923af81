"""The three ways in which the exact oracle joins its landmarks. Two of them may give up."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.arrays import Bytes, Ints, Reals, ints
from pathoracle_cli.kernels.exact.building.gateways import Gateways
from pathoracle_cli.kernels.exact.building.hub_labels import HubLabels
from pathoracle_cli.kernels.exact.building.region_sets import find_region_sets, find_regions
from pathoracle_cli.kernels.exact.building.table_rows import RowSearch
from pathoracle_cli.oracles.exact.hierarchy import (
    ContractedGraph,
    DistanceTable,
    Hierarchy,
    HubLabel,
    Links,
)
from pathoracle_cli.work import Work, slices

COORDINATES = 32
SMALLEST_PART = 8
ROWS_PER_TASK = 64
VERTICES_PER_TASK = 2048
# A table is given up where vertices have more gateways than this on average.
MOST_GATEWAYS = 48
# Labels are given up at this many entries a landmark and side, or this much work for each.
MOST_ENTRIES = 250
MOST_WORK = 40_000
# So they are if, after this many hubs, a landmark's label has over this share of them.
TRIAL_HUBS = 64
TRIAL_SHARE = 0.75


def by_closeness(core: Links) -> Ints:
    """An order of the landmarks in which a vertex's gateways stand together.

    Their distances from a few of them serve as coordinates, which are halved again and again.
    """
    roots = ints(np.unique(np.arange(COORDINATES) * core.n // COORDINATES))
    positions = np.empty((len(roots), core.n))
    RowSearch(core).fill(roots, positions, np.empty(positions.shape, np.int32))
    positions[positions == np.inf] = 0
    order, parts = np.arange(core.n, dtype=np.int32), [slice(0, core.n)]
    for part in parts:
        widest = positions[np.ptp(positions[:, order[part]], axis=1).argmax()]
        order[part] = order[part][np.argsort(widest[order[part]], kind="stable")]
        if part.stop - part.start > SMALLEST_PART:
            middle = (part.start + part.stop) // 2
            parts += [slice(part.start, middle), slice(middle, part.stop)]
    return order


def with_table(contracted: ContractedGraph, work: Work) -> Hierarchy | None:
    """Transit node routing (Bast et al.), on a contracted graph (Arz, Luxen and Sanders)."""
    out, into = contracted.core[0], contracted.core[-1]
    distance, last_arc = np.empty((out.n, out.n)), np.empty((out.n, out.n), np.int32)

    def fill(rows: slice) -> Reals:
        return RowSearch(out).fill(ints(np.arange(out.n)[rows]), distance[rows], last_arc[rows])

    paths = sum(
        work.map("Joining the landmarks", fill, slices(out.n, ROWS_PER_TASK)), 0 * out.weight
    )
    gateways = []
    for up, table in zip(contracted.up, (distance, distance.T), strict=False):
        if (found := _find_gateways(up, table, contracted, work)) is None:
            return None
        gateways.append(found)

    # Paths are walked backwards, so only the arcs IN that some path uses are kept.
    twin = out.twins_in(into)
    usage = np.zeros(len(twin))
    usage[twin] = paths
    kept = into.only(usage > 0)
    slot = np.append(np.cumsum(usage > 0)[twin] - 1 - kept.first_out[out.head], 0).astype(np.int32)
    core = [out.only(np.zeros(len(twin), bool)), kept][-len(contracted.core) :]
    n, bottom_up = contracted.up[0].n - out.n, _joined(contracted.rounds)
    core_usage = [np.empty(0), usage[usage > 0] * n / max(out.n, 1) ** 2][-len(core) :]
    regions = work.meanwhile(lambda: _region_sets(contracted.up, ints(bottom_up[::-1]), n))
    slots = work.meanwhile(lambda: slot[last_arc])
    legs = [side.usage(bottom_up) * 2 / len(gateways) for side in gateways]
    top = DistanceTable(distance, slots(), gateways, regions())
    return Hierarchy(replace(contracted, core=core), top, legs, core_usage)


def _region_sets(sides: list[Links], top_down: Ints, n: int) -> list[tuple[Ints, Bytes]]:
    region_of = find_regions(sides[0], top_down, n)
    return [find_region_sets(up, top_down, region_of, n) for up in sides]


def _joined(rounds: list[Ints]) -> Ints:
    return np.concatenate([np.empty(0, np.int32), *rounds])


def _find_gateways(
    up: Links, table: Reals, contracted: ContractedGraph, work: Work
) -> Gateways | None:
    gateways, room, done = Gateways(up, table), MOST_GATEWAYS * up.n, 0
    # Vertices near the top have the most, so only far more than the average stops a task.
    crowded = 4 * MOST_GATEWAYS * VERTICES_PER_TASK
    for vertices in contracted.landmarks, *reversed(contracted.rounds):
        work.report("Finding gateways", done := done + len(vertices), up.n - len(table))
        parts = [vertices[part] for part in slices(len(vertices), VERTICES_PER_TASK)]
        for count in work.quiet.map("", lambda some: gateways.add(some, crowded), parts):
            room -= count
            if room < 0 or count > crowded:
                return None
    return gateways


def with_labels(contracted: ContractedGraph, work: Work) -> Hierarchy | None:
    """The landmarks must be numbered with the busiest first."""
    cores, count = contracted.core, len(contracted.landmarks)
    labels = HubLabels(
        cores, [core.twins_in(other) for core, other in zip(cores, cores[::-1], strict=True)]
    )
    size, done = len(cores) * count, 0
    while done < count:
        work.report("Labelling the landmarks", done, count)
        labels.add_hubs(done, done := min(done + 1 + done // 16, count))
        unpruned = done >= TRIAL_HUBS and labels.entries > TRIAL_SHARE * size * done
        if unpruned or labels.entries > MOST_ENTRIES * size or labels.work > MOST_WORK * size:
            return None
    top, usage = [], []
    for side, core in enumerate(cores):
        first, hub, distance, arc = labels.columns(side)
        slot = np.maximum(arc - np.repeat(core.first_out[:-1], np.diff(first)), 0)
        top.append(HubLabel(first, hub, distance, slot))
        usage.append(np.bincount(arc[arc >= 0], minlength=len(core.head)).astype(float))
    return Hierarchy(contracted, top, _evenly(contracted.up), usage)


def with_search(contracted: ContractedGraph) -> Hierarchy:
    return Hierarchy(contracted, None, _evenly(contracted.up), _evenly(contracted.core))


def _evenly(sides: list[Links]) -> list[Reals]:
    return [np.ones(len(links.head)) for links in sides]
