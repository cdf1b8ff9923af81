"""Opens a workbook through openpyxl, chooses a sheet, and gives it as text."""

from __future__ import annotations

import csv
import io
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

from pathoracle_cli.errors import InputError, TooLargeError, WarningText
from pathoracle_cli.model.label_text import label_text
from pathoracle_cli.readers.stream.archives import PIECE
from pathoracle_cli.readers.tables.header import DEEPEST_HEADER, find_header
from pathoracle_cli.readers.tables.names import find_ends
from pathoracle_cli.system.limits import MOST_INFLATION, SMALL_WORKBOOK
from pathoracle_cli.system.messages import option, quoted, size_text

# The corner of a sheet in which a header is looked for.
TOP_ROWS, TOP_COLUMNS = 10_000, 256


class Inflation:
    """The limit on the size of a workbook's parts, and of its text."""

    def __init__(self, name: str, file_size: int) -> None:
        self.name, self.most = name, max(SMALL_WORKBOOK, MOST_INFLATION * file_size)

    def require(self, size: int) -> None:
        if size > self.most:
            raise TooLargeError(
                f"{self.name} inflates to over {size_text(self.most)}, and the limit is "
                f"{MOST_INFLATION} times its size. Check that this is the right file, or save the "
                "sheet as CSV."
            )


def open_parts(file: IO[bytes], inflation: Inflation) -> zipfile.ZipFile:
    """Open a workbook's archive, and check the sizes that it states, which no part can exceed."""
    archive = zipfile.ZipFile(file)
    inflation.require(sum(part.file_size for part in archive.infolist()))
    return archive


def choose_sheet(book: Any, name: str, asked: str | None) -> tuple[Any, list[str]]:
    """Return the sheet asked for, or the first visible one with named ends, or else with data."""
    for sheet in book.worksheets:
        # Some programs state a wrong size, at which reading would stop.
        sheet.reset_dimensions()
    if asked is not None:
        return _sheet_called(book.worksheets, name, asked), []
    tops = {sheet: top for sheet in book.worksheets if (top := _top_rows(sheet))}
    visible = [sheet for sheet in tops or book.worksheets if _is_visible(sheet)]
    if not visible:
        raise InputError(
            f"{name} has nothing on a visible sheet. Name one with {option('sheet')}: "
            f"{_listed(list(tops))}."
        )
    with_ends = (sheet for sheet in visible if _has_a_header(tops.get(sheet, [])))
    chosen = next(with_ends, visible[0])
    if others := [sheet for sheet in tops if sheet is not chosen]:
        said = f"only the sheet {quoted(chosen.title)} was read, not {_listed(others)}"
        return chosen, [WarningText(f"{said} ({option('sheet', 'NAME')} chooses one)")]
    return chosen, []


def _has_a_header(rows: list[list[str]]) -> bool:
    return find_header(rows, "\t", 2, lambda i: find_ends(rows[i])) is not None


def _sheet_called(sheets: list[Any], name: str, asked: str) -> Any:
    """Return the sheet with this name (in any case, as in Excel) or this number from 1."""
    for sheet in sheets:
        if sheet.title.lower() == asked.lower():
            return sheet
    if asked in map(str, range(1, len(sheets) + 1)):
        return sheets[int(asked) - 1]
    raise InputError(f"{name} has no sheet {quoted(asked)}. It has {_listed(sheets)}.")


def _is_visible(sheet: Any) -> bool:
    return bool(sheet.sheet_state == "visible")


def _listed(sheets: list[Any]) -> str:
    titles = (quoted(x.title) + ("" if _is_visible(x) else " (hidden)") for x in sheets[:20])
    return ", ".join(titles)


def _top_rows(sheet: Any) -> list[list[str]]:
    rows = sheet.iter_rows(max_row=TOP_ROWS, max_col=TOP_COLUMNS, values_only=True)
    filled = (row for row in rows if row.count(None) < len(row))
    return list(islice(filter(any, map(_texts, filled)), DEEPEST_HEADER))


def _texts(row: tuple[Any, ...]) -> list[str]:
    return ["" if cell is None else label_text(cell) for cell in row]


def as_text(sheet: Any, zeros: dict[int, list[int]], inflation: Inflation) -> Iterator[bytes]:
    """Yield a sheet as tab-separated text. `zeros` has, by row, the cells to write as 0."""
    text, size = io.StringIO(), 0
    writer = csv.writer(text, delimiter="\t")
    for number, row in enumerate(map(_texts, sheet.iter_rows(values_only=True)), 1):
        for column in zeros.get(number, ()):
            row[column] = "0"
        # Cells that share one long text take little room in the file.
        inflation.require(size := size + sum(map(len, row)))
        writer.writerow(row)
        if text.tell() >= PIECE:
            yield text.getvalue().encode()
            text.seek(0)
            text.truncate()
    yield text.getvalue().encode()
