"""Turns points into places, and says why a point cannot be snapped."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.base import Column
from pathoracle_cli.kernels.maps import BoxTree, Spots, StoredDarts, StoredShapes
from pathoracle_cli.kernels.search import PlaceTable
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.model.options import USUAL_MAX_SNAP, Role
from pathoracle_cli.model.places import NO_PLACE, Places, RowError, Snapping
from pathoracle_cli.model.points import GivenPoints
from pathoracle_cli.system.messages import option, quoted
from pathoracle_cli.system.work import slices

if TYPE_CHECKING:
    from pathoracle_cli.kernels.maps import Incidence

# A task of this many points takes a few milliseconds.
POINTS_PER_TASK = 1 << 11


class Snapper:
    """The spatial index that snaps points to edges. All threads share it."""

    def __init__(self, shapes: StoredShapes, facts: Facts, columns: Mapping[str, Column]) -> None:
        self._shapes = shapes
        self.tree, self.darts = BoxTree(shapes, columns), StoredDarts(shapes, facts, columns)

    @cached_property
    def incidence(self) -> Incidence:
        """The darts at each vertex. Only areas need them, and they take a pass over the edges."""
        from pathoracle_cli.kernels.maps import Incidence

        return Incidence(self._shapes)

    def snap(self, points: GivenPoints, how: Snapping) -> Spots:
        spots = Spots(self.tree, points.lats, points.lons, how.max_snap)
        parts = slices(spots.count, POINTS_PER_TASK)
        list(how.work.map("", lambda part: spots.snap(part.start, part.stop), parts))
        return spots

    def add_points(
        self,
        table: PlaceTable,
        places: Places,
        points: GivenPoints,
        role: Role,
        how: Snapping,
        where: Callable[[int], str],
    ) -> Places:
        """Snap the points into an empty table, and return the places with that table.

        A point without a position on an edge becomes unknown. `where` says where a point stands.
        """
        spots, ids, unknown = self.snap(points, how), places.ids, dict(places.unknown)
        spots.add_to(table, self.darts, are_sources=role == "source")
        for position in spots.rows_without_one(ids, table.n):
            point, name = ids[position] - table.n, str(table.name(ids[position]))
            try:
                points.check(point)
                lat, lon = points.lats[point], points.lons[point]
                message = self._too_far(name, lat, lon, spots.metres(point), how.max_snap)
            except InputError as error:
                message = f"the point {quoted(name)} cannot be read: {error}"
            ids[position], unknown[position] = NO_PLACE, RowError((name,), where(point), message)
        return Places(ids, table, dict(sorted(unknown.items())))

    def _too_far(self, name: str, lat: float, lon: float, metres: float, max_snap: float) -> str:
        """Return the message for a point that is `metres` from the nearest edge."""
        km = f"{metres / 1000:,.0f}" if metres >= 100_000 else f"{metres / 1000:.3g}"
        said = (
            f"the point {quoted(name)} is {km} km from the nearest edge, and {option('max_snap')} "
            "is"
        )
        return f"{said} {max_snap:,g} m.{self._likely_cause(lat, lon, metres)}"

    def _likely_cause(self, lat: float, lon: float, metres: float) -> str:
        if lat == lon == 0:
            return " It is (0, 0), which often stands for coordinates that are missing."
        mistakes = {
            " Latitude and longitude seem swapped.": (lon, lat),
            " Its longitude seems to have the wrong sign.": (lat, -lon),
            " Its latitude seems to have the wrong sign.": (-lat, lon),
        }
        lats, lons = (array("d", values) for values in zip(*mistakes.values(), strict=True))
        spots = Spots(self.tree, lats, lons, USUAL_MAX_SNAP)
        spots.snap(0, spots.count)
        # Near the equator, or the diagonal, a point can fit better by chance.
        near = max(min(USUAL_MAX_SNAP, metres / 10), metres / 100)
        return next((x for i, x in enumerate(mistakes) if spots.metres(i) <= near), "")
