"""Finds where lines meet: at their ends, and at the points that two of them share.

A *segment* joins two consecutive points of a line. Points with equal coordinates share a *place*.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pathoracle_cli.model.arrays import Ints, Longs, Mask, Reals, ints, running_total
from pathoracle_cli.model.geodesy import FULL_CIRCLE, metres_between
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Shapes


@dataclass(frozen=True, eq=False)
class Lines:
    """The points of all lines, one line after another. No segment has the same point twice."""

    points: Ints
    line: Longs
    """The line that each point belongs to, in ascending order."""

    @classmethod
    def of(cls, points: Ints, line: Longs) -> Lines:
        """Make lines without repeated points, and drop those left with fewer than two."""
        keys = place_keys(points)
        is_new = np.ones(len(keys), bool)
        is_new[1:] = (keys[1:] != keys[:-1]) | (line[1:] != line[:-1])
        is_new &= np.bincount(line[is_new])[line] > 1
        return cls(points[is_new], line[is_new])

    @cached_property
    def segments(self) -> Longs:
        """The position of the point at which each segment starts."""
        return np.flatnonzero(self.line[1:] == self.line[:-1])

    @cached_property
    def is_end(self) -> Mask:
        """For each point, whether it is an end of its line."""
        touches = np.concatenate((self.segments, self.segments + 1))
        found: Mask = np.bincount(touches, minlength=len(self.line)) == 1
        return found


def place_keys(points: Ints) -> Longs:
    """Return a key for each point's place. The date line's two longitudes count as one."""
    return points[:, 0].astype(np.int64) % FULL_CIRCLE << 31 | points[:, 1] + FULL_CIRCLE // 4


class Junctions:
    """Lines, cut into edges at their vertices, which are numbered in the order of their points."""

    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        _, first_point, place = np.unique(
            place_keys(lines.points), return_index=True, return_inverse=True
        )
        is_vertex = np.zeros(len(first_point), bool)
        is_vertex[place[lines.is_end | (lines.line != lines.line[first_point][place])]] = True
        self._first_points = np.sort(first_point[is_vertex])
        number = np.full(len(first_point), -1, np.int32)
        number[place[self._first_points]] = np.arange(len(self._first_points))

        self.vertex_of_point: Ints = number[place]
        """The vertex at each point, or -1 for a bend."""
        starts, ends = (
            self.vertex_of_point[lines.segments],
            self.vertex_of_point[lines.segments + 1],
        )
        self.tails, self.heads = starts[starts >= 0], ends[ends >= 0]
        self.edge_of_segment: Longs = np.cumsum(starts >= 0) - 1
        self.line_of_edge: Longs = lines.line[lines.segments[starts >= 0]]

    @property
    def n(self) -> int:
        return len(self._first_points)

    @cached_property
    def shapes(self) -> Shapes:
        bends_of_edge = np.bincount(self.edge_of_segment, minlength=len(self.tails)) - 1
        return Shapes(
            vertices=self.lines.points[self._first_points],
            first_bend=running_total(bends_of_edge),
            bends=self.lines.points[self.vertex_of_point < 0],
            takes_no_points=np.zeros(len(self.tails), bool),
        )

    @cached_property
    def metres(self) -> Reals:
        """The length of each edge on the ground."""
        points, segments = self.lines.points, self.lines.segments
        lengths = metres_between(points[segments], points[segments + 1])
        return np.bincount(ints(self.edge_of_segment), lengths, len(self.tails)).astype(np.float64)

    @cached_property
    def graph(self) -> Graph:
        return Graph.of(self.n, self.tails, self.heads, self.metres)
