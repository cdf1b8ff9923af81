import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Ints

def find_events(
    vertex: Ints, parent: Ints, used: NDArray[np.uint8], position: Ints
) -> tuple[Ints, Ints]: ...
