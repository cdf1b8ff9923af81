"""The columns of an index as arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.model.arrays import PIECE, Ints, Longs, Reals
from pathoracle_cli.system.work import slices


def read_column(file: IndexFile, name: str) -> Reals:
    return _read_as(file, name, np.float64)


def read_whole(file: IndexFile, name: str, below: int, length: int | None = None) -> Longs:
    """Read a column of whole numbers less than `below`, and check its `length` if one is given."""
    return _read_as(file, name, np.int64, below, length)


def read_numbers_of(file: IndexFile, name: str, count: int, length: int | None = None) -> Ints:
    """Read a column whose values each number one of `count` things, as 32-bit integers."""
    return _read_as(file, name, np.int32, count, length)


def read_starts(file: IndexFile, name: str, total: int, least: int = 0) -> Longs:
    """Read the offsets that divide `total` items into ranges, each of `least` items or more."""
    first = read_whole(file, name, total + 1)
    if not len(first) or (first[0], first[-1]) != (0, total) or (np.diff(first) < least).any():
        raise file.damaged(f"the section {name} is out of order")
    return first


def _read_as(
    file: IndexFile,
    name: str,
    kind: type[np.number[Any]],
    below: int | None = None,
    length: int | None = None,
) -> NDArray[Any]:
    """Read a column piece by piece, so that a large one is never held in a wider type."""
    data = file[name].to_bytes() + bytes(8)
    section = next(section for section in file.sections if section.name == name)
    misfit = file.damaged(f"the section {name} does not fit the others")
    if length not in (None, section.length) or (section.real and below is not None):
        raise misfit
    if section.real:
        return np.frombuffer(data, np.float64, section.length)
    # NumPy has no type of 3 or 5 bytes, so it reads words that overlap, and cuts each to its width.
    words = np.ndarray(section.length, np.uint64, data, strides=(section.width,))
    values = np.empty(section.length, kind)
    for part in slices(section.length, PIECE):
        piece = words[part] & np.uint64(256**section.width - 1)
        if below is not None and piece.max() >= below:
            raise misfit
        values[part] = piece
    return values
