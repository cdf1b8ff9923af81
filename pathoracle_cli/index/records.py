"""Turning the directory's plain values back into dataclasses, and checking their types."""

from __future__ import annotations

import math
from dataclasses import MISSING, Field, fields, is_dataclass
from types import UnionType
from typing import Any, TypeVar, cast, get_args, get_origin

Record = TypeVar("Record")


def restore(kind: type[Record], value: object) -> Record:
    """Return `value` as a `kind`, ignoring unknown keys. Raise ValueError if it does not fit.

    The module of `kind` must not postpone its annotations, since they are needed as types.
    """
    return cast("Record", _restore(kind, value))


def _has_default(field: Field[Any]) -> bool:
    return field.default is not MISSING or field.default_factory is not MISSING


def _restore(kind: Any, value: object) -> object:
    origin, arguments = (None, ()) if type(kind) is type else (get_origin(kind), get_args(kind))
    if origin is UnionType:
        return _restore(type(value) if type(value) in arguments else arguments[0], value)
    if origin is list and isinstance(value, list):
        return [_restore(arguments[0], item) for item in value]
    if origin is dict and isinstance(value, dict):
        return {_restore(str, key): _restore(arguments[1], item) for key, item in value.items()}
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(value, dict):
        # Fields that later versions have added have defaults.
        present = (x for x in fields(kind) if x.name in value or not _has_default(x))
        return kind(**{x.name: _restore(x.type, value.get(x.name)) for x in present})
    if isinstance(value, int | float) and not isinstance(value, bool):
        if (kind is int and isinstance(value, int) and 0 <= value < 2**63) or (
            kind is float and 0 <= value <= math.inf
        ):
            return value
    elif type(value) is kind:
        return value
    raise ValueError("a field is missing or has the wrong type")
