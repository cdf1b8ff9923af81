"""Parquet: the columns of CSV with their types, in groups of rows. A path is a list of labels."""

from __future__ import annotations

import io
from typing import Any

import numpy as np

from pathoracle_cli.errors import OptionError
from pathoracle_cli.kernels.outputs import FLOW, ArrowSink, FlowTable, StringList
from pathoracle_cli.kernels.search import KeptColumn
from pathoracle_cli.model.arrays import Longs, Mask, ranges, running_total
from pathoracle_cli.model.places import RowError
from pathoracle_cli.outputs.base import Fields
from pathoracle_cli.outputs.columns import ColumnOutput
from pathoracle_cli.outputs.flows import FLOW_NAMES
from pathoracle_cli.outputs.text import Streams, Write
from pathoracle_cli.system.extras import how_to_install

# Rows wait in memory until they have this many bytes. Readers are slow on many small groups.
GROUP_BYTES = 1 << 25


class ParquetOutput(ColumnOutput[ArrowSink]):
    def __init__(self, fields: Fields, streams: Streams) -> None:
        super().__init__(fields, streams)
        self._arrow = load_pyarrow()
        self._values = [_values_of(column) for column in self.fields.lists]
        self._waiting: list[Any] = []
        self._waiting_bytes = 0

    def begin(self) -> None:
        self._schema = self._table_of(self.new_sink()).schema
        self._file = _File(self.write)
        self._writer = self._arrow.parquet.ParquetWriter(self._file, self._schema)

    def new_sink(self) -> ArrowSink:
        return ArrowSink(self.fields)

    def add_error(self, sink: ArrowSink, row: int, error: RowError) -> None:
        sink.add_error(*error.labels)

    def deliver(self, sink: ArrowSink) -> None:
        if sink.size:
            self._waiting_bytes += sink.size
            self._waiting.append(self._table_of(sink))
        if self._waiting_bytes >= GROUP_BYTES:
            self._write_group()

    def finish(self) -> None:
        super().finish()
        self._write_group()
        self._writer.close()
        self._file.pass_on()

    def _write_group(self) -> None:
        if self._waiting:
            self._writer.write_table(self._arrow.concat_tables(self._waiting))
            self._file.pass_on()
        self._waiting, self._waiting_bytes = [], 0

    def _table_of(self, sink: ArrowSink) -> Any:
        """Move the sink's rows into an Arrow table. A list is null where there is no path."""
        arrow, fields = self._arrow, self.fields
        numbers = np.frombuffer(sink.numbers.hand_over()).reshape(-1, 3 + len(fields.sums))
        counts = np.frombuffer(sink.counts.hand_over(), np.int64).reshape(-1, 1 + len(fields.lists))
        codes = np.frombuffer(sink.codes_along.hand_over(), np.int64)
        ends, labels = self._strings(sink.ends), self._strings(sink.path_labels)
        sink.clear()

        distances, source_snaps, target_snaps, *sums = numbers.T
        has_no_path, first_code = ~np.isfinite(distances), running_total(counts[:, 1:].reshape(-1))
        columns = [ends.take(np.arange(end, len(ends), 2)) for end in (0, 1)] + [distances]
        if fields.shows_path:
            columns.append(self._lists(running_total(counts[:, 0]), labels, has_no_path))
        columns += sums
        for i, values in enumerate(self._values):
            offsets, own = ranges(first_code, np.arange(len(counts)) * len(self._values) + i)
            columns.append(self._lists(offsets, values.take(codes[own]), has_no_path))
        if self.shows_snaps:
            columns += [arrow.array(x, mask=np.isnan(x)) for x in (source_snaps, target_snaps)]
        return arrow.table(columns, names=self.names)

    def _strings(self, strings: StringList) -> Any:
        arrow, (offsets, text) = self._arrow, strings.hand_over()
        buffers = [None, arrow.py_buffer(offsets), arrow.py_buffer(text)]
        found = arrow.Array.from_buffers(arrow.large_string(), len(offsets) // 8 - 1, buffers)
        return found.cast(arrow.string())

    def _lists(self, offsets: Longs, items: Any, is_null: Mask) -> Any:
        arrow = self._arrow
        return arrow.ListArray.from_arrays(
            offsets.astype(np.int32), items, mask=arrow.array(is_null)
        )


def write_flows(table: FlowTable, fields: Fields, write: Write) -> None:
    arrow, fields = load_pyarrow(), fields.without_repeats()
    rows = np.frombuffer(table.to_bytes(), FLOW)
    ends = (arrow.array(fields.labels.text_of(rows[x]), arrow.string()) for x in ("tail", "head"))
    values = (_values_of(x).take(np.asarray(table.codes_in(x))) for x in fields.lists)
    names = [*FLOW_NAMES, *fields.kept_names(FLOW_NAMES)]
    file = _File(write)
    arrow.parquet.write_table(arrow.table([*ends, rows["amount"].copy(), *values], names), file)
    file.pass_on()


def load_pyarrow() -> Any:
    try:
        import pyarrow.parquet  # type: ignore[import-untyped]
    except ImportError:
        raise OptionError(
            f"writing Parquet takes pyarrow. {how_to_install('pyarrow', 'formats')}"
        ) from None
    return pyarrow


def _values_of(column: KeptColumn) -> Any:
    """Return all the column's values: numbers where Python gives those and they fit, else text."""
    arrow, codes = load_pyarrow(), range(len(column.values))
    try:
        return arrow.array(column.python_values(codes))
    except OverflowError:
        return arrow.array(column.values.text_of(codes))


class _File(io.RawIOBase):
    """A file that holds what pyarrow writes until it is passed on.

    A writer that is dropped after a failure still writes its footer, which must not go out and make
    some of the rows look like all of them.
    """

    def __init__(self, write: Write) -> None:
        self._write, self._pieces, self._size = write, list[bytes](), 0

    def writable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._size

    def write(self, data: Any) -> int:
        self._pieces.append(bytes(data))
        self._size += len(data)
        return len(data)

    def pass_on(self) -> None:
        self._write(b"".join(self._pieces))
        self._pieces.clear()
