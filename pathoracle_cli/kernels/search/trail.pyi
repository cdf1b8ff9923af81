from pathoracle_cli.kernels.search.graph import StoredGraph

class Trail:
    def __init__(self, graph: StoredGraph) -> None: ...
