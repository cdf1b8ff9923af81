"""What a verification found."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from pathoracle_cli.model.facts import Guarantee

# Sums in another order differ by this share at most.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Stretch:
    """Path length over shortest distance, for some connected pairs."""

    pairs: int
    mean: float
    median: float
    p99: float
    max: float
    exact: float
    """The share of shortest paths, from 0 to 1."""

    @classmethod
    def of(cls, values: list[float]) -> Stretch:
        found = np.array(values)
        median, p99, most = map(float, np.percentile(found, [50, 99, 100]))
        exact = float((found <= 1 + TOLERANCE).mean())
        return cls(len(found), float(found.mean()), median, p99, most, exact)


@dataclass(frozen=True)
class Verdict:
    problems: list[str]
    """What is wrong, with where. Of many wrong answers, only the first few are listed."""
    truth: str | None = None
    """The name of the graph that the answers were checked against."""
    guarantee: Guarantee | None = None
    checked: int = 0
    wrong: int = 0
    stretch: dict[str, Stretch] = field(default_factory=dict)
    """The stretch of each group of pairs: `uniform` (or `listed`) and `rank`."""
    by_rank: dict[int, Stretch] = field(default_factory=dict)
    proven_exact: bool = False
    """Whether every pair, checked or not, is sure to get a shortest path."""
    truth_edges: int = 0
    graph_edges: int = 0
    """The number of edges when the index was built. The truth has `truth_edges` of them."""
    notices: list[str] = field(default_factory=list)
    searched: bool = True
    """Whether stretch was measured. It is not if the graph is too large for SciPy."""

    @property
    def is_against_a_part(self) -> bool:
        """Whether the stretch was measured in only some of the graph's edges, which flatters it."""
        return self.truth_edges < self.graph_edges

    @property
    def ok(self) -> bool:
        return not self.problems

    def as_dict(self) -> dict[str, Any]:
        """Return what `verify --json` prints."""
        report = asdict(self)
        report["by_rank"] = [{"rank": rank, **row} for rank, row in report["by_rank"].items()]
        return {"ok": self.ok, **report}
