"""CSV by RFC 4180, with a header and a row for each pair. No spreadsheet runs it as formulas."""

from __future__ import annotations

from pathoracle_cli.kernels.outputs import CsvSink, as_csv_field
from pathoracle_cli.model.places import RowError
from pathoracle_cli.outputs.columns import SNAPS, ColumnOutput


class CsvOutput(ColumnOutput[CsvSink]):
    def begin(self) -> None:
        self.write(_line(self.names))

    def new_sink(self) -> CsvSink:
        return CsvSink(self.fields, self.shows_snaps)

    def add_error(self, sink: CsvSink, row: int, error: RowError) -> None:
        snaps = ["" for _ in SNAPS if self.shows_snaps]
        sink.add_text(_line([*error.labels, *self.fields.cells_without_answer(), *snaps]))

    def warm_up(self) -> None:
        if self.fields.shows_path:
            self.fields.labels.add_reversed_copy()


def _line(cells: list[str]) -> bytes:
    return b",".join(map(as_csv_field, cells)) + b"\r\n"
