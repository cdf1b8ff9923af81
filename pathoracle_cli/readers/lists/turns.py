"""The list of `--turns`: in each row, three or more vertices that no path passes in that order."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple

from pathoracle_cli.errors import InputError, OptionError, WarningText
from pathoracle_cli.kernels.text import LabelObjects, Labels
from pathoracle_cli.model.options import TurnSource
from pathoracle_cli.model.places import unknown_vertices
from pathoracle_cli.readers.lists.lines import ListLines, Reading, fields_of
from pathoracle_cli.readers.lists.reading import open_list
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.data_frames import (
    computed,
    frame_of,
    frame_of_dictionaries,
    is_frame,
)
from pathoracle_cli.readers.tables.header import (
    DEEPEST_HEADER,
    Naming,
    may_name_numbers,
    may_omit_row_names,
    read_header,
)
from pathoracle_cli.readers.tables.names import find_turn_columns, has_row_names
from pathoracle_cli.readers.tables.roles import PAIR
from pathoracle_cli.readers.tables.values import is_missing
from pathoracle_cli.system.limits import LONGEST_BAN
from pathoracle_cli.system.messages import quoted

SHORTEST_BAN = 3


@dataclass(eq=False)
class TurnList:
    name: str
    bans: dict[tuple[int, ...], str] = field(default_factory=dict)
    """The bans, each with where it first stands, such as `line 3`."""
    notices: list[str] = field(default_factory=list)


def read_turns(turns: TurnSource, labels: Labels, encoding: str | None) -> TurnList:
    """Read the banned turns. Raise at the first bad row, since a lost ban gives wrong routes."""
    if not isinstance(turns, str | os.PathLike):
        return _read_object(turns, labels)
    with open_list(turns, None, encoding) as text:
        return _TurnFile(text, labels).read()


@dataclass(frozen=True)
class _Columns:
    """The columns that hold a turn's vertices, according to the header."""

    width: int
    chosen: list[int]
    has_names: bool
    """Whether the columns were found by name. Then the last is the end, and a via may be empty."""

    @classmethod
    def of(cls, names: Sequence[str]) -> _Columns:
        named = find_turn_columns(names)
        in_order = range(1 if has_row_names(names, SHORTEST_BAN) else 0, len(names))
        return cls(len(names), named or list(in_order), named is not None)

    @property
    def is_open_ended(self) -> bool:
        """Whether a longer ban may run on past the header, with no other column in its way."""
        return bool(self.chosen) and self.chosen == list(range(self.chosen[0], self.width))

    def pick(self, row: Sequence[Any]) -> list[Any]:
        if self.is_open_ended:
            values = _without_padding(row[self.chosen[0] :])
        else:
            values = [row[i] if i < len(row) else "" for i in self.chosen]
        if self.has_names:
            values[1:-1] = [value for value in values[1:-1] if not _is_empty(value)]
        return values

    def notices(self, names: Sequence[str]) -> list[str]:
        unused = [quoted(name) for i, name in enumerate(names) if name and i not in self.chosen]
        return (
            [WarningText(f"each row is a ban, whatever {', '.join(unused[:8])} says")]
            if unused
            else []
        )


def _is_empty(value: object) -> bool:
    return is_missing(value) or (isinstance(value, str) and not value)


def _without_padding(row: Sequence[Any]) -> list[Any]:
    """Drop the empty cells with which a table fills a short row."""
    values = list(row)
    while values and _is_empty(values[-1]):
        values.pop()
    return values


def _ban_of(values: list[Any], find: Callable[[Any], int | None]) -> tuple[int, ...] | str:
    """Return the vertices of a row's ban, or a text that says what is wrong with the row."""
    if not SHORTEST_BAN <= len(values) <= LONGEST_BAN:
        return (
            f"a banned turn has from {SHORTEST_BAN} to {LONGEST_BAN:,} vertices, in the order of "
            f"travel, and this row has {len(values):,}."
        )
    if any(map(_is_empty, values)):
        return "a vertex of this turn is left empty. Fill it in, or remove the row."
    found = [find(value) for value in values]
    if missing := [str(value) for value, v in zip(values, found, strict=True) if v is None]:
        return unknown_vertices(missing)
    return tuple(v for v in found if v is not None)


class _TurnLine(NamedTuple):
    number: int
    written: bytes


class _TurnFile:
    def __init__(self, text: Text, labels: Labels) -> None:
        self.text, self.labels, self.lines = text, labels, ListLines(labels, SHORTEST_BAN)
        self.turns = TurnList(text.name)
        self._dialect = Dialect("\t")
        self._columns: _Columns | None = None
        self._may_have_row_names = False

    def read(self) -> TurnList:
        lines = self._lines()
        for line in chain(self._past_the_header(list(islice(lines, DEEPEST_HEADER))), lines):
            ban = self._ban_in(line)
            if isinstance(ban, str):
                raise self.text.error(line.number, ban)
            self.turns.bans.setdefault(ban, f"line {line.number}")
        return self.turns

    def _lines(self) -> Iterator[_TurnLine]:
        for rows in self.text.rows(Dialect("\t", quote="\0")):
            for row in range(rows.count):
                written = rows.line_text(row)
                if self.lines.has_content(written, rows.kind[row]):
                    yield _TurnLine(rows.line_number(row), written)

    def _past_the_header(self, top: list[_TurnLine]) -> list[_TurnLine]:
        """Return the lines below the header. Only one with the usual names may follow a title."""

        def is_row(i: int) -> bool:
            return not isinstance(self._ban_in(top[i]), str)

        def as_header(i: int) -> Reading | None:
            readings = [] if is_row(i) else self.lines.readings(top[i].written)
            named = (reading for reading in readings if find_turn_columns(reading[1]))
            return next((x for x in named if self._is_no_title(x, top[i + 1 :])), None)

        if found := self.lines.find_header([line.written for line in top], as_header, is_row):
            self._take_header(top[found[0]], found[1])
            return top[found[0] + 1 :]
        if len(top) > 1 and self._has_only_words(reading := self._widest_reading(top[0])):
            self._take_header(top[0], reading)
            shown = quoted(top[0].written.decode(errors="replace"))
            self.turns.notices.append(f"line {top[0].number}, {shown}, is a header")
            return top[1:]
        return top

    def _is_no_title(self, reading: Reading, below: list[_TurnLine]) -> bool:
        """Tell a header from a sentence, such as `From the old to the new`, by the lines below."""
        dialect, names = reading
        # The first of those may be one more line of the title.
        widths = (len(fields_of(line.written, dialect)) for line in below[:1] + below[-1:])
        return dialect.separator != " " or all(width >= len(names) for width in widths)

    def _has_only_words(self, reading: Reading) -> bool:
        fields = reading[1]
        header = read_header(fields, PAIR)
        if header is not None and header.naming is Naming.INDEXED:
            return True
        return len(fields) >= SHORTEST_BAN and all(
            may_name_numbers(name) and self.labels.find_written(name) is None for name in fields
        )

    def _widest_reading(self, line: _TurnLine) -> Reading:
        """Return the likeliest reading of the line that has enough fields for a ban."""
        readings = self.lines.readings(line.written)
        return max(readings, key=lambda reading: min(len(reading[1]), SHORTEST_BAN))

    def _take_header(self, line: _TurnLine, reading: Reading) -> None:
        self._dialect, names = reading
        self._columns = _Columns.of(names)
        self._may_have_row_names = may_omit_row_names(line.written.decode(errors="replace"))
        self.turns.notices += self._columns.notices(names)

    def _ban_in(self, line: _TurnLine) -> tuple[int, ...] | str:
        """Read a line's ban with the separator of the line before, or else with any other."""
        ban = self._ban_under(self._dialect, line)
        if not isinstance(ban, str):
            return ban
        for dialect, _ in self.lines.readings(line.written):
            if not isinstance(ban := self._ban_under(dialect, line), str):
                self._dialect = dialect
                return ban
        return self._ban_under(self._widest_reading(line)[0], line)

    def _ban_under(self, dialect: Dialect, line: _TurnLine) -> tuple[int, ...] | str:
        fields = fields_of(line.written, dialect)
        if self._columns is not None:
            width = self._columns.width
            if self._may_have_row_names and self.lines.has_row_name(line.written, width):
                fields = fields[1:]
            if any(fields[width:]) and not self._columns.is_open_ended:
                return "this row has more fields than the header. Give each via a column."
            return _ban_of(self._columns.pick(fields), self.labels.find_written)
        return _ban_of(_without_padding(fields), self.labels.find_written)


def _read_object(source: Any, labels: Labels) -> TurnList:
    turns, objects = TurnList("the turns"), LabelObjects(labels, integers=False)

    def find(value: object) -> int | None:
        return v if (v := objects.vertex(value)) >= 0 else None

    for number, values in enumerate(_rows_of(computed(source), turns), 1):
        ban = _ban_of(values, find)
        if isinstance(ban, str):
            raise InputError(f"{turns.name}, row {number}: {ban}")
        turns.bans.setdefault(ban, f"row {number}")
    return turns


def _rows_of(source: Any, turns: TurnList) -> Iterator[list[Any]]:
    if is_frame(source):
        frame = frame_of(source, ReadOptions())
    elif not isinstance(source, Iterable):
        raise OptionError("turns must be a path, a table, or sequences of three labels or more.")
    elif (rows := list(source)) and all(isinstance(row, Mapping) for row in rows):
        frame = frame_of_dictionaries(rows)
    else:
        for row in rows:
            is_sequence = isinstance(row, Iterable) and not isinstance(row, str | bytes | Mapping)
            yield _without_padding(list(row)) if is_sequence else [row]
        return
    names = frame.names or [str(i) for i in range(frame.width)]
    columns = _Columns.of(names)
    turns.notices += columns.notices(names)
    all_values = (frame.column(i, frame.length) for i in range(frame.width))
    yield from map(columns.pick, zip(*all_values, strict=True))
