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
    """Its number among `landmarks`, or -1 for none."""
    distance: Reals
    parent: Ints
    """Where the next vertex of the path has that landmark, counted through all rows, or -1."""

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
        """How many of the paths use each arc."""
        legs = subtree_sizes(self.parent.reshape(-1), np.ones(self.parent.size, np.int32))
        return leg_usage(graph, self.parent, legs.reshape(self.parent.shape))


def grow_forest(graph: Graph, landmarks: Ints, gateways: int = 1) -> Forest:
    return Forest(landmarks, *search_forest(graph, landmarks, gateways))
