from collections import namedtuple

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import coo_array, csr_array
from support import edges_of, read_graph

import pathoracle_cli as pathoracle


def test_a_matrix_has_its_rows_as_vertices_and_its_stored_zeros_as_edges(index_of):
    index = pathoracle.open_index(index_of(csr_array(([0.0, 2.5], ([0, 1], [1, 2])), (4, 4))))
    assert (index.route(2, 0).path, index.route(2, 0).distance) == ([2, 1, 0], 2.5)
    assert index.route(0, 3).distance == np.inf


def test_a_networkx_graph_gives_networkx_distances(index_of):
    graph = nx.les_miserables_graph()
    graph.add_node("Nobody")
    index = pathoracle.open_index(index_of(graph))
    truth = nx.single_source_dijkstra_path_length(graph, "Valjean")
    assert index.distances(["Valjean"] * len(truth), list(truth)).tolist() == list(truth.values())
    assert "Nobody" in index


def test_the_weight_of_a_multigraph_is_found_or_chosen(index_of):
    graph = nx.MultiDiGraph([(1, 2, {"length": 9, "secs": 1}), (2, 1, {"length": 4, "secs": 2})])
    assert pathoracle.open_index(index_of(graph)).route(1, 2).distance == 4
    by_time = index_of(graph, columns=["u", "v", "secs"])
    assert pathoracle.open_index(by_time).route(1, 2).distance == 1


def test_tuples_may_come_from_a_generator_or_an_array(index_of):
    for edges in ((v, v + 1, 0.5) for v in range(3)), np.array([[0, 1, 0.5], [1, 3, 1]]):
        assert pathoracle.open_index(index_of(edges)).route(0, "3").distance == 1.5


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        ([], "no edges"),
        ([(1, 2, -1)], "negative"),
        ([(1, 2, "x")], "not a real number"),
        ([(1, 2, 3), (2, 3)], "edge 2"),
        (["ab"], "edge 1"),
        ([(1, None)], "cannot be a label"),
        ([(1, "")], "cannot be a label"),
        (7, "must be a path"),
        (csr_array((2, 3)), "square"),
        (csr_array([[0, -1], [0, 0]]), "negative"),
        (nx.Graph([(1, "1")]), "alike"),
        (nx.Graph([(1.0, "1")]), "alike"),
        ([(2.0**53, 1)], "lost its last digits"),
        (np.array([[2**24, 1]], np.float32), "lost its last digits"),
        (nx.Graph([(1, 2, {"weight": 1}), (2, 3)]), "missing"),
    ],
)
def test_a_bad_object_is_refused(index_of, graph, cause):
    with pytest.raises(pathoracle.PathOracleError, match=cause):
        index_of(graph)


def read(graph, **options):
    return read_graph(graph, **options)


@pytest.mark.parametrize(
    ("graph", "options", "expected"),
    [
        ([("x", 1, 2, 5)], {"columns": "2,3,4"}, {"1~2": 5}),
        ([(1, 2, 5)], {"columns": "1,2"}, {"1~2": 1}),
        ([(1, 2, 9, 5)], {"weight": "4", "columns": "1,2"}, {"1~2": 5}),
        ([namedtuple("Row", "km source target")(5, 1, 2)], {}, {"1~2": 5}),
        ([{"from": 1, "to": 2, "km": 5}, {"to": 3, "from": 2, "km": 7}], {}, {"1~2": 5, "2~3": 7}),
        (nx.MultiGraph([(1, 2), (1, 2)]).edges, {}, {"1~2": 1}),
        (nx.Graph([(1, 2, {"km": 5})]).edges(data=True), {}, {"1~2": 5}),
        (nx.Graph([(1, 2, {"km": 5, "time": 7})]), {"weight": "time"}, {"1~2": 7}),
        ([(True, 1)], {}, {"1~True": 1}),
        (np.diag([4.0, 2, 1], 1), {}, {"0~1": 4, "1~2": 2, "2~3": 1}),
        (np.diag([4.0, 2], 1), {"format": "matrix"}, {"0~1": 4, "1~2": 2}),
    ],
)
def test_columns_and_weight_are_honoured(graph, options, expected):
    assert edges_of(read(graph, **options)) == expected


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (csr_array([[0, 1], [1, 0]]), {"weight": "km"}, "do not apply"),
        (csr_array([[0, 1], [1, 0]]), {"columns": "1,2"}, "do not apply"),
        (csr_array([[0, 1], [1, 0]]), {"keep": "km"}, "km"),
        ([(1, 2, 5)], {"weight": "km"}, 'no column "km"'),
        (nx.Graph([(1, 2, {"a": 3, "b": 4})]), {"columns": "a,b"}, "`columns`"),
        (nx.Graph([(1, 2)]), {"weight": "km"}, '"km"'),
    ],
)
def test_columns_that_an_object_lacks_are_refused(graph, options, cause):
    with pytest.raises(pathoracle.PathOracleError, match=cause):
        read(graph, **options)


@pytest.mark.parametrize(
    ("graph", "text"),
    [
        (list(nx.MultiGraph([(1, 2), (1, 2)]).edges), "multigraph's keys"),
        (np.diag([4.0, 2], 1), 'format="matrix"'),
        (nx.Graph([(1, 2, {"time": 7})]), '`weight="time"`'),
        (coo_array(([1, 2, 1], ([0, 0, 1], [1, 1, 0]))), "SciPy adds them"),
    ],
)
def test_what_may_be_a_wrong_graph_is_a_warning(index_of, graph, text):
    with pytest.warns(pathoracle.PathOracleWarning) as caught:
        index_of(graph)
    assert text in " ".join(str(warning.message) for warning in caught)
