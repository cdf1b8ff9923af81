from pathoracle_cli.facts import Facts
from pathoracle_cli.kernels.querying.graph import StoredGraph
from pathoracle_cli.kernels.querying.router import Router

class TreeRouter(Router):
    def __init__(self, graph: StoredGraph, facts: Facts, inbound: bool, radius: float) -> None: ...
