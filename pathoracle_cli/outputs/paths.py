"""The paths of many pairs in flat NumPy arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.outputs import PathSink, RunList
from pathoracle_cli.kernels.text import LabelObjects
from pathoracle_cli.model.arrays import Longs, Reals, running_total
from pathoracle_cli.outputs.base import Complain, Output
from pathoracle_cli.system.limits import require_room_for_answer


class PathOutput(Output[PathSink]):
    def __init__(self, pair_count: int, complain: Complain) -> None:
        super().__init__(complain)
        self._distances, self._sizes = np.empty(pair_count), np.empty(pair_count, np.int64)
        self._runs: list[RunList] = []

    def new_sink(self) -> PathSink:
        return PathSink(self._distances, self._sizes)

    def deliver(self, sink: PathSink) -> None:
        if sink.size:
            self._runs.append(sink.hand_over())

    def arrays(self, labels: LabelObjects) -> tuple[Reals, Longs, NDArray[Any]]:
        """Return the distances, the offset at which each path starts, and all paths' labels."""
        offsets = running_total(self._sizes)
        count, done = int(offsets[-1]), 0
        what = f"the {count:,} labels of these paths"
        require_room_for_answer(8 * count, what, "Ask for fewer at a time.")
        flat = np.empty(count, np.int64 if labels.are_numbers() else object)
        for runs in self._runs:
            done = runs.spell(labels, flat, done)
        return self._distances, offsets, flat
