"""Reads edges that are given one by one: as tuples, dictionaries, or the rows of an array."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError, WarningText
from pathoracle_cli.readers.graphs.attributes.collector import KEY, AttributeCollector
from pathoracle_cli.readers.graphs.edge_tables.columns import Chooser
from pathoracle_cli.readers.graphs.edge_tables.reading import finish_edges, read_edges, read_frame
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.data_frames import frame_of_columns, frame_of_dictionaries
from pathoracle_cli.readers.tables.frame import Frame, FrameTable
from pathoracle_cli.readers.tables.names import find_ends
from pathoracle_cli.readers.tables.roles import EDGE
from pathoracle_cli.readers.tables.values import label_of
from pathoracle_cli.system.messages import quoted

NAME = "the graph"


def recognise(rows: Any, options: ReadOptions) -> bool:
    # The view of a NetworkX graph's edges is a mapping too.
    return isinstance(rows, Iterable) and not (
        isinstance(rows, bytes | dict) or hasattr(rows, "read")
    )


def read(given: Any, options: ReadOptions) -> Edges:
    if isinstance(given, np.ndarray) and given.ndim == 2:
        return _read_array(np.asarray(given), options)
    # The edges of NetworkX's MultiGraph end in their keys, which are not weights.
    rows = list(given() if type(given).__name__.endswith("MultiEdgeView") else given)
    if not rows:
        raise InputError(f"{NAME} has no edges and no vertices.")
    if all(isinstance(row, Mapping) for row in rows):
        return read_frame(frame_of_dictionaries(rows), NAME, options)
    _require_tuples(rows, options)
    if isinstance(rows[0][-1], Mapping):
        return _read_attributes(rows, options)
    names = list(getattr(rows[0], "_fields", ()))
    columns = zip(*rows, strict=False) if options.unweighted else zip_longest(*rows)
    edges = _read_tuples(frame_of_columns("tuples", names, list(columns)), options)
    if edges.weights is not None and len(rows) > 1 and _end_in_keys(rows):
        edges.notices.append(
            WarningText(
                "the third items look like a multigraph's keys, and were read as weights: "
                "if they are keys, pass the graph itself"
            )
        )
    return edges


def _require_tuples(rows: list[Any], options: ReadOptions) -> None:
    width, may_lack_weights = 0, options.unweighted or options.missing_weight is not None
    for count, row in enumerate(rows, 1):
        is_sequence = hasattr(row, "__getitem__") and not isinstance(row, str | bytes | Mapping)
        size = len(row) if is_sequence and hasattr(row, "__len__") else 0
        width = width or size
        differs_in_weight = {size, width} == {2, 3}
        if size < 2 or (size != width and not (differs_in_weight and may_lack_weights)):
            remedy = " If some have no weight, pass missing_weight." if differs_in_weight else ""
            raise InputError(
                f"edge {count}: {quoted(repr(row))} is not (u, v) or (u, v, weight), "
                f"like all the others.{remedy}"
            )


def _read_tuples(frame: Frame, options: ReadOptions) -> Edges:
    """Read two or three items as (u, v[, weight]) whatever they hold, unless names say more."""
    names_say_more = (find_ends(frame.names or []) or (0, 1)) != (0, 1)
    if options.columns or frame.width > 3 or names_say_more or not frame.length:
        return read_frame(frame, NAME, options)
    table = FrameTable(frame, EDGE, NAME)
    chooser = Chooser(table)
    if frame.width == 3:
        chooser.columns.weight, chooser.columns.weight_by_position = 2, True
    columns = chooser.finish(options)
    return finish_edges(read_edges(table, columns, options), columns)


def _read_array(cells: Any, options: ReadOptions) -> Edges:
    _require_tuples(cells[:1].tolist(), options)
    edges = _read_tuples(frame_of_columns("array", [], list(cells.T)), options)
    if cells.shape[0] == cells.shape[1] and cells.dtype.kind in "biuf" and options.format == "auto":
        edges.notices.append(
            WarningText(
                f'the square array was read as {len(cells)} edges: pass format="matrix" if it is '
                'a matrix, or format="edges" if not'
            )
        )
    return edges


def _read_attributes(rows: list[Any], options: ReadOptions) -> Edges:
    """Read rows like those of NetworkX's `edges(data=True)`, which do not say what is one-way."""
    network = AttributeCollector(NAME, options, in_memory=True)
    for count, (u, v, *rest) in enumerate(rows, 1):
        if not (rest and isinstance(rest[-1], Mapping)):
            raise InputError(f"edge {count} has no dictionary of attributes, and the first has.")
        ends = (label_of(end, f"edge {count}").decode() for end in (u, v))
        attributes = {KEY: rest[0], **rest[-1]} if len(rest) == 2 else rest[-1]
        network.add_edge(next(ends), next(ends), True, attributes)
    return replace(network.finish("tuples"), one_way=None)


def _end_in_keys(rows: list[Any]) -> bool:
    """Return whether each row ends in the number of earlier rows with the same ends."""
    seen = Counter[tuple[str, str]]()
    for u, v, *rest in rows:
        if len(rest) != 1 or type(rest[0]) is not int or rest[0] != seen[str(u), str(v)]:
            return False
        seen[str(u), str(v)] += 1
    return True
