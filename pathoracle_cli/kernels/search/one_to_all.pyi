from pathoracle_cli.kernels.search.destinations import Destinations
from pathoracle_cli.kernels.search.graph import StoredGraph
from pathoracle_cli.kernels.search.places import PlaceTable

class OneToAll:
    def __init__(self, graph: StoredGraph, inbound: bool, destinations: Destinations) -> None: ...
    def fill(
        self, table: PlaceTable, centre: int, ids: memoryview, out: memoryview[float]
    ) -> None: ...
