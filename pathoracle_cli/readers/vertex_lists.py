"""Reads a batch of pairs, or a list of vertices, as it arrives.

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
from pathoracle_cli.readers.tables.names import find_ends, is_made_up, names_vertices

# How many lines of title may stand above a header.
MOST_TITLE_LINES = 5
# A line is tried with other separators only this far.
LONGEST_ROW = 8 * LONGEST_LABEL
# Past this many comments in a piece, it pays to ask whether any label can look like one.
MANY_COMMENTS = 64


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


def read_pairs(text: Text, labels: Labels) -> Iterator[VertexRows]:
    return _ListReader(text, labels, (0, 1)).pieces()


def read_vertices(text: Text, labels: Labels) -> Iterator[VertexRows]:
    return _ListReader(text, labels, (0,)).pieces()


class _ListReader:
    def __init__(self, text: Text, labels: Labels, columns: tuple[int, ...]) -> None:
        self.text, self.labels, self.columns = text, labels, columns
        self.dialect = Dialect("\t")
        self._names_in_quotes = 0
        """How many the header has. R may write a name before each row, and none above those."""

    def pieces(self) -> Iterator[VertexRows]:
        for rows in self.text.rows(*self._find_start()):
            if rows.count:
                self._skip_row_names(rows)
                yield self._look_up(rows)

    def _skip_row_names(self, rows: Rows) -> None:
        """The first row decides."""
        names, self._names_in_quotes = self._names_in_quotes, 0
        line = rows.line_text(0) if names else b""
        if line.startswith(b'"') and not (
            names == 1 and self._starts_with_label(self._readings(line)[:1])
        ):
            split = (fields for _, fields in self._readings(line) if len(fields) == names + 1)
            if next(split, [""])[0].isdecimal():
                self.columns = tuple(column + 1 for column in self.columns)

    @cached_property
    def _labels_open_comments(self) -> bool:
        return self.labels.may_open_comments()

    def _skips_comments(self, rows: Rows) -> bool:
        """Whether there are many, and each is surely one."""
        count = bytes(rows.kind[: rows.count]).count(Kind.COMMENT)
        return count > MANY_COMMENTS and not self._labels_open_comments

    def _find_start(self) -> tuple[Dialect, int, int]:
        """Choose the dialect and the columns. Returns it, and where the rows start."""
        lines = Rows(b"", self.dialect)
        line = 1
        first: list[int] = []
        while not first:
            # Comments may go on for ever, so they are dropped as they come.
            held = self.text.head.endswith(b"\r")
            line, self.text.head = line + lines.line_count, b""
            if not self.text.read_ahead():
                break
            line -= held and self.text.head.startswith(b"\n")
            lines = Rows(self.text.head, Dialect("\t", quote="\0"), line)
            first = self._first_lines(lines)
        for count, row in enumerate(first):
            written = lines.line_text(row)
            readings = self._readings(written)
            if written.count(b'"') % 2:  # a label in quotes may go on below
                readings += self._readings(lines.raw[lines.offset[row] :][: 4 * LONGEST_LABEL])
            pair = next((r for r in readings if self._vertices(r[1], self.columns)), None)
            # R calls a vector "x", in quotes. Without them that is more likely an unknown label.
            is_row = pair or written.strip().lower() == b"x"
            header = None if is_row else next(filter(None, map(self._header, readings)), None)
            if header:
                (self.dialect, self.columns), offset = header, lines.offset[row]
                if written.startswith(b'"') and not written.startswith(b'""'):
                    self._names_in_quotes = len(Rows(written, self.dialect).fields(0))
                return self.dialect, offset + len(written), lines.line_number(row)
            if pair or count == 0:
                self.dialect = (pair or readings[0])[0]
            if pair:
                break
        return self.dialect, 0, line

    def _first_lines(self, lines: Rows) -> list[int]:
        first: list[int] = []
        skipped = bytes([Kind.COMMENT]) if self._skips_comments(lines) else b"\xff"
        for found in re.finditer(b"[^%b]" % skipped, bytes(lines.kind[: lines.count])):
            line = lines.line_text(row := found.start())
            if line.strip(b" \t,;|") and (
                lines.kind[row] != Kind.COMMENT or self._starts_with_label(self._readings(line))
            ):
                first.append(row)
            if len(first) > MOST_TITLE_LINES:
                break
        return first

    def _readings(self, line: bytes) -> list[tuple[Dialect, list[str]]]:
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

    def _header(self, reading: tuple[Dialect, list[str]]) -> tuple[Dialect, tuple[int, ...]] | None:
        dialect, fields = reading
        wanted = len(self.columns)
        if wanted == 2 and (ends := find_ends(fields)):
            return dialect, ends
        # pandas and R leave the column of the rows' names without a name.
        first = int(len(fields) > wanted and not fields[0])
        names, columns = fields[first:], tuple(range(first, first + wanted))
        is_usual = wanted == len(names) == 1 and names[0][:1].isalpha() and names_vertices(names[0])
        is_numbered = first and names == list(map(str, range(len(names))))
        if (
            is_usual
            or is_numbered
            or (len(names) >= wanted and is_made_up(names) and not self._vertices(names, (0,)))
        ):
            return dialect, columns
        return None

    def _vertices(self, fields: list[str], columns: tuple[int, ...]) -> list[int] | None:
        found = [self.labels.find(fields[c]) if c < len(fields) else None for c in columns]
        known = [v for v in found if v is not None]
        return known if len(known) == len(columns) else None

    def _starts_with_label(self, readings: list[tuple[Dialect, list[str]]]) -> bool:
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
        if not line.strip(b" \t,;|") or (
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
                f"{shown} does not have a source and a target.",
            )
        return Fault(
            tuple(given),
            self._where(rows, row),
            unknown_vertices([x for x in given if self.labels.find(x) is None]),
        )
