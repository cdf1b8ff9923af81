"""The shortest-path forests rooted at landmarks (§4), widened to several gateways a vertex."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pathoracle_cli.kernels.paper.building import leg_usage, search_forest, subtree_sizes
from pathoracle_cli.model.arrays import Ints, Reals, Usage
from pathoracle_cli.model.graph import Graph


@dataclass(frozen=True, eq=False)
class Forest:
    """Each vertex's nearest landmarks, and the shortest paths to them, with a row to a vertex."""

    landmarks: Ints
    landmark: Ints
    """Each gateway's number among `landmarks`, or -1 for none."""
    distance: Reals
    parent: Ints
    """The flat index of the entry that the path's next vertex has for the same landmark, or -1."""

    @property
    def width(self) -> int:
        width: int = self.landmark.shape[1]
        return width

    @cached_property
    def radius(self) -> Reals:
        """r(v), the distance to the nearest landmark."""
        radius: Reals = self.distance.min(axis=1) if self.width > 1 else self.distance[:, 0]
        return radius

    def usage(self, graph: Graph) -> Usage:
        """Return how many of the forest's paths use each arc."""
        legs = subtree_sizes(self.parent.reshape(-1), np.ones(self.parent.size, np.int32))
        return leg_usage(graph, self.parent, legs.reshape(self.parent.shape))


def grow_forest(graph: Graph, landmarks: Ints, gateways: int = 1) -> Forest:
    return Forest(landmarks, *search_forest(graph, landmarks, gateways))
