"""Reads a graph from a file or a Python object, and makes a simple graph of its entries."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np

from pathoracle_cli.errors import Doubt, InputError
from pathoracle_cli.kernels.base.linking import link
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Multigraph
from pathoracle_cli.model.options import ReadOptions
from pathoracle_cli.model.revisions import Revision
from pathoracle_cli.readers.gis.own_shapes import with_own_shapes
from pathoracle_cli.readers.graphs.direction import (
    Entries,
    count_one_way,
    entries_of,
    ways_back_listed,
)
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.graphs.files import GraphFile, is_folder_of_parts, read_folder
from pathoracle_cli.readers.graphs.kept import Kept, kept_of
from pathoracle_cli.readers.graphs.objects import read_object
from pathoracle_cli.readers.multigraphs import multigraph_of
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.tables.missing import with_missing_weights
from pathoracle_cli.system.limits import HEAVIEST_GRAPH, require_graph_size
from pathoracle_cli.system.messages import counted, printable
from pathoracle_cli.system.work import Work

# Lines are drawn either way, so up to this share of a layer's edges may have an opposite by chance.
MUTUAL_BY_CHANCE = 0.1


@dataclass(frozen=True, eq=False)
class Dataset:
    name: str
    graph: Graph
    labels: LabelList
    description: str
    notices: list[str]
    """Everything that was guessed, merged or dropped."""
    kept: Kept | None = None
    multigraph: Multigraph | None = None
    """With coordinates or --turns. `graph` is what is left of it without loops and parallels."""
    credit: str | None = None
    weight_name: str | None = None
    has_own_coordinates: bool = False
    made_up_labels: bool = False
    has_parallels: bool = True
    """False if it comes from an index that has lost those."""
    revisions: tuple[Revision, ...] = ()


@dataclass(frozen=True, kw_only=True)
class GraphInput:
    """An input that has not been read yet."""

    name: str
    options: ReadOptions
    """With what the format implies."""
    read_edges: Callable[[Work], Edges]
    is_map: bool = False

    def read(self, work: Work) -> Dataset:
        edges = self.read_edges(work)
        if edges.shapes is None:
            edges = with_own_shapes(self.name, edges, self.options)
        work.report("Linking edges")
        if not edges.is_cut:
            edges = with_missing_weights(edges, self.options.missing_weight)
        return _simplify(self.name, edges, self.options, self.is_map)


@contextmanager
def open_graph(graph: object, options: ReadOptions) -> Iterator[GraphInput]:
    if not isinstance(graph, str | os.PathLike):
        yield GraphInput(
            name="the graph", options=options, read_edges=lambda _: read_object(graph, options)
        )
    elif is_folder_of_parts(graph, options):
        name = printable(os.fspath(graph))
        read = partial(read_folder, graph, name, options)
        yield GraphInput(name=name, options=options, read_edges=read)
    else:
        with Source(graph) as source:
            file = GraphFile(source, options)
            yield GraphInput(
                name=source.name, options=file.options, read_edges=file.read, is_map=file.is_map
            )


def read_graph(graph: object, options: ReadOptions, work: Work) -> Dataset:
    with open_graph(graph, options) as opened:
        return opened.read(work)


def _simplify(name: str, edges: Edges, options: ReadOptions, is_map: bool) -> Dataset:
    n, notices, directed = len(edges.labels), list(edges.notices), options.directed
    entries = entries_of(edges, directed)
    require_graph_size(name, n, len(entries.tails))
    if infinite := int((entries.weights == np.inf).sum()):
        notices.append(f"{counted(infinite, 'infinite weight')} read as no edge")
        entries = entries.only(entries.weights < np.inf)
    require_no_overflow(name, float(entries.weights.max(initial=0)), n)
    # An entry that the format defines as an edge goes both ways, even in a directed index.
    two_way = not directed or (edges.one_way is False and edges.directions is None)
    first_out, head, weight, mutual, uneven = link(
        n, entries.tails, entries.heads, entries.weights, not two_way
    )
    graph, count = Graph(first_out, head, weight, directed), len(head) // (2 if two_way else 1)
    keeps_all = edges.shapes is not None or options.coordinates or options.turns
    multigraph = multigraph_of(edges, directed) if keeps_all else None
    if multigraph is None:
        notices += _dropped_notices(entries, count + mutual)
    if directed and not is_map:
        notices += _followed_notices(edges, two_way)
    elif not (directed or options.undirected):
        notices += _ignored_notices(edges, count, mutual, uneven)
    return Dataset(
        name=name,
        graph=graph,
        labels=edges.labels,
        description=edges.description,
        notices=notices,
        kept=kept_of(name, edges, entries, two_way, options) if options.keep else None,
        multigraph=multigraph,
        credit=edges.credit,
        has_own_coordinates=edges.shapes is not None and not is_map,
        made_up_labels=edges.is_cut,
        weight_name=None if edges.weights is None else edges.weight_name,
    )


def require_no_overflow(name: str, heaviest: float, vertices: int) -> None:
    if heaviest * vertices > HEAVIEST_GRAPH:
        raise InputError(
            f"{name}: the weight {heaviest:g} is so large that distances could overflow. Scale the "
            "weights down, or write inf for no edge."
        )


def _dropped_notices(entries: Entries, used: int) -> list[str]:
    notices = []
    if loops := int((entries.tails == entries.heads).sum()):
        notices.append(f"{counted(loops, 'self-loop')} dropped")
    if repeats := len(entries.tails) - loops - used:
        notices.append(f"{counted(repeats, 'parallel edge')} merged, keeping the lightest")
    return notices


def _followed_notices(edges: Edges, two_way: bool) -> list[str]:
    if edges.directions:
        decided = f"{edges.directions.decider} decided the direction of each edge"
        uneven = counted(count_one_way(edges), "row")
        notices = [f"{decided}: {uneven} not the same both ways", *edges.directions.notices]
        if ways_back_listed(edges.tails, edges.heads, edges.directions).any():
            notices.append(
                "the table lists both directions of its two-way edges, so each row is one"
            )
        return notices
    return ["the file is undirected, so each edge is an arc both ways"] if two_way else []


def _ignored_notices(edges: Edges, count: int, mutual: int, uneven: int) -> list[str]:
    merged = f"{counted(mutual, 'edge')} given in both directions"
    ignored = "the graph looks directed, and was read as undirected (--directed follows it)"
    if edges.directions and (one_way := count_one_way(edges)):
        rows = counted(one_way, "row")
        return [Doubt(f"{ignored}: {edges.directions.decider} has {rows} not the same both ways")]
    if edges.is_cut and mutual < MUTUAL_BY_CHANCE * count:
        return []
    all_mutual, says_so = mutual == count and not uneven, edges.one_way and not edges.directions
    is_two_way = edges.one_way is False or (edges.directions and not uneven)
    if all_mutual or is_two_way or not (says_so or mutual):
        return [f"{merged}, and merged"] if mutual else []
    lighter = f" ({uneven:,} with two weights, of which the lighter counts)" if uneven else ""
    return [Doubt(f"{ignored}: {merged}{lighter}, {count - mutual:,} in one")]
