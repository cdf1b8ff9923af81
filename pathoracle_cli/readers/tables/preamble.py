"""Finds what stands above a table's data: comments, a title, a header and count lines."""

from __future__ import annotations

import re
from dataclasses import dataclass

from pathoracle_cli.errors import WarningText
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.header import Naming, find_header, may_name_numbers, read_header
from pathoracle_cli.readers.tables.names import is_made_up
from pathoracle_cli.readers.tables.roles import Roles, with_article
from pathoracle_cli.readers.tables.rows import whole_numbers
from pathoracle_cli.readers.tables.separators import Line, Sample, is_number
from pathoracle_cli.system.messages import option, quoted

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+([a-z_]+)\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Konect:
    """The first line of a KONECT file."""

    kind: str
    weights: str


class Preamble:
    """The lines above a table's data. They are taken off `data` until only its rows are left."""

    def __init__(self, sample: Sample, roles: Roles, options: ReadOptions) -> None:
        self.roles = roles
        self.data, self.width, self.options = sample.data, sample.width, options
        self.by_spaces = sample.dialect.separator == " "
        self.comments = [line.written for line in sample.lines if line.number < self.data[0].number]
        konect = next(filter(None, map(_KONECT.fullmatch, self.comments)), None)
        self.konect = Konect(konect[1].lower(), konect[2].lower()) if konect else None
        self.header: Line | None = None
        self.count_lines: list[Line] = []
        """The lines that seem to hold the graph's sizes. Only the whole file can tell."""
        self.notices: list[str] = []
        self.last_line = 0

        titles = None
        if options.header is not False:
            titles = self._lines_above_named_header(sample.dialect.separator)
        for _ in range(titles or 0):
            self._take_title()
        while titles is None and len(self.data) > 1 and self._starts_above_data():
            self._take_title()
        if titles is not None or options.header or self._starts_with_header():
            self.header = self._take()
        while len(self.data) > 1 and len(self.data[0].fields) == 1 and _counts(self.data[0]):
            self._take_title()

    def _take(self) -> Line:
        self.last_line = self.data[0].number
        return self.data.pop(0)

    def _take_title(self) -> None:
        if _counts(line := self._take()):
            self.count_lines.append(line)
        else:
            self.notices.append(title_notice(line))

    def _lines_above_named_header(self, separator: str) -> int | None:
        lines = (line.fields for line in self.data)
        found = find_header(lines, separator, 2, self._as_named_header, self._is_row)
        return None if found is None else found[0]

    def _as_named_header(self, position: int) -> Line | None:
        line, below = self.data[position], self.data[position + 1 :]
        wanted = {name.lower() for name in self.options.columns[:2] if not name.isdecimal()}
        if wanted and wanted <= {name.lower() for name in line.fields}:
            return line
        columns = self.roles.find(line.fields)
        if not (columns and (self.options.header or self._fits_as_header(line.fields, below))):
            return None
        # "from,to" over "to,be" is a header all the same, but "u v" over "v w" is not.
        name = line.fields[columns[0]]
        may_be_a_row = len(line.fields) == 2 and (len(name) == 1 or name[-1].isdigit() or position)
        return None if may_be_a_row and _recurs(line, below) else line

    def _is_row(self, position: int) -> bool:
        line, below = self.data[position], self.data[position + 1 :]
        if len(line.fields) < self.width:
            return False
        # A title such as "Roads,2024" has a number too, but not where the rows have theirs.
        numbers = _where_numbers(line)
        if any(numbers) and numbers in map(_where_numbers, below):
            return True
        return (position > 0 or any(numbers)) and _recurs(line, below)

    def _fits_as_header(self, fields: list[str], below: list[Line]) -> bool:
        if _has_number(fields):  # such as years, over further columns
            return bool(below) and not _has_number(fields[:3])
        # Words between spaces may be a sentence. R leaves out the name of its first column.
        return not (below and self.by_spaces) or len(fields) in (self.width, self.width - 1)

    def _starts_above_data(self) -> bool:
        """Return whether the first line is a title or a count line, and not a broken edge."""
        line, below = self.data[0], self.data[1:]
        fields = line.fields
        if len(fields) == self.width:
            # A line of words is a title if a second such line follows, and then only numbers.
            rest = [field for other in below[1:] for field in other.fields]
            return not _has_number(fields + below[0].fields) and _all_numbers(rest)
        if self.options.columns or self.konect:
            return len(fields) == 1
        labels_below = [label for other in below for label in other.fields[:2]]
        may_lack_weight = self.options.missing_weight is not None and len(fields) == 2
        if may_lack_weight and (_all_numbers(fields) or not _all_numbers(labels_below)):
            return False
        if is_made_up(fields) and len(fields) == self.width - 1:
            return False  # R leaves out the name of its first column
        if _counts(line):
            is_edge = self.options.unweighted and len(fields) == 3 and fields[0] != fields[1]
            return len(fields) == 1 or not (is_edge or self.options.header is False)
        if len(fields) > self.width and not (self.by_spaces or _has_number(fields)):
            return False  # a header, some of whose columns are empty below
        if _recurs(line, below) or _all_numbers(fields[:2]):
            return False
        # Among text labels, "New York Boston 5" is an edge with a space too many.
        return _all_numbers(labels_below) or not (
            (_has_number(fields[2:]) and self.width > 2) or set(fields) & set(labels_below)
        )

    def _starts_with_header(self) -> bool:
        """Return whether the first line is a header, although it lacks the usual names."""
        if self.options.header is False or len(self.data) < 2:
            return False
        return self._starts_with_unusual_header() or self._starts_with_made_up_names()

    def _starts_with_made_up_names(self) -> bool:
        """Return whether R's V1, V2... or pandas' 0, 1... are a header here, and not a row."""
        line, below = self.data[0], self.data[1:]
        names, labels = line.fields, [label for other in below for label in other.fields[:2]]
        header = read_header(names, self.roles)
        naming = header.naming if header else None
        if naming is Naming.INDEXED:
            return True
        if naming is Naming.NUMBERED and not self.by_spaces:
            is_header = not _has_number(labels)
            if not is_header and self._last_comment_names_columns():
                return False
        elif naming is Naming.MADE_UP:
            stem = names[-1].rstrip("0123456789")
            alike = [label.rstrip("0123456789") == stem for label in labels]
            if all(alike):
                return False
            is_header = not any(alike)
        else:
            return False
        said = f"line {line.number}, {quoted(line.written)},"
        if is_header:
            self.notices.append(f"{said} is a header ({option('header', False)} if not)")
        else:
            a_row = with_article(self.roles.row)
            self.notices.append(
                WarningText(
                    f"{said} was read as {a_row} ({option('header', True)} if it names the columns)"
                )
            )
        return is_header

    def _last_comment_names_columns(self) -> bool:
        """Return whether a comment names the columns, as in SNAP, where 0, 1 is often an edge."""
        comment = self.comments[-1].lstrip("#% \t") if self.comments else ""
        return bool(self.roles.find(re.split(r"[\s,]+", comment)))

    def _starts_with_unusual_header(self) -> bool:
        """Return whether the first line has words where all the rows below it have numbers."""
        line, below = self.data[0], self.data[1:]
        over_numbers = [
            name
            for i, name in enumerate(line.fields)
            if all(_has_number(other.fields[i : i + 1]) for other in below)
        ]
        if (
            not over_numbers
            or _has_number(line.fields)
            or _recurs(line, below)
            or not all(map(may_name_numbers, over_numbers))
        ):
            return False
        self.notices.append(
            f"line {line.number}, {quoted(line.written)}, is a header ({option('header', False)} "
            "if not)"
        )
        return True


def title_notice(line: Line) -> str:
    return f"line {line.number}, {quoted(line.written)}, is a title"


def _has_number(fields: list[str]) -> bool:
    return any(map(is_number, fields))


def _where_numbers(line: Line) -> list[bool]:
    return list(map(is_number, line.fields))


def _all_numbers(fields: list[str]) -> bool:
    return bool(fields) and all(map(is_number, fields))


def _counts(line: Line) -> bool:
    return len(line.fields) <= 3 and whole_numbers(line.fields) is not None


def _recurs(line: Line, below: list[Line]) -> bool:
    """Return whether one of the line's first two fields is a label further down."""
    labels = {label for other in below for label in other.fields[:2]}
    return any(name in labels for name in line.fields[:2] if name)
