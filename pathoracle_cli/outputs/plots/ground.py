"""Lines and points on the Earth, and the plane on which a plot shows them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.index.sections.snapping.pieces import ORIGIN
from pathoracle_cli.kernels.outputs import LATITUDE_BITS
from pathoracle_cli.model.arrays import Longs, Mask, Reals, ranges, running_total
from pathoracle_cli.model.geodesy import UNITS_PER_DEGREE, radii_at


@dataclass(frozen=True, eq=False)
class Strokes:
    """Many lines in flat arrays. Line i is points[first[i]:first[i + 1]], in degrees or metres."""

    first: Longs
    points: Reals

    @classmethod
    def of(cls, lines: list[Reals]) -> Strokes:
        first = running_total(np.array(list(map(len, lines)), np.int64))
        return cls(first, np.concatenate([np.empty((0, 2)), *lines]))

    def only(self, lines: Longs | Mask) -> Strokes:
        first, points = ranges(self.first, np.arange(len(self.first) - 1)[lines])
        return Strokes(first, self.points.take(points, axis=0))

    def are_near(self, low: Reals, high: Reals) -> Mask:
        """Return for each line whether its bounding box meets the box between these corners."""
        is_near = np.ones(len(self.first) - 1, bool)
        for axis, own in enumerate(np.ascontiguousarray(self.points.T)):
            is_near &= np.minimum.reduceat(own, self.first[:-1]) <= high[axis]
            is_near &= np.maximum.reduceat(own, self.first[:-1]) >= low[axis]
        return is_near


def unpacked(positions: Longs | list[int]) -> Reals:
    """Return rows of a longitude and a latitude, from the kernels' packed positions."""
    stored = np.column_stack(np.divmod(np.asarray(positions, np.int64), 1 << LATITUDE_BITS))
    degrees: Reals = (stored - ORIGIN) / UNITS_PER_DEGREE
    return degrees


class Plane:
    """A stereographic projection around the middle of some points, in metres east and north.

    It keeps angles everywhere, across the date line and at a pole too, and lengths at its middle.
    """

    def __init__(self, points: Reals) -> None:
        lon, lat = np.radians(points).T
        in_space = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
        x, y, z = ((own.min() + own.max()) / 2 for own in in_space)
        self._lon, self._lat = np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))
        self._radii = np.column_stack(radii_at(np.array([self._lat])))

    def project(self, points: Reals) -> Reals:
        across, lat = np.radians(points[:, 0]) - self._lon, np.radians(points[:, 1])
        up, out = np.sin(lat), np.cos(lat)
        towards = out * np.cos(across)
        # The point opposite the middle would be infinitely far.
        nearness = np.maximum(1 + np.sin(self._lat) * up + np.cos(self._lat) * towards, 1e-3)
        east, north = out * np.sin(across), np.cos(self._lat) * up - np.sin(self._lat) * towards
        metres: Reals = np.column_stack((east / nearness, north / nearness)) * (2 * self._radii)
        return metres

    def project_lines(self, lines: Strokes) -> Strokes:
        return Strokes(lines.first, self.project(lines.points))
