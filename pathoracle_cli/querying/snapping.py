"""Makes places of points, and says why a point has none."""

from __future__ import annotations

from array import array
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.kernels.maps.box_tree import BoxTree
from pathoracle_cli.kernels.maps.darts import StoredDarts
from pathoracle_cli.kernels.maps.shapes import StoredShapes
from pathoracle_cli.kernels.maps.snapping import Spots
from pathoracle_cli.kernels.search.places import PlaceTable
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.model.options import USUAL_MAX_SNAP, Role
from pathoracle_cli.model.places import NO_PLACE, Snapping
from pathoracle_cli.system.messages import quoted
from pathoracle_cli.system.work import slices

if TYPE_CHECKING:
    from pathoracle_cli.kernels.maps.reach import Incidence

# A few milliseconds' worth.
POINTS_PER_TASK = 1 << 11


class Coordinates(Protocol):
    """Of some points, in two buffers of doubles."""

    @property
    def lats(self) -> Any: ...
    @property
    def lons(self) -> Any: ...


class Snapper:
    """Shared by all threads."""

    def __init__(self, shapes: StoredShapes, facts: Facts, columns: Mapping[str, Column]) -> None:
        self._shapes = shapes
        self.tree, self.darts = BoxTree(shapes, columns), StoredDarts(shapes, facts, columns)

    @cached_property
    def incidence(self) -> Incidence:
        """Only areas need it, and it takes a pass over the edges."""
        from pathoracle_cli.kernels.maps.reach import Incidence

        return Incidence(self._shapes)

    def snap(self, points: Coordinates, how: Snapping) -> Spots:
        spots = Spots(self.tree, points.lats, points.lons, how.max_snap)
        parts = slices(spots.count, POINTS_PER_TASK)
        list(how.work.map("", lambda part: spots.snap(part.start, part.stop), parts))
        return spots

    def add_points(
        self, table: PlaceTable, points: Coordinates, ids: memoryview, role: Role, how: Snapping
    ) -> dict[int, tuple[int, float]]:
        """To an empty table. Among `ids`, those of the points that have no spot become NO_PLACE.

        By their positions there, it returns the number of each such point, and its metres.
        """
        spots, lost = self.snap(points, how), {}
        spots.add_to(table, self.darts, are_sources=role == "source")
        for position in spots.rows_without_one(ids, table.n):
            number, ids[position] = ids[position] - table.n, NO_PLACE
            lost[position] = number, spots.metres(number)
        return lost

    def too_far(self, name: str, lat: float, lon: float, metres: float, max_snap: float) -> str:
        """The message for a point that is so many metres from every edge."""
        km = f"{metres / 1000:,.0f}" if metres >= 100_000 else f"{metres / 1000:.3g}"
        said = f"the point {quoted(name)} is {km} km from the nearest edge, and --max-snap is"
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
