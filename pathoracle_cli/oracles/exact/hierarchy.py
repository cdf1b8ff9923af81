"""What the exact oracle is made of."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.errors import broken_invariant
from pathoracle_cli.kernels.exact.building import Gateways
from pathoracle_cli.model.arrays import (
    Bytes,
    Ints,
    Longs,
    Mask,
    Reals,
    Usage,
    ints,
    inverse,
    ranges,
    running_total,
)
from pathoracle_cli.oracles.model import Oracle
from pathoracle_cli.system.work import Result

Part = TypeVar("Part")

# The kernels' numbers for the two sides.
OUT, IN = 0, 1
# The id of the link from a landmark's vertex to its node, which has no steps.
NO_LINK = -1


@dataclass(frozen=True, eq=False, kw_only=True)
class Sides(Generic[Part]):
    """One part for searches `out` of a source, and one for those back `into` a target.

    In a symmetric graph they are the same, and iterating gives it once.
    """

    out: Part
    into: Part
    is_symmetric: bool = False

    @classmethod
    def symmetric(cls, both: Part) -> Sides[Part]:
        return cls(out=both, into=both, is_symmetric=True)

    def __iter__(self) -> Iterator[Part]:
        return iter([self.out] if self.is_symmetric else [self.out, self.into])

    def __len__(self) -> int:
        return 1 if self.is_symmetric else 2

    def map(self, convert: Callable[[Part], Result]) -> Sides[Result]:
        if self.is_symmetric:
            return Sides.symmetric(convert(self.out))
        return Sides(out=convert(self.out), into=convert(self.into))

    def paired_with(self, other: Sides[Result]) -> Sides[tuple[Part, Result]]:
        out, into = (self.out, other.out), (self.into, other.into)
        return Sides(out=out, into=into, is_symmetric=self.is_symmetric)


@dataclass(frozen=True, eq=False)
class Links:
    """Adjacency arrays whose arcs may be shortcuts. remaining_graph.pyx explains `link_id`."""

    first_out: Ints
    head: Ints
    weight: Reals
    link_id: Ints

    @classmethod
    def with_room_for(cls, counts: Ints) -> Links:
        """Return links with room for counts[v] arcs of each vertex v, yet to be filled in."""
        first_out = ints(running_total(counts))
        size = first_out[-1]
        return cls(first_out, np.empty(size, np.int32), np.empty(size), np.empty(size, np.int32))

    @property
    def n(self) -> int:
        return len(self.first_out) - 1

    @cached_property
    def tail(self) -> Ints:
        return np.repeat(np.arange(self.n, dtype=np.int32), self.degree)

    def only(self, kept: Mask) -> Links:
        first_out = ints(running_total(kept)[self.first_out])
        return Links(first_out, self.head[kept], self.weight[kept], self.link_id[kept])

    @property
    def degree(self) -> Ints:
        return np.diff(self.first_out)

    def in_order(self, order: Ints) -> Links:
        """Return the links renumbered, so that vertex order[v] becomes v."""
        first_out, arcs = ranges(self.first_out, order)
        return Links(
            ints(first_out), inverse(order)[self.head[arcs]], self.weight[arcs], self.link_id[arcs]
        )

    def reverse_arcs_in(self, other: Links) -> Ints:
        """Return the position of each arc's reverse arc in `other`, the opposite side."""
        own_order, other_order = np.argsort(self.link_id ^ 1), np.argsort(other.link_id)
        if not np.array_equal(self.link_id[own_order] ^ 1, other.link_id[other_order]):
            raise broken_invariant("the two ends of a link have kept different shortcuts")
        reverses = np.empty_like(self.link_id)
        reverses[own_order] = other_order
        return reverses


@dataclass(eq=False, kw_only=True)
class ContractedGraph:
    up: Sides[Links]
    """The upward links. Node v < n is a vertex, and n + a is landmark a, which has no arcs here. A
    landmark's vertex has one arc, of weight 0, to its node."""
    core: Sides[Links]
    """The links between the landmarks, by the landmarks' numbers."""
    landmarks: Ints
    rounds: list[Ints]
    """The vertices that were contracted in each round, from the first round on."""
    halves: Ints
    """The two links that each shortcut replaces."""

    @property
    def n(self) -> int:
        return self.up.out.n - len(self.landmarks)

    @property
    def bottom_up(self) -> Ints:
        """The vertices that are not landmarks, each before all those above it."""
        return np.concatenate([np.empty(0, np.int32), *self.rounds])

    def reorder_landmarks(self, order: Ints) -> None:
        """Renumber landmark order[a] as a. This is done in place, as the upward links are large."""
        node = self.n + inverse(order)
        for up in self.up:
            arcs = np.flatnonzero(up.head >= self.n)
            up.head[arcs] = node[up.head[arcs] - self.n]
        self.core = self.core.map(lambda core: core.in_order(order))
        self.landmarks = self.landmarks[order]

    def put_busiest_first(self) -> None:
        """Order the landmarks by their degrees."""
        out, into = (side.degree + np.int64(1) for side in (self.core.out, self.core.into))
        self.reorder_landmarks(ints(np.argsort(-out * into, kind="stable")))


@dataclass(frozen=True, eq=False)
class RegionSets:
    """The regions that each vertex's upward search touches."""

    set_of: Ints
    sets: Bytes


@dataclass(frozen=True, eq=False, kw_only=True)
class DistanceTable:
    distance: NDArray[Any]
    """The distance from the row's landmark to the column's. Whole distances may have 32 bits, and
    the largest value then stands for infinity."""
    slot: NDArray[np.uint16]
    """Which of the arcs into the column's landmark is the last of the shortest path."""
    gateways: Sides[Gateways]
    regions: Sides[RegionSets]


@dataclass(frozen=True, eq=False, kw_only=True)
class HubLabels:
    """One side's hub labels. Landmark a has the entries from first[a] to first[a + 1]."""

    first: Longs
    hub: Ints
    distance: Reals
    slot: Ints
    """Which of the landmark's arcs leads towards the hub."""


@dataclass(eq=False, kw_only=True)
class Hierarchy:
    contracted: ContractedGraph
    top: DistanceTable | Sides[HubLabels] | None
    """The top metric, or None if queries search the core."""
    usage: list[Usage]
    """About how many paths use each arc, given one path for each vertex. There is an array for each
    side of the upward links, and then for each side of the core."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ExactOracle(Oracle):
    hierarchy: Hierarchy | None
    """The hierarchy, or None if queries search the graph itself."""


def even_usage(links: Links) -> Usage:
    """Return a usage of 1 for each arc, for when nothing better is known."""
    return np.ones(len(links.head), np.float32)
