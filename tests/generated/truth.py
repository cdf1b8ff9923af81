"""A generated graph, and what SciPy and NumPy alone say about it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

# Sums of the same doubles in another order differ by less than this share.
ROUNDING = 1e-10


@dataclass(frozen=True, eq=False)
class TrueGraph:
    """Edges between the vertices 0 to n - 1. There may be loops and parallel ones."""

    n: int
    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray
    directed: bool

    @cached_property
    def arcs(self):
        """The tails, heads and weights of each pair's lightest arc, sorted by tail and head."""
        tails, heads, weights = self.tails, self.heads, self.weights
        if not self.directed:
            tails, heads, weights = np.r_[tails, heads], np.r_[heads, tails], np.tile(weights, 2)
        order = np.lexsort((weights, heads, tails))
        order = order[tails[order] != heads[order]]
        lightest = order[np.unique(self.keys_of(tails[order], heads[order]), return_index=True)[1]]
        return tails[lightest], heads[lightest], weights[lightest]

    def keys_of(self, tails, heads):
        """Return one number for each ordered pair of vertices."""
        return np.asarray(tails, np.int64) * self.n + heads

    def weights_of(self, tails, heads):
        """Return the weights of these arcs, all of which must exist."""
        known, wanted = self.keys_of(*self.arcs[:2]), self.keys_of(tails, heads)
        found = np.searchsorted(known, wanted).clip(max=len(known) - 1)
        false_steps = np.column_stack((tails, heads))[known[found] != wanted]
        assert not len(false_steps), f"these steps are no edges: {false_steps[:5].tolist()}"
        return self.arcs[2][found]

    def with_changes(self, source, target, weight):
        """Return the graph with these weights on the edges between these ends. Infinity closes."""
        tails, heads, weights = self.arcs
        known, weights = self.keys_of(tails, heads), weights.copy()
        for ends in [(source, target)] if self.directed else [(source, target), (target, source)]:
            weights[np.searchsorted(known, self.keys_of(*ends))] = weight
        is_open = weights < np.inf
        return replace(self, tails=tails[is_open], heads=heads[is_open], weights=weights[is_open])

    @cached_property
    def matrix(self):
        tails, heads, weights = self.arcs
        return csr_array((weights, np.array([tails, heads], np.int32)), (self.n, self.n))

    def distances_from(self, sources, inbound=False):
        """Return a row for each source: its distance to each vertex or, if `inbound`, from each."""
        return dijkstra(self.matrix.T if inbound else self.matrix, indices=sources)

    def largest_strong_component(self):
        component = connected_components(self.matrix, connection="strong")[1]
        return np.flatnonzero(component == np.bincount(component).argmax())


def toll_of(tails, heads):
    """Return a number for each edge beside its weight, which is the same in both directions."""
    return (tails + heads) % 7


def assert_close(found, true):
    np.testing.assert_allclose(found, true, rtol=ROUNDING)


def assert_at_most(found, limit):
    is_over = ~(np.asarray(found) <= limit * (1 + ROUNDING))
    assert not is_over.any(), f"{np.asarray(found)[is_over][:5]} are over {limit[is_over][:5]}"
