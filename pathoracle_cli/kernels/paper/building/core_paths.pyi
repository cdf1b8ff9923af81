from typing import Any

from numpy.typing import NDArray

from pathoracle_cli.model.arrays import Adjacency, Ints

def ends_of_runs(graph: Adjacency, halves: Ints, position: Ints) -> Ints: ...

class Expander:
    def __init__(
        self, graph: Adjacency, halves: Ints, vertex_of: Ints, link_of: Ints, run_ends: Ints | None
    ) -> None: ...
    def expand(self, trees: NDArray[Any]) -> tuple[NDArray[Any], Ints]: ...
