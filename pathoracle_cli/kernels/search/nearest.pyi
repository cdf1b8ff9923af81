from pathoracle_cli.kernels.search.graph import StoredGraph
from pathoracle_cli.kernels.search.one_to_all import OneToAll

class Found:
    centres_done: int
    work: int
    def columns(self, scale: float) -> tuple[memoryview, memoryview, memoryview[float]]: ...

def sweep_around(
    sweep: OneToAll,
    centres: memoryview,
    places: memoryview | None,
    most: int,
    radius: float,
    enough_work: int,
) -> Found: ...

class NearestForest:
    def __init__(
        self, graph: StoredGraph, inbound: bool, others: memoryview, most: int, radius: float
    ) -> None: ...
    def grow(self, steps: int) -> bool: ...
    def around(self, centres: memoryview) -> Found: ...
