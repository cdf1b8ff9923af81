from collections.abc import Mapping

from pathoracle_cli.facts import Facts
from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.kernels.search.graph import StoredGraph
from pathoracle_cli.kernels.search.router import Router

def bind(
    graph: StoredGraph, facts: Facts, columns: Mapping[str, Column]
) -> tuple[StoredGraph, Facts]: ...

class Rule(Router):
    def __init__(self, tables: tuple[StoredGraph, Facts]) -> None: ...
