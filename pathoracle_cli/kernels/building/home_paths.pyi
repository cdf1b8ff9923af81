import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Ints

def lay_home_paths(n: int, tails: Ints, heads: Ints) -> Ints: ...
def find_events(
    vertex: Ints, parent: Ints, used: NDArray[np.uint8], place: Ints
) -> tuple[Ints, Ints]: ...
