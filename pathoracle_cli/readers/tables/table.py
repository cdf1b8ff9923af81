"""A table, whether it is text or a frame: what it shows before it is read, and its contents."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.arrays import Ints, Reals
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.tables.roles import Roles
from pathoracle_cli.readers.tables.separators import is_number
from pathoracle_cli.system.messages import option, quoted


@dataclass(frozen=True, kw_only=True)
class Wanted:
    """The columns to read, and as what. A column may be wanted as several things."""

    labels: tuple[int, ...] = ()
    """The columns of labels, which share one numbering of the vertices."""
    numbers: tuple[int, ...] = ()
    signed: tuple[int, ...] = ()
    """The columns among `numbers` whose values may be negative."""
    may_be_missing: tuple[int, ...] = ()
    """The columns among `numbers` in which a missing value is NaN, and not an error."""
    texts: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Contents:
    """The columns that were wanted, each under its number."""

    labels: LabelList
    vertices: dict[int, Ints]
    numbers: dict[int, Reals]
    texts: dict[int, DictionaryColumn]
    notices: list[str] = field(default_factory=list)


class Table(ABC):
    """A table in a text file or a frame. Its columns are numbered from 0."""

    roles: Roles
    name: str
    """The input's name, for messages."""
    kind: str
    """The table's format, in words."""
    names: list[str] | None
    """The names of the columns, or None if there is no header."""
    sample: list[list[str]]
    """The first rows, as text."""
    width: int

    @abstractmethod
    def read(self, wanted: Wanted) -> Contents: ...

    @abstractmethod
    def error(self, message: str) -> InputError:
        """Return an error about the choice of columns, which says where the table is."""

    def find_roles(self) -> tuple[int, ...] | None:
        """Return the column of each role, if the header has the roles' usual names."""
        return self.roles.find(self.names or [])

    def column_called(self, name: str, key: str) -> int:
        """Find the column that the option `key` gives by a name in any case, or by a number."""
        if name.isdecimal() and 1 <= int(name) <= self.width:
            return int(name) - 1
        names = self.names or []
        for wanted, among in (name, names), (name.lower(), [x.lower() for x in names]):
            if wanted in among:
                return among.index(wanted)
        have = f"columns {', '.join(map(quoted, names[:20]))}" if names else "no header"
        raise self.error(
            f"there is no column {quoted(name)}. The table has {have}, "
            f"so give {option(key)} such names, or numbers from 1 to {self.width}."
        )

    def first_values(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if column < len(row)]

    def is_numeric(self, column: int) -> bool:
        return any(map(is_number, self.first_values(column)))
