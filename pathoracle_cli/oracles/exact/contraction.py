"""Contracts a graph's least important vertices, as contraction hierarchies do (Geisberger et al.).

A round takes many vertices that are not neighbours, so threads can share it. What it does to the
graph does not depend on how they do.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from pathoracle_cli.arrays import Ints, Longs, ints, inverse, running_total
from pathoracle_cli.graph import Graph
from pathoracle_cli.kernels.exact.building.remaining_graph import NEW_SHORTCUT, RemainingGraph
from pathoracle_cli.kernels.exact.building.witnesses import Witnesses
from pathoracle_cli.oracles.exact.hierarchy import IN, NO_LINK, OUT, ContractedGraph, Links, Sides
from pathoracle_cli.oracles.model import NEVER
from pathoracle_cli.work import Result, Spares, Work, slices

# A round chooses among this share of the vertices. Less gives a better order, in more rounds.
SHARE = 0.25
MOST_ROUNDS = 1000
# Arcs and shortcuts are numbered in 30 bits, and a round may add some.
MOST_LINKS = 1 << 29
TASKS_PER_THREAD = 4
LEAST_TASK = 32


@dataclass(frozen=True, kw_only=True)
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
    """`left` has the vertices that are not contracted yet, which will be the landmarks."""

    def __init__(self, graph: Graph, work: Work) -> None:
        self.graph, self.work = graph, work
        is_symmetric = bool((graph.reverse_arcs >= 0).all())
        self.sides = Sides.symmetric(OUT) if is_symmetric else Sides(out=OUT, into=IN)
        self.remaining = RemainingGraph(graph, is_symmetric)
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
        """Go on, round by round, until one of the limits is reached."""
        fewest_links = np.inf
        while len(self.left) > limits.landmarks and self._may_go_on(limits):
            self._report()
            out, into = self.degrees
            links = int(out.sum())
            fewest_links = min(fewest_links, links)
            movable = self.left[out * into <= limits.degree_product]
            if not len(movable) or links > limits.growth * fewest_links:
                return
            self._scanned += len(self.left)
            self._contract(self._least_important(movable), len(self.left) - limits.landmarks)

    def follow(self, ranks: Ints, limits: ContractionLimits) -> bool:
        """Contract in a known order, which saves rating. Returns whether it kept to the limits.

        Any order gives exact answers, since the witnesses are searched for afresh.
        """
        known = np.flatnonzero(ranks != NEVER)
        in_order = ints(known[np.argsort(ranks[known], kind="stable")])
        fewest_links = np.inf
        for waiting in np.split(in_order, np.flatnonzero(np.diff(ranks[in_order])) + 1):
            while len(waiting) and len(self.left) > limits.landmarks:
                self._report()
                out, into = self.remaining.degrees(waiting)
                links = int(self.degrees[OUT].sum())
                fewest_links = min(fewest_links, links)
                is_too_dense = (out * into).max() > limits.degree_product
                if (
                    is_too_dense
                    or links > limits.growth * fewest_links
                    or not self._may_go_on(limits)
                ):
                    return False
                self._contract(waiting, len(self.left) - limits.landmarks)
                # A new shortcut may have made neighbours of two with one rank.
                waiting = np.setdiff1d(waiting, self.rounds[-1], assume_unique=True)
        return True

    def result(self, landmarks: Ints) -> ContractedGraph:
        """With the vertices that are left numbered in this order."""
        return ContractedGraph(
            up=self.sides.map(partial(self._upward_links, landmarks)),
            core=self.sides.map(partial(self.core, landmarks)),
            landmarks=landmarks,
            rounds=list(self.rounds),
            halves=self.remaining.halves(),
        )

    @cached_property
    def busiest_first(self) -> ContractedGraph:
        """The result, with the landmarks in the order of their degrees. Nothing may `run` later."""
        out, into = self.degrees
        return self.result(self.left[np.argsort(-(out + 1) * (into + 1), kind="stable")])

    def core(self, landmarks: Ints, side: int) -> Links:
        first, head, weight, link_id = self.remaining.links_of(landmarks, side)
        return Links(first, inverse(landmarks, self.graph.n)[head], weight, link_id)

    def _upward_links(self, landmarks: Ints, side: int) -> Links:
        """The links that each vertex had when it went, and one from each landmark to its node."""
        n, node = self.graph.n, self.graph.vertices
        node[landmarks] = np.arange(n, n + len(landmarks))
        gone = ints(np.flatnonzero(node < n))
        self.remaining.put_landmarks_last(gone, side)
        first_of_gone, head, weight, link_id = self.remaining.links_of(gone, side)

        counts = np.zeros(n + len(landmarks), np.int32)
        counts[gone], counts[landmarks] = np.diff(first_of_gone), 1
        first_out = ints(running_total(counts))
        # Where the landmarks' links belong, counted among the others' alone.
        gaps = first_out[self.left] - np.arange(len(landmarks))
        return Links(
            first_out=first_out,
            head=np.insert(node[head], gaps, node[self.left]),
            weight=np.insert(weight, gaps, 0),
            link_id=np.insert(link_id, gaps, NO_LINK),
        )

    def _report(self) -> None:
        self.work.report("Contracting", self.graph.n - len(self.left), self.graph.n)

    def _may_go_on(self, limits: ContractionLimits) -> bool:
        links_so_far = len(self.graph.head) + self.remaining.shortcut_count
        return (
            self._scanned <= limits.work
            and links_so_far <= MOST_LINKS
            and len(self.rounds) < MOST_ROUNDS
        )

    def _least_important(self, movable: Ints) -> Ints:
        """The candidates for a round, the least important first.

        A vertex whose neighbour has gone is stale, and is rated again only when it seems to be
        next. If that takes half of the candidates past the threshold, they are chosen anew.
        """
        wanted = min(int(SHARE * len(self.left)), len(movable) - 1)
        while True:
            importance = self._importance[movable]
            threshold = np.partition(importance, wanted)[wanted]
            candidates = movable[importance <= threshold]
            self._rate(candidates[self._stale[candidates]])
            candidates = candidates[self._importance[candidates] <= threshold]
            if len(candidates) > wanted // 2:
                return ints(candidates[np.argsort(self._importance[candidates], kind="stable")])

    def _rate(self, vertices: Ints) -> None:
        scanned = self._share(vertices, lambda own, some: own.rate(some, self._importance))
        self._scanned += sum(scanned)
        self._stale[vertices] = False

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
        """Share the vertices out among the threads, each of which has its own searches."""

        def run(part: slice) -> Result:
            with self._witnesses.borrow() as own:
                return do(own, vertices[part])

        size = max(-(-len(vertices) // (TASKS_PER_THREAD * self.work.threads)), LEAST_TASK)
        return list(self.work.quiet.map("", run, slices(len(vertices), size)))
