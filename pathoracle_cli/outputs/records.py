"""The source, target and distance of each pair in NumPy arrays, however many pairs there are."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Ints, ints
from pathoracle_cli.kernels.outputs.records import RECORD, RecordSink
from pathoracle_cli.kernels.search.places import PlaceTable
from pathoracle_cli.kernels.text.label_objects import LabelObjects
from pathoracle_cli.limits import require_room_for_answer
from pathoracle_cli.outputs.base import Output

# What a row takes at the peak: its record, and its cells in the arrays and in their copies.
BYTES_PER_ROW = 56


class RecordOutput(Output[RecordSink]):
    def __init__(self, labels: LabelObjects) -> None:
        super().__init__(complain=None)
        self._labels = labels
        self._records = bytearray()

    def new_sink(self) -> RecordSink:
        return RecordSink()

    def deliver(self, sink: RecordSink) -> None:
        self._records += sink.hand_over()
        count = len(self._records) // np.dtype(RECORD).itemsize
        what = f"over {count:,} rows"
        require_room_for_answer(BYTES_PER_ROW * count, what, "Ask for fewer at a time.")

    def arrays(self, source_table: PlaceTable, target_table: PlaceTable) -> dict[str, NDArray[Any]]:
        records = np.frombuffer(self._records, RECORD)
        return {
            "source": self._names(ints(records["source"]), source_table),
            "target": self._names(ints(records["target"]), target_table),
            "distance": records["distance"].copy(),
        }

    def _names(self, ids: Ints, table: PlaceTable) -> NDArray[Any]:
        if not table.count:
            return self._labels_of(ids)
        names, is_vertex = np.empty(len(ids), object), ids < table.n
        names[is_vertex] = self._labels_of(ids[is_vertex])
        names[~is_vertex] = np.fromiter(table.names, object, table.count)[ids[~is_vertex] - table.n]
        return names

    def _labels_of(self, vertices: Ints) -> NDArray[Any]:
        found = np.empty(len(vertices), np.int64 if self._labels.are_numbers() else object)
        self._labels.spell(vertices.data, found)
        return found
