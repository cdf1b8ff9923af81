"""Reads the rows of a table of points. A row whose coordinates are bad gets an error."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.text import Kind, PointList, Rows
from pathoracle_cli.model.places import RowError
from pathoracle_cli.model.points import read_point, uri_of
from pathoracle_cli.readers.lists.lines import LONGEST_ROW, ListLines
from pathoracle_cli.readers.lists.point_schema import PointColumns, PointSchema
from pathoracle_cli.readers.lists.rows import PlaceRows, where_in
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.system.messages import option, quoted

if TYPE_CHECKING:
    from pathoracle_cli.readers.lists.amounts import AmountReader

# Points are snapped faster the more there are at a time, since more of them are neighbours.
PIECE_BYTES = 1 << 21


class PointReader:
    def __init__(
        self, text: Text, lines: ListLines, schema: PointSchema, amounts: AmountReader | None
    ) -> None:
        self.text, self.lines, self.schema, self.amounts = text, lines, schema, amounts
        text.source.piece_bytes = PIECE_BYTES

    def pieces(self, notify: Callable[[str], None]) -> Iterator[PlaceRows]:
        decoder = self.text.decoder
        # Unlike a label, a name in the wrong encoding is no error, and so needs a notice.
        owes_notice = any(end.name is not None for end in self.schema.ends)
        # In a table of nothing but coordinates, a line of separators is a point that lacks them.
        is_bare = self.schema.width == len(self.schema.coordinate_columns)
        dialect = replace(self.schema.dialect, keep_blank=is_bare)
        for rows in self.text.rows(dialect, self.schema.offset, self.schema.line):
            if owes_notice and decoder.has_fallen_back:
                owes_notice = False
                notify(
                    f"some text is not UTF-8, and was read as {decoder.fallback} (see "
                    f"{option('encoding')})"
                )
            if rows.count:
                self._settle_row_names(rows)
                yield self._read(rows)

    def _settle_row_names(self, rows: Rows) -> None:
        """Shift the columns if the first row shows that R has put one before the header's."""
        schema, width = self.schema, self.schema.width_without_row_names
        first = next(filter(None, map(rows.line_text, range(rows.count))), None)
        if width is None or first is None:
            return
        if self.lines.has_row_name(first, width):
            ends = tuple(
                PointColumns(lat + 1, lon + 1, None if name is None else name + 1)
                for lat, lon, name in schema.ends
            )
            schema = schema._replace(ends=ends, width=schema.width + 1)
        self.schema = schema._replace(width_without_row_names=None)

    def _read(self, rows: Rows) -> PlaceRows:
        points = [PointList(len(self.lines.labels)) for _ in self.schema.ends]
        found = [
            own.read_columns(rows, end, self.schema.width)
            for own, end in zip(points, self.schema.ends, strict=True)
        ]
        piece = PlaceRows([ids for ids, _ in found], partial(where_in, self.text, rows), {}, points)
        for row in sorted({row for _, unsettled in found for row in unsettled}):
            piece.settle(row, self._read_in_full(rows, row, points))
        if self.amounts is None:
            return piece
        return self.amounts.with_amounts(
            piece, rows, self.schema.width - len(self.schema.names), {}
        )

    def _read_in_full(
        self, rows: Rows, row: int, points: list[PointList]
    ) -> list[int] | RowError | None:
        """Return the ids of the row's points, its error, or None if it is no row."""
        width, line = self.schema.width, rows.line_text(row)[:LONGEST_ROW]
        fields = rows.fields(row, width + 1)
        if not line.strip(b" ") or (rows.kind[row] == Kind.COMMENT and not self._is_row(fields)):
            return None
        is_too_wide, fields = len(fields) > width, fields + [""] * width
        names, ids, problems = [], [], []
        for own, end in zip(points, self.schema.ends, strict=True):
            name = "" if end.name is None else fields[end.name]
            lat, lon = fields[end.lat], fields[end.lon]
            try:
                if is_too_wide and not ("." in lat and "." in lon):
                    raise _too_wide(line)
                point = read_point(lat, lon)
            except InputError as error:
                problems.append(str(error))
                names.append(name or f"geo:{lat},{lon}")
            else:
                names.append(name or uri_of(*point))
                ids.append(own.add(*point, names[-1], rows.line_number(row)))
        return (
            RowError(tuple(names), where_in(self.text, rows, row), problems[0]) if problems else ids
        )

    def _is_row(self, fields: list[str]) -> bool:
        """Tell whether a line that looks like a comment starts with a name such as `#12`."""
        coordinates = self.schema.coordinate_columns
        return (
            0 not in coordinates and len(fields) > max(coordinates) and fields[0][1:2].strip() != ""
        )


def _too_wide(line: bytes) -> InputError:
    return InputError(
        f"{quoted(line.decode(errors='replace'))} has more fields than the header. Put a field in "
        "quotes if it holds the separator, as a number with a decimal comma may."
    )
