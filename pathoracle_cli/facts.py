"""What an index says about itself, beside its columns. formats/index.md specifies each field."""

from __future__ import annotations

from dataclasses import dataclass

from pathoracle_cli.limits import MOST_LEVELS, MOST_VERTICES
from pathoracle_cli.options import ReadOptions

RULES = "best-route", "climb", "listed-pairs"
Parameters = dict[str, int | float]


@dataclass(frozen=True)
class Guarantee:
    """No answer is longer than multiplicative × the distance + additive."""

    multiplicative: float
    additive: float = 0

    def __post_init__(self) -> None:
        if not (self.multiplicative >= 1 and self.additive >= 0):
            raise ValueError("a guarantee is impossible")

    def __str__(self) -> str:
        if self == NO_STRETCH:
            return "exact"
        plus = f" + {self.additive:,.15g}" if self.additive else ""
        return f"at most {self.multiplicative:,.15g} × the shortest distance{plus}"

    def times(self, factor: float) -> Guarantee:
        return Guarantee(self.multiplicative * factor, self.additive * factor)


NO_STRETCH = Guarantee(1)


@dataclass(frozen=True)
class QueryPlan:
    """How a query uses the levels and the search."""

    rule: str
    proven_stretch: float = 0
    """Search until the route is proven within this factor. 0: the tables need no proof."""
    search_budget: int = 0
    """How many arcs a search may scan to make a near pair exact."""
    first_small_vertex: int = MOST_VERTICES
    """From this vertex on, components are small, and a search answers exactly."""

    def __post_init__(self) -> None:
        if self.rule not in RULES or not (self.proven_stretch == 0 or self.proven_stretch >= 1):
            raise ValueError("the query plan is unknown")


@dataclass(frozen=True)
class LevelFacts:
    landmarks: int
    pairs: int
    branching_events: int
    gateways: int
    pivots: int
    complete: bool

    def __post_init__(self) -> None:
        if self.gateways > 4 or self.pivots > MOST_LEVELS:
            raise ValueError("a level has too many gateways or pivots")


@dataclass(frozen=True)
class Facts:
    oracle: str
    tuning: str | None
    parameters: Parameters
    guarantee: Guarantee
    spanner: Guarantee
    """How far distances in the stored levels are from those in the graph."""
    query: QueryPlan
    levels: list[LevelFacts]
    vertices: int
    edges: int
    stored_edges: int
    components: int
    largest_component: int
    weighted: bool
    directed: bool
    weight_scale: int
    exact_sums: bool
    direct_labels: bool
    integer_labels: bool
    graph_fingerprint: str
    read_options: ReadOptions

    def __post_init__(self) -> None:
        if not (1 <= self.vertices <= MOST_VERTICES and 1 <= len(self.levels) <= MOST_LEVELS):
            raise ValueError("the number of vertices or levels is impossible")
        if self.weight_scale < 1:
            raise ValueError("the weights' scale is impossible")
