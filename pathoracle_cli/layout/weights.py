"""Decimal weights as whole numbers, whose sums are exact and take half the room of doubles."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.arrays import Reals
from pathoracle_cli.graph import Graph
from pathoracle_cli.limits import EXACT_BELOW
from pathoracle_cli.work import slices

MOST_DECIMALS = 9
# Weights are tested so many at a time, and the first ones rule out most scales.
WEIGHTS_PER_TEST = 1 << 14


def longest_path_bound(graph: Graph) -> float:
    """No simple path is longer than the n − 1 heaviest edges together."""
    if graph.heaviest * graph.n < EXACT_BELOW:
        return graph.heaviest * graph.n
    return float(np.sort(graph.weight[graph.edge_arcs])[1 - graph.n :].sum())


def is_whole(weights: Reals, scale: int = 1) -> bool:
    parts = (weights[part] for part in slices(len(weights), WEIGHTS_PER_TEST))
    return all((np.round(part * scale) / scale == part).all() for part in parts)


def whole_scale(graph: Graph) -> int | None:
    """The least power of ten that makes each weight whole, if every path's sum stays exact."""
    return 1 if graph.unit_weights else scale_of(graph.weight, longest_path_bound(graph))


def scale_of(numbers: Reals, bound: float) -> int | None:
    """The same for any numbers whose sums are at most `bound`."""
    for decimals in range(MOST_DECIMALS + 1):
        scale: int = 10**decimals
        if bound * scale < EXACT_BELOW and is_whole(numbers, scale):
            return scale
    return None
