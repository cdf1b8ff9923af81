"""The first lines of a list, which show its schema, and the options that choose columns."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.text import Kind, Rows
from pathoracle_cli.readers.lists.lines import ListLines, Reading, fields_of
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.header import DEEPEST_HEADER, Found, may_omit_row_names
from pathoracle_cli.system.limits import LONGEST_LABEL
from pathoracle_cli.system.messages import option, quoted

# A header is checked against this many of the lines below it.
LINES_OF_EVIDENCE = 5


class ColumnChoice(NamedTuple):
    """The option that chooses a role's column, and its value: a name, or a number from 1."""

    option: str
    given: str | None

    @property
    def position(self) -> int | None:
        """The column's position from 0, if the option gives a number."""
        return (
            int(self.given) - 1
            if self.given and re.fullmatch(r"[1-9]\d{0,4}", self.given)
            else None
        )


class TopLine:
    """One of the first lines, with its number, and the offset of its end in the text."""

    def __init__(
        self, number: int, end: int, written: bytes, read: Callable[[], list[Reading]]
    ) -> None:
        self.number, self.end, self.written, self._read = number, end, written, read

    @cached_property
    def readings(self) -> list[Reading]:
        return self._read()

    def width_without_row_names(self, dialect: Dialect) -> int | None:
        """Return this header's width, if R may have left out the name of its first column."""
        may_omit = may_omit_row_names(self.written.decode(errors="replace"))
        return len(fields_of(self.written, dialect)) if may_omit else None


class ListTop:
    """The first lines of a list, from the first piece of its text that has more than comments."""

    def __init__(self, text: Text, lines: ListLines) -> None:
        self._text, self._lines = text, lines
        rows, candidates = self._read_past_comments()
        self.first_line = rows.first_line
        self.lines = [self._line(rows, row) for row in candidates]
        """The first lines that are neither blank nor comments: a title, a header or rows."""
        has_comment = bool(candidates) and candidates[0] > 0
        self.comment = rows.line_text(candidates[0] - 1) if has_comment else None
        """The last comment above `lines`, if there is one."""

    def find_header(
        self, as_header: Callable[[int], Found | None], is_row: Callable[[int], bool]
    ) -> tuple[int, Found] | None:
        return self._lines.find_header([line.written for line in self.lines], as_header, is_row)

    def below(self, position: int) -> list[TopLine]:
        return self.lines[position + 1 : position + 1 + LINES_OF_EVIDENCE]

    def comment_readings(self) -> list[list[Reading]]:
        """Read the last comment as a header: without its #, and with that as the first name."""
        if self.comment is None:
            return []
        forms = self.comment.lstrip(b"#% "), b'"#"' + self.comment[1:]
        first_fields = partial(fields_of, self.lines[0].written)
        return [
            [x for x in self._lines.readings(form) if len(first_fields(x[0])) == len(x[1])]
            for form in forms
        ]

    def no_such_column(self, choices: Sequence[ColumnChoice], header: TopLine) -> InputError:
        asked = " and ".join(f"{quoted(str(x.given))} for {option(x.option)}" for x in choices)
        shown = quoted(header.written.decode(errors="replace"))
        return self._text.error(
            header.number,
            f"no header has the column {asked}. The first line is "
            f"{shown}: give a name in it, or a number from 1.",
        )

    def _read_past_comments(self) -> tuple[Rows, list[int]]:
        """Return the first piece with more than comments, and its possible titles and headers.

        Comments may go on for ever, so the earlier pieces are dropped as they come.
        """
        line = 1
        while True:
            ended_in_return = self._text.head.endswith(b"\r")
            self._text.head = b""
            has_more = self._text.read_ahead()
            if ended_in_return and self._text.head.startswith(b"\n"):
                line -= 1  # one line end, in two pieces
            rows = Rows(self._text.head, Dialect("\t", quote="\0"), line)
            candidates = self._first_lines(rows)
            if candidates or not has_more:
                return rows, candidates
            line += rows.line_count

    def _first_lines(self, rows: Rows) -> list[int]:
        kinds = bytes(rows.kind[: rows.count])
        looked_at = b"[^%c]" % Kind.COMMENT if self._lines.skips_comments(rows) else b"(?s)."
        first: list[int] = []
        for found in re.finditer(looked_at, kinds):
            row = found.start()
            if self._lines.has_content(rows.line_text(row), kinds[row]):
                first.append(row)
            if len(first) == DEEPEST_HEADER + LINES_OF_EVIDENCE:
                break
        return first

    def _line(self, rows: Rows, row: int) -> TopLine:
        written, offset = rows.line_text(row), rows.offset[row]

        def read() -> list[Reading]:
            readings = self._lines.readings(written)
            if written.count(b'"') % 2:  # a label in quotes may go on below
                readings += self._lines.readings(rows.raw[offset : offset + 4 * LONGEST_LABEL])
            return readings

        return TopLine(rows.line_number(row), offset + len(written), written, read)
