"""Writes flows in each `--output-format`. formats/text.md specifies their rows."""

from __future__ import annotations

from collections.abc import Callable

from pathoracle_cli.kernels.outputs import (
    CsvFlowPrinter,
    FlowFeaturePrinter,
    FlowPrinter,
    FlowTable,
    JsonFlowPrinter,
    TsvFlowPrinter,
    as_csv_field,
)
from pathoracle_cli.outputs.base import Fields, Output
from pathoracle_cli.outputs.flows import FLOW_NAMES
from pathoracle_cli.outputs.geojson import Collection
from pathoracle_cli.outputs.jsonl import as_json
from pathoracle_cli.outputs.text import Write

FlowWriter = Callable[[FlowTable, Fields, Write], None]


def flow_writer(output_format: str) -> FlowWriter:
    """Return the format's writer. A missing library raises here, and not after the work."""
    if output_format == "parquet":
        from pathoracle_cli.outputs.parquet import load_pyarrow, write_flows

        load_pyarrow()
        return write_flows
    return {"tsv": _tsv, "csv": _csv, "jsonl": _jsonl, "geojson": _geojson}[output_format]


def _tsv(table: FlowTable, fields: Fields, write: Write) -> None:
    _print(table, TsvFlowPrinter(fields, _separated(fields, b"\t", b"\n")), write)


def _csv(table: FlowTable, fields: Fields, write: Write) -> None:
    fields = fields.without_repeats()
    write(b",".join(map(as_csv_field, _names(fields))) + b"\r\n")
    _print(table, CsvFlowPrinter(fields, _separated(fields, b",", b"\r\n")), write)


def _jsonl(table: FlowTable, fields: Fields, write: Write) -> None:
    fields = fields.without_repeats()
    _print(table, JsonFlowPrinter(fields, _keyed(fields, b"", b"\n")), write)


def _geojson(table: FlowTable, fields: Fields, write: Write) -> None:
    fields, collection = fields.without_repeats(), Collection(write)
    frame = _keyed(fields, b',\n{"type": "Feature", "properties": ', b', "geometry": ')
    _print(table, FlowFeaturePrinter(fields, frame), collection.add)
    collection.finish()


def _names(fields: Fields) -> list[str]:
    return [*FLOW_NAMES, *fields.kept_names(FLOW_NAMES)]


def _separated(fields: Fields, separator: bytes, line_end: bytes) -> list[bytes]:
    return [b"", *(separator for _ in _names(fields)[1:]), line_end]


def _keyed(fields: Fields, before: bytes, after: bytes) -> list[bytes]:
    """Return the texts around the values of a JSON object, between `before` and `after`."""
    first, *others = (as_json(name) + b": " for name in _names(fields))
    return [before + b"{" + first, *(b", " + key for key in others), b"}" + after]


def _print(table: FlowTable, printer: FlowPrinter, write: Write) -> None:
    done = 0
    while done < len(table):
        printer.clear()
        done = printer.add_rows(table, done, Output.piece_bytes)
        write(printer.view())
