"""A matrix as text: a line of the targets, and then a line for each source."""

from __future__ import annotations

from pathoracle_cli.kernels.outputs.matrix import MatrixSink
from pathoracle_cli.outputs.base import CellOutput
from pathoracle_cli.outputs.text import TextOutput, as_field
from pathoracle_cli.places import MatrixRows, Places, filled_cells


class MatrixOutput(TextOutput[MatrixSink], CellOutput[MatrixSink]):
    def begin(self, targets: Places) -> None:
        self._width = len(targets)
        names = targets.names(self.fields.labels)
        self.write(memoryview(b"".join(b"\t" + as_field(name) for name in names) + b"\n"))

    def room_for(self, sources: Places) -> memoryview[float]:
        return filled_cells(len(sources) * self._width)

    def new_sink(self) -> MatrixSink:
        sums = self.fields.sums
        return MatrixSink(self.fields.labels, sums[0].scale if sums else self.fields.scale)

    def add_rows(self, sink: MatrixSink, rows: MatrixRows, part: slice, full: int) -> int:
        width, done = self._width, int(part.start)
        for name in rows.sources[part].names(self.fields.labels):
            if sink.size >= full:
                break
            sink.add_row(as_field(name), rows.cells[done * width : (done + 1) * width])
            done += 1
        return done
