from typing import Any

from numpy.typing import NDArray

from pathoracle_cli.arrays import Ints
from pathoracle_cli.kernels.exact.building.remaining_graph import RemainingGraph

class Witnesses:
    def __init__(self, graph: RemainingGraph) -> None: ...
    def rate(self, vertices: Ints) -> int: ...
    def shortcuts(self, vertices: Ints) -> tuple[NDArray[Any], int]: ...
