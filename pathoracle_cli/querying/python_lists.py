"""The lists of a question from Python: labels, points and `Place`s, as the places of an index."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from pathoracle_cli.errors import OptionError, UnknownVertexError
from pathoracle_cli.kernels.search import PlaceTable
from pathoracle_cli.model.options import Role, as_written, require_choice
from pathoracle_cli.model.places import (
    NO_PLACE,
    USUAL_SNAPPING,
    Pairs,
    Places,
    RowError,
    Snapping,
    any_negative,
    id_array,
)
from pathoracle_cli.querying.ends import End, Ends, Place
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.question import OnIdle
from pathoracle_cli.system.limits import HEAVIEST_GRAPH
from pathoracle_cli.system.messages import quoted

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from pathoracle_cli.model.points import GivenPoints


_HOW_TO_GIVE_POINTS = "Give a Point, geo:LAT,LON, or a table with the columns lat and lon."


class FoundPlaces(NamedTuple):
    places: Places

    def whole(self, engine: Engine) -> Places:
        return self.places

    def parts(self, engine: Engine, on_idle: OnIdle) -> Iterator[Places]:
        yield self.places


class FoundPairs(NamedTuple):
    pairs: Pairs

    def batches(self, engine: Engine, on_idle: OnIdle) -> Iterator[Pairs]:
        yield self.pairs


class Lookup:
    """A finder of places in the index that messages call `name`. `unknown` is "raise" or "nan"."""

    def __init__(
        self, engine: Engine, name: str, unknown: str = "raise", snapping: Snapping = USUAL_SNAPPING
    ) -> None:
        require_choice("unknown", unknown or "", ("raise", "nan"))
        self.engine, self.name, self.unknown, self.snapping = engine, name, unknown, snapping
        self.work = snapping.work

    def pairs(self, sources: Ends, targets: Ends) -> Pairs:
        starts, ends = self.places(sources, "source"), self.places(targets, "target")
        if len(starts) != len(ends):
            raise OptionError(
                f"there are {len(starts):,} sources and {len(ends):,} targets. They are taken "
                "pair by pair, so give as many of each. For all combinations, use matrix."
            )
        return Pairs(sources=starts, targets=ends, where=self.engine.where)

    def trips(self, sources: Ends, targets: Ends, amounts: Iterable[float] | None) -> Pairs:
        pairs = self.pairs(sources, targets)
        if amounts is None:
            return pairs
        from pathoracle_cli.readers.lists.objects import read_amounts_of

        return replace(pairs, amounts=read_amounts_of(amounts, len(pairs)))

    def places(self, ends: Ends, role: Role) -> Places:
        if (points := self._in_a_table(ends, role)) is not None:
            first = self.engine.facts.routing_vertices
            ids = id_array(range(first, first + len(points.names)))
            return self._checked(self._snapped(self.engine.vertices(ids), points, role))
        given, ids = self._find_vertices(_as_iterable(ends))
        if not any_negative(ids):
            return self.engine.vertices(ids)
        return self._with_the_rest(given, ids, role)

    def points(self, ends: Ends) -> GivenPoints:
        """Return the ends as points, and raise OptionError if any of them is not a point."""
        from pathoracle_cli.model.points import is_point, points_in_list

        if (points := self._in_a_table(ends, "source")) is not None:
            return points
        given = list(_as_iterable(ends))
        for end in given:
            if not is_point(end, reads_uris=True):
                raise OptionError(f"{quoted(str(end))} is no point. {_HOW_TO_GIVE_POINTS}")
        return points_in_list(given)

    def _in_a_table(self, ends: Ends, role: Role) -> GivenPoints | None:
        """Return a table's points, or else None. A list or an array skips the slow imports."""
        kind: type = type(ends)
        if not _may_be_a_table(kind):
            return None
        # A dictionary whose keys are vertices is a list of those, whatever they are called.
        labels = self.engine.label_objects
        if isinstance(ends, Mapping) and all(labels.vertex(key) >= 0 for key in ends):
            return None
        from pathoracle_cli.readers.lists.objects import read_points

        return read_points(ends, role)

    def _find_vertices(self, ends: Iterable[End]) -> tuple[Any, memoryview]:
        """Return the ends as a sequence, and the vertex of each, or a negative id for none."""
        numbers = _as_integers(ends)
        if numbers is not None:
            ids = memoryview(array("i", [0]) * len(numbers))
            self.engine.labels.find_numbers(numbers, ids)
            return numbers, ids
        given = ends.tolist() if hasattr(ends, "tolist") else list(ends)
        ids = memoryview(array("i", [0]) * len(given))
        self.engine.label_objects.find_all(given, ids)
        return given, ids

    def _with_the_rest(self, given: Any, ids: memoryview, role: Role) -> Places:
        """Give ids to the ends that are no vertices: to points, then to each `Place`."""
        from pathoracle_cli.model.points import is_point, points_in_list

        of_points, of_places, unknown = list[int](), list[int](), dict[int, RowError]()
        for position in [i for i, vertex in enumerate(ids) if vertex < 0]:
            if is_point(given[position], reads_uris=self.engine.has_coordinates):
                of_points.append(position)
            elif missing := self._unknown_labels(given[position]):
                ids[position], unknown[position] = NO_PLACE, self._error_of_labels(missing)
                if self.unknown == "raise":
                    break
            else:
                of_places.append(position)
        for place, position in enumerate(of_points + of_places, self.engine.facts.routing_vertices):
            ids[position] = place
        names = [given[position].name for position in of_places]
        places = Places(ids, PlaceTable(self.engine.graph, names), unknown)
        if of_points:
            points = points_in_list([given[position] for position in of_points])
            places = self._snapped(places, points._replace(names=points.names + names), role)
        for position in of_places:
            places.table.add_place(self._stored_costs(given[position]))
        return self._checked(places)

    def _snapped(self, places: Places, points: GivenPoints, role: Role) -> Places:
        return self.engine.snapped(places, points, role, self.snapping, lambda _: self.name)

    def _checked(self, places: Places) -> Places:
        if places.unknown and self.unknown == "raise":
            raise UnknownVertexError(str(next(iter(places.unknown.values()))))
        return places

    def _error_of_labels(self, labels: list[str]) -> RowError:
        from pathoracle_cli.model.points import unknown_places

        return RowError(
            (labels[0],), self.name, unknown_places(labels, self.engine.has_coordinates)
        )

    def _unknown_labels(self, end: End) -> list[str]:
        if not isinstance(end, Place):
            return [str(end)]
        return [str(label) for label in end.costs if self.engine.label_objects.vertex(label) < 0]

    def _stored_costs(self, place: Place) -> dict[int, float]:
        """Return the costs by vertex and copy. If both 7 and "7" are given, the lower counts."""
        scale = self.engine.facts.weight_scale
        costs: dict[int, float] = {}
        for label, cost in place.costs.items():
            if cost > HEAVIEST_GRAPH / scale:
                raise OptionError(
                    f"in the place {quoted(str(place.name))}, the cost of {quoted(str(label))} is "
                    "so large that distances could overflow. Leave that label out."
                )
            stored = _scaled(as_written(cost), scale)
            for v in self.engine.graph.copies.with_copies(self.engine.label_objects.vertex(label)):
                costs[v] = min(stored, costs.get(v, stored))
        return costs


@cache
def _may_be_a_table(kind: type) -> bool:
    return issubclass(kind, Mapping) or any(hasattr(kind, name) for name in ("columns", "to_crs"))


def _as_iterable(ends: Ends) -> Iterable[End]:
    if isinstance(ends, str | bytes) or not isinstance(ends, Iterable):
        raise OptionError(
            "sources and targets are sequences of labels. For one, use a list of one, or route."
        )
    return ends


def _scaled(cost: float, scale: int) -> float:
    """Scale a cost. One with no more decimals than the weights becomes whole, and adds exactly."""
    whole = round(cost * scale)
    return float(whole) if whole / scale == cost else cost * scale


def _as_integers(ends: Any) -> NDArray[Any] | None:
    """Return the ends as the kernel's array of int64, or None if they are no array of integers."""
    kind = getattr(getattr(ends, "dtype", None), "kind", None)
    if kind != "i" or not hasattr(ends, "__array__"):
        return None
    import numpy as np

    numbers = np.asarray(ends)
    if numbers.ndim != 1 or numbers.dtype.kind != "i":
        return None
    return np.ascontiguousarray(numbers, np.int64)
