"""Contracts a graph's least important vertices, as contraction hierarchies do (Geisberger et al.).

A round takes many vertices that are not neighbours, so threads can share it. What it does to the
graph does not depend on how they do.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from pathoracle_cli.arrays import Ints, Longs, ints, inverse
from pathoracle_cli.graph import Graph
from pathoracle_cli.kernels.exact.building.remaining_graph import NEW_SHORTCUT, RemainingGraph
from pathoracle_cli.kernels.exact.building.witnesses import Witnesses
from pathoracle_cli.oracles.exact.hierarchy import NO_LINK, ContractedGraph, Links
from pathoracle_cli.work import Result, Spares, Work, slices

# A round chooses among this share of the vertices. Less gives a better order, in more rounds.
SHARE = 0.25
MOST_ROUNDS = 1000
# Arcs and shortcuts are numbered in 30 bits, and a round may add some.
MOST_LINKS = 1 << 29
TASKS_PER_THREAD = 4
LEAST_TASK = 32


@dataclass(frozen=True)
class ContractionLimits:
    """Where contraction stops. Work is counted, not timed, so that builds are repeatable."""

    landmarks: int
    degree_product: int
    """A vertex with more links in × links out stays."""
    work: float
    """Links scanned since the start."""
    growth: float
    """The links that are left, over the fewest that there have been."""


class Contraction:
    def __init__(self, graph: Graph, work: Work) -> None:
        self.graph, self.work = graph, work
        twin = graph.reverse_arcs
        self.sides = 1 if (twin >= 0).all() else 2
        self.remaining = RemainingGraph(graph, self.sides == 1)
        self.left = graph.vertices
        self.rounds: list[Ints] = []
        self._importance, self._stale = np.zeros(graph.n, np.float32), np.ones(graph.n, bool)
        self._scanned = 0
        self._witnesses = Spares(partial(Witnesses, self.remaining))

    @property
    def degrees(self) -> Longs:
        """Of the vertices that are left, as the rows OUT and IN."""
        return self.remaining.degrees(self.left)

    def run(self, limits: ContractionLimits) -> None:
        fewest_links = np.inf
        while len(self.left) > limits.landmarks and len(self.rounds) < MOST_ROUNDS:
            self.work.report("Contracting", self.graph.n - len(self.left), self.graph.n)
            out, into = self.degrees
            links, link_ids = int(out.sum()), len(self.graph.head) + self.remaining.shortcut_count
            fewest_links = min(fewest_links, links)
            movable = self.left[out * into <= limits.degree_product]
            if not len(movable) or links > limits.growth * fewest_links:
                return
            if self._scanned > limits.work or link_ids > MOST_LINKS:
                return
            self._scanned += len(self.left)
            self._contract(self._least_important(movable), len(self.left) - limits.landmarks)

    def contracted(self, landmarks: Ints) -> ContractedGraph:
        """With the vertices that are left numbered in this order."""
        n, node = self.graph.n, self.graph.vertices
        node[landmarks] = np.arange(n, n + len(landmarks))
        up, gone = [], ints(np.flatnonzero(node < n))
        for side in range(self.sides):
            self.remaining.put_landmarks_last(gone, side)
            first, head, weight, link_id = self.remaining.links_of(gone, side)
            counts = np.zeros(n + len(landmarks), np.int32)
            counts[:n][node < n], counts[landmarks] = np.diff(first), 1
            first = ints(np.concatenate(([0], np.cumsum(counts))))
            positions = first[self.left] - np.arange(len(landmarks))
            head = np.insert(node[head], positions, node[self.left])
            up.append(
                Links(
                    first,
                    head,
                    np.insert(weight, positions, 0),
                    np.insert(link_id, positions, NO_LINK),
                )
            )
        core = [self.core(landmarks, side) for side in range(self.sides)]
        return ContractedGraph(up, core, landmarks, list(self.rounds), self.remaining.halves())

    def core(self, landmarks: Ints, side: int) -> Links:
        first, head, weight, link_id = self.remaining.links_of(landmarks, side)
        return Links(first, inverse(landmarks, self.graph.n)[head], weight, link_id)

    def _least_important(self, movable: Ints) -> Ints:
        """A vertex whose neighbour has gone is rated again only when it seems to be next."""
        while True:
            importance = self._importance[movable]
            position = min(int(SHARE * len(self.left)), len(movable) - 1)
            threshold = np.partition(importance, position)[position]
            candidates = movable[importance <= threshold]
            stale = candidates[self._stale[candidates]]
            self._scanned += sum(
                self._share(stale, lambda own, some: own.rate(some, self._importance))
            )
            self._stale[stale] = False
            candidates = candidates[self._importance[candidates] <= threshold]
            if len(candidates) > position // 2:
                return ints(candidates[np.argsort(self._importance[candidates], kind="stable")])

    def _contract(self, candidates: Ints, most: int) -> None:
        chosen, neighbours = self.remaining.choose(candidates, most)
        found = self._share(chosen, Witnesses.shortcuts)
        self._scanned += sum(scanned for _, scanned in found)
        self.remaining.remove(
            chosen, np.concatenate([part for part, _ in found], dtype=NEW_SHORTCUT)
        )
        self._share(neighbours, Witnesses.tidy)
        self._stale[neighbours] = True
        self.left = np.delete(self.left, np.searchsorted(self.left, chosen))
        self.rounds.append(chosen)

    def _share(self, vertices: Ints, do: Callable[[Witnesses, Ints], Result]) -> list[Result]:
        def run(part: slice) -> Result:
            with self._witnesses.borrow() as own:
                return do(own, vertices[part])

        size = max(-(-len(vertices) // (TASKS_PER_THREAD * self.work.threads)), LEAST_TASK)
        return list(self.work.quiet.map("", run, slices(len(vertices), size)))
