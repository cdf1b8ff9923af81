from pathoracle_cli.kernels.querying.graph import StoredGraph

class Trail:
    def __init__(self, graph: StoredGraph) -> None: ...
