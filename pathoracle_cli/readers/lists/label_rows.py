"""Reads the rows of a list of labels. If the index takes points, a label may be `geo:LAT,LON`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.text import Kind, Rows
from pathoracle_cli.model.places import RowError
from pathoracle_cli.model.points import read_uri, unknown_places
from pathoracle_cli.readers.lists.lines import BLANKS, LONGEST_ROW, ListLines
from pathoracle_cli.readers.lists.rows import PlaceRows, where_in
from pathoracle_cli.readers.lists.schema import ListSchema
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.roles import Roles
from pathoracle_cli.system.limits import MOST_COLUMNS
from pathoracle_cli.system.messages import quoted

if TYPE_CHECKING:
    from pathoracle_cli.kernels.text import PointList
    from pathoracle_cli.readers.lists.amounts import AmountReader


class LabelReader:
    def __init__(
        self,
        text: Text,
        roles: Roles,
        lines: ListLines,
        schema: ListSchema,
        amounts: AmountReader | None,
    ) -> None:
        self.amounts = amounts
        self.text, self.roles, self.lines, self.schema = text, roles, lines, schema
        self.labels, self.dialect, self.columns = lines.labels, schema.dialect, schema.columns

    def pieces(self) -> Iterator[PlaceRows]:
        width = self.schema.width_without_row_names
        for rows in self.text.rows(self.dialect, self.schema.offset, self.schema.line):
            if rows.count:
                if width is not None and self.lines.has_row_name(rows.line_text(0), width):
                    self.columns = tuple(column + 1 for column in self.columns)
                width = None
                yield self._look_up(rows)

    def _look_up(self, rows: Rows) -> PlaceRows:
        skips = self.lines.skips_comments(rows)
        found = [self.labels.find_column(rows, column, skips) for column in self.columns]
        columns = [ids for ids, _ in found]
        unsettled = {row for _, own in found for row in own}
        points = self._read_plain_uris(rows, columns, unsettled)
        piece = PlaceRows(columns, partial(where_in, self.text, rows))
        fields_by_row: dict[int, list[str]] = {}
        for row in sorted(unsettled):
            piece.settle(row, self._read_in_full(rows, row, points, fields_by_row))
        if self.amounts is not None:
            shift = self.columns[0] - self.schema.columns[0]
            piece = self.amounts.with_amounts(piece, rows, shift, fields_by_row)
        return replace(piece, points=points) if any(map(len, points)) else piece

    def _read_plain_uris(
        self, rows: Rows, columns: list[memoryview], unsettled: set[int]
    ) -> list[PointList]:
        """Read the `geo:` URIs in bulk, and take the rows that they complete out of `unsettled`."""
        if not (unsettled and self.lines.takes_points):
            return []
        from pathoracle_cli.kernels.text import PointList, rows_with_points

        points = [PointList(len(self.labels)) for _ in columns]
        for own, column, ids in zip(points, self.columns, columns, strict=True):
            own.read_uris(rows, column, ids)
        unsettled.difference_update(rows_with_points(columns[0], columns[-1], len(self.labels)))
        return points

    def _read_in_full(
        self, rows: Rows, row: int, points: list[PointList], fields_by_row: dict[int, list[str]]
    ) -> list[int] | RowError | None:
        """Try other separators on a row. Return its ids, its error, or None if it is no row.

        If there are ids, `fields_by_row` gets the fields that have yielded them.
        """
        line, needed = rows.line_text(row)[:LONGEST_ROW], max(self.columns) + 1
        most = 2 * needed if self.amounts is None else MOST_COLUMNS
        fields = self.lines.with_whole_points(rows.fields(row, most), self.dialect)
        readings = [(self.dialect, fields)]
        # Most such rows just have an unknown label, and nothing else to try.
        has_more_to_try = re.search(
            rb"[\t;|, ']", line.replace(self.dialect.separator.encode(), b"")
        )
        # Past the first column, another separator would find any word, as the 3 of `1,about 3`.
        if has_more_to_try and (0 in self.columns or len(fields) < needed):
            readings += self.lines.readings(line)
        if not line.strip(BLANKS) or (
            rows.kind[row] == Kind.COMMENT and not self.lines.starts_with_label(readings)
        ):
            return None
        where = where_in(self.text, rows, row)
        for _, other in readings:
            if self.lines.has_places(other, self.columns):
                given = tuple(other[column] for column in self.columns)
                try:
                    ids = self._ids_of(given, points, rows.line_number(row))
                except InputError as error:
                    return RowError(given, where, str(error))
                fields_by_row[row] = other
                return ids
        fields = next((other for _, other in readings if len(other) >= needed), fields)
        given = tuple(fields[c] if c < len(fields) else "" for c in self.columns)
        if not all(given):
            shown = quoted(line.decode(errors="replace"))
            return RowError(given, where, f"{shown} does not have {self.roles.in_words}.")
        unknown = [label for label in given if not self.lines.is_place(label)]
        return RowError(given, where, unknown_places(unknown, self.lines.takes_points))

    def _ids_of(self, given: tuple[str, ...], points: list[PointList], line: int) -> list[int]:
        vertices = map(self.labels.find_written, given)
        return [
            points[i].add(*read_uri(given[i]), given[i], line) if vertex is None else vertex
            for i, vertex in enumerate(vertices)
        ]
