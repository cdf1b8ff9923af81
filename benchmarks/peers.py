"""The peers. Each runs in a process of its own, from arrays, on one thread:

python -m benchmarks.peers NAME ARRAYS.npz > RESULT.json
"""

from __future__ import annotations

import json
import os
import resource
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.graphs import uniform_pairs

TIMING_SECONDS = 0.5
REPEATS = 3
# A peer must build within this many seconds.
BUILD_CAP = 40


@dataclass(frozen=True)
class Peer:
    distance: Callable[[int, int], float]
    path: Callable[[int, int], list[int]] | None
    size: Callable[[], int | None] = lambda: None


def whole_arcs(graph: Any) -> list[Any]:
    """Return the arcs for RoutingKit, whose weights must be whole, and so are times `scale`."""
    weight = graph["weight"] * graph["scale"]
    if not np.allclose(weight, np.round(weight), rtol=1e-12) or weight.max() >= 2**31:
        sys.exit("takes whole weights of 31 bits only")
    return [array.astype(np.uint32) for array in (graph["tail"], graph["head"], np.round(weight))]


def contraction_hierarchy(graph: Any) -> Callable[[], Peer]:
    from ch_router import CHQuery, ContractionHierarchy

    (tail, head, weight), scale = whole_arcs(graph), int(graph["scale"])

    def build() -> Peer:
        hierarchy = ContractionHierarchy.build(int(graph["n"]), tail, head, weight)
        query = CHQuery(hierarchy)

        def size() -> int:
            with tempfile.NamedTemporaryFile() as file:
                hierarchy.save_file(file.name)
                return os.path.getsize(file.name)

        return Peer(
            lambda u, v: query.reset().add_source(u).add_target(v).run().get_distance() / scale,
            lambda u, v: query.reset().add_source(u).add_target(v).run().get_node_path(),
            size,
        )

    return build


def landmark_labeling(graph: Any) -> Callable[[], Peer]:
    import networkit

    if (graph["weight"] != 1).any() or graph["directed"]:
        sys.exit("measured only without weights and directions")
    networkit.setNumberOfThreads(1)
    once, network = graph["tail"] < graph["head"], networkit.Graph(int(graph["n"]))
    for u, v in zip(graph["tail"][once].tolist(), graph["head"][once].tolist(), strict=True):
        network.addEdge(u, v)

    def build() -> Peer:
        labels = networkit.distance.PrunedLandmarkLabeling(network)
        labels.run()
        return Peer(labels.query, None)

    return build


def scipy_dijkstra(graph: Any) -> Callable[[], Peer]:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    n = int(graph["n"])
    matrix = csr_array((graph["weight"], (graph["tail"], graph["head"])), (n, n))
    last: dict[int, Any] = {}

    def search(u: int) -> Any:
        # The last search is reused, which helps only the checked pairs: they share their sources.
        if u not in last:
            last.clear()
            last[u] = dijkstra(matrix, indices=u, return_predecessors=True)
        return last[u]

    def path(u: int, v: int) -> list[int]:
        parent, vertices = search(u)[1], [v]
        while parent[vertices[-1]] >= 0:
            vertices.append(int(parent[vertices[-1]]))
        return vertices[::-1]

    return lambda: Peer(lambda u, v: float(search(u)[0][v]), path)


PEERS = {
    "ch-router": contraction_hierarchy,
    "networkit PLL": landmark_labeling,
    "SciPy Dijkstra": scipy_dijkstra,
}


def microseconds(answer: Callable[[int, int], object], n: int) -> float:
    def seconds(pairs: list[list[int]]) -> float:
        began = time.perf_counter()
        for u, v in pairs:
            answer(u, v)
        return time.perf_counter() - began

    count = 8
    while seconds(pairs := uniform_pairs(n, count).tolist()) < TIMING_SECONDS:
        count *= 2
    return min(seconds(pairs) for _ in range(REPEATS)) / count * 1e6


def main(name: str, arrays: str) -> None:
    graph = dict(np.load(arrays))
    build, n = PEERS[name](graph), int(graph["n"])
    began = time.perf_counter()
    signal.alarm(BUILD_CAP)
    peer = build()
    signal.alarm(0)
    result: dict[str, Any] = {"build_s": time.perf_counter() - began, "size": peer.size()}
    result["peak"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    result["distance_us"] = microseconds(peer.distance, n)
    if peer.path:
        result["path_us"] = microseconds(peer.path, n)
    for kind in "uniform", "rank":
        pairs = graph[kind].tolist()
        paths = [peer.path(u, v) if u != v else [u] for u, v in pairs] if peer.path else []
        result[kind] = paths, [peer.distance(u, v) for u, v in pairs]
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
