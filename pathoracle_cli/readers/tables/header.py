"""Finds the header of any table: a graph, a batch, a list, or a table of points, turns or changes.

Where a header may stand, and what its names say, is the same for all of them. Only the evidence
that a line is a row differs: a whole table has the lines below it, and a list has the labels of its
index. So each caller supplies that.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from itertools import islice
from typing import NamedTuple, TypeVar

from pathoracle_cli.readers.tables.names import has_row_names, is_made_up
from pathoracle_cli.readers.tables.roles import Roles

# A header is looked for in this many lines, not counting comments.
DEEPEST_HEADER = 100
# This many lines of a title may have as many fields as a row. Any more are surely rows.
MOST_TITLES_LIKE_ROWS = 9
Found = TypeVar("Found")
_NO_VALUE = {"na", "n/a", "<na>", "null", "none", "-", "?"}


class Naming(Enum):
    USUAL = auto()
    """The roles' own names, such as `from,to`."""
    INDEXED = auto()
    """The names `,0,1`, which pandas writes for columns without names. They are never a row."""
    NUMBERED = auto()
    """The names `0,1`, which pandas writes without its index. They are most often a row."""
    MADE_UP = auto()
    """Names such as `V1,V2`, which may be labels too."""


class Header(NamedTuple):
    naming: Naming
    columns: tuple[int, ...]
    """The column of each role."""


def find_header(
    lines: Iterable[Sequence[str]],
    separator: str,
    least_fields: int,
    as_header: Callable[[int], Found | None],
    is_row: Callable[[int], bool] = lambda line: False,
) -> tuple[int, Found] | None:
    """Return the header's position among the first lines, and what `as_header` has made of it.

    The lines above it are a title. `lines` has the fields of each under the table's separator, and
    a row has `least_fields` or more. The search ends at the first line that `is_row`.
    """
    like_rows = 0
    for position, fields in enumerate(islice(lines, DEEPEST_HEADER)):
        if (found := as_header(position)) is not None:
            return position, found
        # Between blanks, any sentence has many fields.
        spare = len(list(filter(None, fields))) - least_fields
        like_rows += spare in (0, 1) if separator == " " else spare >= 0
        if like_rows > MOST_TITLES_LIKE_ROWS or is_row(position):
            break
    return None


def read_header(fields: Sequence[str], roles: Roles) -> Header | None:
    if columns := roles.find(fields):
        return Header(Naming.USUAL, columns)
    count = len(roles.names)
    first = 1 if has_row_names(fields, count) else 0
    names, in_order = list(fields[first:]), tuple(range(first, first + count))
    if len(names) < count:
        return None
    if names == [str(number) for number in range(len(names))]:
        return Header(Naming.INDEXED if first else Naming.NUMBERED, in_order)
    return Header(Naming.MADE_UP, in_order) if is_made_up(names) else None


def may_name_numbers(field: str) -> bool:
    """Return whether a field is a word, and neither a broken number nor a missing value."""
    return not re.match(r"[-+.]?\d|#[A-Z]", field) and field.lower() not in _NO_VALUE


def may_omit_row_names(written: str) -> bool:
    """Return whether a header is quoted as by R, which may not name the column of row names."""
    return written.startswith('"') and not written.startswith('""')


def row_name(fields: Sequence[str], header_width: int) -> int | None:
    """Return the number that R has put before a row, in a field that the header lacks, or None."""
    has_one = len(fields) == header_width + 1 and fields[0].isdecimal() and len(fields[0]) < 20
    return int(fields[0]) if has_one else None
