from collections.abc import Callable, Mapping
from typing import ClassVar, Protocol

from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.kernels.search.graph import StoredGraph
from pathoracle_cli.kernels.search.router import Router
from pathoracle_cli.model.facts import Facts

_Audit = tuple[Callable[[int, int], None], int]

class _ManyToMany(Protocol):
    def fill(self, router: Router, sources: object, out: memoryview[float]) -> None: ...

class Rule:
    reads_levels: ClassVar[bool]
    reads_hierarchy: ClassVar[bool]
    is_exact: ClassVar[bool]
    always_searches: ClassVar[bool]
    lists_pairs: ClassVar[bool]
    def __init__(self, graph: StoredGraph, facts: Facts, columns: Mapping[str, Column]) -> None: ...
    def new_router(self) -> Router: ...
    def many_to_many(self, router: Router, targets: object) -> _ManyToMany | None: ...
    def audits(self) -> list[_Audit]: ...
    def proofs(self) -> list[_Audit]: ...
