"""Shortest paths between chosen pairs of landmarks.

The paper starts from all-pairs distances. Here each search starts at a landmark and stops as soon
as it has what that landmark needs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from pathoracle_cli.kernels.paper.building import NODE, PAIR, TreeSearch
from pathoracle_cli.model.arrays import Ints, Longs, Reals, pair_keys
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.paper.parts.model import PathTrees, shifted
from pathoracle_cli.system.limits import MOST_VERTICES
from pathoracle_cli.system.work import ObjectPool, Result, Work, slices

# Enough tasks to keep threads and the progress bar moving, and few enough to cost nothing.
TASKS = 256
MOST_ROOTS_PER_TASK = 2048


@dataclass(frozen=True)
class SearchLimits:
    """How far a search goes, apart from its radius."""

    nearest: int = 0
    """The number of ends for which a search goes on past its radius."""
    patience: int = MOST_VERTICES
    """The number of settled vertices at which a search stops going on past its radius."""
    most: int = MOST_VERTICES
    """The number of ends at which a search stops, even within its radius."""


@dataclass(frozen=True)
class Searches:
    """Searches between `landmarks`, shared out among threads."""

    graph: Graph
    landmarks: Ints
    work: Work
    phase: str
    ends: Ints | None = None
    """The vertices at which paths end, if not all landmarks."""
    limit: Reals | None = None
    """A search takes in v only at a distance below limit[v]."""
    consistent: bool = False
    """Whether two paths that pass x and then y agree in between, as §3 needs where paths tie."""

    def near(
        self, roots: Ints, radii: Reals, limits: SearchLimits, digest: Callable[[PathTrees], Result]
    ) -> Iterator[Result]:
        """Join each root to the ends within its radius or its limits, a few trees at a time."""

        def grow(search: TreeSearch, part: slice) -> int:
            return search.grow_near(roots[part], radii[part], limits)

        return self._run(len(roots), grow, digest)

    def listed(
        self, roots: Ints, first_end: Longs, last_end: Longs, ends: Ints, slack: Reals | None = None
    ) -> PathTrees:
        """Join root i to ends[first_end[i]:last_end[i]], with `limit` raised by slack[i]."""
        slacks = np.zeros(len(roots)) if slack is None else slack

        def grow(search: TreeSearch, part: slice) -> int:
            return search.grow_listed(
                roots[part], first_end[part], last_end[part], ends, slacks[part]
            )

        return concatenate(self._run(len(roots), grow, whole))

    def _run(
        self,
        count: int,
        grow: Callable[[TreeSearch, slice], int],
        digest: Callable[[PathTrees], Result],
    ) -> Iterator[Result]:
        ends = self.landmarks if self.ends is None else self.ends
        searches = ObjectPool(
            lambda: TreeSearch(self.graph, self.landmarks, ends, self.limit, self.consistent)
        )

        def run_task(part: slice) -> list[Result]:
            results = []
            with searches.borrow() as search:
                while part.start < part.stop:
                    part = slice(part.start + grow(search, part), part.stop)
                    results.append(digest(PathTrees(*search.take())))
            return results

        # On a small graph a task must still be worth its overhead.
        size = max(min(-(-count // TASKS), MOST_ROOTS_PER_TASK), 100_000 // self.graph.n, 1)
        for results in self.work.map(self.phase, run_task, slices(count, size)):
            yield from results


def whole(paths: PathTrees) -> PathTrees:
    return paths


def concatenate(parts: Iterable[PathTrees]) -> PathTrees:
    nodes, pairs, count = [np.empty(0, NODE)], [np.empty(0, PAIR)], 0
    for part in parts:
        part = shifted(part.nodes, part.pairs, count)
        nodes.append(part.nodes)
        pairs.append(part.pairs)
        count += len(part.nodes)
    return PathTrees(np.concatenate(nodes), np.concatenate(pairs))


def nearby_pairs(searches: Searches, radius_above: Reals, limits: SearchLimits) -> PathTrees:
    """Return P_i of §6.1: each landmark paired with those in its one-third-ball or its limits.

    `radius_above` is the distance from each landmark to the level above. In a component without a
    landmark there, the ball is the whole component.
    """
    roots = np.arange(len(searches.landmarks), dtype=np.int32)
    paths = concatenate(searches.near(roots, radius_above / 3, limits, whole))
    # Where each of two landmarks found the other, one path is enough.
    keys = pair_keys(paths.pairs["root"], paths.pairs["end"])
    return paths.only(np.sort(np.unique(keys, return_index=True)[1]))
