"""The roles of each kind of table: the columns that it must have, which its reader then finds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pathoracle_cli.model.options import Role
from pathoracle_cli.readers.tables.coordinate_names import find_coordinates
from pathoracle_cli.readers.tables.names import (
    SOURCE_WORDS,
    TARGET_WORDS,
    find_ends,
    vertex_columns,
)


class Roles(NamedTuple):
    row: str
    """The noun for a row, such as "edge", for messages."""
    names: tuple[str, ...]
    """The roles' names, in the order that their columns have in a table without a header."""
    find: Callable[[Sequence[str]], tuple[int, ...] | None]
    """A function that returns the column of each role, if a header has their usual names."""
    rivals: Callable[[Sequence[str]], list[int]] = lambda header: []
    """A function that returns the other columns whose names would fit a role."""
    ends: tuple[Role, ...] = ("source", "target")
    """The ends of a path that each row of a list gives."""

    @property
    def in_words(self) -> str:
        return " and ".join(map(with_article, self.names))


def _list_of(end: Role, own_words: Sequence[str]) -> Roles:
    return Roles(
        row="vertex",
        names=("vertex",),
        find=lambda header: tuple(vertex_columns(header, own_words)[:1]) or None,
        rivals=lambda header: vertex_columns(header, own_words)[1:],
        ends=(end,),
    )


def _find_position(header: Sequence[str]) -> tuple[int, ...] | None:
    """Return the columns of longitude and latitude. The vertices' column is told by its labels."""
    return next(((pair.lon, pair.lat) for pair in find_coordinates(header)), None)


POSITION = Roles(row="point", names=("vertex", "coordinate", "coordinate"), find=_find_position)
EDGE = Roles(row="edge", names=("source", "target"), find=find_ends)
PAIR = Roles(row="pair", names=("source", "target"), find=find_ends)
SOURCES, TARGETS = _list_of("source", SOURCE_WORDS), _list_of("target", TARGET_WORDS)


def with_article(noun: str) -> str:
    return f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"
