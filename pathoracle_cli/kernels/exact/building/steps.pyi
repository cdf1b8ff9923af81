import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Ints, Longs, Reals

def spread_usage(halves: Ints, usage: Reals) -> None: ...
def write_steps(
    link_ids: Ints, halves: Ints, jump: Ints, jumps: int, most_steps: int
) -> tuple[Longs, NDArray[np.uint32]]: ...
