"""The top metric `labels`: pruned landmark labeling (Akiba, Iwata and Yoshida) of the core.

Each landmark gets a hub label on each side, so that any shortest path between two landmarks passes
a hub that both have. The busiest landmarks become hubs first, since they cover the most paths.
"""

from __future__ import annotations

import numpy as np

from pathoracle_cli.arrays import Reals
from pathoracle_cli.kernels.exact.building.hub_labels import HubSearch
from pathoracle_cli.oracles.exact.contraction import Contraction
from pathoracle_cli.oracles.exact.hierarchy import Hierarchy, HubLabels, Links, Sides, even_usage
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.work import Work

# Hub labels are given up at this many entries a landmark and side, or this much work for each.
MOST_ENTRIES = 250
MOST_WORK = 40_000
# If the first hubs cover few paths, later ones will cover fewer. So they are also given up if,
# after this many hubs, the average landmark has over this share of them.
TRIAL_HUBS = 64
TRIAL_SHARE = 0.75
# The budget is checked each time that the hubs have grown by one in this many.
CHECK_EVERY = 16


def try_hub_labels(job: Job, contraction: Contraction) -> Hierarchy | None:
    contracted = contraction.busiest_first
    search = _search_from_all_hubs(contracted.core, job.work)
    if search is None:
        return None
    found = contraction.sides.paired_with(contracted.core).map(
        lambda side: _hub_labels_and_usage(search, *side)
    )
    return Hierarchy(
        contracted=contracted,
        top=found.map(lambda side: side[0]),
        up_usage=contracted.up.map(even_usage),
        core_usage=found.map(lambda side: side[1]),
    )


def _search_from_all_hubs(core: Sides[Links], work: Work) -> HubSearch | None:
    opposite = Sides(out=core.into, into=core.out)
    twins = [own.twins_in(other) for own, other in core.paired_with(opposite)]
    search, landmarks, hubs = HubSearch(list(core), twins), core.out.n, 0
    while hubs < landmarks:
        work.report("Labelling the landmarks", hubs, landmarks)
        more = min(1 + hubs // CHECK_EVERY, landmarks - hubs)
        search.add_hubs(hubs, hubs + more)
        hubs += more
        if _is_over_budget(search, hubs, owners=len(core) * landmarks):
            return None
    return search


def _is_over_budget(search: HubSearch, hubs: int, owners: int) -> bool:
    hardly_prunes = hubs >= TRIAL_HUBS and search.entries > TRIAL_SHARE * owners * hubs
    return (
        hardly_prunes or search.entries > MOST_ENTRIES * owners or search.work > MOST_WORK * owners
    )


def _hub_labels_and_usage(search: HubSearch, side: int, core: Links) -> tuple[HubLabels, Reals]:
    first, hub, distance, arc = search.columns(side)
    owners_first_arc = np.repeat(core.first_out[:-1], np.diff(first))
    # A hub's entry for itself has the arc -1, and gets the slot 0.
    slot = np.maximum(arc - owners_first_arc, 0)
    usage = np.bincount(arc[arc >= 0], minlength=len(core.head)).astype(float)
    return HubLabels(first=first, hub=hub, distance=distance, slot=slot), usage
