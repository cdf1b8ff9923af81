"""The peer to respect on small worlds: a plain bidirectional search, on our own kernels.

It is an index without landmarks, so it has the same search, queue, numbering for the cache and
printer as ours, and no table to consult.

python -m benchmarks.plain_search GRAPH INDEX
"""

from __future__ import annotations

import sys
from unittest import mock

from pathoracle_cli import building
from pathoracle_cli.facts import NO_STRETCH, QueryPlan
from pathoracle_cli.oracles.parts.model import Job, Level, Oracle
from pathoracle_cli.oracles.parts.paths import concatenate


def search_only(job: Job) -> Oracle:
    everything_is_small = QueryPlan("best-route", first_small_vertex=0)
    return Oracle(job.graph, [Level(None, concatenate([]))], everything_is_small, NO_STRETCH, {})


if __name__ == "__main__":
    with mock.patch.object(building, "build_oracle", search_only):
        building.build(sys.argv[1], sys.argv[2], threads=1)
