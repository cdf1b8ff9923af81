import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.model.arrays import Adjacency, Ints, Longs

def number_jumps(
    graph: Adjacency, order: Ints, new_id: Ints, symmetric: bool
) -> tuple[Ints, Ints]: ...

class StepWriter:
    def __init__(
        self, link_ids: Ints, halves: Ints, jump_of_arc: Ints, jumps: int, most_steps: int
    ) -> None: ...
    def columns(self) -> tuple[Longs, NDArray[np.uint32]]: ...
