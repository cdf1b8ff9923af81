"""The peer to respect on small worlds: a plain bidirectional search, on our own kernels.

It is an exact index with no hierarchy, so it has the same search, queue, numbering for the cache
and printer as ours, and no table to consult.

python -m benchmarks.plain_search GRAPH INDEX BUILD_OPTIONS_AS_JSON
"""

from __future__ import annotations

import json
import sys

from pathoracle_cli.building.pipeline import build_index
from pathoracle_cli.building.request import BuildRequest
from pathoracle_cli.oracles.model import Constants

if __name__ == "__main__":
    graph, index, options = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
    request = BuildRequest(graph=graph, output=index, oracle="exact", threads=1, **options)
    build_index(request, Constants(top_metrics=()))
