"""A plain search that remembers its last steps, and one way to check every question against it."""

import heapq
import math
from functools import partial
from itertools import count, product

import numpy as np
import pytest
from support import EXACT_RULES, force_method, looked_up, printed

import pathoracle_cli as pathoracle
from pathoracle_cli.building import pipeline
from pathoracle_cli.oracles.model import Constants
from pathoracle_cli.outputs.edges import edge_rows
from pathoracle_cli.querying.question import QuestionKind


class Walker:
    """A plain search. A subclass has `vertices`, and `moves(v, past)` of (vertex, past, length)."""

    start = ()

    def settle(self, source):
        """Return the distance to each node that can be reached from the source."""
        order, settled, distances = count(), set(), {}
        heap = [(0, 0, source, self.start)]
        while heap:
            distance, _, v, past = heapq.heappop(heap)
            if (v, past) not in settled:
                settled.add((v, past))
                distances.setdefault(v, distance)
                for head, later, length in self.moves(v, past):
                    heapq.heappush(heap, (distance + length, next(order), head, later))
        return distances

    def matrix(self):
        found = map(self.settle, self.vertices)
        return np.array([[row.get(v, math.inf) for v in self.vertices] for row in found])

    def length_along(self, path):
        """Return the shortest legal walk's length by these vertices, with any nodes between."""
        lengths, walks = [], [(path[0], self.start, 0, 1)]
        while walks:
            v, past, so_far, done = walks.pop()
            if done == len(path):
                lengths.append(so_far)
                continue
            for head, later, length in self.moves(v, past):
                if head == path[done] or head not in self.vertices:
                    walks.append((head, later, so_far + length, done + (head == path[done])))
        return min(lengths, default=math.inf)


def force_rule(monkeypatch, rule):
    monkeypatch.setattr(pipeline, "Constants", partial(Constants, top_metrics=EXACT_RULES[rule]))


def listed_edges(index):
    engine = index.engine
    return sorted(b"".join(map(bytes, edge_rows(engine.graph, engine.labels))).splitlines())


def check_every_question(index, walker, monkeypatch, tolerance=1e-9):
    vertices, truth = walker.vertices, walker.matrix()
    true = {(u, v): truth[i, j] for (i, u), (j, v) in product(enumerate(vertices), repeat=2)}

    def close(value):
        return pytest.approx(value, abs=tolerance)

    assert sorted(index.labels()) == vertices and len(index) == len(vertices)
    sources, targets = zip(*true, strict=True)
    for route in index.routes(sources, targets):
        u, v = route.source, route.target
        assert route == index.route(u, v) and route.distance == close(true[u, v])
        if route.distance < math.inf:
            assert (route.path[0], route.path[-1]) == (u, v)
            assert walker.length_along(route.path) == close(route.distance)
    assert index.distances(sources, targets) == close(truth.ravel())
    assert index.matrix(vertices, vertices) == close(truth)
    assert index.matrix(vertices, vertices[:2]) == close(truth[:, :2])
    ends = [pathoracle.Place(v, {v: 2}) for v in vertices]
    assert index.matrix(ends, ends) == close(truth + 4)
    assert index.distances(sources[: len(ends)], ends) == close(truth[0] + 2)

    lengths = np.unique(truth[truth < math.inf])
    # The radius lies in the widest gap of the middle lengths, so that no rounding decides a row.
    middle = lengths[len(lengths) // 3 :][: len(lengths) // 3 + 2]
    radius = middle[np.diff(middle).argmax()] + np.diff(middle).max() / 2 if len(middle) > 1 else 0
    for inbound, uses_forest in product((False, True), repeat=2):
        force_method(index, uses_forest)
        for among in None, vertices[::2]:
            rows = index.within(vertices, radius, among, inbound)
            wanted = {
                (u, v): distance
                for (u, v), distance in true.items()
                if distance <= radius and (u if inbound else v) in (among or vertices)
            }
            assert len(rows["distance"]) == len(wanted) and _by_pair(rows) == close(wanted)
        lists = (vertices[::2], vertices) if inbound else (vertices, vertices[::2])
        rows = index.nearest(*lists, k=2, inbound=inbound)
        nearest = np.sort((truth.T if inbound else truth)[:, ::2])[:, :2]
        assert rows["distance"] == close(nearest[nearest < math.inf])
        assert rows["distance"] == close([true[pair] for pair in _by_pair(rows)])
    for inbound in False, True:
        _check_paths_within(index, walker, true, radius, inbound, close)


def _by_pair(rows):
    pairs = zip(rows["source"].tolist(), rows["target"].tolist(), strict=True)
    return dict(zip(pairs, rows["distance"], strict=True))


def _check_paths_within(index, walker, true, radius, inbound, close):
    """Check paths within a radius as the shell asks: with no list of centres, or none of others."""
    listed = looked_up(index, walker.vertices)
    for side in "sources", "targets":
        question = dict(kind=QuestionKind.NEARBY, within=radius, inbound=inbound, **{side: listed})
        rows = [line.split("\t") for line in printed(index, "tsv", **question).splitlines()]
        pairs = sorted((int(u), int(v)) for u, v, *_ in rows)
        assert pairs == [pair for pair, distance in true.items() if distance <= radius]
        for u, v, distance, path in rows:
            length = walker.length_along(list(map(int, path.split())))
            assert length == close(float(distance)) and length == close(true[int(u), int(v)])
