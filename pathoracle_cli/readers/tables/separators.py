"""Finds how the fields of a table are separated, from its first rows."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice

from pathoracle_cli.kernels.text import Kind, Rows
from pathoracle_cli.model.options import SEPARATORS
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.system.limits import MOST_COLUMNS
from pathoracle_cli.system.messages import option

SAMPLE_ROWS = 200
MOST_COMMENTS = 1000
_DATA = bytes([Kind.DATA])
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d+|\.)?|\.\d+)([ed][-+]?\d+)?|[-+]?(inf(inity)?|nan)", re.I)
_ZERO = re.compile(r"[-+]?(0+[.,]?0*|\.0*)([ed][-+]?\d+)?", re.I)
_DICTIONARY_START = re.compile(r"\{ ?['\"}]")


@dataclass(frozen=True)
class Line:
    number: int
    offset: int
    written: str
    fields: list[str]
    is_comment: bool


@dataclass(frozen=True)
class Sample:
    """The first lines of a file under one dialect."""

    dialect: Dialect
    lines: list[Line]

    @classmethod
    def of(cls, text: Text, dialect: Dialect) -> Sample:
        rows = Rows(text.sample, dialect, text.first_line)
        kinds = bytes(rows.kind[: rows.count]).replace(bytes([Kind.OPEN_QUOTE]), _DATA)
        data = [match.start() for match in islice(re.finditer(_DATA, kinds), SAMPLE_ROWS)]
        lines: list[Line] = []
        end = data[-1] if len(data) == SAMPLE_ROWS else rows.count
        for row in sorted({*data, *range(min(end, MOST_COMMENTS))}):
            if rows.first_field[row + 1] - rows.first_field[row] > MOST_COLUMNS:
                raise text.error(
                    rows.line_number(row),
                    f"there are more fields than the limit of {MOST_COLUMNS:,}. Put each edge on "
                    f"a line of its own, or pass {option('format', 'adjacency')}.",
                )
            written, is_comment = rows.line_text(row).decode(), kinds[row] == Kind.COMMENT
            lines.append(
                Line(rows.line_number(row), rows.offset[row], written, rows.fields(row), is_comment)
            )
        return cls(dialect, lines)

    @property
    def data(self) -> list[Line]:
        return [line for line in self.lines if not line.is_comment]

    @property
    def width(self) -> int:
        """The commonest number of fields above 1, or 0 if there is none. Later lines win a tie."""
        widths = Counter(len(line.fields) for line in reversed(self.data) if len(line.fields) > 1)
        return widths.most_common(1)[0][0] if widths else 0

    @property
    def body(self) -> list[list[str]]:
        """The rows of the usual width, without the first if that may be a header."""
        width = self.width
        rows = [line.fields for line in self.data if len(line.fields) == width]
        return rows[1:] if len(rows) > 1 and not any(map(is_number, rows[0])) else rows

    @property
    def misfits(self) -> int:
        """The number of lines that the dialect fails to split."""
        if self.dialect.separator != " ":
            return sum(len(line.fields) < 2 for line in self.data)
        width = self.width
        return sum(len(line.fields) != width for line in self.data)


def is_number(field: str) -> bool:
    return _NUMBER.fullmatch(field) is not None


def is_line(field: str) -> bool:
    """Return whether a field starts like a line's geometry in WKT."""
    return re.match(r"\s*(SRID=\d+;)?(MULTI)?LINESTRING\s*[(ZME]", field, re.IGNORECASE) is not None


def is_zero(field: str) -> bool:
    """Return whether a field is zero, however it is spelt: `0`, `-0.0`, `0.000e+00`."""
    return field == "0" or _ZERO.fullmatch(field) is not None


def sample_table(text: Text, separator: str | None, label_columns: int) -> Sample:
    """Split the first lines by the likeliest dialect. Labels lie in the first `label_columns`."""
    spaces = Sample.of(text, Dialect(notes_from=label_columns))
    hint = re.match(rb'"?sep=(.)"?[\r\n]', text.head)
    chosen = SEPARATORS[separator] if separator else hint and hint[1].decode()
    if chosen:
        sample = spaces if chosen == " " else Sample.of(text, Dialect(chosen))
    else:
        marked = [Sample.of(text, Dialect(s)) for s in SEPARATORS.values() if s != " "]
        sample = min(marked, key=lambda sample: sample.misfits)
        if _spaces_fit_better(spaces, sample):
            sample = spaces
    if any(_ends_in_dictionary(line.written) for line in sample.data) or all(
        is_number(field.split(" #")[0].strip()) for row in sample.body for field in row
    ):
        sample = Sample.of(text, replace(sample.dialect, notes_from=label_columns))
    if sample.data and all(re.match(r"\s*'.*'", line.written) for line in sample.data[-9:]):
        sample = Sample.of(text, replace(sample.dialect, quote="'"))
    return sample


def _ends_in_dictionary(line: str) -> bool:
    return line.rstrip().endswith("}") and _DICTIONARY_START.search(line) is not None


def _splits_all_but_a_title(sample: Sample) -> bool:
    """Return whether the unsplit lines come first, and have no label among their words."""
    data = sample.data
    above = data[: sample.misfits]
    labels = {field for line in data[len(above) :] for field in line.fields}
    return 0 < 2 * len(above) < len(data) and all(
        len(line.fields) < 2 and labels.isdisjoint(line.written.split()) for line in above
    )


def _spaces_fit_better(spaces: Sample, marked: Sample) -> bool:
    if not marked.width or not spaces.width:
        return not marked.width
    rows, mark = spaces.body, marked.dialect.separator
    if all(row[-1].startswith("{") for row in rows) and spaces.width == 3:
        if mark == "\t" and all(len(line.fields) >= 3 for line in marked.data):
            return False
        return not any(field.endswith(mark) for row in rows for field in row[:2])
    # "1 2<tab>3" and "1 2 0,5" are numbers with blanks between them.
    if all(map(is_number, (field for row in rows for field in row))) and (
        spaces.width > marked.width or spaces.misfits < marked.misfits
    ):
        return spaces.misfits <= max(marked.misfits, 2)
    if _splits_all_but_a_title(marked):
        return False
    if 2 * marked.misfits > len(marked.data) or spaces.misfits != marked.misfits:
        return spaces.misfits < marked.misfits and not any(
            field.endswith(mark) for row in rows for field in row
        )
    # "a b 0,5" and "Smith,J Jones,K 3" end in a weight only if blanks separate them.
    ends_in_weight = spaces.width == 3 and all(
        is_number(row[2]) and not row[0].endswith(mark) and not row[1].endswith(mark)
        for row in rows
    )
    if not ends_in_weight or mark == "\t":
        return False
    if marked.width > 2 and not any(is_number(row[-1]) for row in marked.body):
        return True
    return all(mark not in row[0] + row[1] for row in rows)
