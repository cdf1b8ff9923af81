from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.model.arrays import Adjacency, Ints, Reals

class _Forest(Protocol):
    @property
    def landmarks(self) -> Ints: ...
    @property
    def landmark(self) -> Ints: ...
    @property
    def distance(self) -> Reals: ...
    @property
    def parent(self) -> Ints: ...

def encode_forest(forest: _Forest, new_id: Ints) -> tuple[Ints, Reals, NDArray[np.uint32]]: ...
def prefer_home_paths(
    graph: Adjacency, new_id: Ints, columns: tuple[Ints, Reals, NDArray[np.uint32]]
) -> None: ...
