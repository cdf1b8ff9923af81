"""Gathers the columns of a text, piece by piece: as labels, as numbers, or as texts.

The columns grow in byte arrays, since joining NumPy's arrays would touch all the memory twice.
"""

from __future__ import annotations

from typing import NoReturn

import numpy as np

from pathoracle_cli.errors import TooLargeError
from pathoracle_cli.kernels.parsing import Interner
from pathoracle_cli.model.arrays import Ints, Reals, ints
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.rows import TextRows
from pathoracle_cli.readers.tables.table import Wanted
from pathoracle_cli.readers.tables.weights import WeightReader
from pathoracle_cli.system.limits import LONGEST_LABEL, LONGEST_LINE


class LabelCollector:
    """Numbers the labels of some columns in the order in which they appear, row by row."""

    def __init__(self, columns: tuple[int, ...]) -> None:
        self._interner, self._vertices = Interner(), {column: bytearray() for column in columns}

    @property
    def count(self) -> int:
        return self._interner.count

    def add(self, rows: TextRows) -> None:
        fields = np.empty((len(rows), len(self._vertices)), np.int32)
        for i, column in enumerate(self._vertices):
            fields[:, i] = rows.column(column)
        found = self._interner.intern(rows.rows, fields.ravel(), LONGEST_LABEL)
        if found is None:
            _refuse_label(rows, fields)
        for i, vertices in enumerate(self._vertices.values()):
            vertices += ints(found[i :: len(self._vertices)]).data

    def labels(self) -> LabelList:
        return LabelList(*self._interner.labels())

    def vertices(self) -> dict[int, Ints]:
        return {column: np.frombuffer(found, np.int32) for column, found in self._vertices.items()}


def _refuse_label(rows: TextRows, fields: Ints) -> NoReturn:
    sizes = rows.sizes(fields)
    rows.require(sizes.min(axis=1) > 0, "{} has an empty label. Fix or remove the line.")
    raise TooLargeError(
        f"{rows.text.name}, line {rows.line(int(sizes.max(axis=1).argmax()))}: a label has "
        f"{sizes.max():,} bytes, and the limit is {LONGEST_LABEL:,}. "
        "Check the separator and the quotes, or shorten it."
    )


class NumberCollector:
    """Gathers the numbers of one column. Only all of them together say what a comma means."""

    def __init__(
        self, text: Text, options: ReadOptions, separator: str, column: int, wanted: Wanted
    ) -> None:
        self._column, self._signed, self._numbers = column, column in wanted.signed, bytearray()
        self._reader = WeightReader(text, options, separator)
        self._reader.settles_thousands = options.decimal is None
        self._reader.allows_missing = column in wanted.may_be_missing
        self.notices: list[str] = []

    def add(self, rows: TextRows) -> None:
        self._numbers += self._reader.read_column(rows, self._column, self._signed).data

    def finish(self) -> Reals:
        numbers = np.frombuffer(self._numbers)
        self._reader.settle(numbers)
        self.notices = self._reader.finish()
        return numbers


class ValueCollector:
    """Gathers the texts of one column, in which a row may have none."""

    def __init__(self, column: int) -> None:
        self.column, self._interner, self._codes = column, Interner(), bytearray()

    def add(self, rows: TextRows) -> None:
        fields, filled = rows.column(self.column), rows.width > self.column
        filled[filled] = rows.sizes(fields[filled]) > 0
        codes = np.full(len(rows), -1, np.int32)
        found = self._interner.intern(rows.rows, fields[filled], 2 * LONGEST_LINE)
        assert found is not None
        codes[filled] = found
        self._codes += codes.data

    def finish(self, decimal: str | None = None) -> DictionaryColumn:
        codes, (text, first_byte) = np.frombuffer(self._codes, np.int32), self._interner.labels()
        if (codes < 0).any():
            codes, first_byte = codes + np.int32(1), np.concatenate(([0], first_byte))
        return DictionaryColumn(codes, LabelList(text, first_byte), decimal)
