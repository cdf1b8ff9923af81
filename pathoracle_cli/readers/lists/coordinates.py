"""Reads `--coordinates`: a table with a row for each vertex, or DIMACS's `.co`."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError, OptionError, WarningText
from pathoracle_cli.kernels.parsing import parse_reals
from pathoracle_cli.kernels.text import LabelObjects, Labels
from pathoracle_cli.model.arrays import Ints, Reals, ints
from pathoracle_cli.model.points import LATITUDE, LONGITUDE, Axis, read_degrees
from pathoracle_cli.readers.gis.geo_frames import has_geometry
from pathoracle_cli.readers.gis.projection import Projection
from pathoracle_cli.readers.graphs.formats import dimacs
from pathoracle_cli.readers.lists.objects import coordinates_in
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.foreign import refuse_foreign_text
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.coordinate_names import coordinates_of_list, find_coordinates
from pathoracle_cli.readers.tables.data_frames import as_frame, computed
from pathoracle_cli.readers.tables.names import vertex_columns
from pathoracle_cli.readers.tables.roles import POSITION
from pathoracle_cli.readers.tables.rows import TextRows, data_rows
from pathoracle_cli.readers.tables.separators import SAMPLE_ROWS
from pathoracle_cli.readers.tables.table import Wanted
from pathoracle_cli.readers.tables.text_table import TextTable
from pathoracle_cli.readers.tables.values import Values, degrees_of, text_of
from pathoracle_cli.system.messages import counted, quoted

_DIMACS_START = re.compile(
    rb"(?:\s*+[c#%][^\r\n]*+)*+\s*+p[ \t]+aux[ \t]+sp[ \t]+co\b", re.IGNORECASE
)
# DIMACS has its degrees in millionths.
_DIMACS_UNITS = 10**6
_NO_COLUMNS = "nothing says which columns hold the coordinates. Call them lat and lon, or x and y."


@dataclass(frozen=True, eq=False, kw_only=True)
class _VertexTable:
    name: str
    vertices: Ints
    """The vertex of each row, or a negative number if the graph has no such vertex."""
    points: Reals
    projection: Projection
    where: Callable[[int], str]
    notices: list[str]


def read_coordinates(
    source: object, labels: Labels, encoding: str | None, crs: str | None
) -> tuple[Ints, list[str]]:
    """Return the point of each vertex, and the notices."""
    if isinstance(source, str | os.PathLike):
        with Source(source) as file:
            table = _read_text(Text(file, encoding), labels, Projection(crs))
    else:
        table = _read_frame(computed(source), labels, crs)
    rows = np.flatnonzero(table.vertices >= 0)
    vertices = table.vertices[rows]
    given = table.projection.to_units(table.points[rows], lambda i: table.where(rows[i]))
    points, has_one = np.zeros((len(labels), 2), np.int32), np.zeros(len(labels), bool)
    points[vertices], has_one[vertices] = given, True
    if not has_one.all():
        [first] = labels.text_of([int(has_one.argmin())])
        raise InputError(
            f"{table.name} has no row for {counted(int((~has_one).sum()), 'vertex', 'vertices')} "
            f"of the graph, such as {quoted(first)}. Each needs one, under its label in the graph."
        )
    if (differs := (points[vertices] != given).any(axis=1)).any():
        [label] = labels.text_of([int(vertices[differs.argmax()])])
        raise InputError(
            f"{table.where(rows[differs.argmax()])}: another row puts the vertex {quoted(label)} "
            "somewhere else. Remove one of them."
        )
    notices = table.notices + table.projection.notices
    if unused := len(table.vertices) - len(rows):
        notices.append(f"{counted(unused, 'row')} for no vertex of the graph ignored")
    if (at_zero := int((points == 0).all(axis=1).sum())) > 1:
        said = f"{at_zero:,} vertices are at (0, 0), which often stands for missing coordinates"
        notices.append(WarningText(said))
    return points, [type(notice)(f"{table.name}: {notice}") for notice in notices]


def _read_text(text: Text, labels: Labels, projection: Projection) -> _VertexTable:
    text.read_head()
    refuse_foreign_text(text.name, text.head)
    if _DIMACS_START.match(text.head):
        lines = map(_vertex_lines, data_rows(text, dimacs.DIALECT))
        scale = _DIMACS_UNITS if projection.is_in_degrees else 1
        return _gather(text, lines, (1, 2, 3), labels, projection, scale, [])
    table = TextTable(text, POSITION, ReadOptions())
    notices = table.preamble.notices
    if table.names and (pairs := find_coordinates(table.names, projection.is_in_degrees)):
        pair = coordinates_of_list(pairs, "source")
        x, y = pair.lon, pair.lat
        others = {i: table.first_values(i) for i in range(table.width) if i not in (x, y)}
        label, warning_texts = _label_column(text.name, table.names, others, labels)
        notices += warning_texts
    elif table.width == len(POSITION.names):
        label, x, y = range(table.width)
        said = "its columns were read as the vertex, x or longitude, and y or latitude"
        notices.append(WarningText(f"{said} (a header such as id,lat,lon gives another order)"))
    else:
        raise table.error(_NO_COLUMNS)
    pieces = table.data_rows(Wanted(labels=(label,)))
    return _gather(text, pieces, (label, x, y), labels, projection, 1, notices)


def _vertex_lines(rows: TextRows) -> TextRows:
    letter = np.where(rows.sizes(rows.first_field) == 1, rows.letters(rows.first_field) | 0x20, 0)
    is_vertex = (letter == ord("v")) & (rows.width == 4)
    rows.require(is_vertex | (letter == ord("p")), '{} is not "v ID X Y". Fix the line.')
    return rows[is_vertex]


def _label_column(
    name: str, names: list[str], candidates: dict[int, list[str]], labels: Labels
) -> tuple[int, list[str]]:
    """Choose the column of labels by the candidates' first values. Return it, and the notices.

    A usual name wins if its column has any vertex. A column without a name may only number rows.
    """
    if not candidates:
        raise InputError(f"{name} has no column of vertices. Add one, called id.")
    usual = vertex_columns(names, ())
    found = {i: [labels.find_written(value) for value in x] for i, x in candidates.items()}
    counts = {i: len(set(vertices) - {None}) for i, vertices in found.items()}

    def rank(i: int) -> tuple[bool, int, bool]:
        return i in usual and counts[i] > 0, counts[i], names[i] != ""

    chosen = max([*(i for i in usual if i in found), *found], key=rank)
    rivals = [i for i in found if rank(i) == rank(chosen) and found[i] != found[chosen]]
    if not rivals:
        return chosen, []
    said = f"the vertices were read from {quoted(names[chosen])}, and {quoted(names[rivals[0]])}"
    return chosen, [WarningText(f"{said} fits as well (remove the column that is not meant)")]


def _gather(
    text: Text,
    pieces: Iterable[TextRows],
    columns: tuple[int, int, int],
    labels: Labels,
    projection: Projection,
    scale: int,
    notices: list[str],
) -> _VertexTable:
    """Collect the vertex and the point of each row. `columns` are those of the label, x and y."""
    vertices, points, lines = [np.empty(0, np.int32)], [np.empty((0, 2))], [np.empty(0, np.int64)]
    for rows in pieces:
        of_all_rows, _ = labels.find_column(rows.rows, columns[0], False)
        vertices.append(ints(np.asarray(of_all_rows)[rows.row]))
        known = vertices[-1] >= 0
        points.append(np.zeros((len(rows), 2)))
        for i, axis in enumerate((LONGITUDE, LATITUDE)):
            points[-1][known, i] = _numbers(rows[known], columns[1 + i], axis) / scale
        lines.append(np.asarray(rows.rows.line, np.int64)[rows.row] + rows.rows.first_line)
    line = np.concatenate(lines)
    return _VertexTable(
        name=text.name,
        vertices=np.concatenate(vertices),
        points=np.concatenate(points),
        projection=projection,
        where=lambda row: f"{text.name}, line {line[row]}",
        notices=notices,
    )


def _numbers(rows: TextRows, column: int, axis: Axis) -> Reals:
    numbers, has_one = np.full(len(rows), np.nan), rows.width > column
    numbers[has_one] = parse_reals(rows.rows, rows.column(column)[has_one])[0]
    for i in np.flatnonzero(np.isnan(numbers)).tolist():
        try:
            numbers[i] = read_degrees(rows.fields(i)[column] if has_one[i] else "", axis)
        except InputError as error:
            raise rows.text.error(rows.line(i), str(error)) from None
    return numbers


def _read_frame(table: Any, labels: Labels, crs: str | None) -> _VertexTable:
    """Read the coordinates in a Python table. A GeoDataFrame's own CRS wins over `crs`."""
    name, is_layer = "the table of coordinates", has_geometry(table)
    frame = as_frame(table.to_frame() if is_layer and table.ndim == 1 else table)
    if frame is None:
        raise OptionError("coordinates must be a path, or a table with a row for each vertex.")
    projection = Projection(table.crs.to_string() if is_layer and table.crs else crs)
    names, used = frame.names or [""] * frame.width, tuple[int, ...]()
    if is_layer:
        x, y = coordinates_in(table.geometry)
    elif pairs := find_coordinates(names, projection.is_in_degrees):
        pair = coordinates_of_list(pairs, "source")
        used = pair.lon, pair.lat
        x = degrees_of(frame.column(pair.lon, frame.length), LONGITUDE)
        y = degrees_of(frame.column(pair.lat, frame.length), LATITUDE)
    else:
        raise InputError(f"{name}: {_NO_COLUMNS}")

    # The index of a pandas table counts as one more column.
    if hasattr(type(table), "index"):
        names = [*names, str(table.index.name or "")]

    def values(column: int, count: int) -> Values:
        return frame.column(column, count) if column < frame.width else table.index[:count]

    others = {
        i: list(map(text_of, values(i, SAMPLE_ROWS))) for i in range(len(names)) if i not in used
    }
    label, notices = _label_column(name, names, others, labels)
    vertices = np.empty(frame.length, np.int32)
    LabelObjects(labels, integers=False).find_all(list(values(label, frame.length)), vertices.data)
    return _VertexTable(
        name=name,
        vertices=vertices,
        points=np.column_stack((x, y)),
        projection=projection,
        where=lambda row: f"{name}, row {row + 1}",
        notices=notices,
    )
