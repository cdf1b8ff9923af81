"""What the layout of every oracle has: a numbering, and the graph in it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from pathoracle_cli.index.packing import Columns
from pathoracle_cli.model.arrays import Ints
from pathoracle_cli.model.facts import HierarchyFacts, LevelFacts
from pathoracle_cli.model.graph import Graph

Arrays = dict[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class Layout:
    columns: Columns
    order: Ints
    """Vertex v of the index is vertex order[v] of the oracle's graph."""
    stored: Graph
    levels: list[LevelFacts] = field(default_factory=list)
    hierarchy: HierarchyFacts | None = None


def graph_columns(graph: Graph, order: Ints, stored: Graph) -> Arrays:
    """`stored` has the edges of `graph` that the index keeps, in the index's numbering."""
    columns: Arrays = {"graph.first_out": stored.first_out, "graph.head": stored.head}
    if not graph.unit_weights:
        columns["graph.weight"] = stored.weight
    return columns | {"graph.component": graph.component[order]}
