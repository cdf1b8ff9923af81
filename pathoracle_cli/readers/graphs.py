"""Reads a graph in any format, and makes a simple graph of its entries."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.graph import Graph, LabelList
from pathoracle_cli.kernels.base.adjacency import link
from pathoracle_cli.limits import HEAVIEST_GRAPH, require_graph_size
from pathoracle_cli.options import FilePath, ReadOptions
from pathoracle_cli.readers.edges import Edges
from pathoracle_cli.readers.formats import dimacs, edge_list, matrix_market, metis, objects
from pathoracle_cli.readers.stream.decoding import LEGACY
from pathoracle_cli.readers.stream.foreign import refuse_foreign_text
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.units import counted
from pathoracle_cli.work import Work

# Each has `recognise(text)`, `claims_name(text, suffix)` and `read(text, options)`.
# What none of them wants is an edge list.
DECLARED_FORMATS = {"mtx": matrix_market, "dimacs": dimacs, "metis": metis}

# The layout is found from this many lines that are no comments, however a pipe delivers them.
HEAD_LINES = 2100
LONGEST_HEAD = 16 << 20
_COMPRESSED = ".gz", ".bz2", ".xz", ".zst", ".zstd"


@dataclass(frozen=True, eq=False)
class Dataset:
    name: str
    graph: Graph
    labels: LabelList
    layout: str
    notices: list[str]
    """Everything that was guessed, merged or dropped."""


def read_graph(graph: object, options: ReadOptions, work: Work) -> Dataset:
    """`graph` is a path, or one of the objects that `objects` reads."""
    if isinstance(graph, str | os.PathLike):
        name, edges = read_file(graph, options, work)
    else:
        name, edges = "the graph", objects.read(graph, options)
    work.report("Linking edges")
    return _simplify(name, edges, options.directed)


def read_file(path: FilePath, options: ReadOptions, work: Work) -> tuple[str, Edges]:
    with Source(path) as source:
        text = Text(source, options.encoding)
        text.on_piece = lambda: work.report("Reading", source.position, source.size)
        _read_head(text)
        refuse_foreign_text(text.name, text.head)
        chosen = _detect(text, options) if options.format == "auto" else options.format
        edges: Edges = DECLARED_FORMATS.get(chosen, edge_list).read(text, options)
    if text.decoder.guessed:
        edges.notices.append(f"the text is not UTF-8, and was read as {LEGACY} (see --encoding)")
    wrapping = [*source.compression, text.decoder.encoding or "utf-8"]
    shown = "".join(f"; {word}" for word in wrapping if word != "utf-8")
    return text.name, replace(edges, layout=edges.layout + shown)


def _read_head(text: Text) -> None:
    lines = 0
    while lines < HEAD_LINES and len(text.head) < LONGEST_HEAD:
        start = len(text.head)
        if not text.read_ahead():
            break
        lines += len(re.findall(rb"[\r\n](?![#%\r\n]|c )", text.head[start:]))


def _detect(text: Text, options: ReadOptions) -> str:
    """By content, then by name."""
    path = PurePath(text.source.path.lower())
    suffix = PurePath(path.stem).suffix if path.suffix in _COMPRESSED else path.suffix
    if options.describes_table:
        for name in "mtx", "dimacs":
            if DECLARED_FORMATS[name].recognise(text):
                raise InputError(
                    f"{text.name} is in the {name} format, and --columns, --header and "
                    "--separator apply to edge lists. Leave them out, or pass --format edges."
                )
        return "edges"
    found = (name for name, reader in DECLARED_FORMATS.items() if reader.recognise(text))
    named = (name for name, reader in DECLARED_FORMATS.items() if reader.claims_name(text, suffix))
    return next(found, None) or next(named, "edges")


def _simplify(name: str, edges: Edges, directed: bool) -> Dataset:
    n, notices = len(edges.labels), list(edges.notices)
    require_graph_size(name, n, len(edges.tails))
    tails, heads = edges.tails, edges.heads
    weights = np.ones(len(tails)) if edges.weights is None else edges.weights
    if infinite := int((weights == np.inf).sum()):
        notices.append(f"{counted(infinite, 'infinite weight')} read as no edge")
        finite = weights < np.inf
        tails, heads, weights = tails[finite], heads[finite], weights[finite]
    if float(weights.max(initial=0)) * n > HEAVIEST_GRAPH:
        raise InputError(
            f"{name}: the weight {weights.max():g} is so large that distances could overflow. "
            "Scale the weights down, or write inf for no edge."
        )
    if loops := int((tails == heads).sum()):
        notices.append(f"{counted(loops, 'self-loop')} dropped")

    # An entry that the format defines as an edge goes both ways, even in a directed index.
    both_ways = not directed or edges.one_way is False
    first_out, head, weight, mutual, uneven = link(n, tails, heads, weights, not both_ways)
    graph = Graph(first_out, head, weight, directed)
    kept = len(head) // (2 if both_ways else 1)
    if repeats := len(tails) - loops - kept - mutual:
        notices.append(f"{counted(repeats, 'parallel edge')} merged, keeping the lightest")
    if directed and both_ways:
        notices.append("the file is undirected, so each edge is an arc both ways")
    elif not directed:
        notices += _direction_notices(edges.one_way, kept, mutual, uneven)
    return Dataset(name, graph, edges.labels, edges.layout, notices)


def _direction_notices(one_way: bool | None, edges: int, mutual: int, uneven: int) -> list[str]:
    merged = f"{counted(mutual, 'edge')} given in both directions"
    if (mutual == edges and not uneven) or one_way is False or not (one_way or mutual):
        return [f"{merged}, and merged"] if mutual else []
    lighter = f" ({uneven:,} with two weights, of which the lighter counts)" if uneven else ""
    return [
        "the graph looks directed, and was read as undirected: "
        f"{merged}{lighter}, {edges - mutual:,} in one"
    ]
