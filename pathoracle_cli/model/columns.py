"""A column with a text for each edge, such as its street's name."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pathoracle_cli.kernels.parsing import Mark, parse_texts
from pathoracle_cli.model.arrays import Ints, Longs, Mask, Reals, ints
from pathoracle_cli.model.labels import LabelList

# The digits that a double holds, and a bound on the relative error of a number written with them.
DIGITS = 15
WRITTEN_WITHIN = 1e-14


@dataclass(frozen=True, eq=False)
class DictionaryColumn:
    """A column of texts: entry i has texts[codes[i]]."""

    codes: Ints
    texts: LabelList
    decimal: str | None = None
    """The file's decimal mark, if that is known."""
    is_weight: bool = False
    numbers: Reals | None = None
    """What each text adds to a sum, where that is not left to the text alone."""
    numbers_match_texts: bool = False
    """Whether the texts were written from `numbers`, so that nobody needs to parse them."""
    equals_weights: bool | None = None
    """Whether the weight's column gave every direction of every entry its weight, if known."""

    @property
    def is_filled(self) -> Mask:
        """For each entry, whether its text is not empty."""
        return (np.diff(self.texts.first_byte) > 0)[self.codes]

    def at(self, entries: Ints | Longs | Mask | slice) -> DictionaryColumn:
        """Return the column of just these entries."""
        return replace(self, codes=self.codes[entries])

    def as_numbers(self) -> Reals:
        """Return each text's number, or NaN if it is none or has an ambiguous comma."""
        return self.written_numbers() if self.numbers is None else self.numbers

    def written_numbers(self) -> Reals:
        numbers, marks = parse_texts(self.texts.text, self.texts.first_byte)
        grouped = parse_texts(self.texts.text, self.texts.first_byte, True)[0]
        shows_thousands = (np.isnan(numbers) & ~np.isnan(grouped)).any()
        if self.decimal == "point" or (self.decimal is None and shows_thousands):
            return grouped
        is_sure = self.decimal == "comma" or (marks == Mark.COMMA).any()
        if (marks == Mark.POINT).any() or not is_sure:
            numbers[marks >= Mark.COMMA] = np.nan
        return numbers

    def differs_from(self, weights: Reals) -> Mask:
        """Mark entries whose number is not their weight, except missing values and closed darts."""
        numbers = self.as_numbers()[self.codes]
        is_compared = (weights < np.inf) & ~np.isnan(numbers)
        return is_compared & ~np.isclose(numbers, weights, rtol=WRITTEN_WITHIN, atol=0)

    def followed_by(self, other: DictionaryColumn) -> DictionaryColumn:
        """Append another column. If it has no `numbers`, its texts are parsed as these are."""
        both = replace(
            self,
            codes=np.concatenate((self.codes, other.codes + np.int32(len(self.texts)))),
            texts=self.texts.followed_by(other.texts),
        )
        numbers = both.written_numbers()
        if self.numbers is not None:
            numbers[: len(self.texts)] = self.numbers
        if other.numbers is not None:
            numbers[len(self.texts) :] = other.numbers
        return replace(both, numbers=numbers, numbers_match_texts=False)

    def with_values_at(self, entries: Longs, new: DictionaryColumn) -> DictionaryColumn:
        """Give these entries the values of the column `new`, in order."""
        both, codes = self.followed_by(new), self.codes.copy()
        codes[entries] = both.codes[len(codes) :]
        return replace(both, codes=codes)

    def with_numbers_at(self, entries: Longs, numbers: Reals) -> DictionaryColumn:
        """Give these entries new numbers, rounded to the digits that their texts get."""
        new = DictionaryColumn.of_numbers(numbers)
        return self.with_values_at(entries, replace(new, numbers=new.written_numbers()))

    @classmethod
    def of_thousandths(cls, numbers: Reals) -> DictionaryColumn:
        """Make a column of numbers with three decimals, such as the lengths of a map's edges."""
        column = cls.of_numbers(numbers)
        if numbers.max(initial=0) >= 10 ** (DIGITS - 3):
            return column
        values = np.empty(len(column.texts))
        values[column.codes] = numbers
        return replace(column, numbers=values, numbers_match_texts=True)

    @classmethod
    def of_numbers(cls, numbers: Reals) -> DictionaryColumn:
        values, codes = np.unique(numbers, return_inverse=True)
        return cls(
            ints(codes), LabelList.of([b"%.*g" % (DIGITS, x) for x in values.tolist()]), "point"
        )
