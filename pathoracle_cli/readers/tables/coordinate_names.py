"""The usual names of the columns of a point: its two coordinates, and its name."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pathoracle_cli.model.column_names import words
from pathoracle_cli.model.options import Role
from pathoracle_cli.readers.tables.names import ENDS, SOURCE_WORDS, TARGET_WORDS
from pathoracle_cli.system.messages import option, quoted

# The words for north and for east, each with the longest first.
_AXES = (
    (
        "latitudine|latitude|latitud|breitengrad|breite|lat",
        "longitudine|longitude|longitud|längengrad|laengengrad|länge|laenge|long|lng|lon",
    ),
    ("northing", "easting"),
    (r"\by\b|\by(?=coord)|(?<=coord)y\b", r"\bx\b|\bx(?=coord)|(?<=coord)x\b"),
)
# These words say nothing about whose point it is.
_NOISE = r"\b(deg|degrees?|dd|decimal|wgs|84|gps|geo|coords?|coordinates?|point|n|e)\b"
_ROLE_WORDS: dict[Role, set[str]] = {
    "source": {*SOURCE_WORDS, *(ends[0] for ends in ENDS), "pickup", "pick", "o", "home", "dep"},
    "target": {*TARGET_WORDS, *(ends[1] for ends in ENDS), "dropoff", "drop", "d", "work", "arr"},
}
# Only this many columns of a header are looked at.
MOST_LOOKED_AT = 1000


class CoordinateColumns(NamedTuple):
    lat: int
    lon: int
    owner: tuple[str, ...]
    """The other words in the two columns' names, such as `pickup`."""

    def is_of(self, role: Role) -> bool:
        return not _ROLE_WORDS[role].isdisjoint(self.owner)


def find_coordinates(header: Sequence[str], in_degrees: bool = True) -> list[CoordinateColumns]:
    """Return the pairs of columns whose names differ only in their axes, the likeliest first.

    Where a table has both, `in_degrees` says whether latitude and longitude win over y and x.
    """
    # `words` would part a capital from an ä that follows it.
    names = [" ".join(words(x if x.isascii() else x.lower())) for x in header[:MOST_LOOKED_AT]]
    found: dict[tuple[str, ...], CoordinateColumns] = {}
    for north, east in _AXES if in_degrees else reversed(_AXES):
        lon_of = dict(reversed(list(_owners(names, east))))
        for owner, lat in _owners(names, north):
            if owner in lon_of:
                found.setdefault(owner, CoordinateColumns(lat, lon_of[owner], owner))
    return list(found.values())


def _owners(names: list[str], axis: str) -> Iterator[tuple[tuple[str, ...], int]]:
    """Yield the other words and the column of each name that mentions the axis."""
    for column, name in enumerate(names):
        if found := re.search(rf"\b(?:{axis})\b", name) or re.search(axis, name):
            rest = f"{name[: found.start()]} {name[found.end() :]}"
            yield tuple(re.sub(_NOISE, "", rest).split()), column


def coordinates_of_list(pairs: list[CoordinateColumns], role: Role) -> CoordinateColumns:
    """Return the pair of the list's own role, or else one without an owner, or else the first."""
    return min(pairs, key=lambda pair: (not pair.is_of(role), bool(pair.owner)))


def coordinates_of_batch(pairs: list[CoordinateColumns]) -> tuple[CoordinateColumns, ...]:
    """Return the source's pair and the target's, of two or more: by name, or else in order."""
    source = min(pairs, key=lambda pair: (not pair.is_of("source"), pair.is_of("target")))
    others = [pair for pair in pairs if pair != source]
    return source, min(others, key=lambda pair: not pair.is_of("target"))


def find_name_column(header: Sequence[str]) -> int | None:
    """Return the column `id` or `name`, or else one such as `stop_id` or `stop_name`."""
    split = [words(name) for name in header[:MOST_LOOKED_AT]]
    whole = [i for word in ("id", "name") for i, x in enumerate(split) if x == [word]]
    ending = [i for word in ("id", "name") for i, x in enumerate(split) if x[-1:] == [word]]
    return next(iter(whole + ending), None)


def notices_of_unused_names(header: Sequence[str], key: str) -> list[str]:
    """Return a notice if a column may hold names, for when `find_name_column` has found none."""
    coordinates = {column for pair in find_coordinates(header) for column in (pair.lat, pair.lon)}
    others = [name for i, name in enumerate(header) if name and i not in coordinates]
    if not others:
        return []
    return [
        "no column is called id or name, so the points are called by their coordinates: "
        f"pass {option(key, quoted(others[0]))} if that has their names"
    ]
