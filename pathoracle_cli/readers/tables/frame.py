"""A table that is already in columns: a data frame, a Parquet file, or rows of Python values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from pathoracle_cli.errors import InputError
from pathoracle_cli.readers.tables.roles import Roles
from pathoracle_cli.readers.tables.separators import SAMPLE_ROWS
from pathoracle_cli.readers.tables.table import Contents, Table, Wanted
from pathoracle_cli.readers.tables.values import (
    Values,
    dictionary_of,
    number_ends,
    text_of,
    weights_of,
)
from pathoracle_cli.system.limits import require_graph_size


@dataclass(frozen=True, kw_only=True)
class Frame:
    """The little that the readers need of a library's table."""

    kind: str
    names: list[str] | None
    length: int
    width: int
    column: Callable[[int, int], Values]
    """A function that takes a column and a count, and returns that many of its first values."""
    notices: tuple[str, ...] = ()

    def only(self, columns: list[int]) -> Frame:
        """Return a frame of just these columns, in this order."""
        return replace(
            self,
            names=self.names and [self.names[i] for i in columns],
            width=len(columns),
            column=lambda i, count: self.column(columns[i], count),
        )


class FrameTable(Table):
    def __init__(self, frame: Frame, roles: Roles, name: str) -> None:
        require_graph_size(name, 0, frame.length)
        self.frame, self.roles, self.name = frame, roles, name
        self.kind, self.names, self.width = frame.kind, frame.names, frame.width
        columns = [map(text_of, frame.column(i, SAMPLE_ROWS)) for i in range(frame.width)]
        self.sample = list(map(list, zip(*columns, strict=True)))

    def read(self, wanted: Wanted) -> Contents:
        labels, vertices = number_ends([self.values(c) for c in wanted.labels], self.where)
        return Contents(
            labels=labels,
            vertices=dict(zip(wanted.labels, vertices, strict=True)),
            numbers={
                column: weights_of(
                    self.values(column),
                    self.where,
                    signed=column in wanted.signed,
                    allows_missing=column in wanted.may_be_missing,
                )
                for column in wanted.numbers
            },
            texts={column: dictionary_of(self.values(column)) for column in wanted.texts},
            notices=list(self.frame.notices),
        )

    def error(self, message: str) -> InputError:
        return InputError(f"{self.name}: {message}")

    def values(self, column: int) -> Values:
        return self.frame.column(column, self.frame.length)

    def where(self, row: int) -> str:
        return f"{self.name}, {self.roles.row} {row + 1}"
