"""Contracting the least important vertices, as contraction hierarchies do (Geisberger et al.).

A round takes many vertices that are not neighbours, so threads can share it. Its result does not
depend on how they share it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.exact.building import (
    RemainingGraph,
    Witnesses,
    importance_of,
    independent_set,
    movable_vertices,
    place_links,
)
from pathoracle_cli.model.arrays import (
    Ints,
    Longs,
    Reals,
    all_found,
    ints,
    positions_in,
    running_total,
)
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.exact.hierarchy import IN, NO_LINK, OUT, ContractedGraph, Links, Sides
from pathoracle_cli.oracles.model import NEVER
from pathoracle_cli.system.work import ObjectPool, Result, ThreadPool, Work, slices

MOST_ROUNDS = 1000
# Arcs and shortcuts are numbered in 30 bits, and a round may add some.
MOST_LINKS = 1 << 29
TASKS_PER_THREAD = 6
# A task has at least this many vertices to search from, or to copy.
LEAST_SEARCHED = 16
LEAST_COPIED = 2048
LARGEST_TASK = 1 << 14


@dataclass(frozen=True, kw_only=True)
class ContractionLimits:
    """Where contraction stops. Work is counted, not timed, so that builds are repeatable."""

    landmarks: int
    degree_product: int
    """The most links in × links out that a vertex may have and still be contracted."""
    work: float
    """The most links that may be scanned, counted from the start."""
    growth: float = math.inf
    """The limit on the links that are left, as a multiple of the fewest that there have been."""
    least_movable: float = 0
    """Contraction stops if at most this share of the vertices may go: a round copies the rest."""
    candidates: float = 0.35
    """The share of vertices that a round picks from. Less gives a better order, in more rounds."""


class Contraction:
    """A contraction in progress. The vertices that are left when it stops become the landmarks."""

    def __init__(self, graph: Graph, work: Work) -> None:
        self.graph, self.work = graph, work
        self.remaining = RemainingGraph(graph)
        is_symmetric = self.remaining.is_symmetric
        self._sides = Sides.symmetric(OUT) if is_symmetric else Sides(out=OUT, into=IN)
        self._rounds: list[Ints] = []
        self._halves: list[Ints] = [np.empty((0, 2), np.int32)]
        # For each side and round, the links that its vertices had when they were contracted.
        self._lists = self._sides.map(lambda _: list[tuple[Ints, Ints, Reals, Ints]]())
        self._scanned, self._pool = 0, ThreadPool(work.threads)
        self._witnesses = ObjectPool(partial(Witnesses, self.remaining))
        self._positions = ObjectPool(lambda: np.zeros(graph.n, np.int32))

    @property
    def left(self) -> int:
        return len(self.remaining)

    @property
    def degrees(self) -> Longs:
        """The degrees of the vertices that are left, in the rows OUT and IN."""
        return self.remaining.degrees()

    def run(self, limits: ContractionLimits) -> None:
        fewest_links = np.inf
        while self.left > limits.landmarks and self._may_go_on(limits):
            self._report()
            links = self.remaining.link_count()
            fewest_links = min(fewest_links, links)
            movable = movable_vertices(self.remaining, limits.degree_product)
            is_stuck = len(movable) <= limits.least_movable * self.left
            if is_stuck or links > limits.growth * fewest_links:
                return
            self._scanned += self.left + links
            self._contract(
                *self._least_important(movable, limits.candidates), self.left - limits.landmarks
            )

    def follow(self, ranks: Ints, limits: ContractionLimits) -> bool:
        """Contract in a known order, which saves rating. Return whether the limits were kept.

        Any order gives exact answers, since the witnesses are searched for afresh.
        """
        fewest_links = np.inf
        while self.left > limits.landmarks:
            self._report()
            own = ranks[self.remaining.originals()]
            if own.min() == NEVER:
                break
            # A new shortcut may have made neighbours of two vertices of one rank. The one that had
            # to wait goes with those of the next rank.
            candidates = ints(
                np.flatnonzero(own <= min(max(own.min(), len(self._rounds)), NEVER - 1))
            )
            links = self.remaining.link_count()
            fewest_links = min(fewest_links, links)
            is_too_dense = self.degrees[:, candidates].prod(axis=0).max() > limits.degree_product
            if is_too_dense or links > limits.growth * fewest_links or not self._may_go_on(limits):
                return False
            importance = own[candidates].astype(np.float32)
            self._contract(candidates, importance, self.left - limits.landmarks)
        return True

    def finish(self) -> ContractedGraph:
        """Return the result, with the landmarks numbered in order. Do not call `run` afterwards."""
        landmarks = self.remaining.originals()
        return ContractedGraph(
            up=self._lists.map(partial(self._upward_links, landmarks)),
            core=self._sides.map(partial(self._core, landmarks)),
            landmarks=landmarks,
            rounds=self._rounds,
            halves=np.concatenate(self._halves),
        )

    def _core(self, landmarks: Ints, side: int) -> Links:
        counts, head, weight, link_id = self.remaining.links(
            np.arange(self.left, dtype=np.int32), side
        )
        head = all_found(positions_in(landmarks, self.graph.n)[head], "a link leaves the core")
        return Links(ints(running_total(counts)), head, weight, link_id)

    def _upward_links(self, landmarks: Ints, lists: list[tuple[Ints, Ints, Reals, Ints]]) -> Links:
        """Return the links that each vertex had when it was contracted, and one from each landmark
        to its node. `lists` is emptied as it is copied, to free the memory."""
        n, node, count = self.graph.n, self.graph.vertices, len(landmarks)
        node[landmarks] = np.arange(n, n + count)
        lists.append(
            (
                np.ones(count, np.int32),
                landmarks,
                np.zeros(count),
                np.full(count, NO_LINK, np.int32),
            )
        )
        owners, counts = [*self._rounds, landmarks], np.zeros(n + count, np.int32)
        for vertices, own in zip(owners, lists, strict=True):
            counts[vertices] = own[0]
        up = Links.with_room_for(counts)
        while lists:
            place_links(owners.pop(), lists.pop(), node, n, up)
        return up

    def _report(self) -> None:
        self.work.report("Contracting", self.graph.n - self.left, self.graph.n)

    def _may_go_on(self, limits: ContractionLimits) -> bool:
        links_so_far = len(self.graph.head) + self.remaining.shortcut_count
        return (
            self._scanned <= limits.work
            and links_so_far <= MOST_LINKS
            and len(self._rounds) < MOST_ROUNDS
        )

    def _least_important(self, movable: Ints, share: float) -> tuple[Ints, NDArray[np.float32]]:
        """Return the candidates for a round, and their importance.

        A vertex whose neighbour has gone is stale, and is rated again only when it seems to be
        next. If that takes half of the candidates past the threshold, they are chosen anew.
        """
        wanted = min(int(share * self.left), len(movable) - 1)
        while True:
            importance = importance_of(self.remaining, movable)
            threshold = np.partition(importance, wanted)[wanted]
            candidates = movable[importance <= threshold]
            self._scanned += sum(self._share(candidates, Witnesses.rate))
            importance = importance_of(self.remaining, candidates)
            is_low = importance <= (threshold if wanted < len(movable) - 1 else np.inf)
            if is_low.sum() > wanted // 2:
                return candidates[is_low], importance[is_low]

    def _contract(self, candidates: Ints, importance: NDArray[np.float32], most: int) -> None:
        is_taken = independent_set(self.remaining, candidates, importance)
        chosen = candidates[is_taken]
        if len(chosen) > most:
            chosen = np.sort(chosen[np.argsort(importance[is_taken], kind="stable")[:most]])
        self._rounds.append(self.remaining.mark_chosen(chosen))
        for side, lists in self._sides.paired_with(self._lists):
            lists.append(self.remaining.links(chosen, side))

        self.remaining.begin_next(self._shortcuts_for(chosen))
        self._pool.map(self._relink, self._tasks(self.left, LEAST_COPIED))
        self.remaining.advance()

    def _shortcuts_for(self, chosen: Ints) -> list[NDArray[Any]]:
        found = self._share(chosen, Witnesses.shortcuts)
        self._scanned += sum(scanned for _, scanned in found)
        self._halves += [np.column_stack((x["to_tail"], x["to_head"])) for x, _ in found]
        return [shortcuts for shortcuts, _ in found]

    def _relink(self, part: slice) -> None:
        with self._positions.borrow() as position:
            self.remaining.relink(part.start, part.stop, position)

    def _share(self, vertices: Ints, do: Callable[[Witnesses, Ints], Result]) -> list[Result]:
        """Share the vertices out among the threads, each of which has its own searches."""

        def run(part: slice) -> Result:
            with self._witnesses.borrow() as own:
                return do(own, vertices[part])

        return self._pool.map(run, self._tasks(len(vertices), LEAST_SEARCHED))

    def _tasks(self, count: int, least: int) -> list[slice]:
        size = -(-count // (TASKS_PER_THREAD * self.work.threads))
        return slices(count, max(min(size, LARGEST_TASK), least))
