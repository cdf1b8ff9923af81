"""Checking single answers against the truth."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from pathoracle_cli.kernels.search import Router
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.system.messages import quoted
from pathoracle_cli.verification.report import TOLERANCE
from pathoracle_cli.verification.structure import HeldGraph
from pathoracle_cli.verification.truth import Truth
from pathoracle_cli.verification.turn_truth import TurnTruth

MOST_NAMED = 10


@dataclass
class AnswerChecker:
    """A checker of answers. It numbers vertices as `held.graph` does, except in a router's path."""

    engine: Engine
    router: Router
    held: HeldGraph
    truth: Truth | TurnTruth
    checked: int = 0
    wrong: int = 0
    culprits: list[str] = field(default_factory=list)
    stretches: defaultdict[str | int, list[float]] = field(
        default_factory=lambda: defaultdict(list)
    )

    def examine(self, u: int, v: int, shortest: float | None, *groups: str | int) -> None:
        """Check one pair, and file its stretch under each group if `shortest` is known."""
        router = self.router
        path = router.path(self.held.originals[u], self.held.originals[v])
        self.checked += 1
        if fault := self._fault(u, v, path, router.distance, router.lower_bound, shortest):
            self.wrong += 1
            if len(self.culprits) < MOST_NAMED:
                self.culprits.append(f"{self.engine.name}, {self._step(u, v)}: {fault}.")
        if u != v and shortest is not None and shortest < math.inf and router.distance < math.inf:
            for group in groups:
                self.stretches[group].append(router.distance / shortest if shortest else 1.0)

    def _fault(
        self,
        u: int,
        v: int,
        routed: list[int],
        length: float,
        lower_bound: float,
        shortest: float | None,
    ) -> str | None:
        facts, path = self.engine.facts, self.held.number[routed].tolist()
        if math.isnan(length):
            return "the index does not hold this pair"
        if not path:
            may_lack_one = self._may_lack_a_path(u, v) if shortest is None else shortest == math.inf
            return (
                None
                if length == math.inf and may_lack_one
                else "there is a path, and none is given"
            )
        if shortest == math.inf:
            return "there is no path, and one is given"
        if (path[0], path[-1]) != (u, v):
            return "the path has other ends"
        steps = self.truth.steps(path)
        for i in np.flatnonzero(np.isnan(steps)):
            step = self._step(path[i], path[i + 1])
            return f"the path leaves the graph: {step} {self.truth.no_step}"
        if not math.isclose(true_length := math.fsum(steps), length, rel_tol=TOLERANCE):
            return f"the stated length is {length:.15g}, and the path's is {true_length:.15g}"
        if facts.tuning != "paper" and len(set(routed)) < len(routed):
            return "the path repeats a vertex"
        if shortest is None:
            return None
        limit = facts.guarantee.multiplicative * shortest + facts.guarantee.additive
        if length > limit * (1 + TOLERANCE):
            return (
                f"the length {length:.15g} breaks the guarantee ({facts.guarantee}), "
                f"as the shortest distance is {shortest:.15g}"
            )
        if lower_bound > shortest * (1 + TOLERANCE):
            return f"the lower bound {lower_bound:.15g} is above the distance {shortest:.15g}"
        return None

    def _may_lack_a_path(self, u: int, v: int) -> bool:
        graph = self.held.graph
        return graph.directed or bool(graph.component[u] != graph.component[v])

    def _step(self, u: int, v: int) -> str:
        return " to ".join(
            map(quoted, self.engine.labels.text_of(self.held.originals[[u, v]].tolist()))
        )
