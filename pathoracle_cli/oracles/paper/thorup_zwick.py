"""Thorup and Zwick's path-reporting oracle, the baseline of §1: stretch 2k−1, size k·n^(1+1/k)."""

from __future__ import annotations

import math

from pathoracle_cli.errors import TooLargeError
from pathoracle_cli.model.facts import Guarantee, QuerySettings
from pathoracle_cli.model.options import require_whole
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.clusters import build_clusters, expected_entries
from pathoracle_cli.oracles.paper.parts.model import Level, PaperOracle
from pathoracle_cli.system.limits import MOST_LEVELS, MOST_PAIRS, require_memory
from pathoracle_cli.system.messages import option

# The default k is the smallest that gives a bunch at most this many vertices from each level.
BUNCH_PER_LEVEL = 32
BYTES_PER_ENTRY = 36


def build(job: Job) -> PaperOracle:
    graph = job.graph
    default_k = max(2, math.ceil(math.log(graph.n, BUNCH_PER_LEVEL)))
    k = job.options.k or default_k
    require_whole("k", k, 1, MOST_LEVELS)
    entries = expected_entries(graph, k)
    what = (
        f"thorup-zwick with {option('k', k)} on {graph.n:,} vertices ({entries:,.0f} bunch entries)"
    )
    larger = f"Try {option('k', default_k)} or more, or" if k < default_k else "Try"
    advice = f"{larger} {option('oracle', 'multilevel')}, whose size is linear."
    require_memory(entries * BYTES_PER_ENTRY, what, advice)
    if entries > MOST_PAIRS:
        raise TooLargeError(f"{what} is past the limit of {MOST_PAIRS:,} entries. {advice}")
    clusters, pivots = build_clusters(job, graph, k)
    return PaperOracle(
        graph=graph,
        levels=[Level(None, clusters, pivots=pivots)],
        query=QuerySettings("best-route"),
        guarantee=Guarantee(2 * k - 1),
        parameters={"k": k},
        keeps_graph=False,
        expected_pairs=[entries],
    )
