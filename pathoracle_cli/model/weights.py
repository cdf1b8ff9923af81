"""Decimal weights as whole numbers, whose sums are exact and take half the room of doubles."""

from __future__ import annotations

from pathoracle_cli.model.arrays import Reals, is_whole
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.system.limits import EXACT_BELOW

MOST_DECIMALS = 9


def whole_scale(graph: Graph) -> int | None:
    """Return the least power of ten that makes each weight whole and keeps sums exact, or None."""
    return 1 if graph.unit_weights else scale_of(graph.weight, graph.longest_path_bound)


def scale_of(numbers: Reals, bound: float) -> int | None:
    """Return the least power of ten that makes the numbers whole, and sums up to `bound` exact."""
    for decimals in range(MOST_DECIMALS + 1):
        scale: int = 10**decimals
        if bound * scale < EXACT_BELOW and is_whole(numbers, scale):
            return scale
    return None
