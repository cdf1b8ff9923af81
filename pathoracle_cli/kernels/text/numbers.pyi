from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.text.tokenizer import Rows
from pathoracle_cli.model.arrays import Ints, Longs, Reals

class Mark(IntEnum):
    PLAIN = 0
    POINT = 1
    COMMA = 2
    COMMA_OR_THOUSANDS = 3

def parse_integers(rows: Rows, fields: Ints) -> Longs: ...
def parse_reals(
    rows: Rows, fields: Ints, thousands: bool = False
) -> tuple[Reals, NDArray[np.uint8]]: ...
def parse_texts(
    text: NDArray[np.uint8], first_byte: Longs, thousands: bool = False
) -> tuple[Reals, NDArray[np.uint8]]: ...
