"""The arrays that Python and the kernels hand each other."""

from __future__ import annotations

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.errors import broken_invariant
from pathoracle_cli.system.work import slices

# Arrays are processed this many values at a time, so that NumPy's results stay in the cache.
PIECE = 1 << 15
# The position of something that has none.
MISSING = -1

Bytes = NDArray[np.uint8]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Reals = NDArray[np.float64]
Mask = NDArray[np.bool_]
# About how many stored paths use each arc.
Usage = NDArray[np.float32]
# An array in which each item is a geometry of Shapely, or None.
Geometries = NDArray[np.object_]


class Adjacency(Protocol):
    """A graph as a kernel sees it: vertex v has the arcs first_out[v] to first_out[v + 1]."""

    @property
    def first_out(self) -> Ints: ...
    @property
    def head(self) -> Ints: ...
    @property
    def weight(self) -> Reals: ...


def ints(values: NDArray[Any]) -> Ints:
    """Return the values as a contiguous array of int32, which is what kernels take."""
    return np.ascontiguousarray(values, np.int32)


def ones(count: int) -> Reals:
    """Return `count` weights of 1, which take no memory and cannot be changed."""
    return np.broadcast_to(1.0, count)


def are_all_one(weights: Reals) -> bool:
    return bool((_unbroadcast(weights) == 1).all())


def heaviest_finite(weights: Reals) -> float:
    """Return the largest weight that is not infinite, or -1 if there is none."""
    weights = _unbroadcast(weights)
    heaviest = weights.max(initial=-1)
    return float(heaviest if heaviest < np.inf else weights.max(where=weights < np.inf, initial=-1))


def _unbroadcast(values: Reals) -> Reals:
    """Return just one value of an array that repeats it without taking memory."""
    return values if values.strides[0] else values[:1]


def interleaved(even: NDArray[Any], odd: NDArray[Any]) -> NDArray[Any]:
    return np.column_stack((even, odd)).reshape(-1)


def is_whole(numbers: Reals, scale: int = 1) -> bool:
    """Tell whether all the numbers are whole once they are multiplied by `scale`."""
    pieces = (numbers[part] for part in slices(len(numbers), PIECE))
    return all((np.round(piece * scale) / scale == piece).all() for piece in pieces)


def positions_in(order: Ints, size: int) -> Ints:
    """Return the position in `order` of each number below `size`, or MISSING if it has none."""
    position = np.full(size, MISSING, np.int32)
    position[order] = np.arange(len(order), dtype=np.int32)
    return position


def all_found(positions: Ints, fault: str) -> Ints:
    """Return the positions, but raise if one is MISSING, which NumPy would take for the last."""
    if positions.min(initial=0) == MISSING:
        raise broken_invariant(fault)
    return positions


def inverse(order: Ints) -> Ints:
    """Return the position of each number in a permutation."""
    return all_found(positions_in(order, len(order)), "a numbering leaves something out")


def running_total(counts: NDArray[Any]) -> Longs:
    """Return the start of each of some consecutive ranges of these sizes, and then their end."""
    totals = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=totals[1:])
    return totals


def ranges(first: NDArray[Any], chosen: NDArray[Any]) -> tuple[Longs, Longs]:
    """Put the chosen ranges one after another. Range i is from first[i] up to first[i + 1].

    Return the new start of each range, and the old position of each of their items.
    """
    starts = first[:-1][chosen]
    sizes = first[1:][chosen] - starts
    new_first = running_total(sizes)
    return new_first, np.repeat(starts - new_first[:-1], sizes) + np.arange(new_first[-1])


def narrowed(values: NDArray[Any]) -> NDArray[Any]:
    """Return numbers, none of which is negative, in the smallest type that holds them all."""
    largest = values.max(initial=0)
    if largest >= 2**32:
        return values
    narrow = values.astype(np.min_scalar_type(int(largest)))
    return narrow if values.dtype.kind != "f" or is_whole(values.reshape(-1)) else values


def mix(x: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Scramble the numbers, so that a sum of the results is a hash of a set."""
    for _ in range(2):
        x = (x ^ (x >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15)
    return x ^ (x >> np.uint64(32))


def keys_of(tails: Ints, heads: Ints) -> Longs:
    """Pack each ordered pair of vertices into one number."""
    return tails.astype(np.int64) << 32 | heads


def pair_keys(a: Ints, b: Ints) -> Longs:
    """Pack each unordered pair of vertices into one number, which sorts by the lower vertex."""
    return keys_of(np.minimum(a, b), np.maximum(a, b))
