"""What every graph reader returns."""

from __future__ import annotations

from dataclasses import dataclass, field

from pathoracle_cli.model.arrays import Ints, Mask, Reals
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Shapes
from pathoracle_cli.system.messages import quoted

# A column of lines as WKT travels with the kept ones, by a name that none can have.
LINES = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Directions:
    """For an input in which each entry says in which directions it goes."""

    decider: str
    """What says so, in words."""
    forward: Mask
    backward: Mask
    back_weights: Reals | None = None
    """None where the backward direction weighs the same."""
    may_be_listed: bool = False
    """Whether a backward direction may be an entry of its own, which then counts instead."""
    notices: list[str] = field(default_factory=list)
    """What matters only if the directions are followed."""


@dataclass(frozen=True, eq=False)
class Edges:
    """The entries of an input as they stand: with loops, repeats and infinite weights."""

    labels: LabelList
    tails: Ints
    heads: Ints
    weights: Reals | None
    description: str
    """The format and the columns, in words."""
    one_way: bool | None = None
    """Whether the input says that an entry goes one way only. None: it does not say."""
    notices: list[str] = field(default_factory=list)
    directions: Directions | None = None
    kept: dict[str, DictionaryColumn] = field(default_factory=dict)
    kept_back: dict[str, DictionaryColumn] = field(default_factory=dict)
    """Of those that have other values on the way back."""
    positions: Reals | None = None
    """The x and y that each vertex has in the input, or NaN."""
    shapes: Shapes | None = None
    weight_name: str | None = None
    crs: str | None = None
    """That of its positions and lines, if the input names one."""
    is_split_from_lines: bool = False
    """Whether they are pieces of lines. Then labels are made up, and no weight is missing."""

    def describe_entry(self, i: int) -> str:
        return describe_entry(i, self.labels[self.tails[i]], self.labels[self.heads[i]])


def describe_entry(i: int, tail: str, head: str) -> str:
    """Where no line can be named."""
    return f"edge {i + 1}, {quoted(f'{tail} to {head}')}"
