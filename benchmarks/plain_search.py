"""The peer to respect on small worlds: a plain bidirectional search, on our own kernels.

It is an exact index with no hierarchy, so it has the same search, queue, numbering for the cache
and printer as ours, and no table to consult.

python -m benchmarks.plain_search GRAPH INDEX READ_OPTIONS_AS_JSON
"""

from __future__ import annotations

import json
import sys

from pathoracle_cli.building.pipeline import build_index
from pathoracle_cli.model.options import OracleOptions, ReadOptions
from pathoracle_cli.oracles.model import Constants
from pathoracle_cli.readers.graphs.reading import read_graph
from pathoracle_cli.system.work import Work

if __name__ == "__main__":
    graph, index, reading = sys.argv[1], sys.argv[2], ReadOptions(**json.loads(sys.argv[3]))
    dataset, constants = read_graph(graph, reading, Work()), Constants(top_metrics=())
    build_index(dataset, index, reading, OracleOptions("exact"), Work(), constants=constants)
