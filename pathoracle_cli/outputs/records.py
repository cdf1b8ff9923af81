"""Rows as NumPy arrays: the ends, the distance and perhaps a sum of each pair, or the flows."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.errors import warn
from pathoracle_cli.kernels.outputs import FLOW, RECORD, FlowTable, RecordSink
from pathoracle_cli.kernels.search import KeptColumn, PlaceTable
from pathoracle_cli.kernels.text import LabelObjects
from pathoracle_cli.model.arrays import Ints, ints
from pathoracle_cli.outputs.base import Fields, Output
from pathoracle_cli.outputs.flows import FLOW_NAMES
from pathoracle_cli.system.limits import require_room_for_answer

# A row takes this many bytes at the peak: its record, and its cells in the arrays and their copies.
BYTES_PER_ROW = 72
_ARRAY_TYPES: dict[str, type] = {"integer": np.int64, "number": np.float64, "text": object}


class RecordOutput(Output[RecordSink]):
    def __init__(self, fields: Fields, labels: LabelObjects) -> None:
        super().__init__(complain=None, notify=warn)
        self._fields, self._labels = fields, labels
        self._records = bytearray()

    def new_sink(self) -> RecordSink:
        return RecordSink(next(iter(self._fields.sums), None))

    def deliver(self, sink: RecordSink) -> None:
        self._records += sink.hand_over()
        count = len(self._records) // np.dtype(RECORD).itemsize
        what = f"over {count:,} rows"
        require_room_for_answer(BYTES_PER_ROW * count, what, "Ask for fewer at a time.")

    def arrays(self, source_table: PlaceTable, target_table: PlaceTable) -> dict[str, NDArray[Any]]:
        records = np.frombuffer(self._records, RECORD)
        found = {
            "source": self._names(ints(records["source"]), source_table),
            "target": self._names(ints(records["target"]), target_table),
            "distance": records["distance"].copy(),
        }
        return found | {name: records["total"].copy() for name in self._fields.kept_names(found)}

    def _names(self, ids: Ints, table: PlaceTable) -> NDArray[Any]:
        if isinstance(table.names, np.ndarray):  # those of a table of points
            return table.names[ids - table.n]
        if not table.count:
            return _labels_of(self._labels, ids)
        names, is_vertex = np.empty(len(ids), object), ids < table.n
        names[is_vertex] = _labels_of(self._labels, ids[is_vertex])
        names[~is_vertex] = np.fromiter(table.names, object, table.count)[ids[~is_vertex] - table.n]
        return names


def flow_arrays(table: FlowTable, fields: Fields, labels: LabelObjects) -> dict[str, NDArray[Any]]:
    rows, fields = np.frombuffer(table.to_bytes(), FLOW), fields.without_repeats()
    ends = (_labels_of(labels, ints(rows[end])) for end in ("tail", "head"))
    values = (_values_of(column, table.codes_in(column)) for column in fields.lists)
    names = *FLOW_NAMES, *fields.kept_names(FLOW_NAMES)
    return dict(zip(names, (*ends, rows["amount"].copy(), *values), strict=True))


def _labels_of(labels: LabelObjects, vertices: Ints) -> NDArray[Any]:
    found = np.empty(len(vertices), np.int64 if labels.are_numbers() else object)
    labels.spell(vertices.data, found)
    return found


def _values_of(column: KeptColumn, codes: memoryview) -> NDArray[Any]:
    used, which = np.unique(np.asarray(codes), return_inverse=True)
    values = column.python_values(used.tolist())
    try:
        return np.array(values, _ARRAY_TYPES[column.about.kind])[which]
    except OverflowError:
        return np.array(values, object)[which]
