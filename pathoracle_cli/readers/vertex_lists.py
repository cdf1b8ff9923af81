"""Reads a table of known labels as it arrives: a batch of pairs, or a list of vertices.

The vertices are known here, which settles what an edge list leaves open: the right separator is
the one that yields labels, and a line that starts with a label is no comment.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial

from pathoracle_cli.errors import quoted
from pathoracle_cli.kernels.text.labels import Labels
from pathoracle_cli.kernels.text.tokenizer import Kind, Rows
from pathoracle_cli.limits import LONGEST_LABEL
from pathoracle_cli.options import SEPARATORS, FilePath
from pathoracle_cli.places import NO_PLACE, Fault, unknown_vertices
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.header import (
    Header,
    Naming,
    may_omit_row_names,
    read_header,
    row_name,
)
from pathoracle_cli.readers.tables.roles import Roles

# How many lines of title may stand above a header.
MOST_TITLE_LINES = 5
# A line is tried with other separators only this far.
LONGEST_ROW = 8 * LONGEST_LABEL
# Past this many comments in a piece, it pays to ask whether any label can look like one.
MANY_COMMENTS = 64
# A line of only these is an empty row of a spreadsheet.
BLANKS = b" \t,;|"

Reading = tuple[Dialect, list[str]]
"""A line's fields under a dialect."""


@dataclass(frozen=True)
class VertexRows:
    """Rows of vertices, column by column. A row with a negative one has a fault, or is skipped."""

    columns: list[memoryview]
    where: Callable[[int], str]
    faults: dict[int, Fault] = field(default_factory=dict)


@contextmanager
def open_list(
    path: FilePath,
    encoding: str | None,
    graph_encoding: str | None,
    on_idle: Callable[[], None] | None = None,
) -> Iterator[Text]:
    """Without an `encoding`, a line that is not UTF-8 is likely to have the graph's."""
    with Source(path, on_idle) as source:
        text = Text(source, encoding, lenient=True)
        text.decoder.fallback = graph_encoding or text.decoder.fallback
        yield text


def read_list(text: Text, roles: Roles, labels: Labels) -> Iterator[VertexRows]:
    """A column of vertices for each role, piece by piece."""
    return _ListReader(text, roles, labels).pieces()


class _ListReader:
    def __init__(self, text: Text, roles: Roles, labels: Labels) -> None:
        self.text, self.roles, self.labels = text, roles, labels
        self.dialect, self.columns = Dialect("\t"), tuple(range(len(roles.names)))
        self._width_without_row_names: int | None = None
        """The header's, until the first row has shown whether the header omits its names."""

    def pieces(self) -> Iterator[VertexRows]:
        start, line = self._find_start()
        for rows in self.text.rows(self.dialect, start, line):
            if rows.count:
                self._skip_row_names(rows)
                yield self._look_up(rows)

    def _skip_row_names(self, rows: Rows) -> None:
        """The first row decides."""
        width, self._width_without_row_names = self._width_without_row_names, None
        if width is None or not rows.line_text(0).startswith(b'"'):
            return
        readings = self._readings(rows.line_text(0))
        if width == 1 and self._starts_with_label(readings[:1]):
            return
        wider = next((fields for _, fields in readings if len(fields) == width + 1), [])
        if row_name(wider, width) is not None:
            self.columns = tuple(column + 1 for column in self.columns)

    @cached_property
    def _labels_open_comments(self) -> bool:
        return self.labels.may_open_comments()

    def _skips_comments(self, rows: Rows) -> bool:
        """Whether there are many, and each is surely one."""
        count = bytes(rows.kind[: rows.count]).count(Kind.COMMENT)
        return count > MANY_COMMENTS and not self._labels_open_comments

    def _find_start(self) -> tuple[int, int]:
        """Choose the dialect and the columns. Returns the offset and the line of the first row."""
        lines, candidates = self._read_past_comments()
        for count, row in enumerate(candidates):
            written, readings = lines.line_text(row), self._readings_of_row(lines, row)
            if dialect := self._dialect_of_labels(readings):
                self.dialect = dialect
                break
            if self._take_header(written, readings):
                return lines.offset[row] + len(written), lines.line_number(row)
            if count == 0:
                self.dialect = readings[0][0]
        return 0, lines.first_line

    def _read_past_comments(self) -> tuple[Rows, list[int]]:
        """The first piece with more than comments, and its lines that may be a title or a header.

        Comments may go on for ever, so the pieces before it are dropped as they come.
        """
        line = 1
        while True:
            ended_in_return = self.text.head.endswith(b"\r")
            self.text.head = b""
            has_more = self.text.read_ahead()
            if ended_in_return and self.text.head.startswith(b"\n"):
                line -= 1  # one line end, in two pieces
            lines = Rows(self.text.head, Dialect("\t", quote="\0"), line)
            candidates = self._first_lines(lines)
            if candidates or not has_more:
                return lines, candidates
            line += lines.line_count

    def _first_lines(self, lines: Rows) -> list[int]:
        """Those that are neither blank nor comments."""
        kinds = bytes(lines.kind[: lines.count])
        looked_at = b"[^%c]" % Kind.COMMENT if self._skips_comments(lines) else b"(?s)."
        first: list[int] = []
        for found in re.finditer(looked_at, kinds):
            row = found.start()
            line = lines.line_text(row)
            if line.strip(BLANKS) and (
                kinds[row] != Kind.COMMENT or self._starts_with_label(self._readings(line))
            ):
                first.append(row)
            if len(first) > MOST_TITLE_LINES:
                break
        return first

    def _readings_of_row(self, lines: Rows, row: int) -> list[Reading]:
        written = lines.line_text(row)
        readings = self._readings(written)
        if written.count(b'"') % 2:  # a label in quotes may go on below
            readings += self._readings(lines.raw[lines.offset[row] :][: 4 * LONGEST_LABEL])
        return readings

    def _dialect_of_labels(self, readings: list[Reading]) -> Dialect | None:
        """The first under which the line has a vertex for each role."""
        found = (dialect for dialect, fields in readings if self._vertices(fields, self.columns))
        return next(found, None)

    def _take_header(self, written: bytes, readings: list[Reading]) -> bool:
        """If the line is one, take the dialect and the columns from it."""
        # R calls a vector "x", in quotes. Without them that is more likely an unknown label.
        if written.strip().lower() == b"x":
            return False
        for dialect, fields in readings:
            header = read_header(fields, self.roles)
            if header and self._is_no_row(header, fields):
                self.dialect, self.columns = dialect, header.columns
                if may_omit_row_names(written.decode(errors="replace")):
                    self._width_without_row_names = len(Rows(written, dialect).fields(0))
                return True
        return False

    def _is_no_row(self, header: Header, fields: list[str]) -> bool:
        if header.naming is Naming.MADE_UP:
            return not self._vertices(fields, header.columns[:1])
        return header.naming is not Naming.NUMBERED

    def _readings(self, line: bytes) -> list[Reading]:
        """The line's fields under each separator that it has, the likeliest first."""
        line = line[:LONGEST_ROW]
        present = [s for s in SEPARATORS.values() if s.encode() in line.strip(b" ")]
        if len(self.columns) == 1 or not present:
            present.insert(0, "\t")
        elif "\t" in present:
            present.append(" ")
        dialects = [Dialect(s) for s in dict.fromkeys(present)]
        if b"'" in line:
            dialects += [Dialect(dialect.separator, quote="'") for dialect in dialects]
        split = [(dialect, Rows(line, dialect)) for dialect in dialects]
        return [(dialect, rows.fields(0) if rows.count else []) for dialect, rows in split]

    def _vertices(self, fields: list[str], columns: tuple[int, ...]) -> list[int] | None:
        found = [self.labels.find(fields[c]) if c < len(fields) else None for c in columns]
        known = [v for v in found if v is not None]
        return known if len(known) == len(columns) else None

    def _starts_with_label(self, readings: list[Reading]) -> bool:
        return any(self._vertices(fields, (0,)) for _, fields in readings)

    def _look_up(self, rows: Rows) -> VertexRows:
        skips = self._skips_comments(rows)
        found = [self.labels.find_column(rows, column, skips) for column in self.columns]
        piece = VertexRows(
            [vertices for vertices, _ in found],
            partial(self._where, rows),
        )
        for row in sorted({row for _, doubtful in found for row in doubtful}):
            outcome = self._look_closer(rows, row)
            if isinstance(outcome, Fault):
                piece.faults[row] = outcome
            for i, column in enumerate(piece.columns):
                column[row] = outcome[i] if isinstance(outcome, list) else NO_PLACE
        return piece

    def _where(self, rows: Rows, row: int) -> str:
        return f"{self.text.name}, line {rows.line_number(row)}"

    def _look_closer(self, rows: Rows, row: int) -> list[int] | Fault | None:
        """The row's vertices if another separator yields them, or None if it is no row."""
        line, fields = rows.line_text(row)[:LONGEST_ROW], rows.fields(row, max(self.columns) + 1)
        readings = [(self.dialect, fields)]
        # Most such rows just have an unknown label, and nothing else to try.
        if re.search(rb"[\t;|, ']", line.replace(self.dialect.separator.encode(), b"")):
            readings += self._readings(line)
        if not line.strip(BLANKS) or (
            rows.kind[row] == Kind.COMMENT and not self._starts_with_label(readings)
        ):
            return None
        for _, other in readings:
            if vertices := self._vertices(other, self.columns):
                return vertices
        needed = max(self.columns) + 1
        fields = next((other for _, other in readings if len(other) >= needed), fields)
        given = [fields[c] if c < len(fields) else "" for c in self.columns]
        if not all(given):
            shown = quoted(line.decode(errors="replace"))
            return Fault(
                tuple(given),
                self._where(rows, row),
                f"{shown} does not have {self.roles.in_words}.",
            )
        return Fault(
            tuple(given),
            self._where(rows, row),
            unknown_vertices([x for x in given if self.labels.find(x) is None]),
        )
