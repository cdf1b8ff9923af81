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
    """Ids, column by column. A row with a negative one has a fault, or is skipped."""

    columns: list[memoryview]
    where: Callable[[int], str]
    errors: dict[int, RowError] = field(default_factory=dict)
    points: list[PointList] | None = None
    """For each column, those of its ids that come after the vertices. None if there are none."""
    amounts: memoryview[float] | None = None

    def settle(self, row: int, outcome: list[int] | RowError | None) -> None:
        """With what a closer look has found: its ids, its fault, or None if it is no row."""
        if isinstance(outcome, RowError):
            self.errors[row] = outcome
        for i, column in enumerate(self.columns):
            column[row] = outcome[i] if isinstance(outcome, list) else NO_PLACE


def where_in(text: Text, rows: Rows, row: int) -> str:
    return f"{text.name}, line {rows.line_number(row)}"
