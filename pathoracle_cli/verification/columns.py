"""The columns of an open index as arrays. A forged file may have anything in them."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.arrays import Ints, Longs, Reals, ints
from pathoracle_cli.querying.engine import Engine


def read_column(engine: Engine, name: str) -> Reals:
    data = np.frombuffer(engine.file[name].to_bytes(), np.uint8)
    section = next(section for section in engine.file.sections if section.name == name)
    if section.real:
        return data.view(np.float64)
    words = np.zeros((section.length, 8), np.uint8)
    words[:, : section.width] = data.reshape(-1, section.width)
    return words.view(np.uint64).ravel().astype(np.float64)


def read_whole(engine: Engine, name: str, below: int, length: int | None = None) -> Longs:
    """Whole numbers below that bound and, if a `length` is given, so many."""
    values = read_column(engine, name)
    is_in_range = ((values >= 0) & (values < below) & (values == np.floor(values))).all()
    if not is_in_range or length not in (None, len(values)):
        raise engine.file.damaged(f"the section {name} does not fit the others")
    return values.astype(np.int64)


def read_numbers_of(engine: Engine, name: str, count: int, length: int | None = None) -> Ints:
    """The same for the numbers of things, of which there are `count`."""
    return ints(read_whole(engine, name, count, length))


def read_starts(engine: Engine, name: str, total: int, least: int = 0) -> Longs:
    """Where ranges start that share out so many items, each at `least` some."""
    first = read_whole(engine, name, total + 1)
    if not len(first) or (first[0], first[-1]) != (0, total) or (np.diff(first) < least).any():
        raise engine.file.damaged(f"the section {name} is out of order")
    return first
