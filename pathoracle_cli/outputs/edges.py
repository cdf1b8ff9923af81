"""The edges that an index holds, as rows of U, V and WEIGHT."""

from __future__ import annotations

from collections.abc import Iterator

from pathoracle_cli.kernels.outputs import EdgeSink
from pathoracle_cli.kernels.search import StoredGraph
from pathoracle_cli.kernels.text import Labels
from pathoracle_cli.outputs.base import Output


def edge_rows(graph: StoredGraph, labels: Labels) -> Iterator[memoryview]:
    """Yield the rows in pieces, each of which is valid until the next is asked for."""
    sink, done = EdgeSink(graph, labels), 0
    while done < len(labels):
        sink.clear()
        done = sink.add_edges(done, Output.piece_bytes)
        yield sink.view()
