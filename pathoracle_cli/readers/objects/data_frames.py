"""The tables of pandas, Polars and Arrow. None of the three is imported here."""

from __future__ import annotations

from typing import Any

from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.edges import Edges
from pathoracle_cli.readers.tables.frame import Frame
from pathoracle_cli.readers.values import Values

_PLAIN_ARROW_TYPES = "int", "uint", "float", "double", "string", "large_string"


def recognise(table: Any, options: ReadOptions) -> bool:
    return any(hasattr(type(table), name) for name in ("itertuples", "get_columns", "column_names"))


def read(table: Any, options: ReadOptions) -> Edges:
    if hasattr(type(table), "itertuples"):
        return _pandas_frame(table).read(options)
    if hasattr(type(table), "get_columns"):
        return _polars_frame(table).read(options)
    return arrow_frame(table, "the table", "Arrow table").read(options)


def _pandas_frame(table: Any) -> Frame:
    # OSMnx has u and v in the index.
    if table.index.nlevels > 1 and not set(table.index.names) & set(table.columns):
        table = table.reset_index()

    def column(i: int, count: int) -> Values:
        values = table.iloc[:count, i]
        # Integers with gaps would become floats.
        is_plain = values.dtype.kind not in "mM" and not values.hasnans
        found: Values = values.to_numpy(None if is_plain else object)
        return found

    names = (
        None
        if list(table.columns) == list(range(table.shape[1]))
        else list(map(str, table.columns))
    )
    return Frame("the table", "pandas table", names, len(table), table.shape[1], column)


def _polars_frame(table: Any) -> Frame:
    def column(i: int, count: int) -> Values:
        values = table.to_series(i).head(count)
        is_plain = (
            values.dtype.is_integer() or values.dtype.is_float()
        ) and not values.null_count()
        found: Values = values.to_numpy() if is_plain else values.to_list()
        return found

    return Frame("the table", "Polars table", table.columns, table.height, table.width, column)


def arrow_frame(table: Any, name: str, kind: str) -> Frame:
    def column(i: int, count: int) -> Values:
        values = table.column(i).slice(0, count)
        is_plain = not values.null_count and str(values.type).startswith(_PLAIN_ARROW_TYPES)
        found: Values = values.to_numpy(zero_copy_only=False) if is_plain else values.to_pylist()
        return found

    # pandas writes an index that has no name as a column.
    names = ["" if x.startswith("__index_level_") else x for x in table.column_names]
    return Frame(name, kind, names, table.num_rows, table.num_columns, column)
