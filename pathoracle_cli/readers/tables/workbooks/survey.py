"""Goes through a sheet's XML for what openpyxl's values do not show.

It finds the formulas that were never computed and the numbers that are shown with leading zeros.
It also refuses a sheet in which openpyxl would fill in empty rows or cells without end.
"""

from __future__ import annotations

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache, partial
from importlib import import_module
from typing import Any

from pathoracle_cli.errors import InputError, TooLargeError, WarningText
from pathoracle_cli.readers.stream.archives import PIECE, WORKBOOK_PART
from pathoracle_cli.readers.stream.xml import Attributes, XmlReader
from pathoracle_cli.system.limits import MOST_SHEET_CELLS, MOST_SHEET_ROWS
from pathoracle_cli.system.messages import quoted

_ASKS_TO_BE_COMPUTED = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](1|true)["']""")
# The parts of a number format that show no digit: quoted text, escapes, colours and conditions.
_NO_PLACEHOLDERS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


class Survey(XmlReader):
    """The findings in one sheet of the workbook `name`. Columns count from 0, and rows from 1."""

    def __init__(self, name: str, archive: zipfile.ZipFile, sheet: Any) -> None:
        super().__init__(f"{name}, sheet {quoted(sheet.title)}")
        self._sheet, self.width = sheet, 0
        self.without_values: defaultdict[int, list[int]] = defaultdict(list)
        """The columns of the formulas that were saved without any result, by row."""
        # The row of each column's first formula: without a result, with 0, and with any other.
        self._empty: dict[int, int] = {}
        self._zero: dict[int, int] = {}
        self._computed: dict[int, int] = {}
        self._shortest: dict[tuple[int, str], tuple[str, int]] = {}
        """The whole number with the fewest digits, and its row, by column and style."""
        self._row, self._column, self._cells = 0, -1, 0
        self._cell, self._is_formula, self._value = Attributes(), False, ""
        # XlsxWriter saves 0 for each formula, and asks for all to be computed on opening.
        self._may_count_as_zero = bool(_ASKS_TO_BE_COMPUTED.search(archive.read(WORKBOOK_PART)))
        # openpyxl has no public name for a sheet's part.
        with archive.open(sheet._worksheet_path) as part:
            self.parse(partial(part.read, PIECE))

    def require_computed(self, columns: Iterable[int]) -> list[str]:
        """Raise if a column has a formula without a result. Return warnings of doubtful zeros."""
        notices: list[str] = []
        for column in columns:
            zero = self._zero.get(column) if self._may_count_as_zero else None
            # Where some formulas have results, the program that wrote them may have meant its 0.
            row = self._empty.get(column) or (None if column in self._computed else zero)
            remedy = "open the workbook in a spreadsheet program, recalculate it and save it"
            if row is not None:
                raise InputError(
                    f"{self.name}: the formula in {_cell_name(column, row)} was never computed. "
                    f"To give it a value, {remedy}."
                )
            if zero is not None:
                said = f"the formula in {_cell_name(column, zero)} gives 0"
                notices.append(WarningText(f"{said}: if it was never computed, {remedy}"))
        return notices

    def warnings_of_zeros(self, columns: Iterable[int]) -> list[str]:
        """Return a warning if a column of labels or texts shows leading zeros that get lost."""
        wanted = set(columns)
        for (column, style), (digits, row) in self._shortest.items():
            if column not in wanted:
                continue
            whole_part = re.split("[;.]", _NO_PLACEHOLDERS.sub("", self._format_of(int(style))))[0]
            if (shown := digits.zfill(whole_part.count("0"))) != digits:
                return [
                    WarningText(
                        f"{_cell_name(column, row)} is shown as {shown}, but holds the number "
                        f"{digits} and was read so: to keep the zeros, save the sheet as CSV"
                    )
                ]
        return []

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self._cell, self._is_formula, self._value = attributes, False, ""
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = _column_number(letters) if letters else self._column + 1
        elif name == "v":
            self.gather_text()
        elif name == "f":
            self._is_formula = True
        elif name == "row":
            self._start_row(attributes.get("r"))

    def end(self, name: str, text: str) -> None:
        if name == "v":
            self._value = text
        elif name == "c":
            self._end_cell()
        elif name == "row":
            self._cells += self._column + 1
            self.width = max(self.width, self._column + 1)
            if self._cells > MOST_SHEET_CELLS:
                raise self._too_large(f"cells and gaps are over the limit of {MOST_SHEET_CELLS:,}")

    def error(self, message: str) -> InputError:
        return InputError(f"{self.name}: {message}")

    def _start_row(self, written: str | None) -> None:
        if written is not None and not re.fullmatch(r"\d+(\.0*)?", written):
            raise self.error(f"a row has the number {quoted(written)}. Save the workbook again.")
        row = self._row + 1 if written is None else float(written)
        if row > MOST_SHEET_ROWS:
            raise self._too_large(f"row {row:,.0f} is past the limit of {MOST_SHEET_ROWS:,}")
        if row <= self._row:  # openpyxl would skip it
            raise self.error(f"row {row:.0f} comes after row {self._row}. Save the workbook again.")
        self._row, self._column = int(row), -1

    def _end_cell(self) -> None:
        column, value, kind = self._column, self._value, self._cell.get("t", "n")
        if self._is_formula:
            # The result of a formula that gives a text may well be empty.
            if not value and kind not in ("str", "inlineStr"):
                self._empty.setdefault(column, self._row)
                self.without_values[self._row].append(column)
            else:
                found = self._zero if (value, kind) == ("0", "n") else self._computed
                found.setdefault(column, self._row)
        if kind == "n" and "s" in self._cell and value.isdecimal():
            key = column, self._cell["s"]
            if key not in self._shortest or len(value) < len(self._shortest[key][0]):
                self._shortest[key] = value, self._row

    def _format_of(self, style: int) -> str:
        cells = import_module("openpyxl.cell.read_only")
        return str(cells.ReadOnlyCell(self._sheet, 1, 1, None, style_id=style).number_format)

    def _too_large(self, what: str) -> TooLargeError:
        return TooLargeError(f"{self.name}: its {what}. Remove what lies outside the table.")


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    """Return a column's number: A is 0, and AA is 26. No column has more than three letters."""
    number = 0
    for letter in letters[:4].upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _cell_name(column: int, row: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row}"
