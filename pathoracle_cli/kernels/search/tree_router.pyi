from pathoracle_cli.facts import Facts
from pathoracle_cli.kernels.search.graph import StoredGraph
from pathoracle_cli.kernels.search.router import Router

class TreeRouter(Router):
    def __init__(self, graph: StoredGraph, facts: Facts, inbound: bool, radius: float) -> None: ...
