"""Matrices, the nearest of a set and all within a radius, in Python, beside their peers."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from benchmarks import ours
from benchmarks.ours import Row, best_seconds
from benchmarks.peers import whole_arcs
from benchmarks.subjects import Subject
from pathoracle_cli import open_index
from pathoracle_cli.model.graph import Graph

SIDE = 1000
NEAREST = 3


def questions(subjects: list[Subject], scratch: Path) -> Iterator[Row]:
    """On each graph that has coordinates, which the peers need."""
    os.environ["OMP_NUM_THREADS"] = "1"
    for subject in subjects:
        if subject.coordinates:
            asking = _Asking(subject, scratch)
            for ask in asking.matrix, asking.nearest, asking.within, asking.default_matrix:
                for question, method, each in ask():
                    about = {"graph": subject.name, "question": question, "method": method}
                    yield {**about, "each_ns": 1e9 * each}


class _Asking:
    """One graph's questions. Each compares answers, and yields (name, method, seconds each)."""

    def __init__(self, subject: Subject, scratch: Path) -> None:
        import pandas as pd

        self.subject, self.graph, self.scratch = subject, subject.network.graph, scratch
        self.labels = np.array(subject.labels, np.int64)
        places = pd.read_csv(subject.path.parent / str(subject.coordinates), index_col="id")
        self.places = places.loc[self.labels].reset_index(drop=True)
        chosen = np.random.default_rng(3).choice(subject.members, (2, SIDE), replace=False)
        self.sources, self.targets = chosen
        ours.build(subject.path, scratch / "exact", "--oracle", "exact", *subject.options)
        self.index = open_index(scratch / "exact")

    def matrix(self) -> Iterator[tuple[str, str, float]]:
        import routingkit_cch as cch

        arrays, question = self.subject.arrays(), "a cell of 1,000 × 1,000"
        tail, head, weight = (array.tolist() for array in whole_arcs(arrays))
        lat, lon = self.places.lat.tolist(), self.places.lon.tolist()
        order = cch.compute_order_inertial(self.graph.n, tail, head, lat, lon)
        metric = cch.CCHMetric(cch.CCH(order, tail, head, False), weight)

        def theirs() -> Any:
            pinned = cch.CCHOneToMany(metric, self.targets.tolist())
            return [pinned.distances_from(u) for u in self.sources.tolist()]

        def mine() -> Any:
            return self.index.matrix(self.labels[self.sources], self.labels[self.targets])

        np.testing.assert_allclose(mine() * arrays["scale"], theirs())
        yield question, "pathoracle", best_seconds(mine) / SIDE**2
        yield question, "routingkit-cch", best_seconds(theirs) / SIDE**2

    def nearest(self) -> Iterator[tuple[str, str, float]]:
        network, question = self._network(), "a vertex's 3 nearest of 1,000"
        rows = self.index.nearest(self.labels, self.labels[self.targets], NEAREST)
        # pandana needs a limit, and gets the smallest that loses no row.
        limit, places = float(rows["distance"].max()) + 1, self.places.loc[self.targets]

        def theirs() -> Any:
            network.set_pois("targets", limit, NEAREST, places.lon, places.lat)
            return network.nearest_pois(limit, "targets", NEAREST, include_poi_ids=True)

        def mine() -> Any:
            return self.index.nearest(self.labels, self.labels[self.targets], NEAREST)

        found = theirs().iloc[:, :NEAREST].to_numpy()
        np.testing.assert_allclose(found[found < limit].sum(), rows["distance"].sum(), rtol=1e-3)
        yield question, "pathoracle", best_seconds(mine) / self.graph.n
        yield question, "pandana", best_seconds(theirs) / self.graph.n

    def within(self) -> Iterator[tuple[str, str, float]]:
        network, radius = self._network(), self.subject.radius
        question = f"a row within {radius:,} of 1,000 sources"

        def theirs() -> Any:
            return network.nodes_in_range(self.sources, radius)

        def mine() -> Any:
            return self.index.within(self.labels[self.sources], radius)

        rows = len(mine()["distance"])
        np.testing.assert_allclose(len(theirs()), rows, rtol=1e-3)
        yield question, "pathoracle", best_seconds(mine) / rows
        yield question, "pandana", best_seconds(theirs) / rows

    def default_matrix(self) -> Iterator[tuple[str, str, float]]:
        """Time an exact matrix from the default index, which is undirected, beside SciPy."""
        question, sources = "an exact cell of 200 × 1,000, default index", self.sources[:200]
        options = [word for word in self.subject.options if word != "--directed"]
        ours.build(self.subject.path, self.scratch / "default", *options)
        index = open_index(self.scratch / "default")
        graph = Graph.of(self.graph.n, self.graph.tail, self.graph.head, self.graph.weight)
        arcs = csr_array((graph.weight, graph.head, graph.first_out), (graph.n, graph.n))

        def theirs() -> Any:
            return dijkstra(arcs, indices=sources)[:, self.targets]

        def mine() -> Any:
            return index.matrix(self.labels[sources], self.labels[self.targets], exact=True)

        np.testing.assert_allclose(mine(), theirs())
        yield question, "pathoracle", best_seconds(mine) / (len(sources) * SIDE)
        yield question, "SciPy Dijkstra", best_seconds(theirs) / (len(sources) * SIDE)

    def _network(self) -> Any:
        import pandana
        import pandas as pd

        tail, head = (pd.Series(end, dtype=np.int64) for end in (self.graph.tail, self.graph.head))
        weights = pd.DataFrame({"weight": self.graph.weight})
        return pandana.Network(self.places.lon, self.places.lat, tail, head, weights, False)
