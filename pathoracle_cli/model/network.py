"""The network: a graph as it was given, with loops, parallel edges, columns, shapes and turn rules.

It is the first of the three forms of a graph. The second is the `RoutingGraph`, in which copies of
vertices take the place of the turn rules. The third is the simple `Graph`, which an index stores.

Edge e has two *darts*: 2e goes from its first end to its second, and 2e + 1 back. So `dart ^ 1` is
the way back along the same edge.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.graphs import link
from pathoracle_cli.model.arrays import (
    MISSING,
    Ints,
    Longs,
    Mask,
    Reals,
    heaviest_finite,
    interleaved,
    ints,
    inverse,
    positions_in,
    ranges,
    running_total,
)
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.model.revisions import Revision
from pathoracle_cli.system.limits import HEAVIEST_GRAPH


@dataclass(frozen=True, eq=False)
class Sequences:
    """A list of sequences of numbers. Sequence i is items[first[i]:first[i + 1]]."""

    first: Longs
    items: Ints

    @classmethod
    def of(cls, sequences: Iterable[Sequence[int]] = ()) -> Sequences:
        """Make a list that has each distinct sequence once, in ascending order."""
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
    """The geometry of a network. Each point is a row of a longitude and a latitude."""

    vertices: Ints
    first_bend: Longs
    bends: Ints
    """Between the ends of edge e lie bends[first_bend[e]:first_bend[e + 1]]."""
    takes_no_points: Mask
    """For each edge, whether it takes no points since nobody sets out there, as in a tunnel."""

    @classmethod
    def straight(cls, vertices: Ints, edge_count: int) -> Shapes:
        return cls(
            vertices=vertices,
            first_bend=np.zeros(edge_count + 1, np.int64),
            bends=np.empty((0, 2), np.int32),
            takes_no_points=np.zeros(edge_count, bool),
        )

    def only(self, edges: Ints) -> Shapes:
        first_bend, bends = ranges(self.first_bend, edges)
        return Shapes(
            vertices=self.vertices,
            first_bend=first_bend,
            bends=self.bends.take(bends, axis=0),
            takes_no_points=self.takes_no_points[edges],
        )

    def lines(self, edges: Ints, first_end: Ints, second_end: Ints) -> tuple[Longs, Longs]:
        """Return where the points of each of these edges start, and all their points.

        An edge's points are its first end, its bends and its second end.
        """
        first_bend, bends = ranges(self.first_bend, edges)
        first_point = first_bend + 2 * np.arange(len(first_bend))
        # The points are taken from one table, since NumPy takes rows faster than it sets them.
        chosen, is_bend = np.empty(first_point[-1], np.int64), np.ones(first_point[-1], bool)
        for positions, ends in (first_point[:-1], first_end), (first_point[1:] - 1, second_end):
            chosen[positions] = ends[edges] + np.int64(len(self.bends))
            is_bend[positions] = False
        chosen[is_bend] = bends
        points = np.concatenate((self.bends, self.vertices)).take(chosen, axis=0)
        return first_point, points.astype(np.int64)


@dataclass(frozen=True, eq=False, kw_only=True)
class TurnRules:
    """The rules by which a path's next step depends on the way that it has come."""

    edge_bans: Sequences = field(default_factory=Sequences.of)
    """Sequences of darts that no path takes one after the other."""
    vertex_bans: Sequences = field(default_factory=Sequences.of)
    """Sequences of vertices that no path passes one after the other."""
    barriers: Ints = field(default_factory=lambda: np.empty(0, np.int32))
    """Vertices at which a path can only turn round, in ascending order."""
    local_darts: Ints = field(default_factory=lambda: np.empty(0, np.int32))
    """The darts that are closed to through traffic, in ascending order."""
    turns_round_anywhere: bool = True
    """Whether a path that could go on may turn round even where just two edges join."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Provenance:
    """Where a network came from, and what has been done to it since."""

    name: str
    """The name of the input, for messages."""
    description: str
    """The input's format and columns, in words."""
    options: RecordedOptions
    credit: str | None = None
    weight_name: str | None = None
    made_up_labels: bool = False
    has_parallels: bool = True
    """Whether parallel edges are present. A network from an index may have lost them."""
    revisions: tuple[Revision, ...] = ()


class Simplified(NamedTuple):
    """The simple graph of a network, with counts of what was merged to make it."""

    graph: Graph
    repeats: int
    """How many edges ran parallel to another one, in the same direction."""
    mutual: int
    """How many two-way edges were given once in each direction."""
    uneven: int
    """How many of the `mutual` edges were given with two different weights."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Network:
    """The edges as given: e joins first_end[e] and second_end[e]. A closed dart weighs infinity.

    The arrays by dart are made only when they are used, so a plain edge list never pays for them.
    """

    labels: LabelList
    first_end: Ints
    second_end: Ints
    forward_weight: Reals
    backward_weight: Reals
    directed: bool
    """Whether directions count. If not, both darts of an edge are alike, and there are no rules."""
    provenance: Provenance
    columns: dict[str, DictionaryColumn] = field(default_factory=dict)
    """The kept columns, each with an entry for every dart."""
    rules: TurnRules = field(default_factory=TurnRules)
    shapes: Shapes | None = None
    is_multigraph: bool = False
    """Whether an index stores every edge, since turn rules or shapes tell parallel ones apart."""

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.first_end)

    @cached_property
    def tail(self) -> Ints:
        """The vertex that each dart leaves."""
        return interleaved(self.first_end, self.second_end)

    @cached_property
    def head(self) -> Ints:
        """The vertex at which each dart arrives."""
        return interleaved(self.second_end, self.first_end)

    @cached_property
    def weight(self) -> Reals:
        """The weight of each dart."""
        return interleaved(self.forward_weight, self.backward_weight)

    @cached_property
    def is_open(self) -> Mask:
        return self.weight < np.inf

    @cached_property
    def open_darts(self) -> Ints:
        return ints(np.flatnonzero(self.is_open))

    @property
    def open_edges(self) -> Ints:
        """The edges that have an open dart."""
        return ints(np.flatnonzero(self.is_open[::2] | self.is_open[1::2]))

    @cached_property
    def exits(self) -> Sequences:
        """The open darts that leave each vertex."""
        tails = self.tail[self.open_darts]
        first = running_total(np.bincount(tails, minlength=self.n))
        return Sequences(first, self.open_darts[np.argsort(tails, kind="stable")])

    @property
    def graph(self) -> Graph:
        """The network without its rules, its loops and all but the lightest parallel edges."""
        return self.simplified.graph

    @cached_property
    def simplified(self) -> Simplified:
        tails, heads, weights = self.first_end, self.second_end, self.forward_weight
        is_two_way = not self.directed or self.backward_weight is weights
        if not is_two_way and heaviest_finite(self.backward_weight) >= 0:
            tails, heads, weights = self.tail, self.head, self.weight
        if not (is_open := weights < np.inf).all():
            tails, heads, weights = tails[is_open], heads[is_open], weights[is_open]
        given = np.count_nonzero(tails != heads)
        del is_open
        first_out, head, weight, mutual, uneven = link(
            self.n, ints(tails), ints(heads), weights, not is_two_way
        )
        repeats = int(given) - mutual - len(head) // (2 if is_two_way else 1)
        return Simplified(Graph(first_out, head, weight, self.directed), repeats, mutual, uneven)

    def require_no_overflow(self) -> None:
        heaviest = max(map(heaviest_finite, (self.forward_weight, self.backward_weight)))
        if heaviest * self.n > HEAVIEST_GRAPH:
            raise InputError(
                f"{self.provenance.name}: the weight {heaviest:g} is so large that distances could "
                "overflow. Scale the weights down, or write inf for no edge."
            )

    def lines(self, edges: Ints) -> tuple[Longs, Longs]:
        assert self.shapes is not None
        return self.shapes.lines(edges, self.first_end, self.second_end)

    def with_weights(self, by_dart: Reals) -> Network:
        return replace(self, forward_weight=by_dart[::2], backward_weight=by_dart[1::2])

    def with_values_of(self, darts: Ints | Longs) -> Network:
        """Give each dart d the values that darts[d] has in the kept columns."""
        return replace(self, columns={name: x.at(darts) for name, x in self.columns.items()})

    def with_provenance(self, **changes: Any) -> Network:
        return replace(self, provenance=replace(self.provenance, **changes))

    def renumbered(self, new_id: Ints) -> Network:
        """Return the same edges, with vertex v as vertex new_id[v]."""
        order = inverse(new_id)
        return replace(
            self,
            labels=self.labels.only(order),
            first_end=new_id[self.first_end],
            second_end=new_id[self.second_end],
            rules=replace(
                self.rules,
                vertex_bans=self.rules.vertex_bans.renumbered(new_id),
                barriers=np.sort(new_id[self.rules.barriers]),
            ),
            shapes=self.shapes and replace(self.shapes, vertices=self.shapes.vertices[order]),
        )

    def only(self, edges: Ints) -> Network:
        """Return these edges in this order, with the rules that name no others."""
        darts, rules = darts_of(edges), self.rules
        if len(rules.edge_bans) or len(rules.local_darts):
            new_dart = positions_in(darts, 2 * self.edge_count)
            bans = Sequences(rules.edge_bans.first, new_dart[rules.edge_bans.items])
            local_darts = new_dart[rules.local_darts]
            rules = replace(
                rules,
                edge_bans=Sequences.of(ban for ban in bans if MISSING not in ban),
                local_darts=np.sort(local_darts[local_darts != MISSING]),
            )
        return replace(
            self.with_values_of(darts),
            first_end=self.first_end[edges],
            second_end=self.second_end[edges],
            forward_weight=self.forward_weight[edges],
            backward_weight=self.backward_weight[edges],
            rules=rules,
            shapes=self.shapes and self.shapes.only(edges),
        )


def darts_of(edges: Ints) -> Ints:
    """Return the two darts of each of these edges in turn."""
    return ints(interleaved(2 * edges, 2 * edges + 1))


def closed(count: int) -> Reals:
    """Return `count` infinite weights, which take no memory and cannot be changed."""
    return np.broadcast_to(np.inf, count)
