import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Ints, Longs, Reals

def spread_usage(halves: Ints, usage: Reals) -> None: ...
def write_steps(
    ways: Ints, halves: Ints, turn: Ints, turns: int, most_steps: int
) -> tuple[Longs, NDArray[np.uint32]]: ...
