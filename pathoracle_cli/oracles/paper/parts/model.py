"""What the paper's constructions return: levels of landmarks, with paths between them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.paper.building import count_paths, without_unused_nodes
from pathoracle_cli.model.arrays import Ints, Longs, Mask, Reals, Usage
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.model import Oracle
from pathoracle_cli.oracles.paper.parts.forests import Forest
from pathoracle_cli.system.work import Result, Work

# Larger pieces cost less to hand to a thread, and take more memory.
NODES_PER_PIECE = 1 << 17


class Expansion(Protocol):
    """A translation of what was found in a core of the graph into the graph itself."""

    @property
    def growth(self) -> float:
        """About how many nodes of an expanded tree each node in the core becomes."""

    def along(self, position: Ints) -> Callable[[PathTrees], PathTrees]: ...
    def usage(self, arcs: Ints, paths: Ints) -> Usage: ...


@dataclass(frozen=True, eq=False)
class PathTrees:
    """Shortest paths between landmarks, as one tree for each root.

    In a core, every node must lie on the path of some pair. Expanding a tree may move a path onto
    another branch that is as short, and that branch must be one that `usage` has counted.
    """

    nodes: NDArray[Any]
    """Records of (vertex, parent, arc)."""
    pairs: NDArray[Any]
    """Records of (distance, root, end, node), tree by tree. Root and end are landmark numbers."""
    expansion: Expansion | None = None
    """The translation into the whole graph, if the trees are in a core."""

    def only(self, kept: Mask | Longs) -> PathTrees:
        """Return the pairs `kept`, with just the nodes on their paths."""
        pairs = self.pairs[kept]
        nodes, pairs["node"] = without_unused_nodes(self.nodes, pairs["node"])
        return replace(self, nodes=nodes, pairs=pairs)

    def usage(self, graph: Graph) -> Usage:
        """Return how many of the paths use each of the graph's arcs."""
        has_arc = self.nodes["arc"] >= 0
        arcs, paths = (
            self.nodes["arc"][has_arc],
            count_paths(self.nodes, self.pairs["node"])[has_arc],
        )
        if self.expansion:
            return self.expansion.usage(arcs, paths)
        usage = np.zeros(len(graph.head), np.float32)
        np.add.at(usage, arcs, paths.astype(np.float32))
        return usage

    def map(
        self, work: Work, digest: Callable[[PathTrees], Result], position: Ints
    ) -> Iterator[Result]:
        """Call `digest` on the paths in the graph, a few trees at a time. Pairs keep their order.

        Expanded all at once, the trees of a long thin graph could fill the memory. Vertex v has
        position[v] on the home paths, and the vertices inside a run along one may be left out.
        """
        roots = np.flatnonzero(self.nodes["parent"] < 0)
        growth = self.expansion.growth if self.expansion else 1
        starts = roots[np.unique(roots * growth // NODES_PER_PIECE, return_index=True)[1]]
        bounds = np.append(starts, len(self.nodes))
        first_pair = np.searchsorted(
            np.searchsorted(bounds, self.pairs["node"], "right"), np.arange(1, len(bounds) + 1)
        )

        expand = self.expansion.along(position) if self.expansion else None

        def run(i: int) -> Result:
            nodes = self.nodes[bounds[i] : bounds[i + 1]]
            piece = shifted(nodes, self.pairs[first_pair[i] : first_pair[i + 1]], -int(bounds[i]))
            return digest(expand(piece) if expand else piece)

        return work.map("Following paths", run, range(len(starts)))


def shifted(nodes: NDArray[Any], pairs: NDArray[Any], by: int) -> PathTrees:
    """Return a copy of some trees, for when their nodes move by `by` positions."""
    nodes, pairs = nodes.copy(), pairs.copy()
    nodes["parent"][nodes["parent"] >= 0] += by
    pairs["node"] += by
    return PathTrees(nodes, pairs)


@dataclass(frozen=True, eq=False)
class Clusters:
    """Thorup–Zwick clusters as whole trees, root by root, each sorted by vertex."""

    size: Longs
    member: Ints
    distance: Reals
    towards_root: NDArray[np.uint32]
    """The offset from each entry to that of the next vertex, zigzag-coded. It is 0 at the root."""
    used_arcs: Mask

    def usage(self, graph: Graph) -> Usage:
        return self.used_arcs.astype(np.float32)


@dataclass(frozen=True, eq=False)
class Level:
    forest: Forest | None
    """The paths to the gateways, or None if every vertex is a landmark."""
    paths: PathTrees | Clusters
    complete: bool = False
    pivots: Ints | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class PaperOracle(Oracle):
    levels: list[Level]
    keeps_graph: bool = True
    """Whether the index has all edges, and not only those on its paths."""
    expected_pairs: list[float] | None = None
    """The expected number of pairs of each level, if the sizes rest on a random sample."""
