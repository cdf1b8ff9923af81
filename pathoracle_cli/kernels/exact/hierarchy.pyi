from collections.abc import Mapping

from pathoracle_cli.facts import Facts
from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.kernels.search.graph import StoredGraph

class StoredHierarchy:
    def __init__(self, graph: StoredGraph, facts: Facts, columns: Mapping[str, Column]) -> None: ...
