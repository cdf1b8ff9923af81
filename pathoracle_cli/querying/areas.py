"""The area around the streets that a centre reaches within a radius, as features of GeoJSON."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from pathoracle_cli.kernels.maps import AreaMaker
from pathoracle_cli.kernels.search import Destinations, OneToAll
from pathoracle_cli.model.options import as_written
from pathoracle_cli.model.places import Places
from pathoracle_cli.outputs.base import Complain
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.plan import stored_radius
from pathoracle_cli.querying.question import Question
from pathoracle_cli.system.work import ObjectPool, ProgressCounter, Work

Feature = dict[str, Any]
# An area reads about as much of an index as this many queries do.
QUERIES_PER_AREA = 100


def area_features(
    engine: Engine,
    question: Question,
    centres: Iterable[Places],
    work: Work,
    complain: Complain | None = None,
) -> Iterator[Feature]:
    """Yield a feature for each centre and each radius. An unknown centre's has no geometry."""
    areas, counter = _Areas(engine, question), ProgressCounter(work, "Areas drawn")
    for part in centres:
        counter.total = part.total and part.total * len(question.radii)
        engine.expect(QUERIES_PER_AREA * len(part))
        if complain is not None:
            for error in part.unknown.values():
                complain(error)
        for features in work.quiet.map("", partial(areas.around, part), range(len(part))):
            yield from features
            counter.add(len(features))


class _Areas:
    def __init__(self, engine: Engine, question: Question) -> None:
        self._engine, self._question = engine, question
        snapper, everyone = engine.snapper, Destinations(engine.only_vertices, None)
        self._makers = ObjectPool(
            lambda: AreaMaker(
                OneToAll(engine.graph, question.inbound, everyone),
                snapper.tree,
                snapper.darts,
                snapper.incidence,
            )
        )

    def around(self, centres: Places, position: int) -> list[Feature]:
        role, radii, place = self._question.centre_role, self._question.radii, centres.ids[position]
        if (error := centres.unknown.get(position)) is not None:
            return [
                _feature({role: error.labels[0], "within": _shown(x), "error": error.message}, None)
                for x in radii
            ]
        table, features = centres.table, []
        name = table.name(place) if place >= table.n else self._label_of(place)
        snap = {} if math.isnan(metres := table.snap_of(place)) else {f"{role}_snap": metres}
        with self._makers.borrow() as maker:
            for radius in radii:
                polygons = maker.polygons(table, place, stored_radius(self._engine, radius))
                properties = {role: name, "within": _shown(radius), **snap}
                features.append(_feature(properties, _geometry(polygons)))
        return features

    def _label_of(self, vertex: int) -> object:
        """Return the vertex's label. In text output it is always a string, as in JSON Lines."""
        if self._question.draws:
            return self._engine.labels.text_of([vertex])[0]
        return self._engine.label_objects.label_of(vertex)


def _feature(properties: dict[str, Any], geometry: dict[str, Any] | None) -> Feature:
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _geometry(polygons: list[Any]) -> dict[str, Any]:
    if len(polygons) == 1:
        return {"type": "Polygon", "coordinates": polygons[0]}
    return {"type": "MultiPolygon", "coordinates": polygons}


def _shown(radius: float) -> float | None:
    """Return the radius as a feature shows it. Infinity becomes None, since JSON lacks it."""
    if radius == math.inf:
        return None
    return round(radius) if float(radius).is_integer() and radius < 2**53 else as_written(radius)
