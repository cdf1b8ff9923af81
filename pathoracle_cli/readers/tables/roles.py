"""The columns that each kind of table must have. Its readers are told these, and find them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pathoracle_cli.readers.tables.names import find_ends, find_vertices


class Roles(NamedTuple):
    row: str
    """What a row is, for messages."""
    names: tuple[str, ...]
    """Without a header, the columns come in this order."""
    find: Callable[[Sequence[str]], tuple[int, ...] | None]
    """The column of each role, if a header has their usual names."""

    @property
    def in_words(self) -> str:
        return " and ".join(map(with_article, self.names))


EDGE = Roles(row="edge", names=("source", "target"), find=find_ends)
PAIR = Roles(row="pair", names=("source", "target"), find=find_ends)
VERTEX = Roles(row="vertex", names=("vertex",), find=find_vertices)


def with_article(noun: str) -> str:
    return f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"
