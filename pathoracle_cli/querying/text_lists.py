"""The lists of a question from the shell: labels and points among its arguments, and files.

The readers are imported when a file is opened, since a single query has none.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.options import Role
from pathoracle_cli.model.places import (
    NO_PLACE,
    ListOptions,
    Pairs,
    Places,
    RowError,
    any_negative,
    id_array,
)
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.question import OnIdle

if TYPE_CHECKING:
    from pathoracle_cli.kernels.text import PointList
    from pathoracle_cli.readers.lists.files import ListFile
    from pathoracle_cli.readers.lists.rows import PlaceRows


class TypedPair(NamedTuple):
    source: str
    target: str
    options: ListOptions

    def batches(self, engine: Engine, on_idle: OnIdle) -> Iterator[Pairs]:
        sources = TypedLabel(self.source, "source", self.options).whole(engine)
        targets = TypedLabel(self.target, "target", self.options).whole(engine)
        errors = [*sources.unknown.values(), *targets.unknown.values()]
        yield Pairs(
            sources=sources,
            targets=targets,
            where=engine.where,
            error_in=lambda _: RowError(self[:2], engine.name, _message_of_all(engine, errors)),
        )


class TypedLabel(NamedTuple):
    """A label or a point among the command's arguments, as a list of one place."""

    label: str
    role: Role
    options: ListOptions

    def whole(self, engine: Engine) -> Places:
        vertex = engine.labels.find_written(self.label)
        if vertex is not None:
            return engine.vertices(id_array([vertex]))
        try:
            points = self._as_points(engine)
        except InputError as error:
            row_error = RowError((self.label,), engine.name, str(error))
            return Places(id_array([NO_PLACE]), engine.only_vertices, {0: row_error})
        unsnapped = engine.vertices(id_array([points.first_id]))
        return _snapped(engine, unsnapped, points, self.role, self.options, lambda _: engine.name)

    def parts(self, engine: Engine, on_idle: OnIdle) -> Iterator[Places]:
        yield self.whole(engine)

    def _as_points(self, engine: Engine) -> PointList:
        from pathoracle_cli.kernels.text import PointList
        from pathoracle_cli.model.points import read_uri

        if not _is_point(engine, self.label):
            raise InputError(_no_vertices(engine, [self.label]))
        points = PointList(len(engine.labels))
        points.add(*read_uri(self.label), self.label, line=0)
        return points


def _is_point(engine: Engine, label: str) -> bool:
    from pathoracle_cli.model.points import is_uri

    return engine.has_coordinates and is_uri(label)


def _no_vertices(engine: Engine, labels: list[str]) -> str:
    from pathoracle_cli.model.points import unknown_places

    return unknown_places(labels, engine.has_coordinates)


def _message_of_all(engine: Engine, errors: list[RowError]) -> str:
    """Return one message for a pair's errors, in which unknown labels share a sentence."""
    labels = [error.labels[0] for error in errors]
    if any(_is_point(engine, label) for label in labels):
        return errors[0].message
    return _no_vertices(engine, labels)


class PairFile(NamedTuple):
    path: str
    options: ListOptions

    def batches(self, engine: Engine, on_idle: OnIdle) -> Iterator[Pairs]:
        file, pieces = _open(engine, self.path, ("source", "target"), self.options, on_idle)
        for rows in pieces:
            sources, targets = (engine.vertices(ids) for ids in rows.columns)
            if rows.points is not None:
                sources = _snapped(
                    engine, sources, rows.points[0], "source", self.options, file.where
                )
                targets = _snapped(
                    engine, targets, rows.points[1], "target", self.options, file.where
                )
            yield Pairs(
                sources=replace(sources, total=file.total),
                targets=targets,
                where=rows.where,
                amounts=rows.amounts,
                error_in=partial(_error_of_pair, engine, rows, sources, targets),
            )


def _error_of_pair(
    engine: Engine, rows: PlaceRows, sources: Places, targets: Places, row: int
) -> RowError | None:
    too_far = sources.unknown.get(row) or targets.unknown.get(row)
    if too_far is None:
        return rows.errors.get(row)
    names = sources.name(engine.labels, row), targets.name(engine.labels, row)
    return too_far._replace(labels=names)


class LabelFile(NamedTuple):
    path: str
    role: Role
    options: ListOptions

    def whole(self, engine: Engine) -> Places:
        file, pieces = _open(engine, self.path, (self.role,), self.options, on_idle=None)
        ids, unknown = array("i"), dict[int, RowError]()
        points: PointList | None = None
        for rows in pieces:
            part = _without_comments(engine, rows)
            unknown |= {len(ids) + i: error for i, error in part.unknown.items()}
            if points is None or rows.points is None:
                ids.frombytes(part.ids.cast("B"))
                points = points if rows.points is None else rows.points[0]
            else:
                first_id, earlier = points.first_id, len(points)
                ids.extend(i + earlier if i >= first_id else i for i in part.ids)
                points.extend(rows.points[0])
        places = Places(memoryview(ids), engine.only_vertices, unknown)
        if points is None:
            return places
        return _snapped(engine, places, points, self.role, self.options, file.where)

    def parts(self, engine: Engine, on_idle: OnIdle) -> Iterator[Places]:
        file, pieces = _open(engine, self.path, (self.role,), self.options, on_idle)
        for rows in pieces:
            places = _without_comments(engine, rows)
            if rows.points is not None:
                [points] = rows.points
                places = _snapped(engine, places, points, self.role, self.options, file.where)
            yield replace(places, total=file.total)


def _open(
    engine: Engine, path: str, roles: tuple[Role, ...], options: ListOptions, on_idle: OnIdle | None
) -> tuple[ListFile, Iterator[PlaceRows]]:
    from pathoracle_cli.readers.lists.files import ListFile

    file, refuse = (
        ListFile(path, roles, options),
        partial(engine.require_shapes, "Layers of points"),
    )
    return file, file.pieces(engine.labels, engine.facts, engine.has_coordinates, on_idle, refuse)


def _snapped(
    engine: Engine,
    places: Places,
    points: PointList,
    role: Role,
    options: ListOptions,
    where: Callable[[int], str],
) -> Places:
    """Snap the points that a list had among its labels. `where` says where a line stands."""
    from pathoracle_cli.model.points import GivenPoints

    given = GivenPoints(points.lats, points.lons, points.texts(engine.labels))
    return engine.snapped(places, given, role, options.snapping, lambda i: where(points.lines[i]))


def _without_comments(engine: Engine, rows: PlaceRows) -> Places:
    [found] = rows.columns
    if not any_negative(found):
        return engine.vertices(found)
    ids, unknown = array("i"), {}
    for row, place in enumerate(found):
        if row in rows.errors:
            unknown[len(ids)] = rows.errors[row]
            ids.append(NO_PLACE)
        elif place >= 0:
            ids.append(place)
    return Places(memoryview(ids), engine.only_vertices, unknown)
