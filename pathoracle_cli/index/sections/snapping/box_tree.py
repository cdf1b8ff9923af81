"""A packed R-tree, which kernels/maps/box_tree.pyx searches.

Each node has the boxes of up to 16 children, in 64 bytes. A box is a row: west, south, east, north.
A node's *frame* is a grid of 256 × 256 steps over its children, and each side is stored as a step.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.model.arrays import Bytes, Ints, Longs, ints, inverse

CHILDREN = 16
STEPS = 256
# A group of boxes is cut into this many strips, and each strip again, mostly the other way.
STRIPS = 4
# A coordinate has up to 33 bits, so this many are left for the number of a box.
_VALUE_BITS = 30


@dataclass(frozen=True, eq=False)
class TreeNodes:
    """The nodes of the tree, from the lowest level up to the root."""

    frames: Longs
    """For each node: west, south, and the width and the height of a step."""
    sides: Bytes
    """For each node, its children's west sides, and then their south, east and north sides."""


def packing_order(boxes: Longs) -> Longs:
    """Return an order in which the boxes below each node lie close together."""
    x, y = ((boxes[:, axis] + boxes[:, axis + 2]) // 2 for axis in (0, 1))
    order = positions = np.arange(len(boxes))
    # Ranks have no ties, so that the fastest sort gives the same order on any processor.
    by_x, by_y = (_sorted_within(own, positions) for own in (x, y))
    rank_x, rank_y = inverse(ints(by_x)), inverse(ints(by_y))
    size = CHILDREN
    while size < len(boxes):
        size *= STRIPS
    while size > CHILDREN:
        starts, group = np.arange(0, len(boxes), size), positions // size
        width, height = (
            np.maximum.reduceat(own, starts) - np.minimum.reduceat(own, starts)
            for own in (x[order], y[order])
        )
        is_wide = (width > height)[group]
        ranks = _sorted_within(group, np.where(is_wide, rank_x[order], rank_y[order]))
        order = np.where(is_wide, by_x[ranks], by_y[ranks])
        size //= STRIPS
    return order


def _sorted_within(groups: Longs, values: Ints | Longs) -> Longs:
    """Return the values, sorted by group and then by value. This is faster than `argsort`."""
    return np.sort(groups << _VALUE_BITS | values) & (1 << _VALUE_BITS) - 1


def nodes_over(boxes: Longs) -> TreeNodes:
    """Return the tree's nodes. Each has the next 16 boxes, or 16 nodes of the level below."""
    frames, sides = list[Longs](), list[Longs]()
    while len(boxes) > 1 or not frames:
        # The last node is filled up with its last child.
        padded = np.pad(boxes, ((0, -len(boxes) % CHILDREN), (0, 0)), mode="edge")
        children = padded.reshape(-1, CHILDREN, 4).transpose(0, 2, 1)
        low, high = children[:, :2].min(axis=2), children[:, 2:].max(axis=2)
        step = (high - low) // STEPS + 1
        frames.append(np.hstack((low, step)))
        sides.append((children - np.tile(low, 2)[..., None]) // np.tile(step, 2)[..., None])
        boxes = np.hstack((low, high))
    return TreeNodes(np.concatenate(frames), np.concatenate(sides).astype(np.uint8).reshape(-1))
