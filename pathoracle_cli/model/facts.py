"""What an index says about itself, beside its columns. formats/index.md specifies each field."""

from dataclasses import asdict, field
from typing import Any

from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.system.frozen import Frozen
from pathoracle_cli.system.limits import MOST_GATEWAYS, MOST_LEVELS, MOST_VERTICES

# The rules by which an index may answer, each with its module in kernels/ and its class.
RULES = {
    "climb": "paper.Climb",
    "best-route": "paper.BestRoute",
    "listed-pairs": "paper.ListedPairs",
    "table": "exact.TableRule",
    "labels": "exact.HubLabelRule",
    "core-search": "exact.CoreSearchRule",
    "plain-search": "exact.PlainSearchRule",
}
Parameters = dict[str, int | float]


class Guarantee(Frozen):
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

    def times(self, factor: float) -> "Guarantee":
        return Guarantee(self.multiplicative * factor, self.additive * factor)


NO_STRETCH = Guarantee(1)


class QuerySettings(Frozen):
    """How a query uses the tables and the search."""

    rule: str
    proven_stretch: float = 0
    """The stretch that a search must prove for a route, or 0 if the tables need no proof."""
    search_budget: int = 0
    """How many arcs a search may scan to make a near pair exact."""
    first_small_vertex: int = MOST_VERTICES
    """The first vertex of the small components, in which a search answers exactly."""
    prunes: bool = False
    """Whether a search skips arcs that the other side's radius rules out, and so gets further."""

    def __post_init__(self) -> None:
        if self.rule not in RULES or not (self.proven_stretch == 0 or self.proven_stretch >= 1):
            raise ValueError("the rule of answering is unknown")


class LevelFacts(Frozen):
    """The sizes of one level of landmarks, in an oracle of the paper."""

    landmarks: int
    pairs: int
    branching_events: int
    gateways: int
    pivots: int
    complete: bool

    def __post_init__(self) -> None:
        if self.gateways > MOST_GATEWAYS or self.pivots > MOST_LEVELS:
            raise ValueError("a level has too many gateways or pivots")


class HierarchyFacts(Frozen):
    """The sizes and properties of an exact oracle."""

    landmarks: int
    symmetric: bool
    """Whether the arcs out of each vertex stand for those into it as well."""
    shortcuts: int
    gateways: int
    label_entries: int
    no_path: float
    """The length from which a route through the table means that there is no path."""
    has_loops: bool
    """Whether shortest paths that are joined can pass a vertex twice."""


class KeptFacts(Frozen):
    """A column of the input that has a value for each edge."""

    name: str
    kind: str
    """The type that Python gives the values: `integer`, `number` or `text`."""
    no_number: str | None
    """A value that is no number, if there is one."""
    scale: int
    """The factor by which the column's numbers are multiplied for storing."""
    exact_sums: bool
    is_weight: bool | None = field(default=None, compare=False)
    """Whether the column is the weight, or None if the index does not record that."""
    decimal: str | None = field(default=None, compare=False)
    """The decimal mark of the column's file, if that was known."""
    has_shares: bool = field(default=False, compare=False)
    """Whether some edges add only a share of their values to a sum, as the pieces of a line do."""
    equals_weights: bool | None = field(default=None, compare=False)
    """Whether the column's numbers are the weights in both directions. None if not recorded."""

    def __post_init__(self) -> None:
        if self.kind not in ("integer", "number", "text") or self.scale < 1:
            raise ValueError("a kept column is impossible")


class MultigraphFacts(Frozen):
    """Facts about a stored network: the edges as given, with loops, parallel edges and bans."""

    edges: int
    weight_scale: int
    """The factor by which the edges' weights are multiplied for storing."""
    copies: int
    """The number of vertices that the stored graph has beside those of the input."""
    bans: int
    turns_round_anywhere: bool
    """Whether a path may turn round even where just two edges join."""

    def __post_init__(self) -> None:
        if self.weight_scale < 1:
            raise ValueError("the edges' scale is impossible")


class RevisionFacts(Frozen):
    """What one build did to the graph that it was given. None leaves a thing as it was."""

    weight: str | None = None
    """The kept column that became the weight."""
    unweighted: bool = False
    directed: bool | None = None
    change_keys: list[str] = field(default_factory=list)
    """The kept columns by which the rows of --changes name edges, beside their ends."""
    change_kind: str | None = None
    """What the rows of --changes give, `weight` or `factor`, or None without such rows."""
    change_rows: int = 0
    changed_edges: int = 0
    """The number of edges that the rows changed. In a directed graph, each direction counts."""
    keep: list[str] | None = None
    """The kept columns that stayed."""
    turns: bool = False
    coordinates: bool = False
    """`turns` and `coordinates` say whether the options of those names were given."""

    def __post_init__(self) -> None:
        if self.change_kind not in (None, "weight", "factor"):
            raise ValueError("a kind of change is unknown")


class Facts(Frozen):
    """All that an index says about itself."""

    oracle: str
    tuning: str | None
    parameters: Parameters
    guarantee: Guarantee
    spanner: Guarantee
    """How far distances in the stored levels are from those in the graph."""
    query: QuerySettings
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
    read_options: RecordedOptions
    hierarchy: HierarchyFacts | None = None
    strong_components: int | None = None
    kept: list[KeptFacts] = field(default_factory=list)
    multigraph: MultigraphFacts | None = None
    credit: str | None = None
    """What the licence of the data asks to be shown."""
    weight_name: str | None = None
    made_up_labels: bool = False
    """Whether the input had no labels, so that the vertices of its lines were numbered."""
    has_parallels: bool = False
    """Whether the index holds all parallel edges that its kept columns tell apart."""
    revisions: list[RevisionFacts] = field(default_factory=list)
    """What has been done to the graph since it was read with `read_options`, in order."""

    def __post_init__(self) -> None:
        has_vertices = self.vertices >= 1 and self.routing_vertices <= MOST_VERTICES
        if not (has_vertices and len(self.levels) <= MOST_LEVELS):
            raise ValueError("the number of vertices or levels is impossible")
        if self.hierarchy and not 1 <= self.hierarchy.landmarks <= self.routing_vertices:
            raise ValueError("the number of landmarks is impossible")
        if self.routing_vertices > self.vertices and (self.levels or not self.directed):
            raise ValueError("only an exact, directed index has copies of vertices")
        if self.weight_scale < 1:
            raise ValueError("the weights' scale is impossible")

    def as_dict(self) -> dict[str, Any]:
        """Return the facts as the plain values of an index's directory."""
        plain = asdict(self)
        for rare in "listed_columns", "listed_keep":
            if plain["read_options"][rare] is None:
                del plain["read_options"][rare]
        return plain

    @property
    def is_map(self) -> bool:
        return self.read_options.profile is not None

    @property
    def routing_vertices(self) -> int:
        """The number of vertices in the stored graph: the input's, and their copies."""
        return self.vertices + (self.multigraph.copies if self.multigraph else 0)

    @property
    def has_listed_coordinates(self) -> bool:
        """Whether the coordinates of the vertices came from --coordinates."""
        return self.read_options.coordinates or any(x.coordinates for x in self.revisions)

    @property
    def top_metric(self) -> str | None:
        """What `inspect` shows of an exact index: `table`, `labels` or `search`."""
        return None if self.levels else self.query.rule.rpartition("-")[2]
