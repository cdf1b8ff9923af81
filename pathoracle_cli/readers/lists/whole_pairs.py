"""Reads the whole list of `--pairs`. Unlike a batch, it is refused at the first bad row."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sized
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError, OptionError
from pathoracle_cli.kernels.text import LabelObjects, Labels
from pathoracle_cli.model.arrays import Ints, ints
from pathoracle_cli.model.options import FilePath, PairSource
from pathoracle_cli.model.places import unknown_vertices
from pathoracle_cli.readers.lists.reading import open_list, read_list
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.data_frames import (
    computed,
    frame_of,
    frame_of_columns,
    frame_of_dictionaries,
    is_frame,
)
from pathoracle_cli.readers.tables.frame import Frame, FrameTable
from pathoracle_cli.readers.tables.roles import PAIR
from pathoracle_cli.readers.tables.values import Values
from pathoracle_cli.system.messages import quoted

NAME = "the list"


def read_pair_list(pairs: PairSource, labels: Labels, encoding: str | None) -> tuple[Ints, Ints]:
    """Return the sources and the targets. `encoding` is the graph's, which a file may share."""
    if isinstance(pairs, str | os.PathLike):
        name, ends = _read_file(pairs, labels, encoding)
    else:
        name, ends = NAME, _read_frame(_as_frame(pairs), labels)
    if not len(ends):
        raise InputError(f"{name} has no pairs. Give a source and a target on each line.")
    return ints(ends[:, 0]), ints(ends[:, 1])


def _read_file(path: FilePath, labels: Labels, encoding: str | None) -> tuple[str, Ints]:
    found = [np.empty((0, 2), np.int32)]
    with open_list(path, None, encoding) as text:
        for rows in read_list(text, PAIR, labels):
            if rows.errors:
                raise InputError(str(rows.errors[min(rows.errors)]))
            ends = np.column_stack([np.asarray(column) for column in rows.columns])
            found.append(ends[ends[:, 0] >= 0])
    return text.name, np.concatenate(found)


def _as_frame(pairs: Any) -> Frame:
    if is_frame(pairs := computed(pairs)):
        return frame_of(pairs, ReadOptions())
    if not isinstance(pairs, Iterable):
        raise OptionError("pairs must be a path, a table, or (source, target) tuples.")
    rows = list(pairs)
    if rows and all(isinstance(row, Mapping) for row in rows):
        return frame_of_dictionaries(rows)
    for count, row in enumerate(rows, 1):
        is_sequence = isinstance(row, Sized) and hasattr(row, "__getitem__")
        if not is_sequence or isinstance(row, str | bytes | Mapping) or len(row) < 2:
            raise InputError(f"pair {count}: {quoted(repr(row))} is not (source, target).")
    return frame_of_columns("tuples", [], [[row[end] for row in rows] for end in (0, 1)])


def _read_frame(frame: Frame, labels: Labels) -> Ints:
    """Return the two vertices of each row. A value names the vertex that it would in a query."""
    table = FrameTable(frame, PAIR, NAME)
    if table.width < 2:
        raise table.error(f"a pair has {PAIR.in_words}, and there are not two columns.")
    columns = [table.values(column) for column in table.find_roles() or (0, 1)]
    ends = np.column_stack([_vertices(values, labels) for values in columns])
    if (ends < 0).any():
        row = int((ends < 0).any(axis=1).argmax())
        missing = [str(values[row]) for values, v in zip(columns, ends[row], strict=True) if v < 0]
        raise InputError(f"pair {row + 1}: {unknown_vertices(missing)}")
    return ends


def _vertices(values: Values, labels: Labels) -> Ints:
    found = np.empty(len(values), np.int32)
    LabelObjects(labels, integers=False).find_all(list(values), found.data)
    return found
