"""Coordinates as people write them: decimal degrees, minutes and seconds, and `geo:` URIs."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Callable
from typing import Any, NamedTuple

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.places import unknown_vertices
from pathoracle_cli.system.messages import option, quoted

# Longer text is no coordinate, and is not worth a search.
LONGEST = 200
_DECIMAL = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"
# RFC 5870. An altitude and an uncertainty may follow, and are ignored.
_URI = rf"geo: *({_DECIMAL}) *, *({_DECIMAL})(?:,{_DECIMAL})?((?:;[\w-]+(?:=[^;\s]+)?)*)"
_PART = r"(\d+(?:[.,]\d+)?)"
_SEXAGESIMAL = (
    rf"([-+NSEW]?) *{_PART} *(?:[°º˚:d]|deg)? *"
    rf"(?:(?<!\d){_PART} *['′’´:]? *(?:(?<!\d){_PART} *(?:[\"″”]|['′’´]{{2}})?)?)? *([NSEW]?)"
)
_NO_VALUE = {"", "na", "n/a", "#n/a", "nan", "<na>", "null", "none"}


class Axis(NamedTuple):
    name: str
    limit: int
    hemispheres: str
    """The letters of the positive hemisphere and of the negative one."""


LATITUDE, LONGITUDE = Axis("latitude", 90, "NS"), Axis("longitude", 180, "EW")


class GivenPoints(NamedTuple):
    """Points that have been read, and are yet to be snapped."""

    lats: Any
    lons: Any
    """`lats` and `lons` are buffers of doubles. An impossible point may have NaN."""
    names: Any
    check: Callable[[int], object] = lambda point: None
    """A function that raises an InputError with the reason, if a given point is impossible."""


def uri_of(lat: float, lon: float) -> str:
    """Write a point as a `geo:` URI, with more digits than an index can tell apart."""
    return "geo:" + ",".join(f"{x + 0.0:.10f}".rstrip("0").rstrip(".") for x in (lat, lon))


def is_uri(text: str) -> bool:
    """Tell whether a text has the form of a `geo:` URI. Its point may still be impossible."""
    return text[:4].lower() == "geo:" and _match(_URI, text) is not None


def read_uri(text: str) -> tuple[float, float]:
    """Return the latitude and longitude of a text that `is_uri`, or raise an InputError."""
    found = _match(_URI, text)
    assert found is not None
    if re.search(r";crs=(?!wgs84(;|$))", found[3].lower()):
        raise InputError(f"{quoted(text)} is not in WGS 84. Convert it, and leave out its crs.")
    return read_point(found[1], found[2])


def read_point(lat_text: str, lon_text: str) -> tuple[float, float]:
    """Parse a latitude and a longitude, or raise an InputError that says what is wrong."""
    lat, lon = read_degrees(lat_text, LATITUDE), read_degrees(lon_text, LONGITUDE)
    if abs(lat) <= LATITUDE.limit and abs(lon) <= LONGITUDE.limit:
        return lat, lon
    axis, text = (LATITUDE, lat_text) if abs(lat) > LATITUDE.limit else (LONGITUDE, lon_text)
    said = f"the {axis.name} {quoted(text)} is not from -{axis.limit} to {axis.limit}."
    if abs(lat) <= LONGITUDE.limit and abs(lon) <= LATITUDE.limit:
        raise InputError(f"{said} Latitude and longitude seem swapped.")
    raise InputError(f"{said} Points are in degrees of WGS 84: convert them if they are projected.")


def read_degrees(text: str, axis: Axis) -> float:
    """Parse one coordinate without checking its range, or raise an InputError that says why not."""
    written = " ".join(text.replace("−", "-").split())
    if written.lower() in _NO_VALUE:
        raise InputError(f"the {axis.name} is missing.")
    if _match(_DECIMAL, written.replace(",", ".")):
        return float(written.replace(",", "."))
    said = f"the {axis.name} {quoted(text)}"
    if (found := _match(_SEXAGESIMAL, written)) is None:
        raise InputError(
            f"{said} is neither decimal degrees nor degrees, minutes and seconds. "
            f"Write it like 41.1496 or 41°08′59″{axis.hemispheres[0]}."
        )
    before, *parts, after = (part.upper().replace(",", ".") for part in found.groups(""))
    sign, numbers = before + after, [float(part) for part in parts if part]
    if len(sign) > 1:
        raise InputError(f"{said} has both a sign and a hemisphere. Leave one of them out.")
    if sign not in ("", "+", "-", *axis.hemispheres):
        raise InputError(f"{said} has the letter {sign}. Latitude and longitude seem swapped.")
    if max(numbers[1:], default=0) >= 60 or not all(x.is_integer() for x in numbers[:-1]):
        raise InputError(f"{said} has impossible minutes or seconds. Write it in decimal degrees.")
    size = sum(number / 60.0**place for place, number in enumerate(numbers))
    return -size if sign in ("-", axis.hemispheres[1]) else size


def unknown_places(labels: list[str], takes_points: bool) -> str:
    """Return the message for unknown labels, with advice if they look like points."""
    return unknown_vertices(labels) + _advice_on_points(labels, takes_points)


def _advice_on_points(labels: list[str], takes_points: bool) -> str:
    has_scheme = any(label[:4].lower() == "geo:" for label in labels)
    if has_scheme and not takes_points:
        return f" For points, build the index from a map, or with {option('coordinates')}."
    if has_scheme:
        return " A point is written geo:LAT,LON, in degrees with a decimal point."
    if takes_points and any(re.match(r"[(\[]?-?\d{1,3}[.,]\d", label) for label in labels):
        return (
            " A point is written geo:LAT,LON, or stands under a header: lat,lon in a list, and "
            "from_lat,from_lon,to_lat,to_lon in a batch."
        )
    return ""


def _match(pattern: str, text: str) -> re.Match[str] | None:
    if len(text) > LONGEST:
        return None
    return re.fullmatch(pattern, text, re.IGNORECASE | re.ASCII)


def is_point(end: object, reads_uris: bool) -> bool:
    """Tell whether an end is a `Point`, a geometry of another library, or `geo:LAT,LON`."""
    if isinstance(end, str):
        return reads_uris and is_uri(end)
    return hasattr(type(end), "__geo_interface__")


def points_in_list(ends: list[Any]) -> GivenPoints:
    """Gather the coordinates and the names of ends that `is_point` has accepted."""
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
