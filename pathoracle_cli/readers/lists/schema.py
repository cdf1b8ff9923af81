"""Finds a list's separator, header and columns from the lines that have arrived so far."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from pathoracle_cli.model.column_names import words
from pathoracle_cli.readers.lists.lines import ListLines, fields_of
from pathoracle_cli.readers.lists.top import ColumnChoice, ListTop, TopLine
from pathoracle_cli.readers.stream.text import Dialect
from pathoracle_cli.readers.tables.header import Naming, may_name_numbers, read_header
from pathoracle_cli.readers.tables.names import is_made_up
from pathoracle_cli.readers.tables.roles import Roles
from pathoracle_cli.readers.tables.separators import is_number
from pathoracle_cli.system.messages import option, quoted


class ListSchema(NamedTuple):
    dialect: Dialect
    columns: tuple[int, ...]
    offset: int
    line: int
    """`offset` and `line` say where the rows start."""
    width_without_row_names: int | None = None
    """The header's width, if the first row has yet to show whether R's row names come before it."""
    notices: tuple[str, ...] = ()
    names: Sequence[str] = ()
    """The names in the header."""


class _Heading(NamedTuple):
    dialect: Dialect
    columns: tuple[int, ...]
    names: list[str]
    notices: tuple[str, ...] = ()

    def schema_from(self, offset: int, line: int, width: int | None) -> ListSchema:
        return ListSchema(self.dialect, self.columns, offset, line, width, self.notices, self.names)


def find_schema(
    top: ListTop, roles: Roles, lines: ListLines, choices: Sequence[ColumnChoice]
) -> ListSchema:
    return _SchemaFinder(top, roles, lines, choices).find()


class _SchemaFinder:
    def __init__(
        self, top: ListTop, roles: Roles, lines: ListLines, choices: Sequence[ColumnChoice]
    ) -> None:
        self.top, self.roles, self.lines, self.choices = top, roles, lines, choices
        self.is_single = len(roles.names) == 1
        given = {role: choice.given for role, choice in enumerate(choices) if choice.given}
        self.numbered = {i: x.position for i, x in enumerate(choices) if x.position is not None}
        self.named = {role: x for role, x in given.items() if role not in self.numbered}

    def find(self) -> ListSchema:
        top = self.top.lines
        columns = self._with_choices(range(len(self.roles.names)), {})
        dialect = top[0].readings[0][0] if top else Dialect("\t")

        def is_row(i: int) -> bool:
            nonlocal dialect
            found = None if self.named else self._dialect_of_labels(top[i], columns)
            dialect = found or dialect
            return found is not None

        def as_header(i: int) -> _Heading | None:
            return None if is_row(i) else self._as_header(top[i], self.top.below(i), i == 0)

        if found := self.top.find_header(as_header, is_row):
            line, heading = top[found[0]], found[1]
            width = line.width_without_row_names(heading.dialect)
            return heading.schema_from(line.end, line.number, width)
        if top and (header := self._header_in_comment(top[0])):
            return header.schema_from(0, self.top.first_line, None)
        if self.named and top:
            raise self.top.no_such_column([self.choices[role] for role in self.named], top[0])
        return ListSchema(dialect, columns, 0, self.top.first_line)

    def _with_choices(self, usual: Sequence[int], named: dict[int, int]) -> tuple[int, ...]:
        """Return each role's column: the chosen one, else its usual one, else a free one."""
        chosen = self.numbered | named
        for role, column in enumerate(usual):
            if role not in chosen:
                chosen[role] = next(x for x in (column, *usual, 0, 1) if x not in chosen.values())
        return tuple(chosen[role] for role in range(len(usual)))

    def _dialect_of_labels(self, line: TopLine, columns: tuple[int, ...]) -> Dialect | None:
        """Return the first dialect under which the line has a place for each role."""
        found = (
            dialect for dialect, fields in line.readings if self.lines.has_places(fields, columns)
        )
        return next(found, None)

    def _as_header(self, line: TopLine, below: list[TopLine], is_first: bool) -> _Heading | None:
        """Read a line as a header, preferring a reading that yields labels in the next line."""
        # R calls a vector "x", in quotes. Without them that is more likely an unknown label.
        if line.written.strip().lower() == b"x" and not self.named:
            return None
        headers = list(self._headers_by_name(line, below))
        if not headers and not self.named and (self.is_single or self.numbered):
            return self._header_over_numbers(line, below, is_first)
        if not headers:
            return None
        fitting = (x for x in headers if below and self._yields_labels(x, below[0]))
        return self._among_rivals(next(fitting, headers[0]), below)

    def _headers_by_name(self, line: TopLine, below: list[TopLine]) -> Iterator[_Heading]:
        for dialect, fields in line.readings:
            header = self._by_name(dialect, fields)
            if header is None or self._is_sentence(header, line):
                continue
            if self.named or self._is_no_title(header, below):
                yield header

    def _is_sentence(self, header: _Heading, line: TopLine) -> bool:
        """Tell whether words such as "Trips from home to work" stand above the true header."""
        below = [other for other in self.top.lines if other.number > line.number]
        if header.dialect.separator != " " or any(self._yields_labels(header, x) for x in below):
            return False
        others = (self._by_name(*reading) for other in below for reading in other.readings)
        return any(other and other.names != header.names for other in others)

    def _by_name(self, dialect: Dialect, fields: list[str]) -> _Heading | None:
        usual = read_header(fields, self.roles)
        if self.named:
            lowered = [field.lower() for field in fields]
            if not all(name.lower() in lowered for name in self.named.values()):
                return None
            named = {role: lowered.index(name.lower()) for role, name in self.named.items()}
            in_order = usual.columns if usual else range(len(self.roles.names))
            return _Heading(dialect, self._with_choices(in_order, named), fields)
        if usual is None or usual.naming is Naming.NUMBERED:
            return None
        if usual.naming is Naming.MADE_UP and self.lines.has_places(fields, usual.columns[:1]):
            return None
        return _Heading(dialect, self._with_choices(usual.columns, {}), fields)

    def _is_no_title(self, header: _Heading, below: list[TopLine]) -> bool:
        """Tell a header from a title, a remark or an unknown label with a usual name in it."""
        names = header.names
        if not self.is_single or len(list(filter(None, names))) == 1 or is_made_up(names):
            return True
        if not names[0] and all(map(is_number, names[1:])):  # pandas' ",0,1"
            return True
        if any(map(is_number, names[:3])):
            return False
        return self._fits_above(header, below[0]) if below else header.dialect.separator != " "

    def _fits_above(self, header: _Heading, line: TopLine) -> bool:
        # A label may have the header's separator in it, unless that is a tab.
        may_be_one = header.dialect.separator != "\t"
        is_one_label = may_be_one and self.lines.starts_with_label(line.readings[:1])
        row, names = fields_of(line.written, header.dialect), header.names
        if not row or any(self._by_name(*reading) for reading in line.readings):
            return False
        if header.dialect.separator == " ":
            # With one field more, the row may have a name from R.
            return not is_one_label and len(row) in (len(names), len(names) + 1)
        if is_number(row[0]) or 0 in self.roles.rivals(names):
            return True
        # Otherwise the labels may be in the first column, and the usual name only a remark.
        has_label_first = self.lines.has_places(row, (0,))
        return not is_one_label and (self._yields_labels(header, line) or not has_label_first)

    def _yields_labels(self, header: _Heading, line: TopLine) -> bool:
        fields = fields_of(line.written, header.dialect)
        return self.lines.has_places(fields, header.columns)

    def _header_over_numbers(
        self, line: TopLine, below: list[TopLine], is_first: bool
    ) -> _Heading | None:
        """Take a line of words as a header if the rows below have numbers, as in a graph."""
        columns = self._with_choices(range(len(self.roles.names)), {})
        dialect = self._dialect_of_labels(below[0], columns) if below else None
        if dialect is None:
            return None
        names, *rows = (fields_of(x.written, dialect) for x in (line, *below))
        if max(columns) >= len(names) or not (is_first or len(names) > 1):
            return None
        are_words = all(names[c] and may_name_numbers(names[c]) for c in columns)
        if not are_words or any(map(is_number, names)):
            return None
        if not all(c < len(row) and is_number(row[c]) for row in rows for c in columns):
            return None
        shown = quoted(line.written.decode(errors="replace"))
        return _Heading(dialect, columns, names, (f"line {line.number}, {shown}, is a header",))

    def _header_in_comment(self, first: TopLine) -> _Heading | None:
        if not (self.is_single or self.named):
            return None
        for dialect, fields in chain.from_iterable(self.top.comment_readings()):
            # Words between blanks may be a sentence.
            is_table = self.named or dialect.separator != " "
            if is_table and (header := self._by_name(dialect, fields)):
                return self._among_rivals(header, [first])
        return None

    def _among_rivals(self, header: _Heading, below: list[TopLine]) -> _Heading:
        """Choose a list's column of labels among those with usual names, and the first."""
        if not self.is_single or self.named or self.numbered:
            return header
        names, row = header.names, fields_of(below[0].written, header.dialect) if below else []
        columns = [*header.columns, *self.roles.rivals(names)]
        if 0 not in columns and names[0] not in ("", "#") and self.lines.has_places(row, (0,)):
            columns.append(0)
        chosen = next(
            (c for c in columns if not self._only_describes(header, c, below)), columns[0]
        )
        others = " or ".join(quoted(names[c]) for c in columns[:5] if c != chosen)
        if not (others and self.choices):
            return header
        said = f"the labels were read from {quoted(names[chosen])}, and not from {others}"
        notice = f"{said} ({option(self.choices[0].option, 'NAME')} chooses)"
        return header._replace(columns=(chosen,), notices=(notice,))

    def _only_describes(self, header: _Heading, column: int, below: list[TopLine]) -> bool:
        """Tell whether a column is called `name` or the like, and starts with no labels."""
        own = header._replace(columns=(column,))
        is_name = not {"name", "label"}.isdisjoint(words(header.names[column]))
        return is_name and bool(below) and not any(self._yields_labels(own, x) for x in below)
