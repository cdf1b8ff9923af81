"""Turns the directory's plain values back into dataclasses, checking each against its type."""

from __future__ import annotations

import math
import sys
from dataclasses import MISSING, Field, fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, TypeVar, cast, get_args, get_origin

Record = TypeVar("Record")


def restore(kind: type[Record], value: object) -> Record:
    """Raises ValueError if the value does not fit. Keys that `kind` lacks are ignored."""
    return cast("Record", _restore(kind, value))


@cache
def _field_types(kind: Any) -> dict[str, Any]:
    # As typing.get_type_hints, which would cost a single query several milliseconds.
    names = vars(sys.modules[kind.__module__])
    return {field.name: eval(str(field.type), names) for field in fields(kind)}


def _has_default(field: Field[Any]) -> bool:
    return field.default is not MISSING or field.default_factory is not MISSING


def _restore(kind: Any, value: object) -> object:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return _restore(type(value) if type(value) in arguments else arguments[0], value)
    if origin is list and isinstance(value, list):
        return [_restore(arguments[0], item) for item in value]
    if origin is dict and isinstance(value, dict):
        return {_restore(str, key): _restore(arguments[1], item) for key, item in value.items()}
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(value, dict):
        types = _field_types(kind)
        # Fields that later versions have added have defaults.
        absent = {field.name for field in fields(kind) if _has_default(field)} - value.keys()
        return kind(**{x: _restore(types[x], value.get(x)) for x in types if x not in absent})
    if isinstance(value, int | float) and not isinstance(value, bool):
        if (kind is int and isinstance(value, int) and 0 <= value < 2**63) or (
            kind is float and 0 <= value <= math.inf
        ):
            return value
    elif type(value) is kind:
        return value
    raise ValueError("a field is missing or has the wrong type")
