"""Opens a graph in a file or a Python object, and has it read as a network."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from pathoracle_cli.model.network import Network
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.readers.gis.own_shapes import with_own_shapes
from pathoracle_cli.readers.graphs.edges import Edges, with_missing_weights
from pathoracle_cli.readers.graphs.files import GraphFile, is_folder_of_parts, read_folder
from pathoracle_cli.readers.graphs.formats.osm import options_for_a_map
from pathoracle_cli.readers.graphs.networks import network_of
from pathoracle_cli.readers.graphs.objects import read_object
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.osm.reading import read_map
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.system.messages import printable
from pathoracle_cli.system.work import Work


@dataclass(frozen=True, kw_only=True)
class GraphInput:
    """An input that is open, and has not been read yet."""

    name: str
    options: RecordedOptions
    """The options that were given, with those that the format implies."""
    read: Callable[[Work], tuple[Network, list[str]]]
    """The reader. It returns the network, and notices of what was guessed, merged or dropped."""


@contextmanager
def open_graph(graph: object, recorded: RecordedOptions) -> Iterator[GraphInput]:
    options = ReadOptions.of(recorded)

    def of_rows(name: str, read_rows: Callable[[Work], Edges]) -> GraphInput:
        def read(work: Work) -> tuple[Network, list[str]]:
            edges = read_rows(work)
            if edges.shapes is None:
                edges = with_own_shapes(name, edges, options)
            work.report("Linking edges")
            if not edges.is_split_from_lines:
                edges = with_missing_weights(edges, options.missing_weight)
            return network_of(name, edges, options, recorded)

        return GraphInput(name=name, options=recorded, read=read)

    if not isinstance(graph, str | os.PathLike):
        yield of_rows("the graph", lambda _: read_object(graph, options))
    elif is_folder_of_parts(graph, options):
        name = printable(os.fspath(graph))
        yield of_rows(name, partial(read_folder, graph, name, options))
    else:
        with Source(graph) as source:
            if (file := GraphFile(source, options)).is_map:
                implied = options_for_a_map(recorded, source.name)
                read_it = partial(read_map, source, implied)
                yield GraphInput(name=source.name, options=implied, read=read_it)
            else:
                yield of_rows(source.name, file.read)


def read_graph(graph: object, recorded: RecordedOptions, work: Work) -> Network:
    with open_graph(graph, recorded) as opened:
        return opened.read(work)[0]
