"""A row for each pair, with tabs between its fields."""

from __future__ import annotations

from pathoracle_cli.kernels.outputs import TsvSink
from pathoracle_cli.model.places import RowError
from pathoracle_cli.outputs.text import TextOutput, as_field


class TsvOutput(TextOutput[TsvSink]):
    def new_sink(self) -> TsvSink:
        return TsvSink(self.fields)

    def add_error(self, sink: TsvSink, row: int, error: RowError) -> None:
        cells = map(as_field, [*error.labels, *self.fields.cells_without_answer()])
        sink.add_text(b"\t".join(cells) + b"\n")

    def warm_up(self) -> None:
        if self.fields.shows_path:
            self.fields.labels.add_reversed_copy()
