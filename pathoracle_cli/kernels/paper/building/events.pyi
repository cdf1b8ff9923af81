from typing import Any

from numpy.typing import NDArray

from pathoracle_cli.model.arrays import Bytes, Ints

def find_events(nodes: NDArray[Any], used: Bytes, position: Ints) -> tuple[Ints, Ints]: ...
