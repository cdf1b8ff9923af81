"""Landmarks as the paper chooses them: at random."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.model.arrays import Ints, Reals, ints
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.choices import Choice

# §5: sampling by degree gives at most this many times ρ landmarks, in expectation.
COPIES = 3


def draw(chance: Reals, random: np.random.Generator) -> Ints:
    """Take each item with its chance. Sizes hold in expectation, so an unlucky draw is repeated."""
    expected = float(np.minimum(chance, 1).sum())
    while True:
        sample = np.flatnonzero(random.random(len(chance)) < chance)
        if int(expected / 2) <= len(sample) <= 2 * expected + 1:
            return ints(sample)
        Choice.SAMPLE_REDRAWN.log()


def sample_by_degree(graph: Graph, rho: float, random: np.random.Generator) -> Ints:
    """Sample as in §5: a vertex counts as ⌈degree / λ⌉ copies, so that any ball has few edges."""
    copies = np.ceil(graph.degree * (graph.n / max(graph.edge_count, 1)))
    return draw(copies * rho / graph.n, random)


def level_sizes(n: int, height: int) -> list[float]:
    """Return ρ_1 to ρ_h of §6.4, which give each level O(n) branching events."""
    return [n ** (1 - 0.75 ** (height - i)) for i in range(height)]


def expected_pairs(sizes: list[float]) -> list[float]:
    """Return each level's expected pairs (§6.4): ρ_i² / ρ_(i+1), and all pairs at the top."""
    return [rho**2 / above for rho, above in zip(sizes, [*sizes[1:], 1], strict=True)]
