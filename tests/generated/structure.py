"""Checks the tables of an index against SciPy.

`verify` proves that each stored length is that of a real path. This adds that they are the
shortest, and that the gateways are the nearest landmarks, on which the guarantees rest.
"""

import numpy as np
from generated.truth import TrueGraph, assert_close
from index_surgery import read_index

SAMPLE = 6


def check_levels(path, graph, random):
    facts, columns = read_index(path)
    labels = np.array(columns["labels.text"].astype(np.uint8).tobytes().split(), int)
    weights = columns.get("graph.weight", np.ones(len(columns["graph.head"])))
    tails = np.arange(graph.n).repeat(np.diff(columns["graph.first_out"]))
    heads, scale = columns["graph.head"], facts["weight_scale"]
    assert_close(weights / scale, graph.weights_of(labels[tails], labels[heads]))
    # The levels of these two oracles are built on a spanner, which is what the index stores.
    if facts["oracle"] in ("spanner", "alpha-beta"):
        graph = TrueGraph(graph.n, labels[tails], labels[heads], weights / scale, directed=False)

    def distances_from(vertices):
        """Return the true distances from these vertices, in the index's numbering and units."""
        return graph.distances_from(labels[vertices])[:, labels] * scale

    for i, about in enumerate(facts["levels"], 1):
        level = {name.partition(".")[2]: x for name, x in columns.items() if f"level{i}." in name}
        landmarks = level.get("vertex", np.arange(graph.n))
        if about["gateways"]:
            vertices = random.integers(graph.n, size=SAMPLE)
            check_gateways(level, about, vertices, distances_from(vertices)[:, landmarks])
        if len(landmarks):
            roots = random.integers(len(landmarks), size=SAMPLE)
            check_pairs(level, about, roots, distances_from(landmarks[roots])[:, landmarks])


def check_gateways(level, about, vertices, to_landmarks):
    gateways = level["gateway"].reshape(-1, about["gateways"])
    lengths = level["gateway_distance"].reshape(gateways.shape)
    for v, true in zip(vertices, to_landmarks, strict=True):
        nearest = np.sort(true[true < np.inf])[: about["gateways"]]
        own = np.unique(gateways[v][gateways[v] < about["landmarks"]])
        assert_close(np.sort(true[own]), nearest)
        if len(own):
            assert_close(lengths[v], true[gateways[v]])


def check_pairs(level, about, roots, to_landmarks):
    for root, true in zip(roots, to_landmarks, strict=True):
        pairs = slice(*level["first_pair"][root : root + 2])
        assert_close(level["pair_distance"][pairs], true[level["pair_end"][pairs]])
        if about["complete"]:
            assert np.array_equal(level["pair_end"][pairs], np.flatnonzero(true[:root] < np.inf))
