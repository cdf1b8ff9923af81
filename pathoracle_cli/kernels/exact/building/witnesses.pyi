from typing import Any

from numpy.typing import NDArray

from pathoracle_cli.kernels.exact.building.remaining_graph import RemainingGraph
from pathoracle_cli.model.arrays import Ints

class Witnesses:
    def __init__(self, graph: RemainingGraph) -> None: ...
    def rate(self, vertices: Ints) -> int: ...
    def shortcuts(self, vertices: Ints) -> tuple[NDArray[Any], int]: ...
