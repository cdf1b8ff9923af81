"""What a question from Python may give as a table: points, and the amounts of trips."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.errors import InputError, OptionError
from pathoracle_cli.model.arrays import Reals
from pathoracle_cli.model.options import Role
from pathoracle_cli.model.points import LATITUDE, LONGITUDE, GivenPoints, read_point
from pathoracle_cli.readers.gis.geo_frames import has_geometry
from pathoracle_cli.readers.tables.coordinate_names import (
    coordinates_of_list,
    find_coordinates,
    find_name_column,
)
from pathoracle_cli.readers.tables.data_frames import as_frame, computed
from pathoracle_cli.readers.tables.frame import Frame
from pathoracle_cli.readers.tables.values import degrees_of, numbers_of, text_of
from pathoracle_cli.system.limits import MOST_TRIPS
from pathoracle_cli.system.messages import quoted

WGS_84 = "EPSG:4326"


def read_points(table: Any, role: Role) -> GivenPoints | None:
    """Return the points of a Python table, or None if it is no table of points."""
    table = computed(table)
    if has_geometry(table):
        return _of_geometry(table)
    frame = as_frame(table)
    if frame is None or not (pairs := find_coordinates(frame.names or [])):
        return None
    pair = coordinates_of_list(pairs, role)
    lats, lons = frame.column(pair.lat, frame.length), frame.column(pair.lon, frame.length)
    return GivenPoints(
        lats=degrees_of(lats, LATITUDE),
        lons=degrees_of(lons, LONGITUDE),
        names=_index_of(table) if hasattr(type(table), "itertuples") else _names_in(frame),
        check=lambda row: read_point(text_of(lats[row]), text_of(lons[row])),
    )


def coordinates_in(geometry: Any) -> tuple[Reals, Reals]:
    """Return the x and the y of each point of a GeoSeries. A missing point has NaN."""
    is_other = (geometry.geom_type != "Point") & ~(geometry.isna() | geometry.is_empty)
    if is_other.any():
        row = int(is_other.to_numpy().argmax())
        raise InputError(
            f"the row {quoted(str(geometry.index[row]))} is a {geometry.iloc[row].geom_type}, and "
            "not a point. Pass the frame's representative_point() or centroid."
        )
    points = geometry.where(~geometry.is_empty, None)
    return np.array(points.x, np.float64), np.array(points.y, np.float64)


def _of_geometry(table: Any) -> GivenPoints:
    """Return the points of a GeoPandas table in WGS 84. Without a CRS, they count as degrees."""
    geometry = table.geometry
    try:
        lons, lats = coordinates_in(geometry if geometry.crs is None else geometry.to_crs(WGS_84))
    except RuntimeError as error:  # as all of pyproj's are
        raise InputError(f"the points cannot be converted to WGS 84: {error}") from None
    return GivenPoints(
        lats=lats,
        lons=lons,
        names=_index_of(table),
        check=lambda row: read_point(text_of(lats[row]), text_of(lons[row])),
    )


def _index_of(table: Any) -> NDArray[Any]:
    is_plain = isinstance(table.index.dtype, np.dtype) and table.index.dtype.kind in "iuf"
    names: NDArray[Any] = table.index.to_numpy(None if is_plain else object)
    return names


def _names_in(frame: Frame) -> NDArray[Any]:
    """Return the ids or names of a table without an index, or else the positions of its rows."""
    column = find_name_column(frame.names or [])
    if column is None:
        return np.arange(frame.length)
    values = frame.column(column, frame.length)
    return values if isinstance(values, np.ndarray) else np.fromiter(values, object, len(values))


def read_amounts_of(amounts: Any, count: int) -> memoryview[float]:
    is_column = isinstance(amounts, Iterable) and not isinstance(amounts, str | bytes | Mapping)
    if not is_column or getattr(amounts, "ndim", 1) != 1:
        raise OptionError("amounts is a sequence of numbers, with one for each pair.")
    values = np.asarray(amounts) if hasattr(amounts, "__array__") else list(amounts)
    if len(values) != count:
        raise OptionError(f"there are {count:,} pairs and {len(values):,} amounts. Give as many.")
    numbers = numbers_of(values)
    is_possible = (numbers >= 0) & (numbers <= MOST_TRIPS)
    if not is_possible.all():
        i = int(is_possible.argmin())
        raise OptionError(
            f"the amount of pair {i + 1} must be a number from 0 to {MOST_TRIPS:.0e}, not "
            f"{quoted(str(values[i]))}."
        )
    return cast("memoryview[float]", numbers.data)
