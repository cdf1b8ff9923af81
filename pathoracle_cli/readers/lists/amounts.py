"""The column of a batch that says how many trips each pair stands for."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.text import Rows, read_amounts
from pathoracle_cli.model.places import RowError
from pathoracle_cli.readers.lists.lines import fields_of
from pathoracle_cli.readers.lists.rows import PlaceRows
from pathoracle_cli.readers.lists.schema import ListSchema
from pathoracle_cli.readers.lists.top import ColumnChoice, ListTop
from pathoracle_cli.readers.tables.names import is_any_id
from pathoracle_cli.readers.tables.separators import is_number
from pathoracle_cli.system.limits import MOST_COLUMNS, MOST_TRIPS
from pathoracle_cli.system.messages import option, quoted

_DECIMAL = r"\+?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?"
# The comma in such a number may be a decimal mark, or may separate thousands.
_AMBIGUOUS = r"[1-9]\d{0,2},\d{3}"


def with_header_for(choice: ColumnChoice, schema: ListSchema, top: ListTop) -> ListSchema:
    """Take a line that names the column of amounts as the header, whatever it calls the ends."""
    if schema.names or choice.given is None or choice.position is not None:
        return schema
    wanted = choice.given.lower()

    def as_header(i: int) -> list[str] | None:
        names = fields_of(top.lines[i].written, schema.dialect)
        return names if wanted in map(str.lower, names) else None

    if found := top.find_header(as_header, lambda _: False):
        line = top.lines[found[0]]
        width = line.width_without_row_names(schema.dialect)
        return schema._replace(
            names=found[1], offset=line.end, line=line.number, width_without_row_names=width
        )
    comment = (top.comment or b"").lstrip(b"#% ")
    return schema._replace(names=fields_of(comment, schema.dialect))


class AmountReader:
    """A reader of the amounts. If `choice` names no column, it only points out a likely one.

    `names` are the names in the header, if there is one, and `taken` the columns of the two ends.
    """

    def __init__(
        self,
        choice: ColumnChoice,
        top: ListTop,
        names: Sequence[str],
        taken: Collection[int],
        separator: str,
        notify: Callable[[str], None],
    ) -> None:
        self._choice, self._names, self._taken, self._notify = choice, names, taken, notify
        self._separator, self._has_seen_a_row = separator, False
        self._column = choice.position
        if choice.given is not None and self._column is None and top.lines:
            lowered = [name.lower() for name in names]
            if choice.given.lower() not in lowered:
                raise top.no_such_column([choice], top.lines[0])
            self._column = lowered.index(choice.given.lower())
        if self._column in taken:
            raise InputError(
                f"{option(choice.option)} names a column that holds the ends. Choose another."
            )

    def with_amounts(
        self, piece: PlaceRows, rows: Rows, shift: int, fields_by_row: Mapping[int, list[str]]
    ) -> PlaceRows:
        """Add the amounts to a piece of a batch. A bad amount is an error of its row.

        `shift` is 1 if R has put a name before each row. `fields_by_row` has the rows that were
        read with another separator, or have joined fields.
        """
        if self._column is None:
            self._point_out_numbers(piece, rows, shift, fields_by_row)
            return piece
        column, width = self._column + shift, self._most_fields + shift
        amounts, unsettled = read_amounts(rows, column, width, piece.columns[0], MOST_TRIPS)
        for row in sorted({*unsettled, *fields_by_row}):
            fields = fields_by_row.get(row) or rows.fields(row, width + 1)
            try:
                if len(fields) > width:
                    raise InputError(
                        "the row has more fields than the header. Put an amount with a comma in "
                        "quotes."
                    )
                amounts[row] = self._read(fields[column] if column < len(fields) else "")
            except InputError as error:
                piece.settle(row, RowError(("", ""), piece.where(row), str(error)))
        return replace(piece, amounts=amounts)

    @property
    def _most_fields(self) -> int:
        """The most fields in a row. Between commas, more may mean a split decimal comma."""
        return len(self._names) if self._names and self._separator == "," else MOST_COLUMNS

    def _read(self, written: str) -> float:
        said = f"the amount {quoted(written)}"
        if not written:
            raise InputError("the amount is missing. Write 0 for no trips.")
        if self._separator != ";" and re.fullmatch(_AMBIGUOUS, written, re.ASCII):
            raise InputError(f"{said} may have thousands or decimals. Write it without a comma.")
        if not re.fullmatch(_DECIMAL, plain := written[:400].replace(",", "."), re.ASCII):
            raise InputError(f"{said} is no number of at least 0.")
        if float(plain) > MOST_TRIPS:
            raise InputError(f"{said} is more than the limit of {MOST_TRIPS:.0e}.")
        return float(plain)

    def _point_out_numbers(
        self, piece: PlaceRows, rows: Rows, shift: int, fields_by_row: Mapping[int, list[str]]
    ) -> None:
        """Give a notice if the first row with a pair has numbers that may be its trips."""
        if self._has_seen_a_row:
            return
        row = next((row for row, place in enumerate(piece.columns[0]) if place >= 0), None)
        if row is None:
            return
        self._has_seen_a_row = True
        fields = (fields_by_row.get(row) or rows.fields(row, MOST_COLUMNS))[shift:]
        numeric = [i for i, field in enumerate(fields) if i not in self._taken and is_number(field)]
        if self._names:
            names = (self._names[i] for i in numeric if i < len(self._names))
            shown = [quoted(name) for name in names if name and not is_any_id(name)]
        else:
            shown = [str(i + 1) for i in numeric]
        if shown:
            self._notify(
                f"each pair counts as 1 trip, and the numbers in column {', '.join(shown[:8])} are "
                f"not used: pass {option(self._choice.option)} {shown[0]} if those are the trips"
            )
