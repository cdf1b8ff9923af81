"""What a graph reader returns. An entry is one edge as the input lists it, such as a row."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from pathoracle_cli.model.arrays import Ints, Mask, Reals
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Shapes
from pathoracle_cli.system.messages import counted, option, quoted

# A column of lines as WKT travels with the kept columns, under a name that none of them can have.
LINES = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Directions:
    """The open directions of each entry, for an input that gives them entry by entry."""

    decider: str
    """The column or attribute that gives the directions, in words."""
    forward: Mask
    backward: Mask
    back_weights: Reals | None = None
    """The weights of the backward directions, or None if they equal the forward ones."""
    may_be_listed: bool = False
    """Whether a backward direction may be an entry of its own, which then counts instead."""
    notices: list[str] = field(default_factory=list)
    """The notices that matter only if the directions are followed."""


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
    """Whether the input says that an entry goes one way only, or None if it does not say."""
    notices: list[str] = field(default_factory=list)
    directions: Directions | None = None
    kept: dict[str, DictionaryColumn] = field(default_factory=dict)
    kept_back: dict[str, DictionaryColumn] = field(default_factory=dict)
    """The values on the way back, for the kept columns that have a reverse column."""
    positions: Reals | None = None
    """The x and y that each vertex has in the input, or NaN."""
    shapes: Shapes | None = None
    weight_name: str | None = None
    crs: str | None = None
    """The CRS of the positions and lines, if the input names one."""
    is_split_from_lines: bool = False
    """Whether the entries are pieces of lines, with made-up labels and no missing weight."""

    def describe_entry(self, i: int) -> str:
        return describe_entry(i, self.labels[self.tails[i]], self.labels[self.heads[i]])


def describe_entry(i: int, tail: str, head: str) -> str:
    """Return words that identify an entry, for a message that cannot name a line."""
    return f"edge {i + 1}, {quoted(f'{tail} to {head}')}"


def with_missing_weights(edges: Edges, weight: float | None) -> Edges:
    """Return the edges with `weight` in place of each NaN, which marks a missing weight."""
    if weight is None:
        return edges
    weights = np.full(len(edges.tails), np.nan) if edges.weights is None else edges.weights
    missing, directions = np.isnan(weights), edges.directions
    if directions is not None and directions.back_weights is not None:
        back_missing = np.isnan(directions.back_weights)
        missing = (missing & directions.forward) | (back_missing & directions.backward)
        directions = replace(
            directions, back_weights=np.where(back_missing, weight, directions.back_weights)
        )
    said = (
        f"{option('missing_weight')} gave {counted(int(missing.sum()), 'edge')} the weight "
        f"{weight:.15g}"
    )
    return replace(
        edges,
        weights=np.where(np.isnan(weights), weight, weights),
        directions=directions,
        notices=[*edges.notices, said],
    )
