"""Points in a table that is already in Python: a GeoDataFrame, or one with two coordinates."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.arrays import Reals
from pathoracle_cli.model.options import Role
from pathoracle_cli.model.points import LATITUDE, LONGITUDE
from pathoracle_cli.readers.gis.geo_frames import has_geometry
from pathoracle_cli.readers.tables.coordinate_names import (
    coordinates_of_list,
    find_coordinates,
    find_name_column,
)
from pathoracle_cli.readers.tables.data_frames import (
    as_frame,
    computed,
)
from pathoracle_cli.readers.tables.frame import Frame
from pathoracle_cli.readers.tables.values import degrees_of, text_of
from pathoracle_cli.system.messages import quoted

WGS_84 = "EPSG:4326"


@dataclass(frozen=True, eq=False, kw_only=True)
class PointFrame:
    lats: Reals
    lons: Reals
    """NaN for what is no coordinate."""
    names: NDArray[Any]
    written: Callable[[int], tuple[str, str]]
    """A row's latitude and longitude as they were given, for a message."""


def read_points(table: Any, role: Role) -> PointFrame | None:
    """None if it is no such table."""
    table = computed(table)
    if has_geometry(table):
        return _of_geometry(table)
    frame = as_frame(table)
    if frame is None or not (pairs := find_coordinates(frame.names or [])):
        return None
    pair = coordinates_of_list(pairs, role)
    lats, lons = frame.column(pair.lat, frame.length), frame.column(pair.lon, frame.length)
    return PointFrame(
        lats=degrees_of(lats, LATITUDE),
        lons=degrees_of(lons, LONGITUDE),
        names=_index_of(table) if hasattr(type(table), "itertuples") else _names_in(frame),
        written=lambda row: (text_of(lats[row]), text_of(lons[row])),
    )


def coordinates_in(geometry: Any) -> tuple[Reals, Reals]:
    """The x and the y of each point of a GeoSeries. A missing one has NaN."""
    is_other = (geometry.geom_type != "Point") & ~(geometry.isna() | geometry.is_empty)
    if is_other.any():
        row = int(is_other.to_numpy().argmax())
        raise InputError(
            f"the row {quoted(str(geometry.index[row]))} is a {geometry.iloc[row].geom_type}, and "
            "not a point. Pass the frame's representative_point() or centroid."
        )
    points = geometry.where(~geometry.is_empty, None)
    return np.array(points.x, np.float64), np.array(points.y, np.float64)


def _of_geometry(table: Any) -> PointFrame:
    """Without a CRS they are taken for degrees."""
    geometry = table.geometry
    try:
        lons, lats = coordinates_in(geometry if geometry.crs is None else geometry.to_crs(WGS_84))
    except RuntimeError as error:  # as all of pyproj's are
        raise InputError(f"the points cannot be converted to WGS 84: {error}") from None
    return PointFrame(
        lats=lats,
        lons=lons,
        names=_index_of(table),
        written=lambda row: (text_of(lats[row]), text_of(lons[row])),
    )


def _index_of(table: Any) -> NDArray[Any]:
    is_plain = isinstance(table.index.dtype, np.dtype) and table.index.dtype.kind in "iuf"
    names: NDArray[Any] = table.index.to_numpy(None if is_plain else object)
    return names


def _names_in(frame: Frame) -> NDArray[Any]:
    """For a table without an index: its ids or names, or else the positions of its rows."""
    column = find_name_column(frame.names or [])
    if column is None:
        return np.arange(frame.length)
    values = frame.column(column, frame.length)
    return values if isinstance(values, np.ndarray) else np.fromiter(values, object, len(values))
