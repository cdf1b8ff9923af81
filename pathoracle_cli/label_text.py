"""What a Python value is called as a vertex, in a build and in a query alike."""

from __future__ import annotations

from numbers import Integral, Real


def label_text(value: object) -> str:
    """A whole float is its integer, since an array of weighted edges makes floats of its ends."""
    if isinstance(value, Real) and not isinstance(value, Integral) and float(value).is_integer():
        return str(int(float(value)))
    return str(value)
