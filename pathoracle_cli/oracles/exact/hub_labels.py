"""The top metric `labels`: pruned landmark labeling (Akiba, Iwata and Yoshida) of the core.

Each landmark gets a hub label on each side, so that any shortest path between two landmarks passes
a hub that both have. The busiest landmarks become hubs first, since they cover the most paths.
"""

from __future__ import annotations

import math

import numpy as np

from pathoracle_cli.kernels.exact.building import HubCounter, HubSearch
from pathoracle_cli.model.arrays import Usage
from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.exact.hierarchy import (
    IN,
    OUT,
    ContractedGraph,
    Hierarchy,
    HubLabels,
    Links,
    Sides,
    even_usage,
)
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.system.work import Work

# Hub labels are built if a sample promises at most this many entries for a landmark and side, and
# at most this many steps. Each entry costs about a step for each other entry and for each arc.
MOST_ENTRIES = 250
MOST_WORK = 80_000
# The sample grows from the first size to the second, until its mean is this many standard errors
# away from the limit.
SAMPLE_SIZES = 8, 40
SURE = 3
# If the sample was wrong, the hub labels are given up at this many times either limit.
OVERDRAFT = 2
# If the first hubs cover few paths, later ones will cover fewer, and a search does about as well.
# So labels are also given up if, after this many hubs, the average landmark has this share of them.
TRIAL_HUBS = 64
TRIAL_SHARE = 0.75
GOLDEN_RATIO = (1 + 5**0.5) / 2
# The budget is checked each time that the hubs have grown by one in this many.
CHECK_EVERY = 16


def try_hub_labels(job: Job, contracted: ContractedGraph) -> Hierarchy | None:
    contracted.put_busiest_first()
    if not _seem_to_fit(contracted.core, job.work):
        Choice.HUB_LABELS_NOT_BEGUN.log()
        return None
    search = _search_from_all_hubs(contracted.core, job.work)
    if search is None:
        Choice.HUB_LABELS_GIVEN_UP.log()
        return None
    sides = Sides(out=OUT, into=IN, is_symmetric=contracted.core.is_symmetric)
    found = sides.paired_with(contracted.core).map(
        lambda side: _hub_labels_and_usage(search, *side)
    )
    return Hierarchy(
        contracted=contracted,
        top=found.map(lambda side: side[0]),
        usage=[*contracted.up.map(even_usage), *found.map(lambda side: side[1])],
    )


def _seem_to_fit(core: Sides[Links], work: Work) -> bool:
    """Guess from a few searches whether hub labels fit. Building to the limit costs thousands."""
    counters, counts = list(core.map(HubCounter)), list[int]()
    degree = len(core.out.head) / core.out.n
    limit = min(MOST_ENTRIES, (math.sqrt(degree**2 + 4 * MOST_WORK) - degree) / 2)
    if core.out.n <= limit:
        return True
    for i in range(SAMPLE_SIZES[1]):
        work.report("Sampling hub labels", i)
        # Multiples of the golden ratio are spread evenly, however many are taken.
        landmark = int((i + 1) * GOLDEN_RATIO % 1 * core.out.n)
        counts.append(counters[i % len(counters)].hubs_of(landmark))
        error = np.std(counts) / math.sqrt(len(counts))
        if len(counts) >= SAMPLE_SIZES[0] and abs(np.mean(counts) - limit) > SURE * error:
            break
    return bool(np.mean(counts) <= limit)


def _search_from_all_hubs(core: Sides[Links], work: Work) -> HubSearch | None:
    opposite = Sides(out=core.into, into=core.out)
    reverses = [own.reverse_arcs_in(other) for own, other in core.paired_with(opposite)]
    search, landmarks, hubs = HubSearch(list(core), reverses), core.out.n, 0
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
    room = OVERDRAFT * owners
    return hardly_prunes or search.entries > MOST_ENTRIES * room or search.work > MOST_WORK * room


def _hub_labels_and_usage(search: HubSearch, side: int, core: Links) -> tuple[HubLabels, Usage]:
    first, hub, distance, arc = search.columns(side)
    owners_first_arc = np.repeat(core.first_out[:-1], np.diff(first))
    # A hub's entry for itself has the arc -1, and gets the slot 0.
    slot = np.maximum(arc - owners_first_arc, 0)
    usage = np.bincount(arc[arc >= 0], minlength=len(core.head)).astype(np.float32)
    return HubLabels(first=first, hub=hub, distance=distance, slot=slot), usage
