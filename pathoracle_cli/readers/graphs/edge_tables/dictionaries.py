"""Reads the dictionaries of attributes that NetworkX writes after each edge."""

from __future__ import annotations

import ast
import re
from array import array
from dataclasses import replace
from functools import lru_cache

import numpy as np

from pathoracle_cli.model.arrays import Reals
from pathoracle_cli.model.column_names import find_weights
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.readers.graphs.edge_tables.columns import unused_notice
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.repetition import REMEMBERED, RepetitionGuard
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.missing import means_missing
from pathoracle_cli.readers.tables.rows import TextRows
from pathoracle_cli.readers.tables.separators import is_number
from pathoracle_cli.readers.tables.values import dictionary_of
from pathoracle_cli.readers.tables.weights import bad_weight_advice, complain_of
from pathoracle_cli.system.messages import quoted

COLUMN = 2
# The usual dictionary, which needs no parser.
_JUST_A_WEIGHT = re.compile(r"\{'weight': (?:np\.\w+\()?([-+.\de]+)\)?\}")


class DictionaryReader:
    """Reads each edge's dictionary. Without `--missing-weight`, all or none must have a weight."""

    def __init__(self, text: Text, options: ReadOptions, weighted: bool) -> None:
        self.text, self.weighted, name = text, weighted, options.weight_name
        self.key = None if name is None or name.isdecimal() else name
        self._weights, self._allows_missing = array("d"), options.missing_weight is not None
        self._guard = RepetitionGuard(text.name)
        self._first_without: int | None = None
        self._first: dict[str, str] | None = None
        self._kept: dict[str, list[str]] = {x: [] for x in options.keep if not x.isdecimal()}

    def add(self, rows: TextRows) -> None:
        if not (self.weighted or self._kept):
            return
        for i, first in enumerate(rows.first_field.tolist()):
            self._guard.meet((rows.rows.field(first), rows.rows.field(first + 1)))
            entries = self._entries(rows, i)
            self._first = self._first or entries
            for name, values in self._kept.items():
                values.append(entries.get(name, ""))
            if self.weighted and (weight := self._weight(entries, rows, i)) is not None:
                self._weights.append(weight)

    def weights(self) -> Reals | None:
        # Adding zero makes -0 into 0.
        return np.array(self._weights) + 0.0 if self.key and self.weighted else None

    def describe_weight(self) -> str:
        """Return the words that follow the name of the weight's column in the description."""
        if not self.weighted:
            return ""
        return f", under {quoted(self.key)}" if self.key else ", which has none"

    def notices(self) -> list[str]:
        numbers = [name for name, value in (self._first or {}).items() if is_number(value)]
        return unused_notice(numbers, False) if self.weighted and not self.key else []

    def kept(self) -> dict[str, DictionaryColumn]:
        return {
            name: replace(dictionary_of(values), is_weight=self.weighted and name == self.key)
            for name, values in self._kept.items()
            if any(values)
        }

    def _weight(self, entries: dict[str, str], rows: TextRows, i: int) -> float | None:
        if not self.key and (named := find_weights(list(entries))):
            self.key = list(entries)[named[0]]
        written = entries.get(self.key or "")
        if self._allows_missing and means_missing(written or ""):
            return np.nan
        if written is None and self._first_without is None:
            self._first_without = rows.line(i)
        if self.key and self._first_without:
            raise self.text.error(self._first_without, complain_of("", 0))
        if written is None:
            return None
        try:
            weight = float(written)
        except ValueError:
            weight = np.nan
        if not weight >= 0:
            raise self.text.error(rows.line(i), complain_of(written, weight))
        return weight

    def _entries(self, rows: TextRows, i: int) -> dict[str, str]:
        """Return the dictionary of row `i`, with each value as it was written."""
        dictionary = (
            rows.rows.field(rows.first_field[i] + COLUMN) if rows.width[i] > COLUMN else "{}"
        )
        if (entries := _parse(dictionary)) is None:
            raise self.text.error(
                rows.line(i),
                f"the dictionary {quoted(dictionary)} cannot be read. {bad_weight_advice()}",
            )
        return entries


@lru_cache(maxsize=REMEMBERED)
def _parse(dictionary: str) -> dict[str, str] | None:
    """Return a dictionary's entries, or None. They are cached: parsing is slow, and many recur."""
    if dictionary == "{}":
        return {}
    if usual := _JUST_A_WEIGHT.fullmatch(dictionary):
        return {"weight": usual[1]}
    # OSMnx's geometries print as <LINESTRING (...)>, which is not Python.
    source = re.sub(r"(?<=': )<[^<>]*>", "None", dictionary)
    try:
        tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    if not isinstance(tree, ast.Dict):
        return None
    return {
        str(key.value): _written(source.encode(), value)
        for key, value in zip(tree.keys, tree.values, strict=True)
        if isinstance(key, ast.Constant)
    }


def _written(source: bytes, value: ast.expr) -> str:
    if isinstance(value, ast.Call) and len(value.args) == 1:  # np.float64(2.5)
        value = value.args[0]
    if isinstance(value, ast.Constant) and isinstance(value.value, str):
        return value.value
    return source[value.col_offset : value.end_col_offset].decode(errors="replace")
