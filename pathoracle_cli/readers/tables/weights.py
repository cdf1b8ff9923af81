"""Reads weights from fields, and settles what a comma in one means."""

from __future__ import annotations

import ast
import re

import numpy as np

from pathoracle_cli.arrays import Ints, Reals
from pathoracle_cli.errors import quoted
from pathoracle_cli.kernels.text.numbers import Mark, parse_reals
from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.edges import Table
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.names import find_weights

WAY_OUT = "Fix it, or pass --unweighted to ignore weights."
# The usual dictionary, which needs no parser.
_JUST_A_WEIGHT = re.compile(r"\{'weight': (?:np\.\w+\()?([-+.\de]+)\)?\}")


class WeightReader:
    """Reads one file's weights, piece by piece. `finish` must follow the last."""

    def __init__(self, text: Text, options: ReadOptions, separator: str = " ") -> None:
        self.text, self.decimal, self.separator = text, options.decimal, separator
        self._example: dict[int, tuple[int, str]] = {}

    def read(self, table: Table, fields: Ints) -> Reals:
        weights, marks = parse_reals(table.rows, fields, self.decimal == "point")
        if not (weights >= 0).all():
            i = int((weights >= 0).argmin())
            line, written = table.line_of_field(fields[i]), table.rows.field(fields[i])
            raise self.text.error(line, complain_of(written, weights[i]))
        if marks.any():
            for mark in Mark.POINT, Mark.COMMA, Mark.COMMA_OR_THOUSANDS:
                if mark not in self._example and (marks == mark).any():
                    field = fields[(marks == mark).argmax()]
                    self._example[mark] = table.line_of_field(field), table.rows.field(field)
        return weights

    def finish(self) -> list[str]:
        point, sure = self._example.get(Mark.POINT), self._example.get(Mark.COMMA)
        comma = sure or self._example.get(Mark.COMMA_OR_THOUSANDS)
        if point and self.decimal == "comma":
            raise self.text.error(
                point[0],
                f"the weight {quoted(point[1])} has a point, and --decimal comma was given. "
                "Write the weights without thousands separators.",
            )
        if point and comma:
            raise self.text.error(
                max(point, comma)[0],
                f"the weights {quoted(point[1])} (line {point[0]}) and {quoted(comma[1])} "
                f"(line {comma[0]}) mark decimals differently. Write them alike, "
                "or pass --decimal point if commas separate thousands.",
            )
        # Spreadsheets put semicolons between fields just where the comma is the decimal mark.
        if comma and not (sure or self.decimal or self.separator == ";"):
            raise self.text.error(
                comma[0],
                f"the comma in the weight {quoted(comma[1])} may mark decimals or thousands. "
                "Pass --decimal comma or --decimal point.",
            )
        if comma and not self.decimal:
            return [f"weights such as {quoted(comma[1])} were read with a decimal comma"]
        return []


def complain_of(written: str, weight: float) -> str:
    if not written:
        return f"the weight is missing. {WAY_OUT}"
    if re.fullmatch(r"\d{1,3}([,.\s']\d{3})+([.,]\d*)?", written):
        way_out = "Remove them, or pass --decimal point if they are commas."
        return f"the weight {quoted(written)} has thousands separators. {way_out}"
    fault = "negative" if weight < 0 else "not a number that a double can hold"
    if weight != weight and not re.fullmatch(r"[-+.\d]+e\+?\d+", written, re.IGNORECASE):
        fault = "not a number"
    return f"the weight {quoted(written)} is {fault}. {WAY_OUT}"


class DictionaryReader:
    """Reads the weights in NetworkX's dictionaries. Either all edges have one, or none does."""

    def __init__(self, text: Text, key: str | None) -> None:
        self.text, self.key = text, key
        self._first_without: int | None = None

    def read(self, table: Table, fields: Ints) -> Reals | None:
        weights = []
        for i, field in enumerate(fields.tolist()):
            written = self._written_weight(table.rows.field(field), table, i)
            if written is None and self._first_without is None:
                self._first_without = table.line(i)
            if self.key and self._first_without:
                raise self.text.error(self._first_without, complain_of("", 0))
            if written is not None:
                try:
                    weights.append(float(written))
                except ValueError:
                    weights.append(np.nan)
                if not weights[-1] >= 0:
                    raise self.text.error(table.line(i), complain_of(written, weights[-1]))
        return np.array(weights) + 0.0 if self.key else None

    def _written_weight(self, dictionary: str, table: Table, i: int) -> str | None:
        if dictionary == "{}":
            return None
        if self.key in (None, "weight") and (usual := _JUST_A_WEIGHT.fullmatch(dictionary)):
            self.key = "weight"
            return usual[1]
        # OSMnx's geometries print as <LINESTRING (...)>, which is not Python.
        source = re.sub(r"(?<=': )<[^<>]*>", "None", dictionary)
        try:
            tree = ast.parse(source, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            tree = None
        if not isinstance(tree, ast.Dict):
            raise self.text.error(
                table.line(i), f"the dictionary {quoted(dictionary)} cannot be read. {WAY_OUT}"
            )
        entries = {
            str(key.value): value
            for key, value in zip(tree.keys, tree.values, strict=True)
            if isinstance(key, ast.Constant)
        }
        if not self.key and (named := find_weights(list(entries))):
            self.key = list(entries)[named[0]]
        value = entries.get(self.key or "")
        if isinstance(value, ast.Call) and len(value.args) == 1:  # np.float64(2.5)
            value = value.args[0]
        return None if value is None else (ast.get_source_segment(source, value) or "").strip("'\"")
