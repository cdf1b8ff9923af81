"""The top metric `search`: nothing but the core, which each query searches."""

from __future__ import annotations

from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.exact.hierarchy import ContractedGraph, Hierarchy, even_usage
from pathoracle_cli.oracles.model import Job


def try_core_search(job: Job, contracted: ContractedGraph) -> Hierarchy | None:
    # Shortcuts would make a breadth-first search into Dijkstra's algorithm, which is slower.
    if job.graph.unit_weights:
        return None
    Choice.CORE_SEARCH.log()
    contracted.put_busiest_first()
    return Hierarchy(
        contracted=contracted,
        top=None,
        usage=[even_usage(links) for links in (*contracted.up, *contracted.core)],
    )
