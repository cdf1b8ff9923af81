"""Lengths on the ground."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.model.arrays import Ints, Longs, Reals

# Coordinates are whole numbers of units, as in OpenStreetMap. A unit is about a centimetre.
UNITS_PER_DEGREE = 10**7
FULL_CIRCLE = 360 * UNITS_PER_DEGREE
# The ellipsoid of WGS 84.
EQUATORIAL_RADIUS = 6_378_137.0
FLATTENING = 1 / 298.257223563
_ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING)
RADIANS_PER_UNIT = np.pi / 180 / UNITS_PER_DEGREE


def the_short_way(steps: Longs) -> Longs:
    """Wrap differences of longitude, so that one of over half the circle crosses the date line."""
    shorter: Longs = steps - FULL_CIRCLE * np.sign(steps) * (np.abs(steps) > FULL_CIRCLE // 2)
    return shorter


def radii_at(latitudes: Reals) -> tuple[Reals, Reals]:
    """Return the ellipsoid's radii of curvature, east and north, at latitudes in radians."""
    squeeze = 1 - _ECCENTRICITY_SQUARED * np.sin(latitudes) ** 2
    east_radius = EQUATORIAL_RADIUS / np.sqrt(squeeze)
    return east_radius, east_radius * (1 - _ECCENTRICITY_SQUARED) / squeeze


def in_space(points: Ints) -> Reals:
    """Convert rows of longitude and latitude to x, y and z in metres from the Earth's centre."""
    lon, lat = (points * RADIANS_PER_UNIT).T
    radius = radii_at(lat)[0]
    out, up = radius * np.cos(lat), radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(lat)
    return np.column_stack((out * np.cos(lon), out * np.sin(lon), up))


def to_thousandths(values: Reals) -> Reals:
    """Round to thousandths, so that sums are exact, but never to 0, so that a detour is longer."""
    return np.maximum(np.round(values * 1000), 1) / 1000


def metres_between(starts: Ints, ends: Ints) -> Reals:
    """Return the metres from each start to its end. A point is a row of longitude and latitude.

    This is the haversine formula, with the ellipsoid's two radii of curvature halfway. It is off by
    under a millimetre in a kilometre, and holds across the date line.
    """
    across, up = ((ends.astype(np.int64) - starts) * RADIANS_PER_UNIT).T
    start, end = starts[:, 1] * RADIANS_PER_UNIT, ends[:, 1] * RADIANS_PER_UNIT
    east_radius, north_radius = radii_at((start + end) / 2)
    east = east_radius * np.sqrt(np.abs(np.cos(start) * np.cos(end))) * np.sin(across / 2)
    half_chord = np.hypot(east, north_radius * np.sin(up / 2))
    metres: Reals = 2 * east_radius * np.arcsin(np.minimum(half_chord / east_radius, 1))
    return metres
