"""What the readers of lists give, piece by piece."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from pathoracle_cli.kernels.text import Rows
from pathoracle_cli.model.places import NO_PLACE, RowError
from pathoracle_cli.readers.stream.text import Text

if TYPE_CHECKING:
    from pathoracle_cli.kernels.text import PointList


@dataclass(frozen=True)
class PlaceRows:
    """Rows of a list, as columns of ids. A row with a negative id has an error or is skipped."""

    columns: list[memoryview]
    where: Callable[[int], str]
    errors: dict[int, RowError] = field(default_factory=dict)
    points: list[PointList] | None = None
    """For each column, the points that its ids past the vertices stand for. None without points."""
    amounts: memoryview[float] | None = None

    def settle(self, row: int, outcome: list[int] | RowError | None) -> None:
        """Record the outcome for a row: its ids, its error, or None if it is no row."""
        if isinstance(outcome, RowError):
            self.errors[row] = outcome
        for i, column in enumerate(self.columns):
            column[row] = outcome[i] if isinstance(outcome, list) else NO_PLACE


def where_in(text: Text, rows: Rows, row: int) -> str:
    return f"{text.name}, line {rows.line_number(row)}"
