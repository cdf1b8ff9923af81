"""Which column of a table of edges is which."""

from __future__ import annotations

from dataclasses import dataclass, field

from pathoracle_cli.model.column_names import plain
from pathoracle_cli.system.messages import quoted


@dataclass
class EdgeColumns:
    names: list[str] | None
    source: int = 0
    target: int = 1
    weight: int | None = None
    weight_by_position: bool = False
    costs: tuple[int, int] | None = None
    """The columns of the forward and backward costs. A negative cost closes its direction."""
    marks: int | None = None
    """The column that says which rows are one-way."""
    back_weight: int | None = None
    """The weight's reverse column, without `costs`. A closed direction may have no value."""
    kept: dict[str, int] = field(default_factory=dict)
    kept_reverses: dict[str, int] = field(default_factory=dict)
    """The reverse column of each kept column that has one, with the values on the way back."""
    id_spaces: tuple[str, str] | None = None
    one_way: bool | None = None
    notices: list[str] = field(default_factory=list)

    @property
    def used(self) -> list[int]:
        return [self.source, self.target] + ([] if self.weight is None else [self.weight])

    @property
    def numbers(self) -> tuple[int, ...]:
        return _distinct(self.weight, self.back_weight, *self.costs or ())

    @property
    def texts(self) -> tuple[int, ...]:
        return _distinct(self.marks, *self.kept.values(), *self.kept_reverses.values())

    @property
    def weight_name(self) -> str | None:
        if self.weight is None or self.names is None or self.weight >= len(self.names):
            return None
        return self.names[self.weight] or None

    @property
    def marks_are_oneway(self) -> bool:
        return self.marks is not None and "oneway" in plain(self.name(self.marks))

    def describe(self) -> str:
        roles = zip(("source", "target", "weight"), self.used, strict=False)
        return ", ".join(f"{role} = {self.name(column)}" for role, column in roles)

    def name(self, column: int) -> str:
        named = self.names and column < len(self.names) and self.names[column]
        return quoted(named) if named else f"column {column + 1}"


def _distinct(*columns: int | None) -> tuple[int, ...]:
    return tuple(dict.fromkeys(column for column in columns if column is not None))
