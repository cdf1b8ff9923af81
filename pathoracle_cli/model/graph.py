"""A simple graph as adjacency arrays. Oracles are built on this form, and an index stores it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from pathoracle_cli.kernels.graphs import (
    find_arcs,
    link,
    renumber,
    reverse_arcs,
    strong_components,
    weak_components,
)
from pathoracle_cli.model.arrays import (
    PIECE,
    Ints,
    Longs,
    Mask,
    Reals,
    are_all_one,
    ints,
    is_whole,
    mix,
)
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.system.limits import EXACT_BELOW


@dataclass(frozen=True, eq=False)
class Graph:
    """A graph in which v has the arcs first_out[v] to first_out[v + 1], by (weight, head).

    There are no loops and no parallel arcs. An undirected edge is an arc each way. Weights that are
    all 1 take no memory. `tail` takes as much as `head`, so work on large graphs does without it.
    """

    first_out: Ints
    head: Ints
    weight: Reals
    directed: bool = False

    @classmethod
    def of(cls, n: int, tails: Ints, heads: Ints, weights: Reals, directed: bool = False) -> Graph:
        return cls(*link(n, ints(tails), ints(heads), weights, directed)[:3], directed)

    @property
    def n(self) -> int:
        return len(self.first_out) - 1

    @property
    def edge_count(self) -> int:
        return len(self.head) // (1 if self.directed else 2)

    @property
    def vertices(self) -> Ints:
        return np.arange(self.n, dtype=np.int32)

    @property
    def degree(self) -> Ints:
        return np.diff(self.first_out)

    @cached_property
    def tail(self) -> Ints:
        return np.repeat(self.vertices, self.degree)

    @property
    def edge_arcs(self) -> Ints:
        """One arc for each edge."""
        return ints(np.flatnonzero(self.directed | (self.tail < self.head)))

    @property
    def memory_bytes(self) -> int:
        return self.first_out.nbytes + self.head.nbytes + len(self.weight) * self.weight.strides[0]

    @property
    def is_symmetric(self) -> bool:
        """Whether each arc has a reverse of the same weight."""
        return bool(reverse_arcs(self).min(initial=0) >= 0)

    @cached_property
    def heaviest(self) -> float:
        return 1.0 if self.unit_weights else float(self.weight.max())

    @cached_property
    def unit_weights(self) -> bool:
        return are_all_one(self.weight)

    @property
    def longest_path_bound(self) -> float:
        """A bound on any simple path, which is no longer than the n − 1 heaviest edges."""
        if self.heaviest * self.n < EXACT_BELOW:
            return self.heaviest * self.n
        return float(np.sort(self.weight[self.edge_arcs])[1 - self.n :].sum())

    @cached_property
    def has_strict_sums(self) -> bool:
        """Whether each edge makes a simple path longer, by exactly its weight."""
        if self.unit_weights:
            return True
        is_exact = is_whole(self.weight) and self.longest_path_bound < EXACT_BELOW
        return is_exact and bool(self.weight.min() > 0)

    @cached_property
    def component(self) -> Ints:
        """Each vertex's component, numbered in the order of their first vertices."""
        return weak_components(self)

    @cached_property
    def component_sizes(self) -> Longs:
        return np.bincount(self.component)

    @cached_property
    def strong_component(self) -> Ints:
        """Each vertex's strong component: the vertices that can all reach each other."""
        return strong_components(self) if self.directed else self.component

    def renumbered(self, new_id: Ints) -> Graph:
        return Graph(*renumber(self, ints(new_id)), self.directed)

    def pieces(self) -> Iterator[tuple[Ints, Ints, Reals]]:
        """Yield the tails, heads and weights of all arcs, for a few vertices at a time."""
        marks = np.arange(0, len(self.head), PIECE, dtype=np.int32)
        starts = np.searchsorted(self.first_out, marks, "right") - 1
        for start, stop in pairwise([*dict.fromkeys(starts.tolist()), self.n]):
            first = self.first_out[start : stop + 1]
            tails = np.repeat(np.arange(start, stop, dtype=np.int32), np.diff(first))
            yield tails, self.head[first[0] : first[-1]], self.weight[first[0] : first[-1]]

    def arcs_missing_from(self, other: Graph) -> Longs:
        return np.flatnonzero(find_arcs(other, self.tail, self.head, self.weight) < 0)

    def subgraph(self, kept_arcs: Mask) -> Graph:
        """Return the graph with all vertices, and the edges of which either arc is kept."""
        tails, heads = self.tail[kept_arcs], self.head[kept_arcs]
        return Graph.of(self.n, tails, heads, self.weight[kept_arcs], self.directed)


def fingerprint(graph: Graph, labels: LabelList) -> str:
    """Hash the labels, edges and weights, whatever their order in the file."""
    name = mix(labels.hashes + np.uint64(1))
    total = int(name.sum())
    for tails, heads, weights in graph.pieces():
        total += int(mix(mix(name[tails] + weights.view(np.uint64)) + name[heads]).sum())
    return f"{total % 2**64:016x}"
