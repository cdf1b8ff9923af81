"""Frozen dataclasses that cost next to nothing to define."""

from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from typing import Any, ClassVar, dataclass_transform


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
class Frozen:
    """The base of the frozen dataclasses that one query from the shell has to import.

    `@dataclass(frozen=True)` compiles six methods for each class, which would be a tenth of such a
    query's time. Subclasses share these methods instead, so their instances are slower to make.
    Give each subclass a docstring, or `dataclass` spends as long on writing one.
    """

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        dataclass(init=False, repr=False, eq=False)(cls)

    def __init__(self, *values: object, **named: object) -> None:
        given = dict(zip(self.__dataclass_fields__, values, strict=False), **named)
        if len(given) < len(values) + len(named) or given.keys() - self.__dataclass_fields__.keys():
            raise TypeError(f"{type(self).__name__} got an unknown or a repeated field")
        for name, about in self.__dataclass_fields__.items():
            value = given.get(name, about.default)
            if value is MISSING and about.default_factory is MISSING:
                raise TypeError(f"{type(self).__name__} needs the field {name}")
            vars(self)[name] = about.default_factory() if value is MISSING else value
        self.__post_init__()

    def __post_init__(self) -> None:
        """Check the fields. A subclass raises ValueError if they are impossible."""

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError(f"cannot delete field {name!r}")

    def _compared(self) -> tuple[object, ...]:
        return tuple(getattr(self, x.name) for x in fields(self) if x.compare)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._compared() == other._compared()

    def __hash__(self) -> int:
        return hash(self._compared())

    def __repr__(self) -> str:
        shown = ", ".join(f"{x.name}={getattr(self, x.name)!r}" for x in fields(self))
        return f"{type(self).__name__}({shown})"
