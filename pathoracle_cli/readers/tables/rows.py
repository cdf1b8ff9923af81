"""Rows of text as NumPy sees them, and the parts with which a reader gathers edges from them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.parsing import parse_integers
from pathoracle_cli.kernels.text import Kind, Rows
from pathoracle_cli.model.arrays import Ints, Longs, Mask, Reals, ints
from pathoracle_cli.readers.stream.repetition import OnPiece
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.system.limits import MOST_EDGES, require_graph_size
from pathoracle_cli.system.messages import quoted


@dataclass(frozen=True)
class TextRows:
    """Some rows of a piece of text, for work with NumPy."""

    text: Text
    rows: Rows
    row: Longs
    first_field: Ints
    width: Ints

    @classmethod
    def of(cls, text: Text, rows: Rows) -> TextRows:
        first_field = np.asarray(rows.first_field)[: rows.count + 1]
        return cls(text, rows, np.arange(rows.count), first_field[:-1], np.diff(first_field))

    def __len__(self) -> int:
        return len(self.row)

    def __getitem__(self, kept: slice | Mask) -> TextRows:
        if not isinstance(kept, slice) and kept.all():
            return self
        return TextRows(
            self.text, self.rows, self.row[kept], self.first_field[kept], self.width[kept]
        )

    @property
    def kind(self) -> NDArray[np.uint8]:
        return np.asarray(self.rows.kind, np.uint8).take(self.row)

    def column(self, number: int) -> Ints:
        return self.first_field + np.int32(number)

    def sizes(self, fields: Ints) -> Ints:
        sizes: Ints = np.asarray(self.rows.end)[fields] - np.asarray(self.rows.start)[fields]
        return sizes

    def letters(self, fields: Ints, offset: int = 0) -> NDArray[np.uint8]:
        positions: Ints = np.asarray(self.rows.start)[fields] + offset
        return np.frombuffer(self.rows.text, np.uint8)[positions]

    def fields(self, i: int) -> list[str]:
        return self.rows.fields(self.row[i])

    def line(self, i: int) -> int:
        return self.rows.line_number(self.row[i])

    def shown(self, i: int) -> str:
        return quoted(self.rows.line_text(self.row[i]).decode())

    def line_of_field(self, field: int) -> int:
        return self.line(int(np.searchsorted(self.first_field, field, side="right")) - 1)

    def require(self, good: Mask, complaint: str) -> None:
        """Raise at the first row that is not good. `{}` in the complaint stands for its text."""
        if not good.all():
            i = int(good.argmin())
            raise self.text.error(self.line(i), complaint.replace("{}", self.shown(i)))

    def numbered_vertices(self, fields: Ints, n: int) -> Ints:
        """Return the vertices, numbered from 0, of fields that must hold numbers from 1 to n."""
        numbers = parse_integers(self.rows, fields)
        if (bad := (numbers < 1) | (numbers > n)).any():
            field = int(fields[bad.argmax()])
            raise self.text.error(
                self.line_of_field(field),
                f"the vertex {quoted(self.rows.field(field))} is not a number from 1 to {n}, "
                "as the header has it. Fix the line or the header.",
            )
        return ints(numbers - 1)


def data_rows(text: Text, dialect: Dialect) -> Iterator[TextRows]:
    """Yield the rows that are not comments, piece by piece."""
    for rows in text.rows(dialect):
        table = TextRows.of(text, rows)
        if len(table := table[table.kind != Kind.COMMENT]):
            yield table


def each_row(text: Text, dialect: Dialect, begin_piece: OnPiece) -> Iterator[tuple[int, list[str]]]:
    """Yield the line number and the fields of each row of data. Use this for small files only."""
    for rows in text.rows(dialect):
        table = TextRows.of(text, rows)
        data = table.row[table.kind != Kind.COMMENT].tolist()
        begin_piece(len(data), len(rows.raw))
        for row in data:
            yield rows.line_number(row), rows.fields(row)


class RowCount:
    """Stops a file that is past the limits before it has filled the memory."""

    def __init__(self, text: Text) -> None:
        self.text, self.rows, self._next_check = text, 0, 1 << 24

    def add(self, rows: int, vertices_so_far: int = 0) -> None:
        self.rows += rows
        if self.rows > self._next_check:
            require_graph_size(self.text.name, vertices_so_far, self.rows)
            self._next_check = min(self.rows + (1 << 22), MOST_EDGES)


class Collector:
    """Gathers the entries of a format that numbers its vertices."""

    def __init__(self, text: Text) -> None:
        self._count = RowCount(text)
        # Byte arrays grow in place, whereas joining NumPy's would touch all the memory twice.
        self._tails, self._heads, self._weights = bytearray(), bytearray(), bytearray()

    @property
    def count(self) -> int:
        return self._count.rows

    def add(self, tails: Ints, heads: Ints, weights: Reals | None) -> None:
        self._count.add(len(tails))
        self._tails += ints(tails).data
        self._heads += ints(heads).data
        if weights is not None:
            self._weights += weights.data

    def arrays(self) -> tuple[Ints, Ints, Reals | None]:
        weights = np.frombuffer(self._weights) if self._weights else None
        return np.frombuffer(self._tails, np.int32), np.frombuffer(self._heads, np.int32), weights


@dataclass(frozen=True)
class Declared:
    """The sizes that a file's header declares, as in DIMACS, METIS or Matrix Market."""

    text: Text
    line: int
    vertices: int
    entries: int

    def __post_init__(self) -> None:
        require_graph_size(f"{self.text.name}, line {self.line}", self.vertices, 0)
        if not self.vertices:
            raise self.text.error(self.line, "the header declares no vertices, and so no edges.")

    def compare(self, found: int, things: str) -> list[str]:
        """Raise if fewer entries were found than declared. Return a notice if more were."""
        sizes = f"the header declares {self.entries} {things}, and the file has {found}"
        if found < self.entries:
            raise self.text.error(
                self.line,
                f"{sizes}. It is probably cut short: fetch it again, or correct the header.",
            )
        return [f"{sizes}; all were read"] if found > self.entries else []


def whole_numbers(fields: list[str]) -> list[int] | None:
    """Return the fields as whole numbers, or None if any of them is not one."""
    if all(field.isascii() and field.isdigit() and len(field) < 40 for field in fields):
        return list(map(int, fields))
    return None
