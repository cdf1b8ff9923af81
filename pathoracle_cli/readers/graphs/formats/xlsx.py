"""An Excel workbook, through openpyxl. Its sheet is read as the text that it would be saved as."""

from __future__ import annotations

import warnings
from dataclasses import replace

from pathoracle_cli.readers.graphs.edge_tables.text import EdgeText
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.graphs.formats import edge_list, matrix
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.archives import library_errors, spool
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.workbooks.sheets import (
    Inflation,
    as_text,
    choose_sheet,
    open_parts,
)
from pathoracle_cli.readers.tables.workbooks.survey import Survey
from pathoracle_cli.system.extras import load_library
from pathoracle_cli.system.messages import quoted


def recognise(start: bytes) -> bool:
    # `Source` has unpacked any zip archive but a workbook or a Shapefile, which is tried first.
    return start.startswith(b"PK\x03\x04")


def read(source: Source, options: ReadOptions) -> Edges:
    openpyxl = load_library("openpyxl", source.name, "an Excel workbook")
    with (
        spool(source.read) as file,
        library_errors(source.name, "workbook"),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", module="openpyxl")
        inflation = Inflation(source.name, source.position)
        parts = open_parts(file, inflation)
        book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        sheet, notices = choose_sheet(book, source.name, options.sheet)
        survey = Survey(source.name, parts, sheet)
        # A formula without a result is written as 0, so that its column still looks like numbers.
        source.continue_with(as_text(sheet, survey.without_values, inflation))
        edges = _read_text(Text(source, "utf-8"), survey, options)
    columns = edges.description.partition("-separated")[2] or "; matrix"
    description = f"Excel sheet {quoted(sheet.title)}{columns}"
    return replace(edges, description=description, notices=notices + edges.notices)


def _read_text(text: Text, survey: Survey, options: ReadOptions) -> Edges:
    """Return the edges in a sheet's text. Only the columns that are read are checked."""
    text.read_head()
    is_matrix = not options.describes_table and matrix.recognise(text)
    options = replace(options, separator="tab")
    if is_matrix or options.format == "matrix":
        notices = survey.require_computed(range(survey.width)) + survey.warnings_of_zeros([0])
        edges = matrix.read(text, options)
    else:
        table = EdgeText(text, options)
        columns = table.columns
        texts = [columns.source, columns.target, *columns.texts]
        notices = survey.require_computed([*texts, *columns.numbers]) + survey.warnings_of_zeros(
            texts
        )
        edges = edge_list.read_table(table)
    edges.notices.extend(notices)
    return edges
