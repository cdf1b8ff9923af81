"""Graphs that are already in Python. Each module has `recognise` and `read`."""

from __future__ import annotations

from typing import Any

from pathoracle_cli.errors import OptionError
from pathoracle_cli.readers.gis.geo_frames import has_geometry
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.graphs.objects import data_frames, graph_libraries, matrices, rows
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.data_frames import computed

KINDS = matrices, graph_libraries, data_frames, rows


def read_object(graph: Any, options: ReadOptions) -> Edges:
    graph = computed(graph)
    if has_geometry(graph) and graph.ndim == 1:
        graph = graph.to_frame()
    for kind in KINDS:
        if kind.recognise(graph, options):
            options.require_applicable(
                "the graph", has_node_attributes=kind is graph_libraries, has_sheets=False
            )
            if kind is not data_frames:
                options.require_no_layer_options("the graph")
            edges: Edges = kind.read(graph, options)
            return edges
    raise OptionError(
        "a graph must be a path, a pandas, Polars, Dask or Arrow table, a SciPy or NumPy matrix, "
        "a NetworkX or igraph graph, or rows: (u, v[, weight]) tuples, or dictionaries."
    )
