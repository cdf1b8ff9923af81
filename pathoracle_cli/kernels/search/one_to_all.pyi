from pathoracle_cli.kernels.search.graph import StoredGraph

class OneToAll:
    def __init__(self, graph: StoredGraph, inbound: bool) -> None: ...
    def fill(
        self,
        centre: int,
        others: memoryview,
        places: memoryview,
        distinct: int,
        out: memoryview[float],
    ) -> None: ...

def number_distinct(vertices: memoryview, places: memoryview) -> memoryview: ...
def no_places(graph: StoredGraph) -> memoryview: ...
