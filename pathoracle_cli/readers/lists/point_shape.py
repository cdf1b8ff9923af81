"""Finds the header of a table of points, and its columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import takewhile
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
from pathoracle_cli.system.messages import quoted


class PointColumns(NamedTuple):
    lat: int
    lon: int
    name: int | None


class PointShape(NamedTuple):
    dialect: Dialect
    ends: tuple[PointColumns, ...]
    width: int
    offset: int
    line: int
    """Where the rows start."""
    width_without_row_names: int | None
    notices: tuple[str, ...]
    names: Sequence[str]
    """The header's."""

    @property
    def coordinate_columns(self) -> set[int]:
        return {column for end in self.ends for column in (end.lat, end.lon)}

    @property
    def columns(self) -> set[int]:
        """All that are read."""
        return self.coordinate_columns | {end.name for end in self.ends if end.name is not None}


def find_point_shape(
    top: ListTop, roles: Roles, lines: ListLines, choices: Sequence[ColumnChoice]
) -> PointShape | None:
    """None unless a header has a latitude and a longitude for each end."""
    if not choices:
        return None
    # A title may name the columns too, and a header is the last line that does.
    for header in reversed(list(_possible_headers(top, lines, len(roles.ends)))):
        below = [line for line in top.lines if line.end > header.end]
        for dialect, names in header.readings:
            pairs = find_coordinates(names)
            if len(pairs) >= len(roles.ends) and _splits((dialect, names), below):
                ends, notices = _choose(pairs, names, roles, choices, top, header)
                row_names = header.width_without_row_names(dialect)
                return PointShape(
                    dialect, ends, len(names), header.end, header.number, row_names, notices, names
                )
    return None


def _possible_headers(top: ListTop, lines: ListLines, ends: int) -> Iterator[TopLine]:
    """The lines above the first with labels. The last comment above them all may be one too."""

    def has_no_labels(line: TopLine) -> bool:
        return not lines.has_places(line.readings[0][1], tuple(range(ends)))

    if top.comment is not None:
        first = top.lines[0]
        for written in b'"#"' + top.comment[1:], top.comment.lstrip(b"#% "):
            readings = [x for x in lines.readings(written) if _is_as_wide(x, first)]
            yield TopLine(first.number, first.end - len(first.written), top.comment, readings)
    yield from takewhile(has_no_labels, top.lines)


def _is_as_wide(header: Reading, line: TopLine) -> bool:
    return len(fields_of(line.written, header[0])) == len(header[1])


def _splits(header: Reading, below: list[TopLine]) -> bool:
    """Words between blanks may be a sentence, above rows that have another separator or none."""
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
    """The columns of each end, and the notices about those that were a guess."""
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
