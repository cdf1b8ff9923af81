"""Refuses a file that would make GDAL open another file or an address, hang, or lose rows."""

from __future__ import annotations

import json
import re
from contextlib import closing
from pathlib import Path
from typing import Any

from pathoracle_cli.errors import InputError
from pathoracle_cli.system.messages import option, quoted

_ADVICE = "pathoracle opens only the file that it is given."
# SQL for what holds or indexes only the file's own contents. Reading runs no trigger.
_OWN_TABLE = (
    r"CREATE (TABLE|TRIGGER|(UNIQUE )?INDEX)\s"
    r"""|CREATE VIRTUAL TABLE ("[^"]*"|'[^']*'|\w+)\s+USING (rtree|fts[345])\b"""
)
_BEYOND_A_SELECTION = r"\bwith\b|\b(ogr|gdal)_\w+\W*\("


def require_plain_geojson(name: str, path: Path) -> None:
    """Refuse a `crs` that is a link, which GDAL would fetch, and loose JSON, which may hide one."""
    last_members: list[tuple[str, Any]] = []

    def look_at(members: list[tuple[str, Any]]) -> Any:
        """Check an object, and return only its `type`s, so that the file is not held twice."""
        last_members[:], types = members, []
        for key, value in members:
            key = key.partition("\0")[0].lower()
            if key == "type" and isinstance(value, str):
                types.append(value)
            elif key == "crs" and isinstance(value, tuple) and any(map(_is_link, value)):
                raise InputError(
                    f"the crs of {name} points to another file or an address, and {_ADVICE} Remove "
                    f"it, and name the system with {option('crs')}."
                )
        return tuple(types)

    try:
        text = path.read_text("utf-8-sig")
        json.loads(text, object_pairs_hook=look_at, parse_float=len, parse_int=len, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg.lower()}). It may be cut short: fetch or save it again."
        ) from None
    except UnicodeDecodeError:
        raise InputError(
            f"{name} is not UTF-8, as GeoJSON must be. Pass {option('encoding')}."
        ) from None
    except RecursionError:
        raise InputError(f"{name} is nested too deeply for GeoJSON.") from None
    # The outermost object is the last to end.
    _require_features(name, dict(last_members).get("features"))


def _is_link(kind: str) -> bool:
    return kind.lower().startswith(("link", "url"))


def _require_features(name: str, rows: object) -> None:
    """Raise an InputError if a row is no Feature, since GDAL would skip it silently."""
    for number, types in enumerate(rows if isinstance(rows, list) else [], 1):
        if types != ("Feature",):
            raise InputError(
                f'{name}, row {number}: each of the features must have "type": "Feature". Fix it, '
                "or remove it."
            )


def require_plain_geopackage(name: str, path: Path) -> None:
    """Refuse virtual tables that could open a file or an address, and views that may never end."""
    # Some builds of Python lack sqlite3, and no other format should depend on it.
    import sqlite3

    with closing(sqlite3.connect(path)) as database:
        listing = "SELECT name, sql FROM sqlite_master WHERE sql NOT NULL"
        entries = [tuple(map(str, entry)) for entry in database.execute(listing)]
    if not any(table.lower() == "gpkg_contents" for table, _ in entries):
        raise InputError(
            f"{name} is an SQLite database, and no GeoPackage. Save its lines as one, or export "
            "its edges as CSV."
        )
    for table, sql in entries:
        is_view = re.match(r"CREATE VIEW\s", sql, re.IGNORECASE)
        if is_view and re.search(_BEYOND_A_SELECTION, sql, re.IGNORECASE):
            raise InputError(
                f"in {name}, the view {quoted(table)} may never end, or may open other files. "
                "Export the layer to a new GeoPackage."
            )
        if not (is_view or re.match(_OWN_TABLE, sql, re.IGNORECASE)):
            raise InputError(
                f"in {name}, the table {quoted(table)} may point to another file or an address, "
                f"and {_ADVICE} Export the layer to a new GeoPackage."
            )
