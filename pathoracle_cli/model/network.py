"""Edges as the input has them: with loops, parallels, shapes, and rules on how a path may go on.

Edge e has two *darts*: 2e goes from its first end to its second, and 2e + 1 back. So `dart ^ 1` is
the way back along the same edge.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, pairwise

import numpy as np

from pathoracle_cli.model.arrays import (
    Ints,
    Longs,
    Mask,
    Reals,
    ints,
    inverse,
    ranges,
    running_total,
)
from pathoracle_cli.model.graph import Graph


@dataclass(frozen=True, eq=False)
class Sequences:
    """Sequence i has the numbers items[first[i]:first[i + 1]]."""

    first: Longs
    items: Ints

    @classmethod
    def of(cls, sequences: Iterable[Sequence[int]] = ()) -> Sequences:
        """Each distinct one once, in ascending order."""
        distinct = sorted(set(map(tuple, sequences)))
        first = np.cumsum([0, *map(len, distinct)], dtype=np.int64)
        return cls(first, np.fromiter(chain.from_iterable(distinct), np.int32))

    def __len__(self) -> int:
        return len(self.first) - 1

    def __getitem__(self, i: int) -> list[int]:
        found: list[int] = self.items[self.first[i] : self.first[i + 1]].tolist()
        return found

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        items = self.items.tolist()
        return (tuple(items[start:stop]) for start, stop in pairwise(self.first.tolist()))

    def renumbered(self, new_id: Ints) -> Sequences:
        return Sequences.of(Sequences(self.first, new_id[self.items]))


@dataclass(frozen=True, eq=False, kw_only=True)
class Shapes:
    """A point is a row: its longitude, and its latitude."""

    vertices: Ints
    first_bend: Longs
    bends: Ints
    """Between the ends of edge e lie bends[first_bend[e]:first_bend[e + 1]]."""
    is_non_stop: Mask
    """For each edge, whether it is one on which nobody sets out, such as a tunnel."""

    @classmethod
    def straight(cls, vertices: Ints, edge_count: int) -> Shapes:
        return cls(
            vertices=vertices,
            first_bend=np.zeros(edge_count + 1, np.int64),
            bends=np.empty((0, 2), np.int32),
            is_non_stop=np.zeros(edge_count, bool),
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class TurnRules:
    """Where a path may go on depends on how it has come."""

    edge_bans: Sequences = field(default_factory=Sequences.of)
    """Darts that no path takes one after the other."""
    vertex_bans: Sequences = field(default_factory=Sequences.of)
    """Vertices that no path passes one after the other."""
    barriers: Ints = field(default_factory=lambda: np.empty(0, np.int32))
    """Vertices at which a path can only turn round, in ascending order."""
    local_darts: Ints = field(default_factory=lambda: np.empty(0, np.int32))
    """Those that are closed to through traffic, in ascending order."""
    turns_round_anywhere: bool = True
    """Otherwise no path turns round where just two edges join, if it can go on."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Multigraph:
    n: int
    tail: Ints
    weight: Reals
    """Both are by dart. A closed one weighs infinity."""
    directed: bool
    """Otherwise both darts of an edge weigh the same, and there are no rules."""
    rules: TurnRules = field(default_factory=TurnRules)
    shapes: Shapes | None = None

    @cached_property
    def head(self) -> Ints:
        return ints(self.tail.reshape(-1, 2)[:, ::-1]).reshape(-1)

    @cached_property
    def is_open(self) -> Mask:
        return self.weight < np.inf

    @cached_property
    def open_darts(self) -> Ints:
        return ints(np.flatnonzero(self.is_open))

    @property
    def open_edges(self) -> Ints:
        """Those with an open dart."""
        return ints(np.flatnonzero(self.is_open[::2] | self.is_open[1::2]))

    @cached_property
    def exits(self) -> Sequences:
        """The open darts that leave each vertex."""
        tails = self.tail[self.open_darts]
        first = running_total(np.bincount(tails, minlength=self.n))
        return Sequences(first, self.open_darts[np.argsort(tails, kind="stable")])

    def simple(self) -> Graph:
        """Without rules, loops and parallels."""
        darts = self.open_darts
        return Graph.of(
            self.n, self.tail[darts], self.head[darts], self.weight[darts], self.directed
        )

    def lines(self, edges: Ints) -> tuple[Longs, Longs]:
        """Where each edge's points start, and all of them: an end, the bends, and the other end."""
        shapes = self.shapes
        assert shapes is not None
        first_bend, bends = ranges(shapes.first_bend, edges)
        first_point = first_bend + 2 * np.arange(len(first_bend))
        # Among the bends and then the vertices, since NumPy takes rows faster than it sets them.
        chosen, is_bend = np.empty(first_point[-1], np.int64), np.ones(first_point[-1], bool)
        for positions, darts in (first_point[:-1], 2 * edges), (first_point[1:] - 1, 2 * edges + 1):
            chosen[positions] = self.tail[darts] + np.int64(len(shapes.bends))
            is_bend[positions] = False
        chosen[is_bend] = bends
        points = np.concatenate((shapes.bends, shapes.vertices)).take(chosen, axis=0)
        return first_point, points.astype(np.int64)

    def renumbered(self, new_id: Ints) -> Multigraph:
        """With the same edges. Vertex v becomes new_id[v]."""
        rules = replace(
            self.rules,
            vertex_bans=self.rules.vertex_bans.renumbered(new_id),
            barriers=np.sort(new_id[self.rules.barriers]),
        )
        shapes = self.shapes and replace(
            self.shapes, vertices=self.shapes.vertices[inverse(new_id)]
        )
        return replace(self, tail=new_id[self.tail], rules=rules, shapes=shapes)

    def only(self, edges: Ints) -> Multigraph:
        """These edges in this order, and the rules that name no others."""
        darts = darts_of(edges)
        new_dart = np.full(len(self.tail), -1, np.int32)
        new_dart[darts] = np.arange(len(darts))
        bans, local_darts = self.rules.edge_bans, new_dart[self.rules.local_darts]
        rules = replace(
            self.rules,
            edge_bans=Sequences.of(
                ban for ban in Sequences(bans.first, new_dart[bans.items]) if min(ban) >= 0
            ),
            local_darts=np.sort(local_darts[local_darts >= 0]),
        )
        shapes = self.shapes and _shapes_of(self.shapes, edges)
        return replace(
            self, tail=self.tail[darts], weight=self.weight[darts], rules=rules, shapes=shapes
        )


def darts_of(edges: Ints) -> Ints:
    """Both of each, in turn."""
    return ints(np.column_stack((2 * edges, 2 * edges + 1))).reshape(-1)


def _shapes_of(shapes: Shapes, edges: Ints) -> Shapes:
    first_bend, bends = ranges(shapes.first_bend, edges)
    return Shapes(
        vertices=shapes.vertices,
        first_bend=first_bend,
        bends=shapes.bends.take(bends, axis=0),
        is_non_stop=shapes.is_non_stop[edges],
    )
