"""Makes a `Frame` of a table of pandas, Polars, Dask or Arrow, without importing any of them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError, PathOracleError
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.frame import Frame
from pathoracle_cli.readers.tables.row_index import place_index
from pathoracle_cli.readers.tables.values import Values

_ARROW_FLOATS = "halffloat", "float", "double"
_PLAIN_ARROW_TYPES = "int", "uint", "string", "large_string"
# What pandas and Dask call an index without a name, when they write it as a column.
_NAMELESS_INDEX = "__index_level_", "__null_dask_index__"


def is_frame(table: object) -> bool:
    return any(hasattr(type(table), name) for name in ("itertuples", "get_columns", "column_names"))


def computed(table: Any) -> Any:
    """Return a lazy table of Dask or Polars with its rows computed, and anything else as it is."""
    kind = type(table)
    try:
        if hasattr(kind, "compute") and hasattr(kind, "__dask_graph__"):
            return table.compute()
        if hasattr(kind, "collect") and hasattr(kind, "sink_parquet"):
            return table.collect()
    except (MemoryError, PathOracleError):
        raise
    except Exception as error:  # each library has its own classes
        raise InputError(f"the table could not be computed: {error}") from error
    return table


def frame_of(table: Any, options: ReadOptions) -> Frame:
    if hasattr(type(table), "itertuples"):
        return _pandas_frame(table, options)
    if hasattr(type(table), "get_columns"):
        return _polars_frame(table)
    return arrow_frame(table, "Arrow table", options)


def _pandas_frame(table: Any, options: ReadOptions) -> Frame:
    index, width = table.index, table.shape[1]
    # OSMnx has u and v in the index. `set_index(drop=False)` leaves a level among the columns too.
    levels = [i for i, name in enumerate(index.names) if name not in table.columns]
    if len(levels) == index.nlevels > 1:
        table, levels, width = table.reset_index(allow_duplicates=True), [], width + len(levels)
    names = list(map(str, table.columns))
    level_names = ["" if index.names[i] is None else str(index.names[i]) for i in levels]

    def column(i: int, count: int) -> Values:
        if i < width:
            return _pandas_values(table.iloc[:count, i])
        return _pandas_values(index[:count].get_level_values(levels[i - width]))

    whole = Frame(
        kind="pandas table",
        names=names + level_names,
        length=len(table),
        width=width + len(levels),
        column=column,
    )
    usual = whole.only(list(range(width)))
    if list(table.columns) == list(range(width)):
        usual = replace(usual, names=None)
    if _only_numbers_rows(index):
        return usual
    return place_index(whole, list(range(width, whole.width)), usual, options)


def _only_numbers_rows(index: Any) -> bool:
    return type(index).__name__ == "RangeIndex" and index.name is None


def _pandas_values(values: Any) -> Values:
    found: Values
    if values.dtype.kind == "f":
        # As objects, narrow floats would lose the type that says how many of their digits count.
        own_type = getattr(values.dtype, "numpy_dtype", values.dtype)
        found = values.to_numpy(getattr(own_type, "subtype", own_type), na_value=np.nan)
    else:
        # Integers with missing values would become floats.
        is_plain = values.dtype.kind not in "mM" and not values.hasnans
        found = values.to_numpy(None if is_plain else object)
    return found


def _polars_frame(table: Any) -> Frame:
    def column(i: int, count: int) -> Values:
        values = table.to_series(i).head(count)
        fits_numpy = values.dtype.is_integer() and "128" not in str(values.dtype)
        is_plain = values.dtype.is_float() or (fits_numpy and not values.null_count())
        found: Values = values.to_numpy() if is_plain else values.to_list()
        return found

    return Frame(
        kind="Polars table",
        names=table.columns,
        length=table.height,
        width=table.width,
        column=column,
    )


def arrow_frame(table: Any, kind: str, options: ReadOptions) -> Frame:
    """Return the frame of an Arrow table. An index from pandas is a column, or a stored range."""
    index = (table.schema.pandas_metadata or {}).get("index_columns", [])
    names = ["" if x.startswith(_NAMELESS_INDEX) else x for x in table.column_names]
    levels = [i for i, name in enumerate(table.column_names) if name in index]
    ranges = [x for x in index if isinstance(x, dict) and x.get("name") is not None]
    rows = [range(x["start"], x["stop"], x["step"]) for x in ranges]
    # A table that was cut or joined keeps the metadata of another.
    has_range = len(rows) == 1 and len(rows[0]) == table.num_rows

    def column(i: int, count: int) -> Values:
        if i == table.num_columns:
            return np.array(rows[0][:count])
        return _arrow_values(table.column(i).slice(0, count))

    usual = Frame(kind=kind, names=names, length=table.num_rows, width=len(names), column=column)
    if not has_range:
        return place_index(usual, levels, usual, options)
    whole = replace(usual, names=[*names, str(ranges[0]["name"])], width=len(names) + 1)
    return place_index(whole, [len(names)], usual, options)


def _arrow_values(values: Any) -> Values:
    kind = str(values.type)
    is_plain = kind in _ARROW_FLOATS or (
        kind.startswith(_PLAIN_ARROW_TYPES) and not values.null_count
    )
    found: Values = values.to_numpy(zero_copy_only=False) if is_plain else values.to_pylist()
    return found


def frame_of_dictionaries(rows: list[Any]) -> Frame:
    names = list({name: None for row in rows for name in row})
    columns = [[row.get(name) for row in rows] for name in names]
    return frame_of_columns("dictionaries", list(map(str, names)), columns)


def frame_of_columns(kind: str, names: list[str], columns: list[Any]) -> Frame:
    def column(i: int, count: int) -> Values:
        values: Values = columns[i][:count]
        return values

    length = len(columns[0]) if columns else 0
    return Frame(kind=kind, names=names or None, length=length, width=len(columns), column=column)


def as_frame(table: Any) -> Frame | None:
    """Return the frame of a library's table or of a dictionary of columns, and else None."""
    if is_frame(table):
        return frame_of(table, ReadOptions())
    if not (isinstance(table, Mapping) and table and all(map(_is_column, table.values()))):
        return None
    columns = [x if isinstance(x, np.ndarray) else list(x) for x in table.values()]
    if len(set(map(len, columns))) > 1:
        raise InputError("the columns of a dictionary of points must all be of one length.")
    return frame_of_columns("dictionary", list(map(str, table)), columns)


def _is_column(values: object) -> bool:
    is_sequence = isinstance(values, Collection) and not isinstance(values, str | bytes | Mapping)
    return is_sequence and getattr(values, "ndim", 1) == 1
