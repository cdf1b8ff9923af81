"""The points among the ends that Python gives: in a table, or one by one in a list."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable
from typing import Any, NamedTuple

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.options import Role
from pathoracle_cli.model.points import is_uri, read_point, read_uri, uri_of


class GivenPoints(NamedTuple):
    lats: Any
    lons: Any
    """Buffers of doubles. A point that is impossible may have NaN."""
    names: Any
    check: Callable[[int], object]
    """Raises an InputError that says why that point is impossible."""


def points_in_table(table: object, role: Role) -> GivenPoints | None:
    from pathoracle_cli.readers.lists.point_frames import read_points

    if (frame := read_points(table, role)) is None:
        return None
    return GivenPoints(frame.lats, frame.lons, frame.names, lambda k: read_point(*frame.written(k)))


def is_point(end: object, reads_uris: bool) -> bool:
    """A `Point`, one of Shapely or another library, or `geo:LAT,LON`."""
    if isinstance(end, str):
        return reads_uris and is_uri(end)
    return hasattr(type(end), "__geo_interface__")


def points_in_list(ends: list[Any]) -> GivenPoints:
    """Of which each `is_point`."""
    lats, lons, names = array("d"), array("d"), []
    for end in ends:
        try:
            lat, lon = _coordinates_of(end)
        except InputError:
            lat = lon = math.nan
        lats.append(lat)
        lons.append(lon)
        names.append(end if isinstance(end, str) else uri_of(lat, lon))
    return GivenPoints(lats, lons, names, lambda k: _coordinates_of(ends[k]))


def _coordinates_of(end: Any) -> tuple[float, float]:
    if isinstance(end, str):
        return read_uri(end)
    geometry = end.__geo_interface__
    if geometry.get("type") != "Point":
        raise InputError(f"a {geometry.get('type')} is no point. Give its centroid.")
    lon, lat, *_ = geometry["coordinates"] or (math.nan, math.nan)
    is_possible = abs(lat) <= 90 and abs(lon) <= 180
    return (lat, lon) if is_possible else read_point(str(lat), str(lon))
