from typing import Protocol

from pathoracle_cli.kernels.search.router import Detail, Router

class _Plan(Protocol):
    @property
    def detail(self) -> Detail: ...
    @property
    def stretch(self) -> float: ...

class Sink:
    size: int
    stops_at_faults: bool

def answer_pairs(
    router: Router, plan: _Plan, pairs: object, start: int, stop: int, sink: Sink, full: int
) -> int: ...
def answer_vertices(router: Router, plan: _Plan, u: int, v: int, sink: Sink) -> bool: ...
def each_with_each(
    sources: memoryview, targets: memoryview, start: int, stop: int
) -> tuple[memoryview, memoryview]: ...
