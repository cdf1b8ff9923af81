from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.model.arrays import Adjacency, Ints, Longs, Reals

NODE: np.dtype[Any]
PAIR: np.dtype[Any]

class _SearchLimits(Protocol):
    @property
    def nearest(self) -> int: ...
    @property
    def patience(self) -> int: ...
    @property
    def most(self) -> int: ...

class TreeSearch:
    def __init__(
        self, graph: Adjacency, landmarks: Ints, ends: Ints, limit: Reals | None, consistent: bool
    ) -> None: ...
    def take(self) -> tuple[NDArray[Any], NDArray[Any]]: ...
    def grow_near(self, roots: Ints, radii: Reals, limits: _SearchLimits) -> int: ...
    def grow_listed(
        self, roots: Ints, first_end: Longs, last_end: Longs, ends: Ints, slacks: Reals
    ) -> int: ...

def count_paths(nodes: NDArray[Any], end_nodes: Ints) -> Ints: ...
def without_unused_nodes(nodes: NDArray[Any], end_nodes: Ints) -> tuple[NDArray[Any], Ints]: ...
