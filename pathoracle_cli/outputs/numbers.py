"""One number for each pair, in an array: its distance, or the sum of a kept column."""

from __future__ import annotations

import math

from pathoracle_cli.kernels.outputs import DistanceSink, SumSink
from pathoracle_cli.kernels.search import Sink
from pathoracle_cli.model.places import RowError
from pathoracle_cli.outputs.base import Complain, Fields, Output


class NumberOutput(Output[Sink]):
    """An output into `cells`, which has room for all pairs. A matrix's cells go row by row."""

    def __init__(self, fields: Fields, cells: memoryview[float], complain: Complain | None) -> None:
        super().__init__(complain)
        self._sums, self._cells = fields.sums, cells

    def new_sink(self) -> Sink:
        return SumSink(self._cells, self._sums[0]) if self._sums else DistanceSink(self._cells)

    def add_error(self, sink: Sink, row: int, error: RowError) -> None:
        self._cells[row] = math.nan
