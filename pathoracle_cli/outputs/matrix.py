"""A matrix as text: a line of the targets, and then a line for each source."""

from __future__ import annotations

from collections.abc import Callable

from pathoracle_cli.kernels.outputs import MatrixSink, as_csv_field
from pathoracle_cli.model.places import MatrixRows, Places
from pathoracle_cli.outputs.base import CellOutput, Fields
from pathoracle_cli.outputs.text import Streams, TextOutput, as_field


class MatrixOutput(TextOutput[MatrixSink], CellOutput[MatrixSink]):
    """An output of a matrix, with tabs between its cells, or commas in a CSV file."""

    def __init__(self, fields: Fields, streams: Streams) -> None:
        super().__init__(fields, streams)
        self._spell: Callable[[str], bytes] = as_field
        self._separator, self._line_end = b"\t", b"\n"
        if streams.is_csv_file:
            self._spell, self._separator, self._line_end = as_csv_field, b",", b"\r\n"

    def begin(self, targets: Places) -> None:
        self._width = len(targets)
        names = map(self._spell, targets.names(self.fields.labels))
        self.write(self._separator.join([b"", *names]) + self._line_end)

    def new_sink(self) -> MatrixSink:
        sums = self.fields.sums
        return MatrixSink(self.fields.labels, sums[0].scale if sums else self.fields.scale)

    def add_rows(self, sink: MatrixSink, rows: MatrixRows, part: slice, full: int) -> int:
        width, done = self._width, int(part.start)
        for name in rows.sources[part].names(self.fields.labels):
            if sink.size >= full:
                break
            cells = rows.cells[done * width : (done + 1) * width]
            sink.add_row(self._spell(name), cells, ord(self._separator), self._line_end)
            done += 1
        return done
