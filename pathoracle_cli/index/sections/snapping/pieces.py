"""Cutting the shapes of edges into pieces of a few segments, whose boxes are small."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.model.arrays import Ints, Longs, running_total
from pathoracle_cli.model.geodesy import FULL_CIRCLE, UNITS_PER_DEGREE, the_short_way
from pathoracle_cli.model.network import Network

# The offset that is added to each longitude and latitude, since a column has no negative values.
ORIGIN = np.array([180, 90], np.int64) * UNITS_PER_DEGREE
# Shorter pieces make a larger index, and longer ones a slower search. The format fixes this number.
SEGMENTS_PER_PIECE = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class Pieces:
    edge: Ints
    number: Longs
    """The position of each piece along its edge, from 0."""
    boxes: Longs
    """The boxes, offset by ORIGIN. One across the date line goes on east past the full circle."""


def pieces_of(network: Network, edges: Ints) -> Pieces:
    first_point, points = network.lines(edges)
    points += ORIGIN
    points[:, 0] = np.cumsum(the_short_way(np.diff(points[:, 0], prepend=0)))
    counts = -((1 - np.diff(first_point)) // SEGMENTS_PER_PIECE)
    owner = np.repeat(np.arange(len(edges)), counts)
    number = np.arange(len(owner)) - running_total(counts)[owner]
    starts = first_point[owner] + SEGMENTS_PER_PIECE * number
    ends = points[np.minimum(starts + SEGMENTS_PER_PIECE, first_point[owner + 1] - 1)]
    low = np.minimum(np.minimum.reduceat(points, starts), ends)
    high = np.maximum(np.maximum.reduceat(points, starts), ends)
    boxes = np.hstack((low, high))
    boxes[:, ::2] -= boxes[:, :1] // FULL_CIRCLE * FULL_CIRCLE
    return Pieces(edge=edges[owner], number=number, boxes=boxes)
