"""One form for any graph that is to be revised, whether or not it has a multigraph."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pathoracle_cli.model.arrays import Ints, Longs, Reals
from pathoracle_cli.model.columns import Coded
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Multigraph, darts_of
from pathoracle_cli.readers.graphs.direction import Entries
from pathoracle_cli.readers.graphs.kept import Kept
from pathoracle_cli.readers.graphs.reading import Dataset
from pathoracle_cli.readers.parallels import PlainEdges, plain_edges_of


@dataclass(frozen=True, eq=False, kw_only=True)
class EdgeSet:
    """It has just what an index of the graph would hold.

    So a graph from its file and the same from its index are revised to the same edges, with their
    ties broken alike. `verify` relies on that.
    """

    multigraph: Multigraph
    columns: dict[str, Coded]
    """The kept ones, by dart."""
    is_plain: bool
    """Whether its index has no multigraph."""

    @classmethod
    def of(cls, dataset: Dataset) -> EdgeSet:
        graph, kept, multigraph = dataset.graph, dataset.kept, dataset.multigraph
        if multigraph is not None:
            darts = np.arange(len(multigraph.tail))
            rows, is_back = darts >> 1, darts % 2 == 1
            columns = {x: kept.column_of(x, rows, is_back) for x in kept.columns} if kept else {}
            return cls(multigraph=multigraph, columns=columns, is_plain=False)
        if kept is None:
            arcs = PlainEdges(tails=graph.tail, heads=graph.head, weights=graph.weight, columns={})
            edges = arcs.only(graph.edge_arcs.astype(np.int64))
        else:
            edges, lightest = plain_edges_of(kept, graph.directed)
            edges = edges if dataset.has_parallels else edges.only(np.unique(lightest))
        return cls.of_plain(dataset.labels, edges, graph.directed)

    @classmethod
    def of_plain(cls, labels: LabelList, edges: PlainEdges, directed: bool) -> EdgeSet:
        """An index forgets which end or which direction was listed first, so labels decide it."""
        is_turned = labels.hashes[edges.tails] > labels.hashes[edges.heads]
        if directed:
            edges = edges.only(np.argsort(is_turned, kind="stable"))
        ends = np.column_stack((edges.tails, edges.heads))
        if not directed:
            ends[is_turned] = ends[is_turned, ::-1]
        back_weights = np.full(len(ends), np.inf) if directed else edges.weights
        multigraph = Multigraph(
            n=len(labels),
            tail=ends.reshape(-1),
            weight=np.column_stack((edges.weights, back_weights)).reshape(-1),
            directed=directed,
        )
        columns = {name: replace(x, codes=x.codes.repeat(2)) for name, x in edges.columns.items()}
        return cls(multigraph=multigraph, columns=columns, is_plain=True)

    def with_weights(self, weights: Reals) -> EdgeSet:
        return replace(self, multigraph=replace(self.multigraph, weight=weights))

    def with_values_of(self, darts: Ints | Longs) -> EdgeSet:
        columns = {name: replace(x, codes=x.codes[darts]) for name, x in self.columns.items()}
        return replace(self, columns=columns)

    def without_closed_edges(self) -> EdgeSet:
        edges = self.multigraph.open_edges
        if 2 * len(edges) == len(self.multigraph.tail):
            return self
        return replace(self.with_values_of(darts_of(edges)), multigraph=self.multigraph.only(edges))

    def as_kept(self) -> Kept | None:
        if not self.columns:
            return None
        multigraph, darts = self.multigraph, self.multigraph.open_darts
        darts = darts if multigraph.directed else darts[::2]
        ends = multigraph.tail[darts], multigraph.head[darts]
        return Kept(
            columns={name: replace(x, codes=x.codes[::2]) for name, x in self.columns.items()},
            back_codes={name: x.codes[1::2] for name, x in self.columns.items()},
            listed_tails=multigraph.tail[::2],
            entries=Entries(*ends, multigraph.weight[darts], darts.astype(np.int64) >> 1),
            two_way=not multigraph.directed,
        )
