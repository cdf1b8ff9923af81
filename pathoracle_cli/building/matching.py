"""Finding the darts that the rows of `--changes` name."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from pathoracle_cli.index.sections.labels import label_finder
from pathoracle_cli.model.arrays import Ints, Longs, Mask, ints, keys_of
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.revisions import Changes

NO_ROW = -1
# Texts of a column that agree share a number, their class. These are for a text of one side only.
_ONLY_IN_ROWS, _ONLY_IN_DARTS = -1, -2


@dataclass(frozen=True, eq=False, kw_only=True)
class Matches:
    row_of_dart: Longs
    """The last row that names each dart, or NO_ROW. A closed dart has none."""
    has_match: Mask
    """Whether each row names some dart."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _Key:
    """One column. A row and a dart agree in it if they have the same class."""

    of_rows: Ints
    of_darts: Ints
    is_given: Mask
    """Whether each row has a text in this column."""


def match(changes: Changes, network: Network) -> Matches:
    count = len(changes.values)
    keys = [
        *_keys_of_ends(changes, network),
        *(_key_of_values(asked, network.columns[name]) for name, asked in changes.keys.items()),
    ]
    row_of_dart, has_match = np.full(len(network.tail), NO_ROW), np.zeros(count, bool)
    for rows, own_keys in _rows_by_their_keys(keys, count):
        darts, of_rows, of_darts = _classes_by_all(own_keys, rows, network.open_darts)
        last_row = np.full(len(rows) + len(darts), NO_ROW)
        np.maximum.at(last_row, of_rows, rows)
        row_of_dart[darts] = np.maximum(row_of_dart[darts], last_row[of_darts])
        has_match[rows] = np.isin(of_rows, of_darts)
    if not network.directed:
        row_of_dart = row_of_dart.reshape(-1, 2).max(axis=1).repeat(2)
    return Matches(row_of_dart=row_of_dart, has_match=has_match)


def _keys_of_ends(changes: Changes, network: Network) -> list[_Key]:
    if not any(asked.is_filled.any() for asked in changes.ends):
        return []
    finder, keys = label_finder(network.labels), []
    for asked, ends in zip(changes.ends, (network.tail, network.head), strict=True):
        found = (finder.find_written(asked.texts[code]) for code in range(len(asked.texts)))
        vertices = np.array([_ONLY_IN_ROWS if v is None else v for v in found], np.int32)
        keys.append(_Key(of_rows=vertices[asked.codes], of_darts=ends, is_given=asked.is_filled))
    return keys


def _key_of_values(asked: DictionaryColumn, kept: DictionaryColumn) -> _Key:
    """Return the key of a kept column. 7.0 matches 7: tables with missing values write ids so."""
    class_of: dict[str, int] = {}
    texts = (_without_zero_decimals(asked.texts[code]) for code in range(len(asked.texts)))
    of_asked = np.array([class_of.setdefault(text, len(class_of)) for text in texts], np.int32)
    spellings = [*class_of, *(f"{text}.0" for text in class_of)]
    hashes = LabelList.of([text.encode() for text in spellings]).hashes
    of_kept = np.full(len(kept.texts), _ONLY_IN_DARTS, np.int32)
    for code in np.flatnonzero(np.isin(kept.texts.hashes, hashes)).tolist():
        of_kept[code] = class_of.get(_without_zero_decimals(kept.texts[code]), _ONLY_IN_DARTS)
    return _Key(
        of_rows=of_asked[asked.codes], of_darts=of_kept[kept.codes], is_given=asked.is_filled
    )


def _without_zero_decimals(text: str) -> str:
    return text[:-2] if re.fullmatch(r"-?\d+\.0", text) else text


def _rows_by_their_keys(keys: list[_Key], count: int) -> list[tuple[Longs, list[_Key]]]:
    """Group the rows by the keys in which they have texts, and return each group with its keys."""
    groups: list[tuple[Longs, list[_Key]]] = [(np.arange(count), [])]
    for key in keys:
        with_it = [(rows[key.is_given[rows]], [*own, key]) for rows, own in groups]
        without = [(rows[~key.is_given[rows]], own) for rows, own in groups]
        groups = [group for group in with_it + without if len(group[0])]
    return [group for group in groups if group[1]]


def _classes_by_all(keys: list[_Key], rows: Longs, darts: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the darts that may match a row, then the rows' and the darts' classes, from 0."""
    for key in keys:
        darts = darts[np.isin(key.of_darts[darts], key.of_rows[rows])]
    classes = np.zeros(len(rows) + len(darts), np.int32)
    for key in keys:
        own = np.concatenate((key.of_rows[rows], key.of_darts[darts])) - np.int32(_ONLY_IN_ROWS)
        classes = ints(np.unique(keys_of(classes, own), return_inverse=True)[1])
    return darts, classes[: len(rows)], classes[len(rows) :]
