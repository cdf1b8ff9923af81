from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.text import Rows
from pathoracle_cli.model.arrays import Ints, Longs, Reals

class Interner:
    count: int
    def labels(self) -> tuple[NDArray[np.uint8], Longs]: ...
    def intern(self, rows: Rows, fields: Ints, longest: int) -> Ints | None: ...

def count_labels(first: int, count: int) -> tuple[NDArray[np.uint8], Longs]: ...
def hash_labels(padded_text: NDArray[np.uint8], first_byte: Longs) -> NDArray[np.uint64]: ...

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
def scan(text: bytes) -> tuple[Longs, Longs, Longs]: ...
