from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Adjacency, Ints, Reals

MOST_NEIGHBOURS: int

class CoreFinder:
    def __init__(self, graph: Adjacency) -> None: ...
    def shrink(self, kept: NDArray[np.uint8], most: int) -> int: ...
    def core(self) -> tuple[Ints, tuple[Ints, Ints, Reals, Ints]]: ...

class Expander:
    def __init__(self, finder: CoreFinder, vertex_of: Ints, link_of: Ints) -> None: ...
    def expand(self, trees: NDArray[Any]) -> tuple[NDArray[Any], Ints]: ...
