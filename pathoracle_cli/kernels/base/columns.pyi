from collections.abc import Callable
from typing import Any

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
