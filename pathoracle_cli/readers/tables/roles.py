"""The columns that each kind of table must have. Its readers are told these, and find them."""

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
    """What a row is, for messages."""
    names: tuple[str, ...]
    """Without a header, the columns come in this order."""
    find: Callable[[Sequence[str]], tuple[int, ...] | None]
    """The column of each role, if a header has their usual names."""
    rivals: Callable[[Sequence[str]], list[int]] = lambda header: []
    """The other columns with such names."""
    ends: tuple[Role, ...] = ("source", "target")
    """Which ends of a path the rows of a list are."""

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
    """Which column has the vertices is for their labels to tell."""
    return next(((pair.lon, pair.lat) for pair in find_coordinates(header)), None)


POSITION = Roles(row="point", names=("vertex", "coordinate", "coordinate"), find=_find_position)
EDGE = Roles(row="edge", names=("source", "target"), find=find_ends)
PAIR = Roles(row="pair", names=("source", "target"), find=find_ends)
SOURCES, TARGETS = _list_of("source", SOURCE_WORDS), _list_of("target", TARGET_WORDS)


def with_article(noun: str) -> str:
    return f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"
