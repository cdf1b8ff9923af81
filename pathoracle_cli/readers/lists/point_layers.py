"""A layer of points, as the sources or the targets of a question."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.text import PointList
from pathoracle_cli.model.arrays import Geometries, Reals
from pathoracle_cli.model.label_text import label_text
from pathoracle_cli.model.places import NO_PLACE, RowError, id_array
from pathoracle_cli.model.points import uri_of
from pathoracle_cli.readers.gis.files import LayerChoice, read_layer_file
from pathoracle_cli.readers.gis.geo_frames import layer_of_arrow
from pathoracle_cli.readers.gis.layer import POINT, Layer, load_shapely, parts_of
from pathoracle_cli.readers.gis.projection import Projection
from pathoracle_cli.readers.graphs.formats.parquet import read_table
from pathoracle_cli.readers.lists.rows import PlaceRows
from pathoracle_cli.readers.lists.top import ColumnChoice
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.tables.coordinate_names import find_name_column, notices_of_unused_names
from pathoracle_cli.readers.tables.data_frames import arrow_frame
from pathoracle_cli.readers.tables.frame import FrameTable
from pathoracle_cli.readers.tables.roles import SOURCES
from pathoracle_cli.readers.tables.values import is_missing

_NO_SYSTEM = "If the layer is projected, save it again with its system of coordinates."


def open_point_layer(source: Source, format: str, choice: LayerChoice) -> Layer:
    """Open a layer of points, in one of the formats of a GIS or in `parquet`."""
    if format != "parquet":
        return read_layer_file(source, format, choice)
    table = read_table(source)
    frame = arrow_frame(table, "Parquet", ReadOptions(keep=("id", "name")))
    if (layer := layer_of_arrow(table, frame, source.name)) is None:
        raise InputError(
            f"{source.name} is a Parquet file without geometries. Save it as GeoParquet or as CSV."
        )
    return layer


def read_point_layer(
    layer: Layer, names: ColumnChoice, first_id: int, notify: Callable[[str], None]
) -> PlaceRows:
    """Read a point from each row, or else give the row an error. Rows count as lines, from 1."""
    for notice in layer.notices:
        notify(notice)
    geometries = layer.read_geometries()
    projection = Projection.of_input(layer.name, layer.crs, None)
    given = _coordinates(layer.name, geometries)
    degrees = projection.to_degrees(given)
    if len(degrees) and np.isnan(degrees).all():
        raise InputError(f"{layer.name}, row 1: {_problem(geometries[0], given[0])}")

    def where(row: int) -> str:
        return f"{layer.name}, row {row + 1}"

    points, ids, errors = PointList(first_id), [], {}
    rows = zip(_names(layer, names, len(degrees), notify), degrees.tolist(), strict=True)
    for row, (name, (lon, lat)) in enumerate(rows):
        if math.isnan(lon):
            errors[row] = RowError((name,), where(row), _problem(geometries[row], given[row]))
            ids.append(NO_PLACE)
        else:
            ids.append(points.add(lat, lon, name or uri_of(lat, lon), row + 1))
    return PlaceRows([id_array(ids)], where, errors, [points])


def _coordinates(name: str, geometries: Geometries) -> Reals:
    """Return the x and y of each row that is a single point, and NaN for the others."""
    shapely = load_shapely(name)
    parts, rows = parts_of(name, geometries, (POINT,))
    is_alone = shapely.get_num_coordinates(geometries)[rows] == 1
    found = np.full((len(geometries), 2), np.nan)
    found[rows[is_alone]] = shapely.get_coordinates(parts[is_alone])
    return found


def _names(
    layer: Layer, choice: ColumnChoice, count: int, notify: Callable[[str], None]
) -> list[str]:
    table = FrameTable(layer.attributes, SOURCES, layer.name)
    if choice.given is not None:
        column = table.column_called(choice.given, choice.option)
    elif (found := find_name_column(table.names or [])) is not None:
        column = found
    else:
        for notice in notices_of_unused_names(table.names or [], choice.option):
            notify(notice)
        return [""] * count
    return ["" if is_missing(value) else label_text(value) for value in table.values(column)]


def _problem(geometry: object, point: Reals) -> str:
    if not np.isnan(point).any():
        return f"x = {point[0]:.10g}, y = {point[1]:.10g} is nowhere on the Earth. {_NO_SYSTEM}"
    kind = getattr(geometry, "geom_type", "Point")
    if kind == "Point" or getattr(geometry, "is_empty", True):
        return "it has no point."
    return f"it is a {kind}, and not one point. Give a layer of centroids."
