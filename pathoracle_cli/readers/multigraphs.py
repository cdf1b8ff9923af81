"""Keeps an input's entries as the edges of a multigraph, where turns or shapes tell them apart."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.model.network import Multigraph, TurnRules
from pathoracle_cli.readers.graphs.direction import ways_back_listed, weights_both_ways
from pathoracle_cli.readers.graphs.edges import Edges


def multigraph_of(edges: Edges, directed: bool) -> Multigraph:
    """Edge e is entry e, even if that is closed in both directions."""
    forward = np.ones(len(edges.tails)) if edges.weights is None else edges.weights
    if edges.directions is not None:
        forward, backward = weights_both_ways(edges, edges.directions)
    else:
        backward = forward if edges.one_way is False else np.full(len(forward), np.inf)
    if not directed:
        forward = backward = np.minimum(forward, backward)
    elif edges.directions is not None:
        backward[ways_back_listed(edges.tails, edges.heads, edges.directions)] = np.inf
    return Multigraph(
        n=len(edges.labels),
        tail=np.column_stack((edges.tails, edges.heads)).reshape(-1),
        weight=np.column_stack((forward, backward)).reshape(-1),
        directed=directed,
        rules=edges.rules or TurnRules(),
        shapes=edges.shapes,
    )
