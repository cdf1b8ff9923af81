from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from typing import Any, ClassVar, Protocol

from pathoracle_cli.kernels.base import Column
from pathoracle_cli.kernels.text import Labels, Texts
from pathoracle_cli.model.facts import Facts, KeptFacts

class Copies:
    def __init__(self, facts: Facts, columns: Mapping[str, Column]) -> None: ...
    def originals(self) -> memoryview: ...
    def with_copies(self, v: int) -> list[int]: ...

class StoredGraph:
    scale: float
    copies: Copies
    def __init__(self, facts: Facts, columns: Mapping[str, Column]) -> None: ...
    def weight_range(self) -> tuple[float, float]: ...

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

class Trail:
    def __init__(self, graph: StoredGraph) -> None: ...

def audit_labels(labels: Labels, copies: Copies, start: int, stop: int) -> None: ...
def audit_arcs(graph: StoredGraph, start: int, stop: int) -> None: ...

class Guide: ...
class Search: ...

class Detail(IntEnum):
    ESTIMATE = 0
    DISTANCE = 1
    PATH = 2

class Router:
    distance: float
    lower_bound: float
    origin: int
    def path(self, u: int, v: int, stretch: float = ...) -> list[int]: ...

class PlaceTable:
    n: int
    count: int
    has_points: bool
    highest_cost: float
    least_cost: float
    has_odd_costs: bool
    names: Any
    def __init__(self, graph: StoredGraph, names: Any) -> None: ...
    def add_place(self, costs: dict[int, float]) -> None: ...
    def name(self, place: int) -> Any: ...
    def snap_of(self, place: int) -> float: ...

class SpotsByEdge:
    def __init__(self, table: PlaceTable, ids: memoryview) -> None: ...
    def shorten(self, sources: object, cells: memoryview[float]) -> None: ...

class Destinations:
    count: int
    def __init__(self, table: PlaceTable, ids: memoryview | None) -> None: ...

class SeenVertices:
    def __init__(self, n: int) -> None: ...
    def only_new(self, ids: memoryview) -> memoryview: ...

class OneToAll:
    def __init__(self, graph: StoredGraph, inbound: bool, destinations: Destinations) -> None: ...
    def fill(
        self, table: PlaceTable, centre: int, ids: memoryview, out: memoryview[float]
    ) -> None: ...

class _Plan(Protocol):
    @property
    def detail(self) -> Detail: ...
    @property
    def stretch(self) -> float: ...

class Sink:
    size: int
    stops_at_errors: bool

def answer_pairs(
    router: Router, plan: _Plan, pairs: object, start: int, stop: int, sink: Sink, full: int
) -> int: ...
def answer_vertices(router: Router, plan: _Plan, u: int, v: int, sink: Sink) -> bool: ...
def each_with_each(
    sources: memoryview, targets: memoryview, start: int, stop: int
) -> tuple[memoryview, memoryview]: ...

class KeptColumn:
    about: KeptFacts
    values: Texts
    scale: float
    def __init__(
        self,
        graph: StoredGraph,
        about: KeptFacts,
        columns: Mapping[str, Column],
        name: str,
    ) -> None: ...
    def add_prefixes(self) -> None: ...
    def python_values(self, codes: Iterable[int]) -> list[Any]: ...

class Hits:
    centres_done: int
    settled: int
    in_vain: int
    first_in_vain: int
    def columns(self, scale: float) -> tuple[memoryview, memoryview, memoryview[float]]: ...

def search_around(
    search: OneToAll, centres: object, most: int, radius: float, enough_settled: int
) -> Hits: ...

class NearestForest:
    def __init__(
        self,
        graph: StoredGraph,
        inbound: bool,
        destinations: Destinations,
        most: int,
        radius: float,
    ) -> None: ...
    def grow(self, steps: int) -> bool: ...
    def around(self, centres: object) -> Hits: ...

class CachingRouter(Router):
    def __init__(self, router: Router, facts: Facts, inbound: bool) -> None: ...

class TreeRouter(Router):
    def __init__(self, search: OneToAll, facts: Facts, radius: float) -> None: ...
