from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Adjacency, Ints, Reals

class ForestSearch:
    result: NDArray[Any]
    def __init__(self, graph: Adjacency, width: int) -> None: ...
    def grow(self, landmarks: Ints) -> None: ...
    def subtree_sizes(self) -> Ints: ...

def sort_by_landmark(gateways: NDArray[Any]) -> None: ...
def encode_forest(
    gateways: NDArray[Any], landmark_count: int, tail: Ints, new_id: Ints
) -> tuple[Ints, Reals, NDArray[np.uint32]]: ...
