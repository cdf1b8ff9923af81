"""Adjacency arrays, against dictionaries."""

import tracemalloc

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

import pathoracle_cli as pathoracle
from pathoracle_cli.model.arrays import ones
from pathoracle_cli.model.graph import Graph


def arcs_in_order(graph):
    return list(zip(graph.tail.tolist(), graph.weight.tolist(), graph.head.tolist(), strict=True))


def power_law(random, n, m):
    return (random.random((2, m)) ** 2.5 * n).astype(np.int32)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", ["none", "ones", "ties", "floats"])
def test_linking_and_renumbering_keep_the_lightest_arcs_in_order(directed, weights):
    random, n, m = np.random.default_rng(0), 900, 4000
    tails, heads = power_law(random, n, m)
    given = {
        "none": ones(m),
        "ones": np.ones(m),
        "ties": random.integers(0, 4, m).astype(float),
        "floats": random.random(m),
    }[weights]
    lightest = {}
    for u, v, weight in zip(tails.tolist(), heads.tolist(), given.tolist(), strict=True):
        for arc in [(u, v)] if directed else [(u, v), (v, u)]:
            lightest[arc] = min(weight, lightest.get(arc, np.inf))
    arcs = [(u, weight, v) for (u, v), weight in lightest.items() if u != v]

    graph, new_id = Graph.of(n, tails, heads, given, directed), random.permutation(n)
    assert graph.degree.max() > 100
    assert arcs_in_order(graph) == sorted(arcs)
    assert arcs_in_order(graph.renumbered(new_id)) == sorted(
        (new_id[u], weight, new_id[v]) for u, weight, v in arcs
    )
    assert graph.is_symmetric != directed


@pytest.mark.parametrize("directed", [False, True])
def test_components_are_numbered_by_their_first_vertices(directed):
    tails, heads = np.random.default_rng(0).integers(500, size=(2, 300), dtype=np.int32)
    truth = connected_components(csr_array((np.ones(300), (tails, heads)), (500, 500)))[1]
    assert Graph.of(500, tails, heads, ones(300), directed).component.tolist() == truth.tolist()


def test_the_pieces_of_a_graph_have_each_arc_once():
    tails, heads = power_law(np.random.default_rng(0), 20_000, 70_000)
    graph = Graph.of(21_000, tails + 500, heads + 500, ones(len(tails)))
    pieces = list(graph.pieces())
    assert len(pieces) > 3
    assert np.array_equal(
        np.hstack(list(map(np.array, pieces))), [graph.tail, graph.head, graph.weight]
    )


@pytest.mark.parametrize(("is_weighted", "most"), [(False, 80), (True, 110)])
def test_a_build_takes_few_bytes_for_each_more_edge(tmp_path, is_weighted, most):
    random, peaks = np.random.default_rng(0), []
    for m in 300_000, 600_000:
        columns = [*power_law(random, m // 10, m), random.integers(1, 100, m)]
        np.savetxt(tmp_path / "graph", np.column_stack(columns[: 2 + is_weighted]), "%d")
        tracemalloc.start()
        with pytest.warns(pathoracle.PathOracleWarning):
            pathoracle.build(tmp_path / "graph", tmp_path / "index", threads=1, landmarks=64)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] - peaks[0] < most * 300_000
