"""The tables of pandas, Polars and Arrow. None of the three is imported here."""

from __future__ import annotations

from typing import Any

from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.edge_tables.reading import read_frame
from pathoracle_cli.readers.edges import Edges
from pathoracle_cli.readers.tables.frame import Frame
from pathoracle_cli.readers.values import Values

_PLAIN_ARROW_TYPES = "int", "uint", "float", "double", "string", "large_string"


def recognise(table: Any, options: ReadOptions) -> bool:
    return is_frame(table)


def read(table: Any, options: ReadOptions) -> Edges:
    return read_frame(frame_of(table), "the table", options)


def is_frame(table: object) -> bool:
    return any(hasattr(type(table), name) for name in ("itertuples", "get_columns", "column_names"))


def frame_of(table: Any) -> Frame:
    if hasattr(type(table), "itertuples"):
        return _pandas_frame(table)
    if hasattr(type(table), "get_columns"):
        return _polars_frame(table)
    return arrow_frame(table, "Arrow table")


def _pandas_frame(table: Any) -> Frame:
    # OSMnx has u and v in the index.
    if table.index.nlevels > 1 and not set(table.index.names) & set(table.columns):
        table = table.reset_index(allow_duplicates=True)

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
    return Frame(
        kind="pandas table", names=names, length=len(table), width=table.shape[1], column=column
    )


def _polars_frame(table: Any) -> Frame:
    def column(i: int, count: int) -> Values:
        values = table.to_series(i).head(count)
        is_plain = (
            values.dtype.is_integer() or values.dtype.is_float()
        ) and not values.null_count()
        found: Values = values.to_numpy() if is_plain else values.to_list()
        return found

    return Frame(
        kind="Polars table",
        names=table.columns,
        length=table.height,
        width=table.width,
        column=column,
    )


def arrow_frame(table: Any, kind: str) -> Frame:
    def column(i: int, count: int) -> Values:
        values = table.column(i).slice(0, count)
        is_plain = not values.null_count and str(values.type).startswith(_PLAIN_ARROW_TYPES)
        found: Values = values.to_numpy(zero_copy_only=False) if is_plain else values.to_pylist()
        return found

    # pandas writes an index that has no name as a column.
    names = ["" if x.startswith("__index_level_") else x for x in table.column_names]
    return Frame(
        kind=kind, names=names, length=table.num_rows, width=table.num_columns, column=column
    )
