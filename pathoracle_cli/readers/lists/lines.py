"""What a line of a list may mean: its fields under each separator, and their vertices."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from functools import cached_property

from pathoracle_cli.kernels.text import Kind, Labels, Rows
from pathoracle_cli.model.options import SEPARATORS
from pathoracle_cli.model.points import is_uri
from pathoracle_cli.readers.stream.text import Dialect
from pathoracle_cli.readers.tables.header import Found, find_header, row_name
from pathoracle_cli.system.limits import LONGEST_LABEL

# Only this many bytes of a line are tried with other separators.
LONGEST_ROW = 8 * LONGEST_LABEL
# Past this many comments in a piece, it pays to ask whether any label can look like one.
MANY_COMMENTS = 64
# A line of only these characters is an empty row of a spreadsheet.
BLANKS = b" \t,;|"

Reading = tuple[Dialect, list[str]]
"""A line's fields under a dialect."""


class PointUse(Enum):
    """Whether a list may have points."""

    NEVER = auto()
    BEFORE_LABELS = auto()
    AFTER_LABELS = auto()
    """A table with coordinates and vertices stands for the vertices, as it does without points."""


class ListLines:
    """An interpreter of the lines of a list, each of which should have `labels_per_row` labels."""

    def __init__(
        self, labels: Labels, labels_per_row: int, points: PointUse = PointUse.NEVER
    ) -> None:
        self.labels, self._labels_per_row, self.points = labels, labels_per_row, points
        self.takes_points = points is not PointUse.NEVER

    def readings(self, line: bytes) -> list[Reading]:
        """Return the line's fields under each separator that it has, the likeliest first."""
        line = line[:LONGEST_ROW]
        present = [s for s in SEPARATORS.values() if s.encode() in line.strip(b" ")]
        if self._labels_per_row == 1 or not present:
            present.insert(0, "\t")
        elif "\t" in present:
            present.append(" ")
        dialects = [Dialect(s) for s in dict.fromkeys(present)]
        if b"'" in line:
            dialects += [Dialect(dialect.separator, quote="'") for dialect in dialects]
        return [(x, self.with_whole_points(fields_of(line, x), x)) for x in dialects]

    def find_header(
        self,
        lines: list[bytes],
        as_header: Callable[[int], Found | None],
        is_row: Callable[[int], bool],
    ) -> tuple[int, Found] | None:
        """Find the header among the first lines. The last of them shows the rows' separator."""
        if not lines:
            return None
        readings, least = self.readings(lines[-1]), self._labels_per_row
        # A list of labels is likeliest one column, but it may be a table with more.
        marked = [x for x, fields in readings if x.separator != " " and len(fields) > 1]
        dialect, least = (marked[0], max(least, 2)) if marked else (readings[0][0], least)
        fields = (fields_of(line[:LONGEST_ROW], dialect) for line in lines)
        return find_header(fields, dialect.separator, least, as_header, is_row)

    def with_whole_points(self, fields: list[str], dialect: Dialect) -> list[str]:
        """Join the halves of each unquoted `geo:LAT,LON` that a separating comma has cut."""
        if not self.takes_points or dialect.separator != ",":
            return fields
        whole = fields[:1]
        for field in fields[1:]:
            if is_uri(joined := f"{whole[-1]},{field}") and not self.is_place(whole[-1]):
                whole[-1] = joined
            else:
                whole.append(field)
        return whole

    def is_place(self, field: str) -> bool:
        return self.labels.find_written(field) is not None or (self.takes_points and is_uri(field))

    def has_places(self, fields: list[str], columns: tuple[int, ...]) -> bool:
        return all(column < len(fields) and self.is_place(fields[column]) for column in columns)

    def starts_with_label(self, readings: list[Reading]) -> bool:
        return any(self.has_places(fields, (0,)) for _, fields in readings)

    def has_content(self, line: bytes, kind: int) -> bool:
        """Tell whether a line is neither blank nor a comment. `kind` is the tokenizer's guess."""
        if not line.strip(BLANKS):
            return False
        return kind != Kind.COMMENT or self.starts_with_label(self.readings(line))

    def has_row_name(self, line: bytes, header_width: int) -> bool:
        """Tell whether R has put a number before the row, for which the header has no name."""
        if not line.startswith(b'"'):
            return False
        readings = self.readings(line)
        if header_width == 1 and self.starts_with_label(readings[:1]):
            return False
        wider = next((fields for _, fields in readings if len(fields) == header_width + 1), [])
        return row_name(wider, header_width) is not None

    def skips_comments(self, rows: Rows) -> bool:
        """Tell whether the rows have many comments, and no label could be mistaken for one."""
        count = bytes(rows.kind[: rows.count]).count(Kind.COMMENT)
        return count > MANY_COMMENTS and not self._labels_open_comments

    @cached_property
    def _labels_open_comments(self) -> bool:
        return self.labels.may_open_comments()


def fields_of(line: bytes, dialect: Dialect) -> list[str]:
    rows = Rows(line, dialect)
    return rows.fields(0) if rows.count else []
