"""Reads weights from fields, and settles what a comma in one means."""

from __future__ import annotations

import re

import numpy as np

from pathoracle_cli.kernels.parsing import Mark, parse_reals
from pathoracle_cli.model.arrays import Bytes, Ints, Longs, Mask, Reals
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.missing import means_missing, missing_weight_advice
from pathoracle_cli.readers.tables.rows import TextRows
from pathoracle_cli.system.messages import option, quoted


class WeightReader:
    """Reads one file's weights, piece by piece. Call `finish` after the last piece."""

    def __init__(self, text: Text, options: ReadOptions, separator: str = " ") -> None:
        self.text, self.decimal, self.separator = text, options.decimal, separator
        self.settles_thousands = False
        """Whether `1,200.75` may show what commas mean. The caller must then call `settle`."""
        self.allows_missing = options.missing_weight is not None
        """Whether a weight that is missing becomes NaN, and not an error."""
        self._example: dict[int, tuple[int, str]] = {}
        self._count, self._grouped = 0, ""
        self._if_thousands: list[tuple[Longs, Reals]] = []

    def read_column(self, table: TextRows, column: int, signed: bool = False) -> Reals:
        """Return the weights in a column. A row that is too short for it has a missing weight."""
        is_short = table.width <= column
        if not is_short.any():
            return self.read(table, table.column(column), signed)
        if not self.allows_missing:
            table.require(~is_short, f"{{}} has no weight. {missing_weight_advice()}")
        fields = np.where(is_short, table.first_field, table.column(column))
        return self.read(table, fields, signed, is_short)

    def read(
        self, table: TextRows, fields: Ints, signed: bool = False, absent: Mask | None = None
    ) -> Reals:
        """Return the weights in these fields. An `absent` field is a placeholder, and gives NaN."""
        weights, marks = parse_reals(table.rows, fields, self.decimal == "point")
        if absent is not None:
            weights[absent], marks[absent] = 0, 0
        if self.settles_thousands and (marks.any() or np.isnan(weights).any()):
            self._try_thousands(table, fields, weights, marks)
        self._count += len(fields)
        good = weights >= (-np.inf if signed else 0)
        if absent is not None:
            weights[absent] = np.nan
        if self.allows_missing:
            for i in np.flatnonzero(~good).tolist():
                good[i] = means_missing(table.rows.field(fields[i]))
        if not good.all():
            i = int(good.argmin())
            line, written = table.line_of_field(fields[i]), table.rows.field(fields[i])
            raise self.text.error(line, complain_of(written, weights[i]))
        if marks.any():
            for mark in Mark.POINT, Mark.COMMA, Mark.COMMA_OR_THOUSANDS:
                if mark not in self._example and (marks == mark).any():
                    field = fields[(marks == mark).argmax()]
                    self._example[mark] = table.line_of_field(field), table.rows.field(field)
        return weights

    def _try_thousands(self, table: TextRows, fields: Ints, weights: Reals, marks: Bytes) -> None:
        odd = np.flatnonzero(np.isnan(weights) | (marks == Mark.COMMA_OR_THOUSANDS))
        grouped = parse_reals(table.rows, fields[odd], True)[0]
        self._if_thousands.append((odd + self._count, grouped))
        if len(sure := odd[np.isnan(weights[odd]) & ~np.isnan(grouped)]):
            self._grouped = self._grouped or table.rows.field(fields[sure[0]])
            weights[sure], marks[sure] = parse_reals(table.rows, fields[sure], True)[0], Mark.POINT

    def settle(self, weights: Reals) -> None:
        """Correct the file's weights in place, if one has shown that commas separate thousands."""
        if self._grouped:
            self._example.pop(Mark.COMMA_OR_THOUSANDS, None)
            for positions, values in self._if_thousands:
                weights[positions] = values

    def finish(self) -> list[str]:
        point, sure = self._example.get(Mark.POINT), self._example.get(Mark.COMMA)
        comma = sure or self._example.get(Mark.COMMA_OR_THOUSANDS)
        if point and self.decimal == "comma":
            raise self.text.error(
                point[0],
                f"the weight {quoted(point[1])} has a point, and {option('decimal', 'comma')} was "
                "given. Write the weights without thousands separators.",
            )
        if point and comma:
            raise self.text.error(
                max(point, comma)[0],
                f"the weights {quoted(point[1])} (line {point[0]}) and {quoted(comma[1])} (line "
                f"{comma[0]}) mark decimals differently. Write them alike, or pass "
                f"{option('decimal', 'point')} if commas separate thousands.",
            )
        # Spreadsheets put semicolons between fields just where the comma is the decimal mark.
        if comma and not (sure or self.decimal or self.separator == ";"):
            raise self.text.error(
                comma[0],
                f"the comma in the weight {quoted(comma[1])} may mark decimals or thousands. Pass "
                f"{option('decimal', 'comma')} or {option('decimal', 'point')}.",
            )
        if comma and not self.decimal:
            return [f"weights such as {quoted(comma[1])} were read with a decimal comma"]
        if self._grouped:
            return [f"in weights such as {quoted(self._grouped)}, commas separate thousands"]
        return []


def complain_of(written: str, weight: float) -> str:
    if not written:
        return f"the weight is missing. {missing_weight_advice()}"
    if means_missing(written):
        return f"the weight {quoted(written)} is not a number. {missing_weight_advice()}"
    if re.fullmatch(r"\d{1,3}([,.\s']\d{3})+([.,]\d*)?", written):
        advice = f"Remove them, or pass {option('decimal', 'point')} if they are commas."
        return f"the weight {quoted(written)} has thousands separators. {advice}"
    fault = "negative" if weight < 0 else "not a number that a double can hold"
    if weight != weight and not re.fullmatch(r"[-+.\d]+e\+?\d+", written, re.IGNORECASE):
        fault = "not a number"
    return f"the weight {quoted(written)} is {fault}. {bad_weight_advice()}"


def bad_weight_advice() -> str:
    return f"Fix it, or pass {option('unweighted', True)} to ignore weights."
