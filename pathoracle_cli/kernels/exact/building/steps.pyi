import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Ints, Longs

class StepWriter:
    def __init__(
        self, link_ids: Ints, halves: Ints, jump_of_arc: Ints, jumps: int, most_steps: int
    ) -> None: ...
    def columns(self) -> tuple[Longs, NDArray[np.uint32]]: ...
