from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

class Filter(IntEnum):
    PLANES = 1
    DELTA = 2
    RELATIVE = 4

def encode_block(words: NDArray[np.uint8], width: int, lanes: int, filters: int) -> bytearray: ...
