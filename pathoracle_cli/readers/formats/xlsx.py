"""An Excel workbook, through openpyxl. Its sheet is read as the text that it would be saved as."""

from __future__ import annotations

import csv
import io
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from pathoracle_cli.errors import Doubt, InputError, quoted
from pathoracle_cli.label_text import label_text
from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.edges import Edges
from pathoracle_cli.readers.extra import load_library
from pathoracle_cli.readers.formats import edge_list, matrix
from pathoracle_cli.readers.stream.archives import library_errors, spool
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.names import find_ends
from pathoracle_cli.readers.tables.preamble import MOST_TITLE_LINES

ROWS_PER_PIECE = 4096


def recognise(start: bytes) -> bool:
    """Any other zip archive has been opened by now."""
    return start.startswith(b"PK\x03\x04")


def read(source: Source, options: ReadOptions) -> Edges:
    openpyxl = load_library("openpyxl", source.name, "an Excel workbook")
    with (
        spool(source.read) as file,
        library_errors(source.name, "workbook"),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", module="openpyxl")
        book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        sheet, others = _choose_sheet(book, source.name)
        source.continue_with(_as_text(sheet))
        text = Text(source, "utf-8")
        text.read_head()
        is_matrix = not options.describes_table and matrix.recognise(text)
        reader = matrix if is_matrix or options.format == "matrix" else edge_list
        edges: Edges = reader.read(text, replace(options, separator="tab"))
    if others:
        edges.notices.append(Doubt(f"only the sheet {quoted(sheet.title)} was read, not {others}"))
    columns = edges.description.partition("-separated")[2] or "; matrix"
    return replace(edges, description=f"Excel sheet {quoted(sheet.title)}{columns}")


def _choose_sheet(book: Any, name: str) -> tuple[Any, str]:
    """The first with the usual names of the ends, or else the first; and the others, in words."""
    tops = {}
    for sheet in book.worksheets:
        # Some programs state a wrong size, at which reading would stop.
        sheet.reset_dimensions()
        if rows := list(islice(filter(any, _rows(sheet)), MOST_TITLE_LINES)):
            tops[sheet] = rows
    if not tops:
        raise InputError(f"{name}: there are no edges. Check that this is the right file.")
    chosen = next((x for x, rows in tops.items() if any(map(find_ends, rows))), next(iter(tops)))
    return chosen, ", ".join(quoted(sheet.title) for sheet in tops if sheet is not chosen)


def _rows(sheet: Any) -> Iterator[list[str]]:
    for row in sheet.iter_rows(values_only=True):
        yield ["" if cell is None else label_text(cell) for cell in row]


def _as_text(sheet: Any) -> Iterator[bytes]:
    rows = _rows(sheet)
    while piece := list(islice(rows, ROWS_PER_PIECE)):
        csv.writer(text := io.StringIO(), delimiter="\t").writerows(piece)
        yield text.getvalue().encode()
