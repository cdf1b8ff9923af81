"""Finds the header of a table of points, and its columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pathoracle_cli.readers.lists.lines import ListLines, Reading, fields_of
from pathoracle_cli.readers.lists.top import ColumnChoice, ListTop, TopLine
from pathoracle_cli.readers.stream.text import Dialect
from pathoracle_cli.readers.tables.coordinate_names import (
    CoordinateColumns,
    coordinates_of_batch,
    coordinates_of_list,
    find_coordinates,
    find_name_column,
    notices_of_unused_names,
)
from pathoracle_cli.readers.tables.roles import Roles
from pathoracle_cli.readers.tables.separators import is_number
from pathoracle_cli.system.messages import quoted


class PointColumns(NamedTuple):
    lat: int
    lon: int
    name: int | None


class PointSchema(NamedTuple):
    dialect: Dialect
    ends: tuple[PointColumns, ...]
    width: int
    offset: int
    line: int
    """`offset` and `line` say where the rows start."""
    width_without_row_names: int | None
    notices: tuple[str, ...]
    names: Sequence[str]
    """The names in the header."""

    @property
    def coordinate_columns(self) -> set[int]:
        return {column for end in self.ends for column in (end.lat, end.lon)}

    @property
    def columns(self) -> set[int]:
        """The columns that are read: the coordinates and the names."""
        return self.coordinate_columns | {end.name for end in self.ends if end.name is not None}


def find_point_schema(
    top: ListTop, roles: Roles, lines: ListLines, choices: Sequence[ColumnChoice]
) -> PointSchema | None:
    """Return the schema, or None unless a header has a latitude and a longitude for each end."""
    if not (choices and top.lines):
        return None

    def naming_points(readings: list[Reading], below: list[TopLine]) -> Reading | None:
        with_points = (x for x in readings if len(find_coordinates(x[1])) >= len(roles.ends))
        return next((reading for reading in with_points if _splits(reading, below)), None)

    def has_labels(i: int) -> bool:
        return lines.has_places(top.lines[i].readings[0][1], tuple(range(len(roles.ends))))

    def as_header(i: int) -> Reading | None:
        reading = None if has_labels(i) else naming_points(top.lines[i].readings, top.below(i))
        if reading is None:
            return None
        # A title may name the columns too, and the header is the last such line above the rows.
        for later in range(i + 1, i + 1 + len(top.below(i))):
            if has_labels(later) or _has_a_point(top.lines[later], reading):
                break
            if naming_points(top.lines[later].readings, top.below(later)):
                return None
        return reading

    if found := top.find_header(as_header, has_labels):
        header, reading = top.lines[found[0]], found[1]
    else:
        forms = (naming_points(form, top.below(-1)) for form in top.comment_readings())
        if (in_comment := next(filter(None, forms), None)) is None:
            return None
        first, reading = top.lines[0], in_comment
        header = TopLine(first.number, first.end - len(first.written), top.comment or b"", list)
    dialect, names = reading
    ends, notices = _choose(find_coordinates(names), names, roles, choices, top, header)
    row_names = header.width_without_row_names(dialect)
    return PointSchema(
        dialect, ends, len(names), header.end, header.number, row_names, notices, names
    )


def _has_a_point(line: TopLine, header: Reading) -> bool:
    dialect, names = header
    fields, [pair, *_] = fields_of(line.written, dialect), find_coordinates(names)
    return all(i < len(fields) and is_number(fields[i]) for i in (pair.lat, pair.lon))


def _splits(header: Reading, below: list[TopLine]) -> bool:
    """Tell whether a header splits as the rows below do. Words between blanks may be a sentence."""
    dialect, names = header
    widths = [len(fields_of(line.written, dialect)) for line in below]
    return (
        dialect.separator != " " or not below or not {len(names), len(names) + 1}.isdisjoint(widths)
    )


def _choose(
    pairs: list[CoordinateColumns],
    names: list[str],
    roles: Roles,
    choices: Sequence[ColumnChoice],
    top: ListTop,
    header: TopLine,
) -> tuple[tuple[PointColumns, ...], tuple[str, ...]]:
    """Return the columns of each end, and the notices about those that were a guess."""
    is_batch = len(roles.ends) > 1
    chosen = (
        coordinates_of_batch(pairs) if is_batch else [coordinates_of_list(pairs, roles.ends[0])]
    )
    lowered = [name.lower() for name in names]
    ends, notices = [], []
    for role, pair, choice in zip(roles.ends, chosen, choices, strict=True):
        if choice.given is None:
            name = None if is_batch else find_name_column(names)
        elif choice.position is not None and choice.position < len(names):
            name = choice.position
        elif choice.given.lower() in lowered:
            name = lowered.index(choice.given.lower())
        else:
            raise top.no_such_column([choice], header)
        ends.append(PointColumns(pair.lat, pair.lon, name))
        if name is None and not is_batch:
            notices += notices_of_unused_names(names, choice.option)
        if len(pairs) > 1 and not pair.is_of(role):
            shown = f"{quoted(names[pair.lat])} and {quoted(names[pair.lon])}"
            notices.append(f"the {role}s were read from {shown}")
    return tuple(ends), tuple(notices)
