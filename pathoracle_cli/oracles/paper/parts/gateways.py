"""How many gateways a vertex keeps.

On roads and in small worlds the shortest paths are drawn to the busy vertices, and a few gateways
do. On a mesh they run straight, and a route is short only if some gateway lies that way.
"""

from __future__ import annotations

import numpy as np

from pathoracle_cli.errors import TooLargeError
from pathoracle_cli.model.arrays import Ints, Reals, ints
from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.cores import Core
from pathoracle_cli.oracles.paper.parts.forests import grow_forest
from pathoracle_cli.oracles.paper.parts.model import PathTrees
from pathoracle_cli.system.limits import MOST_GATEWAYS_IN_ALL, require_memory
from pathoracle_cli.system.messages import option

USUAL_GATEWAYS = 4
# The top level of a mesh gets the first of these whose routes have at most this mean stretch.
# The last keeps the index, its build and a path within twice of what the first would take.
MESH_GATEWAYS = {
    4: Choice.MESH_WITH_4_GATEWAYS,
    8: Choice.MESH_WITH_8_GATEWAYS,
    16: Choice.MESH_WITH_16_GATEWAYS,
}
GOOD_STRETCH = 1.035
# The stretch is measured on all pairs of this many vertices.
SAMPLE = 24
# The memory that a gateway takes in a forest and in its columns, at the peak of a build.
BYTES_PER_GATEWAY = 32


def usual_gateways(job: Job) -> int:
    return 1 if job.options.as_printed else job.options.gateways or USUAL_GATEWAYS


def may_choose_gateways(job: Job) -> bool:
    """Return whether a mesh may get more gateways. Oracles other than `multilevel` get none, since
    they are chosen for their size, or for what they teach."""
    return job.options.oracle == "multilevel" and job.options.gateways is None


def require_forests_fit(job: Job, levels: int) -> None:
    n, gateways = job.graph.n, usual_gateways(job)
    what = f"{levels} levels with {gateways} gateways for each of {n:,} vertices"
    advice = f"Choose fewer with {option('levels')} or {option('gateways')}."
    if not _can_be_numbered(n, gateways):
        raise TooLargeError(f"{what} are past the limit. Choose fewer with {option('gateways')}.")
    # The graph is there twice while it is numbered anew.
    size = BYTES_PER_GATEWAY * levels * gateways * n + 2 * job.graph.memory_bytes
    require_memory(size, what, advice)


def _can_be_numbered(n: int, gateways: int) -> bool:
    """Return whether all gateways can be numbered. A gateway's rank in its row takes whole bits."""
    return n << (gateways - 1).bit_length() <= MOST_GATEWAYS_IN_ALL


def gateways_for_mesh(job: Job, core: Core, top: Ints, table: PathTrees) -> int:
    """Choose the top level's number of gateways, by sampled routes in the largest component."""
    size = np.searchsorted(core.vertices, job.graph.component_sizes[0])
    sample = ints(job.random.choice(size, min(SAMPLE, size), replace=False))
    ends = np.concatenate((sample, core.numbers_of(top)))

    def distances_from(v: int) -> Reals:
        return grow_forest(core.graph, np.array([v], np.int32)).radius[ends]

    found = np.array(list(job.work.map("Measuring the stretch", distances_from, sample.tolist())))
    shortest, to_landmarks = np.hsplit(found, [len(sample)])
    are_apart = shortest > 0

    def is_enough(count: int) -> bool:
        stretch = _best_routes(to_landmarks, table, count)[are_apart] / shortest[are_apart]
        return bool(stretch.sum() <= GOOD_STRETCH * len(stretch))

    *fewer, most = (count for count in MESH_GATEWAYS if _can_be_numbered(job.graph.n, count))
    count = next(filter(is_enough, fewer), most)
    MESH_GATEWAYS[count].log()
    return count


def _best_routes(to_landmarks: Reals, table: PathTrees, gateways: int) -> Reals:
    """Return the best route's length between each two vertices, the rows of `to_landmarks`."""
    nearest = np.argsort(to_landmarks, axis=1, kind="stable")[:, :gateways]
    legs = np.take_along_axis(to_landmarks, nearest, axis=1)
    used = np.unique(nearest)
    pairs = table.pairs[np.isin(table.pairs["root"], used) & np.isin(table.pairs["end"], used)]
    root, end, own = (np.searchsorted(used, x) for x in (pairs["root"], pairs["end"], nearest))
    between = np.zeros((len(used), len(used)))
    between[root, end] = between[end, root] = pairs["distance"]
    to_used = (legs[:, :, None] + between[own]).min(axis=1)
    routes: Reals = (to_used[:, own] + legs).min(axis=2)
    return routes
