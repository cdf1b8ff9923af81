from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.model.arrays import Adjacency, Reals

class RowSearch:
    def __init__(self, core: Adjacency) -> None: ...
    def distances_from(self, root: int) -> Reals: ...
    def fill(
        self,
        first_root: int,
        distances: NDArray[Any],
        slots: NDArray[np.uint16],
        slot_of_arc: NDArray[np.uint16],
    ) -> Reals: ...
