"""The label that a Python value stands for, in a build and in a query alike."""

from __future__ import annotations

from numbers import Integral, Real
from typing import Any

# A Decimal with a larger exponent stays as it is, since spelling it out could take long.
MOST_DIGITS = 100


def label_text(value: object) -> str:
    """Return the label for a value. Bytes give their text or else their hexadecimal digits.

    A whole float or Decimal gives its integer. An array of weighted edges has floats for its ends.
    """
    if isinstance(value, bytes):
        return text_in(value) or value.hex()
    if isinstance(value, Real) and not isinstance(value, Integral) and float(value).is_integer():
        return str(int(float(value)))
    if type(value).__name__ == "Decimal":  # importing it would slow the start of every query
        return _decimal_text(value)
    return str(value)


def text_in(value: bytes) -> str | None:
    """Decode the bytes if they are UTF-8 without control characters, or else return None."""
    try:
        text = value.decode()
    except UnicodeDecodeError:
        return None
    return text if min(text, default=" ") >= " " else None


def _decimal_text(value: Any) -> str:
    is_whole = value.is_finite() and value.adjusted() < MOST_DIGITS and value == int(value)
    return str(int(value) if is_whole else value)
