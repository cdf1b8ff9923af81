"""Layers that come as tables: GeoDataFrames, and GeoParquet with its kin in Arrow."""

from __future__ import annotations

import json
from functools import partial
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.arrays import Geometries
from pathoracle_cli.readers.gis.layer import Layer, from_wkb, load_shapely
from pathoracle_cli.readers.stream.archives import library_errors
from pathoracle_cli.readers.tables.frame import Frame
from pathoracle_cli.system.messages import quoted

# GeoArrow's encodings, each with the depth of the nested lists that hold its points.
_DEPTHS = {"point": 0, "linestring": 1, "multipoint": 1, "multilinestring": 2}


def has_geometry(table: Any) -> bool:
    """Tell whether a table is from GeoPandas, and has not had its geometry dropped."""
    return hasattr(type(table), "to_crs") and hasattr(table, "geometry")


def layer_of_geopandas(table: Any, frame: Frame, name: str) -> Layer:
    """Make a layer of a GeoPandas table. `frame` is the same table as a `Frame`."""
    others = [str(column) for column, kind in table.dtypes.items() if str(kind) == "geometry"]
    return Layer(
        name=name,
        attributes=_without(frame, others),
        read_geometries=lambda: np.array(table.geometry.array, object),
        crs=table.crs and table.crs.to_string(),
        as_table=frame,
    )


def layer_of_arrow(table: Any, frame: Frame, name: str) -> Layer | None:
    """Make a layer of an Arrow table and its `frame`, or None without GeoParquet's metadata."""
    try:
        about = json.loads(table.schema.metadata[b"geo"])
        column = about["primary_column"]
        own, values = about["columns"][column], table.column(column)
        encoding, crs = own["encoding"].lower(), _crs_in(own)
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        return None
    return Layer(
        name=name,
        attributes=_without(frame, list(about["columns"])),
        read_geometries=partial(_geometries, name, values, encoding),
        crs=crs,
        as_table=frame,
    )


def _without(frame: Frame, names: list[str]) -> Frame:
    return frame.only([i for i, name in enumerate(frame.names or []) if name not in names])


def _crs_in(column: dict[str, Any]) -> str | None:
    """Return a column's CRS from its PROJJSON. Absent (WGS 84) and null (unknown) give None."""
    crs = column.get("crs")
    if not isinstance(crs, dict):
        return crs and str(crs)
    code = crs.get("id", {})
    return f"{code['authority']}:{code['code']}" if code else json.dumps(crs)


def _geometries(name: str, column: Any, encoding: str) -> Geometries:
    shapely = load_shapely(name)
    if encoding != "wkb" and encoding not in _DEPTHS:
        raise InputError(f"{name} has geometries of the kind {quoted(encoding)}, and no lines.")
    with library_errors(name, "column of geometries"):
        values = column.combine_chunks()
        values = getattr(values, "storage", values)
        if encoding == "wkb":
            return from_wkb(name, values.to_numpy(zero_copy_only=False))
        is_missing, offsets = np.asarray(values.is_null()), list[Any]()
        for _ in range(_DEPTHS[encoding]):
            offsets.insert(0, np.asarray(values.offsets))
            values = values.values
        points = np.column_stack([values.field(x).to_numpy(zero_copy_only=False) for x in "xy"])
        kind = shapely.GeometryType[encoding.upper()]
        found: Geometries = shapely.from_ragged_array(kind, points, offsets or None)
        found[is_missing] = None
        return found
