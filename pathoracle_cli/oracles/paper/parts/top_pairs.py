"""The top level's table: a shortest path between each two landmarks of a component."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import broken_invariant
from pathoracle_cli.model.arrays import Longs, ints
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.chosen import Landmarks
from pathoracle_cli.oracles.paper.parts.cores import ROUNDING
from pathoracle_cli.oracles.paper.parts.forests import grow_forest
from pathoracle_cli.oracles.paper.parts.model import PathTrees
from pathoracle_cli.oracles.paper.parts.paths import Searches
from pathoracle_cli.system.limits import require_memory
from pathoracle_cli.system.messages import option

# The memory for a pair's records and its share of the trees, at the peak of a build.
BYTES_PER_PAIR = 200


def all_pairs(job: Job, chosen: Landmarks) -> PathTrees:
    """Return P_h of §6.1: each landmark paired with every earlier one of its component."""
    top, consistent = chosen.levels[-1], job.options.as_printed
    job.work.report("Contracting the graph")
    # Consistent paths need the core as it is, since a shortcut settles ties differently.
    core = chosen.core if consistent else chosen.core.narrowed_to(top)
    phase, among = "Joining the top landmarks", core.numbers_of(top)
    searches = Searches(core.graph, among, job.work, phase, ends=among[:0], consistent=consistent)
    slack = None
    if chosen.from_centre is not None:
        # No earlier landmark is farther from a root than twice the root's way to the centre. So a
        # path passes v only if that leaves room for the way on from v to its nearest landmark.
        slack = np.nextafter(2 * chosen.from_centre * (1 + ROUNDING), np.inf)
        searches = replace(searches, limit=-grow_forest(core.graph, among).radius)
    component, roots = job.graph.component[top], np.arange(len(top))
    first_end = np.searchsorted(component, component)
    paths = searches.listed(ints(roots), first_end, roots, ints(roots), slack)
    # A query finds a pair by counting, so one that is missing would shift the others.
    if len(paths.pairs) != (roots - first_end).sum():
        raise broken_invariant("two top landmarks of one component have no path")
    return core.in_whole_graph(paths)


def require_table_fits(landmarks_per_component: Longs) -> None:
    require_memory(
        BYTES_PER_PAIR * float((landmarks_per_component.astype(float) ** 2).sum()) / 2,
        f"all pairs of {landmarks_per_component.sum():,} top landmarks",
        f"Choose fewer with {option('landmarks')}.",
    )
