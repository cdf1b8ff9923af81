"""The shortest-path forests rooted at landmarks (§4), widened to several gateways a vertex."""

from __future__ import annotations

from pathoracle_cli.arrays import Ints
from pathoracle_cli.graph import Graph
from pathoracle_cli.kernels.paper.building.forests import ForestSearch, sort_by_landmark
from pathoracle_cli.oracles.paper.parts.model import Forest


def grow_forest(graph: Graph, landmarks: Ints, gateways: int = 1) -> Forest:
    search = ForestSearch(graph, gateways)
    search.grow(landmarks)
    usage = search.usage()
    sort_by_landmark(search.result)
    return Forest(landmarks, search.result, usage)
