"""Sizes hold in expectation, so an oracle from an unlucky sample is built again (§6.4).

Only the layout knows the branching events, which is why this is not among the constructions.
"""

from __future__ import annotations

from pathoracle_cli.index.sections.graph import Layout
from pathoracle_cli.index.sections.paper.levels import lay_out_levels
from pathoracle_cli.oracles import build_oracle
from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.oracles.paper.parts.model import PaperOracle

# A sample is over budget at this many times its expected pairs, or at this many events a vertex.
BUDGET = 4
MOST_DRAWS = 8


def lay_out_within_budget(oracle: PaperOracle, job: Job) -> tuple[PaperOracle, Layout]:
    """The oracle or one drawn in its stead, and its layout.

    If every draw is over budget, the graph is to blame, and the smallest counts.
    """
    layout = lay_out_levels(oracle, job.work)
    for _ in range(MOST_DRAWS - 1):
        if _times_expected(oracle, layout) <= BUDGET:
            break
        oracle, layout = min((oracle, layout), _draw(job), key=lambda draw: _times_expected(*draw))
    return oracle, layout


def _draw(job: Job) -> tuple[PaperOracle, Layout]:
    Choice.ORACLE_REDRAWN.log()
    oracle = build_oracle(job)
    assert isinstance(oracle, PaperOracle)
    return oracle, lay_out_levels(oracle, job.work)


def _times_expected(oracle: PaperOracle, layout: Layout) -> float:
    """How many times its expected size the worst level has, or 0 if no size rests on luck."""
    if oracle.expected_pairs is None:
        return 0
    return max(
        max(level.pairs / (pairs + 1), level.branching_events / oracle.graph.n)
        for level, pairs in zip(layout.levels, oracle.expected_pairs, strict=True)
    )
