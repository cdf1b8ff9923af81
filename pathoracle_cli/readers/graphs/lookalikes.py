"""Points out labels and weights that are probably not what they seem."""

from __future__ import annotations

import re
import unicodedata

import numpy as np

from pathoracle_cli.errors import WarningText
from pathoracle_cli.kernels.parsing import parse_texts
from pathoracle_cli.kernels.text import SPREADSHEET_ERRORS, number_labels
from pathoracle_cli.model.arrays import Reals
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.tables.missing import MISSING_TEXTS
from pathoracle_cli.system.limits import EXACT_BELOW
from pathoracle_cli.system.messages import option, quoted

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
# The times from 1980 to 2100: as seconds, milli-, micro- and nanoseconds since 1970, and YYYYMMDD.
_MOMENTS = [(3e8 * unit, 4.2e9 * unit) for unit in (1, 1e3, 1e6, 1e9)] + [(1.98e7, 2.1e7)]


def warnings_of_labels(labels: LabelList) -> list[str]:
    found = (
        _numbers_spelt_otherwise(labels),
        _texts_spelt_otherwise(labels),
        _other_case(labels),
        _missing(labels),
    )
    return [WarningText(notice) for notice in found if notice]


def warnings_of_weights(weights: Reals | None, name: str) -> list[str]:
    """Return a warning if a column, made the weight by its position alone, may be timestamps."""
    if weights is None or not len(weights):
        return []
    least, most = weights.min(), weights.max()
    if least < most and any(low <= least and most <= high for low, high in _MOMENTS):
        return [
            WarningText(
                f"the weights in {name} look like timestamps ({least:.0f} to {most:.0f}): if they "
                f"are, pass {option('unweighted', True)}"
            )
        ]
    return []


def _numbers_spelt_otherwise(labels: LabelList) -> str | None:
    # R writes 100000 as 1e+05, and pandas writes 2 as 2.0 in a column with a missing value.
    plain = np.empty(len(labels), np.int64)
    number_labels(labels.text, labels.first_byte, plain)
    if plain.min() >= 0 or plain.max() < 0:
        return None
    values, marks = parse_texts(labels.text, labels.first_byte)
    odd = np.flatnonzero((plain < 0) & (values >= 0) & (values < EXACT_BELOW) & (marks <= 1))
    for v in odd[np.isin(values[odd], plain)]:
        return f"labels are text: {quoted(labels[v])} is not {quoted(f'{values[v]:.0f}')}"
    for v in odd[:100]:
        if re.fullmatch(r"\d(\.\d+)?e\+\d+", labels[v], re.IGNORECASE):
            return f"labels are text: {quoted(labels[v])} is not a number like the others"
    return None


def _texts_spelt_otherwise(labels: LabelList) -> str | None:
    text, first_byte = labels.text, labels.first_byte
    unusual = (text[first_byte[:-1]] <= ord(" ")) | (text[first_byte[1:] - 1] <= ord(" "))
    if text.max() > 127:
        unusual |= np.maximum.reduceat(text, first_byte[:-1]) > 127
    spelling: dict[str, str] = {}
    for v in np.flatnonzero(unusual).tolist():
        label = labels[v]
        usual = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFKC", label)).split())
        if usual != label and spelling.setdefault(usual, label) != label:
            return _look_alike(spelling[usual], label)
    for usual in labels.among(list(spelling)):
        return _look_alike(usual, spelling[usual])
    return None


def _other_case(labels: LabelList) -> str | None:
    # The suspects are found among all labels at once, and only they become Python strings.
    text, first_byte = labels.text, labels.first_byte
    if text.max() < ord("A"):
        return None
    suspects = np.maximum.reduceat(text, first_byte[:-1]) > 127
    if (capitals := (text >= ord("A")) & (text <= ord("Z"))).any():
        hashes = LabelList(np.where(capitals, text | np.uint8(0x20), text), first_byte).hashes
        in_order = np.sort(hashes)
        suspects |= np.isin(hashes, in_order[1:][in_order[1:] == in_order[:-1]])
    spelling: dict[str, str] = {}
    for v in np.flatnonzero(suspects).tolist():
        label = labels[v]
        if (other := spelling.setdefault(label.lower(), label)) != label:
            both = f"{quoted(other)} and {quoted(label)}"
            return f"the labels {both} differ only in case, and are two vertices"
    return None


def _look_alike(one: str, other: str) -> str:
    shown = (quoted(label.encode("ascii", "backslashreplace").decode()) for label in (one, other))
    return f"the labels {' and '.join(shown)} look alike, and are two vertices"


def _missing(labels: LabelList) -> str | None:
    for label in labels.among([*MISSING_TEXTS, *SPREADSHEET_ERRORS]):
        return (
            f"{quoted(label)} is a vertex, and joins the rows that have it: "
            "if it means a missing value, remove those rows"
        )
    return None
