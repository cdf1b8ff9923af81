"""The sections `graph.*`, which hold the stored graph, and the types that the writers return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.index.columns import read_column, read_numbers_of, read_starts
from pathoracle_cli.index.packing import Columns
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.model.arrays import Ints, Reals, ints
from pathoracle_cli.model.facts import Facts, HierarchyFacts, KeptFacts, LevelFacts, MultigraphFacts
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.system.limits import HEAVIEST_GRAPH

Arrays = dict[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class Layout:
    columns: Columns
    order: Ints
    """Vertex v of the index is vertex order[v] of the oracle's graph."""
    stored: Graph
    levels: list[LevelFacts] = field(default_factory=list)
    hierarchy: HierarchyFacts | None = None


@dataclass(frozen=True, eq=False)
class EdgeLayout:
    """What an index holds of its edges, beside the graph."""

    columns: Arrays
    kept: list[KeptFacts]
    multigraph: MultigraphFacts | None = None


def graph_columns(graph: Graph, order: Ints, stored: Graph) -> Arrays:
    """Lay out `stored`, the edges of `graph` that the index keeps, in the index's numbering."""
    columns: Arrays = {"graph.first_out": stored.first_out, "graph.head": stored.head}
    if not graph.unit_weights:
        columns["graph.weight"] = stored.weight
    return columns | {"graph.component": graph.component[order]}


def read_stored_graph(file: IndexFile, facts: Facts) -> Graph:
    n = facts.routing_vertices
    head = read_numbers_of(file, "graph.head", n)
    first_out = read_starts(file, "graph.first_out", len(head))
    if len(first_out) != n + 1:
        raise file.damaged("the section graph.first_out does not fit the number of vertices")
    weight = np.broadcast_to(1 / facts.weight_scale, len(head))
    if "graph.weight" in file:
        weight = read_weights(file, "graph.weight", len(head)) / facts.weight_scale
    graph = Graph(ints(first_out), head, weight, facts.directed)
    if not graph.directed and not graph.is_symmetric:
        raise file.damaged("an edge of its graph goes one way only")
    return graph


def read_weights(file: IndexFile, name: str, count: int) -> Reals:
    weights = read_column(file, name)
    if len(weights) != count or not ((weights >= 0) & (weights <= HEAVIEST_GRAPH)).all():
        raise file.damaged(f"the section {name} does not fit the edges")
    return weights
