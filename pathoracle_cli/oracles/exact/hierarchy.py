"""What the exact oracle is made of. A side is OUT or IN; a symmetric graph has only the first."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pathoracle_cli.arrays import Bytes, Ints, Longs, Mask, Reals, ints
from pathoracle_cli.kernels.exact.building.gateways import Gateways
from pathoracle_cli.oracles.model import Oracle

NO_LINK = -1


@dataclass(frozen=True, eq=False)
class Links:
    """Adjacency arrays whose arcs may be shortcuts. remaining_graph.pxd explains `link_id`."""

    first_out: Ints
    head: Ints
    weight: Reals
    link_id: Ints

    @property
    def n(self) -> int:
        return len(self.first_out) - 1

    @cached_property
    def tail(self) -> Ints:
        return np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.first_out))

    def only(self, kept: Mask) -> Links:
        first_out = ints(np.concatenate(([0], np.cumsum(kept)))[self.first_out])
        return Links(first_out, self.head[kept], self.weight[kept], self.link_id[kept])

    def twins_in(self, other: Links) -> Ints:
        """Where the other side has each of these arcs."""
        order = np.argsort(other.link_id)
        return ints(order[np.searchsorted(other.link_id[order], self.link_id ^ 1)])


@dataclass(frozen=True, eq=False)
class ContractedGraph:
    """A contracted graph."""

    up: list[Links]
    """Node v < n is a vertex, and n + a is the landmark a, which has no arcs here. A landmark's
    vertex has one arc, of weight 0, to its node."""
    core: list[Links]
    """Between the landmarks, by their numbers."""
    landmarks: Ints
    rounds: list[Ints]
    """The vertices that were contracted together, the first first."""
    halves: Ints
    """Of each shortcut."""


@dataclass(frozen=True, eq=False)
class DistanceTable:
    distance: Reals
    """From the landmark of the row to that of the column."""
    slot: Ints
    """Which of the column's arcs IN is the last of that path."""
    gateways: list[Gateways]
    region_sets: list[tuple[Ints, Bytes]]


@dataclass(frozen=True, eq=False)
class HubLabel:
    """One side's labels of all landmarks."""

    first: Longs
    hub: Ints
    distance: Reals
    slot: Ints


@dataclass(frozen=True, eq=False)
class Hierarchy:
    contracted: ContractedGraph
    top: DistanceTable | list[HubLabel] | None
    """None where the core is searched."""
    up_usage: list[Reals]
    core_usage: list[Reals]
    """About how many paths use each arc, of one path for each vertex."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ExactOracle(Oracle):
    hierarchy: Hierarchy | None
    """None where queries search the graph itself."""
