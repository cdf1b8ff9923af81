"""The lists of a question from the shell: labels and points among its arguments, and files.

The readers are imported when a file is opened, since a single query has none.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from pathoracle_cli.errors import InputError, OptionError
from pathoracle_cli.kernels.search.places import PlaceTable
from pathoracle_cli.model.options import Role
from pathoracle_cli.model.places import (
    NO_PLACE,
    USUAL_SNAPPING,
    Fault,
    Pairs,
    Places,
    Snapping,
    any_negative,
    id_array,
)
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.question import OnIdle

if TYPE_CHECKING:
    from pathoracle_cli.kernels.text.points import PointList
    from pathoracle_cli.readers.lists.rows import PlaceRows
    from pathoracle_cli.readers.lists.top import ColumnChoice
    from pathoracle_cli.readers.stream.source import Source


class ListOptions(NamedTuple):
    """How to read the lists of a question."""

    encoding: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    notify: Callable[[str], None] | None = None
    snapping: Snapping = USUAL_SNAPPING
    has_trips: bool = False
    amount_column: str | None = None
    """Of a batch that has trips."""
    source_layer: str | None = None
    target_layer: str | None = None


class TypedPair(NamedTuple):
    source: str
    target: str
    options: ListOptions

    def batches(self, engine: Engine, on_idle: OnIdle) -> Iterator[Pairs]:
        sources = TypedLabel(self.source, "source", self.options).whole(engine)
        targets = TypedLabel(self.target, "target", self.options).whole(engine)
        faults = [*sources.unknown.values(), *targets.unknown.values()]
        yield Pairs(
            sources=sources,
            targets=targets,
            where=engine.where,
            fault_in=lambda _: Fault(self[:2], engine.name, _message_of_all(engine, faults)),
        )


class TypedLabel(NamedTuple):
    """A list of one."""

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
            fault = Fault((self.label,), engine.name, str(error))
            return Places(id_array([NO_PLACE]), engine.only_vertices, {0: fault})
        unsnapped = engine.vertices(id_array([points.first_id]))
        return _snapped(engine, unsnapped, points, self.role, self.options, lambda _: engine.name)

    def parts(self, engine: Engine, on_idle: OnIdle) -> Iterator[Places]:
        yield self.whole(engine)

    def _as_points(self, engine: Engine) -> PointList:
        from pathoracle_cli.kernels.text.points import PointList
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


def _message_of_all(engine: Engine, faults: list[Fault]) -> str:
    """Unknown labels share a sentence."""
    labels = [fault.labels[0] for fault in faults]
    if any(_is_point(engine, label) for label in labels):
        return faults[0].message
    return _no_vertices(engine, labels)


class PairFile(NamedTuple):
    path: str
    options: ListOptions

    def batches(self, engine: Engine, on_idle: OnIdle) -> Iterator[Pairs]:
        file = _ListFile(self.path, ("source", "target"), self.options, engine)
        for rows in file.pieces(on_idle):
            sources, targets = (engine.vertices(ids) for ids in rows.columns)
            if rows.points is not None:
                sources = file.snapped(sources, rows.points[0], "source")
                targets = file.snapped(targets, rows.points[1], "target")
            yield Pairs(
                sources=replace(sources, total=file.total),
                targets=targets,
                where=rows.where,
                amounts=rows.amounts,
                fault_in=partial(_fault_of_pair, engine, rows, sources, targets),
            )


def _fault_of_pair(
    engine: Engine, rows: PlaceRows, sources: Places, targets: Places, row: int
) -> Fault | None:
    too_far = sources.unknown.get(row) or targets.unknown.get(row)
    if too_far is None:
        return rows.faults.get(row)
    names = sources.name(engine.labels, row), targets.name(engine.labels, row)
    return too_far._replace(labels=names)


class LabelFile(NamedTuple):
    path: str
    role: Role
    options: ListOptions

    def whole(self, engine: Engine) -> Places:
        file = _ListFile(self.path, (self.role,), self.options, engine)
        ids, unknown = array("i"), dict[int, Fault]()
        points: PointList | None = None
        for rows in file.pieces(on_idle=None):
            part = _without_comments(engine, rows)
            unknown |= {len(ids) + i: fault for i, fault in part.unknown.items()}
            if points is None or rows.points is None:
                ids.frombytes(part.ids.cast("B"))
                points = points if rows.points is None else rows.points[0]
            else:
                first_id, earlier = points.first_id, len(points)
                ids.extend(i + earlier if i >= first_id else i for i in part.ids)
                points.extend(rows.points[0])
        places = Places(memoryview(ids), engine.only_vertices, unknown)
        return places if points is None else file.snapped(places, points, self.role)

    def parts(self, engine: Engine, on_idle: OnIdle) -> Iterator[Places]:
        file = _ListFile(self.path, (self.role,), self.options, engine)
        for rows in file.pieces(on_idle):
            places = _without_comments(engine, rows)
            if rows.points is not None:
                places = file.snapped(places, rows.points[0], self.role)
            yield replace(places, total=file.total)


class _ListFile:
    """A file whose rows have a label or a point for each of these roles."""

    def __init__(
        self, path: str, roles: tuple[Role, ...], options: ListOptions, engine: Engine
    ) -> None:
        self._path, self._roles, self._options, self._engine = path, roles, options, engine
        self._name, self._unit = "", "line"
        self.total: int | None = None
        """About how many rows it has, going by the bytes of those so far. A pipe does not tell."""

    def pieces(self, on_idle: OnIdle | None) -> Iterator[PlaceRows]:
        from pathoracle_cli.readers.lists.lines import PointUse
        from pathoracle_cli.readers.lists.reading import open_list, read_list
        from pathoracle_cli.readers.lists.top import ColumnChoice
        from pathoracle_cli.readers.tables.roles import PAIR, SOURCES, TARGETS

        engine, options, count = self._engine, self._options, 0
        kind = next(x for x in (PAIR, SOURCES, TARGETS) if x.ends == self._roles)
        given = {"source": options.source_column, "target": options.target_column}
        choices = [ColumnChoice(f"--{role}-column", given[role]) for role in self._roles]
        has_trips = options.has_trips and kind is PAIR
        amount = ColumnChoice("--amount", options.amount_column) if has_trips else None
        reading, use = engine.facts.read_options, PointUse.NEVER
        if engine.has_coordinates:
            is_listed = engine.facts.has_listed_coordinates
            is_own = not (reading.profile or is_listed or engine.facts.made_up_labels)
            use = PointUse.AFTER_LABELS if is_own else PointUse.BEFORE_LABELS
        with open_list(self._path, options.encoding, reading.usable_encoding, on_idle) as text:
            self._name, source = text.name, text.source
            if kind is not PAIR and (layer := self._layer_in(source, choices[0])) is not None:
                self.total, self._unit = len(layer.columns[0]), "row"
                yield layer
                return
            for rows in read_list(text, kind, engine.labels, choices, options.notify, use, amount):
                count += len(rows.columns[0])
                self.total = source.size and max(count, count * source.size // source.position)
                yield rows

    def _layer_in(self, source: Source, names: ColumnChoice) -> PlaceRows | None:
        """All its points, if the file is one of a GIS."""
        from pathoracle_cli.readers.gis.signatures import format_of_list

        [role], options = self._roles, self._options
        flag, name = f"--{role}-layer", getattr(options, f"{role}_layer")
        format = format_of_list(source)
        if name is not None and format in (None, "parquet"):
            raise OptionError(f"{source.name} has no layers to choose from. Leave out {flag}.")
        if format is None:
            return None
        from pathoracle_cli.readers.gis.files import LayerChoice
        from pathoracle_cli.readers.lists.point_layers import open_point_layer, read_points

        self._engine.require_shapes("Layers of points")
        columns = ("id",) if names.given is None else (names.given,)
        choice = LayerChoice(
            flag=flag, name=name, things="points", encoding=options.encoding, columns=columns
        )
        layer = open_point_layer(source, format, choice)

        def tell(notice: str) -> None:
            if options.notify is not None:
                options.notify(f"{layer.name}: {notice}")

        return read_points(layer, names, len(self._engine.labels), tell)

    def snapped(self, places: Places, points: PointList, role: Role) -> Places:
        def where(line: int) -> str:
            return f"{self._name}, {self._unit} {line}"

        return _snapped(self._engine, places, points, role, self._options, where)


def _snapped(
    engine: Engine,
    places: Places,
    points: PointList,
    role: Role,
    options: ListOptions,
    where: Callable[[int], str],
) -> Places:
    """The places, whose ids go on into `points`, with a table for those. `where` takes a line."""
    snapper, how = engine.snapper, options.snapping
    engine.expect(len(points))
    table, unknown = PlaceTable(engine.graph, points.texts(engine.labels)), dict(places.unknown)
    lost = snapper.add_points(table, points, places.ids, role, how)
    for position, (k, metres) in lost.items():
        name = table.name(table.n + k)
        message = snapper.too_far(name, points.lats[k], points.lons[k], metres, how.max_snap)
        unknown[position] = Fault((name,), where(points.lines[k]), message)
    return Places(places.ids, table, dict(sorted(unknown.items())))


def _without_comments(engine: Engine, rows: PlaceRows) -> Places:
    [found] = rows.columns
    if not any_negative(found):
        return engine.vertices(found)
    ids, unknown = array("i"), {}
    for row, place in enumerate(found):
        if row in rows.faults:
            unknown[len(ids)] = rows.faults[row]
            ids.append(NO_PLACE)
        elif place >= 0:
            ids.append(place)
    return Places(memoryview(ids), engine.only_vertices, unknown)
