"""Turns columns of Python or NumPy values into labels, weights and texts, without a loop by row."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.arrays import Ints, Reals, ints
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.label_text import label_text, text_in
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.options import as_written
from pathoracle_cli.model.points import Axis, read_degrees
from pathoracle_cli.readers.tables.missing import means_missing, missing_weight_advice
from pathoracle_cli.system.limits import EXACT_BELOW, LONGEST_LABEL
from pathoracle_cli.system.messages import option, quoted

Values = Sequence[Any] | NDArray[Any]
Where = Callable[[int], str]
"""A function that says where the value of a row is, for a message."""

_NARROW_FLOATS = {np.float16, np.float32}
# Doubles hold the powers of ten up to this one exactly.
_EXACT_POWERS_OF_TEN = 22


def is_missing(value: object) -> bool:
    """Return whether a value is None, NaN, NaT or pandas' NA, whose comparison raises."""
    try:
        return value is None or bool(value != value)
    except TypeError:
        return True
    except ValueError:  # an array
        return False


def label_of(value: object, where: str) -> bytes:
    text = "" if is_missing(value) else label_text(value)
    label = text.encode(errors="ignore")
    if not 0 < len(label) <= LONGEST_LABEL or "\0" in text or label.decode() != text:
        raise InputError(
            f"{where}: {quoted(repr(value))} cannot be a label. "
            f"A label is text of 1 to {LONGEST_LABEL:,} bytes, none of them zero."
        )
    if isinstance(value, Real) and not isinstance(value, Integral):
        exact_below = 2**24 if isinstance(value, np.float32) else EXACT_BELOW
        if exact_below <= abs(float(value)) < np.inf:
            raise InputError(
                f"{where}: the id {text} is a float, and so large that it has lost its last "
                "digits. Load the ids as integers or as text."
            )
    return label


def distinct(values: Values) -> tuple[list[Any], Ints]:
    """Return the distinct values in order of appearance, and each row's index among them."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        found, first, codes = np.unique(values, return_index=True, return_inverse=True)
        order = np.argsort(first)
        kinds = list(found[order]) if values.dtype.type in _NARROW_FLOATS else found[order].tolist()
        return kinds, ints(np.argsort(order)[codes])
    items = (
        values.tolist()
        if isinstance(values, np.ndarray) and values.dtype.kind in "OU"
        else list(values)
    )
    # To a dictionary True is 1, and a list is no key at all.
    types = set(map(type, items))
    keys = items if types <= {str, bytes, int, type(None)} else list(map(repr, items))
    kind_of = dict(zip(keys, items, strict=True))
    number = dict(zip(kind_of, range(len(kind_of)), strict=True))
    return list(kind_of.values()), np.fromiter(map(number.__getitem__, keys), np.int32, len(keys))


def number_ends(columns: Sequence[Values], where: Where) -> tuple[LabelList, list[Ints]]:
    """Return the labels of all these columns, and each column as vertices."""
    vertex: dict[bytes, int] = {}
    ends = []
    found = list(map(distinct, columns))
    are_texts = _are_texts(kind for kinds, _ in found for kind in kinds)
    for kinds, codes in found:
        labels = _labels_of(kinds if are_texts else _in_hex(kinds), codes, where)
        ends.append(np.array([vertex.setdefault(x, len(vertex)) for x in labels], np.int32)[codes])
    return LabelList.of(list(vertex)), ends


def _are_texts(values: Iterable[Any]) -> bool:
    """Return whether all byte strings decode as text. Among hashes, a few do so by chance."""
    return all(text_in(value) is not None for value in values if isinstance(value, bytes))


def _in_hex(values: list[Any]) -> list[Any]:
    return [value.hex() if isinstance(value, bytes) else value for value in values]


def _labels_of(kinds: list[Any], codes: Ints, where: Where) -> list[bytes]:
    if set(map(type, kinds)) == {int} and max(map(abs, kinds)).bit_length() < 1000:
        return [b"%d" % kind for kind in kinds]
    labels = []
    for code, kind in enumerate(kinds):
        try:
            labels.append(label_of(kind, ""))
        except InputError as error:
            raise InputError(f"{where(int((codes == code).argmax()))}{error}") from None
    return labels


def weights_of(
    values: Values, where: Where, *, signed: bool = False, allows_missing: bool = False
) -> Reals:
    """Return the values as weights. A missing value is an error, or NaN if `allows_missing`."""
    weights = numbers_of(values)
    for row in np.flatnonzero(~(weights >= (-np.inf if signed else 0))).tolist():
        value = values[row]
        if not means_missing(text_of(value)):
            fault = "negative" if weights[row] < 0 else "not a real number"
            raise InputError(
                f"{where(row)}: the weight {quoted(str(value))} is {fault}. Fix it, or pass "
                f"{option('unweighted', True)} to ignore weights."
            )
        if not allows_missing:
            raise InputError(f"{where(row)}: the weight is missing. {missing_weight_advice()}")
    return weights


def numbers_of(values: Values) -> Reals:
    """Return the values as doubles, with NaN for any that is not a real number."""
    try:
        if isinstance(values, np.ndarray) and values.dtype.kind in "mMc":
            raise TypeError
        return _as_doubles(values).reshape(len(values)) + 0.0
    except (TypeError, ValueError, OverflowError):
        return np.fromiter(map(_number, values), np.float64, len(values))


def _as_doubles(values: Values) -> Reals:
    if isinstance(values, np.ndarray) and values.dtype.type in _NARROW_FLOATS:
        return _widen(values)
    is_numbers = isinstance(values, np.ndarray) and values.dtype.kind != "O"
    if not is_numbers and not _NARROW_FLOATS.isdisjoint(map(type, values)):
        values = [as_written(x) if type(x) in _NARROW_FLOATS else x for x in values]
    return np.array(values, np.float64)


def _widen(values: NDArray[Any]) -> Reals:
    """Return narrow floats as the decimals that they print as: 0.1, and not 0.10000000149.

    Each float becomes the shortest decimal that rounds back to it.
    """
    with np.errstate(invalid="ignore"):  # a NaN may be a signalling one
        wide = values.astype(np.float64)
    left = np.flatnonzero(np.isfinite(wide) & (wide != np.round(wide)))
    for decimals in range(1, _EXACT_POWERS_OF_TEN + 1):
        rounded = np.round(wide[left], decimals)
        fits = rounded.astype(values.dtype) == values[left]
        wide[left[fits]], left = rounded[fits], left[~fits]
    wide[left] = values[left].astype(str).astype(np.float64)
    return wide


def _number(value: Any) -> float:
    try:
        if isinstance(value, complex | np.complexfloating):
            return np.nan if value.imag else float(value.real)
        return (
            np.nan if isinstance(value, np.timedelta64 | np.datetime64) else as_written(value) + 0.0
        )
    except (TypeError, ValueError, OverflowError):
        return np.nan


def text_of(value: object) -> str:
    if isinstance(value, bytes):
        return label_text(value)
    return "" if is_missing(value) else str(value)


def dictionary_of(values: Values) -> DictionaryColumn:
    kinds, codes = distinct(values)
    kinds = kinds if _are_texts(kinds) else _in_hex(kinds)
    return DictionaryColumn(
        codes, LabelList.of([text_of(x).encode(errors="replace") for x in kinds])
    )


def degrees_of(values: Values, axis: Axis) -> Reals:
    """Return the degrees in numbers, or in any text that a file may have. The rest are NaN."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
        return np.ascontiguousarray(values, np.float64)
    degrees = np.full(len(values), np.nan)
    for row, value in enumerate(values):
        with suppress(InputError):
            degrees[row] = value if type(value) is float else read_degrees(text_of(value), axis)
    return degrees
