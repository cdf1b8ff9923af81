from collections.abc import Callable
from enum import IntEnum
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

class Filter(IntEnum):
    PLANES = 1
    DELTA = 2
    RELATIVE = 4

def encode_block(words: NDArray[np.uint8], width: int, lanes: int, filters: int) -> bytearray: ...

SANITIZED: bool

def return_freed_memory() -> None: ...

class Column:
    name: str
    maximum: float
    def __init__(
        self,
        section: Any,
        fetch: Callable[[int], bytes | memoryview],
        damaged: Callable[[str], Exception],
        in_place: bytes | memoryview | None = None,
    ) -> None: ...
    def __len__(self) -> int: ...
    def load_all_when_used(self) -> None: ...
    def load_all(self) -> None: ...
    def to_bytes(self) -> bytes: ...

def exit_on_signals() -> None: ...
def remove_on_signal(paths: list[str]) -> None: ...
def exit_now(status: int) -> NoReturn: ...
