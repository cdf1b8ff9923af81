"""Places, where paths start and end, and the batches in which a question has them.

A place is some vertices, each with a cost, and a vertex is the simplest. In an array a place is an
id, which kernels/search/places.pxd explains.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, cast

from pathoracle_cli.kernels.search import PlaceTable
from pathoracle_cli.kernels.text import Texts
from pathoracle_cli.model.options import USUAL_MAX_SNAP
from pathoracle_cli.system.messages import quoted
from pathoracle_cli.system.work import Work

# The id for a label that no vertex has, or for a line that holds no pair.
NO_PLACE = -1


class Snapping(NamedTuple):
    """How points are snapped: at most how many metres, and on which threads."""

    max_snap: float = USUAL_MAX_SNAP
    work: Work = Work()


USUAL_SNAPPING = Snapping()


class ListOptions(NamedTuple):
    """How to read the lists of a question."""

    encoding: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    notify: Callable[[str], None] | None = None
    snapping: Snapping = USUAL_SNAPPING
    has_trips: bool = False
    amount_column: str | None = None
    """The column that says how many trips each pair of a batch stands for."""
    source_layer: str | None = None
    target_layer: str | None = None


class RowError(NamedTuple):
    """The reason why a row has no answer. The row stays in the output, with its labels as given."""

    labels: tuple[str, ...]
    where: str
    message: str

    def __str__(self) -> str:
        return f"{self.where}: {self.message}"


@dataclass(frozen=True, eq=False, repr=False)
class Places:
    """A list of places."""

    ids: memoryview
    table: PlaceTable
    """The table of the places that are more than a vertex."""
    unknown: Mapping[int, RowError] = field(default_factory=dict)
    """The error of each unknown place, by its position. Such a place has the id NO_PLACE."""
    total: int | None = None
    """The estimated length of the whole list, if these places are a part of one that streams."""

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, part: slice) -> Places:
        positions = range(part.start, part.stop) if self.unknown else ()
        unknown = {i - part.start: self.unknown[i] for i in positions if i in self.unknown}
        return Places(self.ids[part], self.table, unknown)

    def with_ids(self, ids: memoryview) -> Places:
        return Places(ids, self.table)

    def name(self, labels: Texts, position: int) -> str:
        place = self.ids[position]
        if place == NO_PLACE:
            return self.unknown[position].labels[0]
        if place >= len(labels):
            return str(self.table.name(place))
        return labels.text_of([place])[0]

    def names(self, labels: Texts) -> list[str]:
        if not (self.unknown or self.table.count):
            return labels.text_of(self.ids)
        return [self.name(labels, position) for position in range(len(self))]


def _no_error(row: int) -> None:
    return None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Pairs:
    """A batch: each source with the target in the same row."""

    sources: Places
    targets: Places
    where: Callable[[int], str]
    """A function that says where a row comes from, for a message."""
    error_in: Callable[[int], RowError | None] = _no_error
    """A function that gives the error of a row with NO_PLACE. A row without one is skipped."""
    distances: memoryview[float] | None = None
    """The shortest distance of each pair, if that is known already."""
    amounts: memoryview[float] | None = None
    """The number of trips that each pair stands for, from 0 to MOST_TRIPS. None means 1 each."""
    first_row: int = 0
    """Where the batch starts, in an array that several batches fill."""

    def __len__(self) -> int:
        return len(self.sources)


class MatrixRows:
    """A batch that is answered already: the cells of some sources, row by row."""

    def __init__(self, sources: Places, cells: memoryview[float]) -> None:
        self.sources, self.cells = sources, cells

    def __len__(self) -> int:
        return len(self.sources)


def id_array(ids: Iterable[int]) -> memoryview:
    return memoryview(array("i", ids))


def any_negative(ids: memoryview) -> bool:
    """Tell without a loop if any id is -1 or -2. Their top byte is 255, and no place's is."""
    return 255 in bytes(ids)[3::4]


def filled_cells(count: int, value: float = 0) -> memoryview[float]:
    return cast("memoryview[float]", memoryview(array("d", [value]) * count))


def unknown_vertices(labels: list[str]) -> str:
    """Return the message for labels that no vertex has."""
    missing = " or ".join(map(quoted, dict.fromkeys(labels)))
    # Such a label looks just like the one that was meant.
    split = any(re.search("[\u0300-\u036f]", label) for label in labels)
    why = ", and here accents are characters of their own (NFD)" if split else ""
    return f"there is no vertex {missing}. Labels must be written as in the graph file{why}."
