"""The shortest-path forests rooted at landmarks (§4), widened to several gateways a vertex."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.arrays import Ints
from pathoracle_cli.graph import Graph
from pathoracle_cli.kernels.building.forests import ForestSearch, sort_by_landmark
from pathoracle_cli.oracles.parts.model import Forest


def grow_forest(graph: Graph, landmarks: Ints, gateways: int = 1) -> Forest:
    search = ForestSearch(graph, gateways)
    search.grow(landmarks)
    # Arc -1, which roots and missing gateways have, falls into the first bin.
    arcs, sizes = search.result["arc"].ravel() + 1, search.subtree_sizes().ravel()
    traffic = np.bincount(arcs, sizes, len(graph.head) + 1)[1:].astype(np.float64, copy=False)
    sort_by_landmark(search.result)
    return Forest(landmarks, search.result, traffic)
