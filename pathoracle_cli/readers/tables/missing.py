"""Values that are missing: how programs spell them, and the weight that takes their place."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.system.messages import counted, option

MISSING_TEXTS = "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N", "?"
_SPELLINGS = {"", *map(str.lower, MISSING_TEXTS)}


def means_missing(written: str) -> bool:
    return written.strip().lower() in _SPELLINGS


def with_missing_weights(edges: Edges, weight: float | None) -> Edges:
    """Return the edges with `weight` in place of each NaN, which marks a missing weight."""
    if weight is None:
        return edges
    weights = np.full(len(edges.tails), np.nan) if edges.weights is None else edges.weights
    missing, directions = np.isnan(weights), edges.directions
    if directions is not None and directions.back_weights is not None:
        back_missing = np.isnan(directions.back_weights)
        missing = (missing & directions.forward) | (back_missing & directions.backward)
        directions = replace(
            directions, back_weights=np.where(back_missing, weight, directions.back_weights)
        )
    said = (
        f"{option('missing_weight')} gave {counted(int(missing.sum()), 'edge')} the weight "
        f"{weight:.15g}"
    )
    return replace(
        edges,
        weights=np.where(np.isnan(weights), weight, weights),
        directions=directions,
        notices=[*edges.notices, said],
    )


def missing_weight_advice() -> str:
    return (
        f"Fix it, give such edges a weight with {option('missing_weight', 'X')}, or pass "
        f"{option('unweighted', True)}."
    )
