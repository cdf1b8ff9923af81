"""What every reader of a layer returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.arrays import Geometries, Longs
from pathoracle_cli.readers.tables.frame import Frame
from pathoracle_cli.system.extras import load_library

# Shapely's numbers for the types of geometry. From MULTI_POINT on, they have parts.
POINT, LINE, RING, MULTI_POINT = 0, 1, 2, 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Layer:
    name: str
    """The name of the input, for messages."""
    attributes: Frame
    read_geometries: Callable[[], Geometries]
    crs: str | None
    notices: list[str] = field(default_factory=list)
    as_table: Frame | None = None
    """The layer with its geometry as a column, if its format is also read as a plain table."""


def load_shapely(name: str) -> Any:
    return load_library("shapely", name, "a layer of a GIS", "maps")


def from_wkb(name: str, values: Any) -> Geometries:
    """Parse geometries from WKB. An invalid one, such as a line of one point, becomes None."""
    with np.errstate(all="ignore"):
        found: Geometries = load_shapely(name).from_wkb(values, on_invalid="ignore")
    return found


def line_parts(name: str, geometries: Geometries) -> tuple[Geometries, Longs]:
    parts, rows = parts_of(name, geometries, (LINE, RING))
    if not len(parts):
        kinds = dict.fromkeys(x.geom_type for x in geometries[:1000] if x is not None)
        has = f"but only {' and '.join(kinds)}" if kinds else "nor any other valid geometry"
        raise InputError(f"{name} has no lines, {has}. Give the layer with the network.")
    return parts, rows


def parts_of(name: str, geometries: Geometries, kinds: tuple[int, ...]) -> tuple[Geometries, Longs]:
    """Return the single geometries of these kinds that are not empty, and their rows, in order."""
    shapely, parts, rows = load_shapely(name), geometries, np.arange(len(geometries))
    while (shapely.get_type_id(parts) >= MULTI_POINT).any():
        parts, owners = shapely.get_parts(parts, return_index=True)
        rows = rows[owners]
    is_wanted = np.isin(shapely.get_type_id(parts), kinds) & ~shapely.is_empty(parts)
    return parts[is_wanted], rows[is_wanted]
