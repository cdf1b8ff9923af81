"""A graph as a table of pandas, Polars, Dask or Arrow, with a row for each edge or line."""

from __future__ import annotations

from typing import Any

from pathoracle_cli.readers.gis.edges import read_layer
from pathoracle_cli.readers.gis.geo_frames import has_geometry, layer_of_arrow, layer_of_geopandas
from pathoracle_cli.readers.graphs.edge_tables.reading import read_frame
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.data_frames import arrow_frame, frame_of, is_frame


def recognise(table: Any, options: ReadOptions) -> bool:
    return is_frame(table)


def read(table: Any, options: ReadOptions) -> Edges:
    name = "the table"
    if hasattr(type(table), "column_names"):
        return read_arrow_table(table, "Arrow table", name, options)
    if has_geometry(table):
        return read_layer(layer_of_geopandas(table, frame_of(table, options), name), options)
    options.require_no_layer_options(name)
    return read_frame(frame_of(table, options), name, options)


def read_arrow_table(table: Any, kind: str, name: str, options: ReadOptions) -> Edges:
    """Return the edges of an Arrow table. `kind` is its format in words, for the description."""
    frame = arrow_frame(table, kind, options)
    if (layer := layer_of_arrow(table, frame, name)) is not None:
        return read_layer(layer, options)
    options.require_no_layer_options(name)
    return read_frame(frame, name, options)
