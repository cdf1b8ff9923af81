from collections.abc import Sequence

from pathoracle_cli.model.arrays import Adjacency, Ints, Longs, Reals

class HubSearch:
    entries: int
    work: int
    def __init__(self, cores: Sequence[Adjacency], twins: list[Ints]) -> None: ...
    def add_hubs(self, start: int, stop: int) -> None: ...
    def columns(self, side: int) -> tuple[Longs, Ints, Reals, Ints]: ...
