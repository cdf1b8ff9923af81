"""The columns of an index as arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Ints, Longs, Reals, ints
from pathoracle_cli.index.reader import IndexFile


def read_column(file: IndexFile, name: str) -> Reals:
    return _as_stored(file, name).astype(np.float64, copy=False)


def read_whole(file: IndexFile, name: str, below: int, length: int | None = None) -> Longs:
    """Whole numbers below that bound and, if a `length` is given, so many."""
    values = _as_stored(file, name)
    is_in_range = values.dtype.kind == "u" and (not len(values) or values.max() < below)
    if not is_in_range or length not in (None, len(values)):
        raise file.damaged(f"the section {name} does not fit the others")
    return values.astype(np.int64)


def read_numbers_of(file: IndexFile, name: str, count: int, length: int | None = None) -> Ints:
    """The same for the numbers of things, of which there are `count`."""
    return ints(read_whole(file, name, count, length))


def read_starts(file: IndexFile, name: str, total: int, least: int = 0) -> Longs:
    """Where ranges start that share out so many items, each at `least` some."""
    first = read_whole(file, name, total + 1)
    if not len(first) or (first[0], first[-1]) != (0, total) or (np.diff(first) < least).any():
        raise file.damaged(f"the section {name} is out of order")
    return first


def _as_stored(file: IndexFile, name: str) -> NDArray[Any]:
    data = file[name].to_bytes()
    section = next(section for section in file.sections if section.name == name)
    if section.real:
        return np.frombuffer(data, np.float64)
    # NumPy has no type of 3 or 5 bytes, so it reads words that overlap, and cuts each to its width.
    words = np.ndarray(section.length, np.uint64, data + bytes(8), strides=(section.width,))
    return words & np.uint64(256**section.width - 1)
