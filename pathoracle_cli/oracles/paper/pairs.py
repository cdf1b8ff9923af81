"""The distance-preserving oracle on its own (Elkin and Pettie, §3): exact, for listed pairs."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.model.arrays import ints, keys_of, pair_keys
from pathoracle_cli.model.facts import NO_STRETCH, QuerySettings
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.model import Level, PaperOracle, PathTrees
from pathoracle_cli.oracles.paper.parts.paths import Searches


def build(job: Job) -> PaperOracle:
    assert job.pairs is not None
    graph, (sources, targets) = job.graph, job.pairs
    if not graph.directed:
        # Either end can be the root, and the side with fewer vertices takes fewer searches.
        if len(np.unique(targets)) < len(np.unique(sources)):
            sources, targets = targets, sources
        once = np.unique(pair_keys(sources, targets), return_index=True)[1]
        sources, targets = sources[once], targets[once]
    asked = np.unique(keys_of(sources, targets)[sources != targets])
    roots, first_end, count = np.unique(asked >> 32, return_index=True, return_counts=True)
    searches = Searches(
        graph, graph.vertices, job.work, "Finding paths", ends=sources[:0], consistent=True
    )
    paths = searches.listed(ints(roots), first_end, first_end + count, ints(asked & 0xFFFFFFFF))

    # A listed pair without a path is held too, since "none" is its answer. Node 0 is a root.
    cut_off = np.setdiff1d(asked, keys_of(paths.pairs["root"], paths.pairs["end"]))
    extra = np.zeros(len(cut_off), paths.pairs.dtype)
    extra["distance"], extra["root"], extra["end"] = np.inf, cut_off >> 32, cut_off & 0xFFFFFFFF
    level = Level(None, PathTrees(paths.nodes, np.concatenate((extra, paths.pairs))))
    return PaperOracle(
        graph=graph,
        levels=[level],
        query=QuerySettings("listed-pairs"),
        guarantee=NO_STRETCH,
        parameters={"pairs": len(asked)},
        keeps_graph=False,
    )
