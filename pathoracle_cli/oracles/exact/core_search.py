"""The top metric `search`: nothing but the core, which each query searches."""

from __future__ import annotations

from pathoracle_cli.oracles.exact.contraction import Contraction
from pathoracle_cli.oracles.exact.hierarchy import Hierarchy, even_usage
from pathoracle_cli.oracles.model import Job


def try_core_search(job: Job, contraction: Contraction) -> Hierarchy | None:
    # Shortcuts would make a breadth-first search into Dijkstra's algorithm, which is slower.
    if job.graph.unit_weights:
        return None
    contracted = contraction.busiest_first
    return Hierarchy(
        contracted=contracted,
        top=None,
        up_usage=contracted.up.map(even_usage),
        core_usage=contracted.core.map(even_usage),
    )
