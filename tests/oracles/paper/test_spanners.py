"""The spanners on their own: their stretch, and their number of edges."""

import math
from itertools import combinations

import numpy as np
import pytest
from support import SHAPES, WEIGHTS, Case, check_all_pairs, grid, make_case, run, weigh

import pathoracle_cli as pathoracle
from pathoracle_cli.oracles.paper.alpha_beta import plan_phases
from pathoracle_cli.outputs.edges import edge_rows


def stored_graph(case, path):
    index = pathoracle.open_index(path)
    rows = (
        b"".join(map(bytes, edge_rows(index.engine.graph, index.engine.labels)))
        .decode()
        .splitlines()
    )
    ends = [tuple(map(int, row.split("\t")[:2])) for row in rows]
    assert len(ends) == index.inspect()["stored_edges"]
    return Case(case.n, [(u, v, case.weights[u, v]) for u, v in ends])


def clique(n, weights):
    return weigh(list(combinations(range(n), 2)), weights, np.random.default_rng(n))


@pytest.mark.parametrize("k", [1, 2, 3, 6])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_a_spanner_has_stretch_2k_minus_1_and_few_edges(index_of, k, weights):
    for case in [*(make_case(shape, weights, k) for shape in SHAPES), clique(90, weights)]:
        spanner = stored_graph(case, index_of(case.rows, oracle="spanner", k=k))
        assert (spanner.distances() <= (2 * k - 1) * case.distances() * (1 + 1e-9)).all()
        assert len(spanner.edges) <= case.n ** (1 + 1 / k) + case.n


def test_a_3_spanner_keeps_every_edge_of_a_graph_without_short_cycles(index_of):
    case = make_case("high-girth", "unit")
    assert stored_graph(case, index_of(case.rows, oracle="spanner", k=2)).weights == case.weights


@pytest.mark.parametrize("weights", ["unit", "floats"])
def test_the_default_spanner_has_linear_size(index_of, weights):
    edges_per_vertex = []
    for n, k in (100, 7), (400, 9):
        facts = pathoracle.open_index(index_of(clique(n, weights).rows, oracle="spanner")).inspect()
        assert facts["parameters"]["k"] == k
        edges_per_vertex.append(facts["stored_edges"] / n)
    small, large = edges_per_vertex
    # Growth as n^1.5 would double the figure.
    assert large < min(1.5 * small, 3)


def test_the_phases_give_the_constants_of_the_proof():
    assert plan_phases(1, 1)[0] == [1]
    assert [plan_phases(k, 1)[1].additive for k in (1, 2, 3, 7)] == [0, 4, 4, 60]
    for k in 2, 5, 20, 100:
        assert plan_phases(k, 0.3)[1].multiplicative <= 1.3 + 1e-12


@pytest.mark.parametrize(("k", "epsilon"), [(2, 0.1), (3, 1), (3, 8), (4, 20), (7, 1)])
def test_an_alpha_beta_spanner_keeps_its_stretch_with_few_edges(index_of, k, epsilon):
    # A long band of cliques has both long distances and many edges to leave out.
    band = [(u, v) for u in range(400) for v in range(u + 1, min(u + 12, 400))]
    random = np.random.default_rng(k)
    large = [weigh(band, "unit", random), weigh(grid(60, 6), "unit", random), clique(150, "unit")]
    for seed, case in enumerate([*(make_case(shape, "unit", k) for shape in SHAPES), *large]):
        path = index_of(case.rows, oracle="alpha-beta", k=k, epsilon=epsilon, seed=seed)
        spanner, given = stored_graph(case, path), pathoracle.open_index(path).inspect()
        alpha, beta = given["parameters"]["alpha"], given["parameters"]["beta"]
        assert alpha <= 1 + epsilon + 1e-12
        assert (spanner.distances() <= alpha * case.distances() + beta).all()
        assert len(spanner.edges) <= 2 * math.ceil(math.log2(k + 1)) * case.n ** (1 + 1 / k)
    assert len(spanner.edges) < len(case.edges) / 4


def test_alpha_beta_refuses_weights(index_of):
    with pytest.raises(pathoracle.OptionError, match="`unweighted=True`"):
        index_of([(1, 2, 5)], oracle="alpha-beta")
    path = index_of([(1, 2, 5)], oracle="alpha-beta", unweighted=True)
    assert pathoracle.open_index(path).route(1, 2).distance == 1


@pytest.mark.parametrize("tuning", ["practical", "paper"])
def test_loglog_keeps_few_of_a_dense_graphs_edges(index_of, tuning):
    case = clique(300, "floats")
    assert len(stored_graph(case, index_of(case.rows, oracle="loglog", tuning=tuning)).edges) < 3000


def test_any_spanner_can_be_given(tmp_path):
    case = clique(40, "ties")
    (tmp_path / "graph").write_text("".join(f"{u} {v} {w}\n" for u, v, w in case.edges))
    (tmp_path / "star").write_text("".join(f"{v} 0\n" for v in range(1, 40)))
    words = "--oracle", "spanner", "--spanner", "star", "--alpha", 2, "--beta", 4
    _, summary = run("build", "graph", "-o", "i", *words, cwd=tmp_path)
    assert "at most 6 × the shortest distance + 12; this rests on your word" in summary
    star = {edge: weight for edge, weight in case.weights.items() if 0 in edge}
    assert stored_graph(case, tmp_path / "i").weights == star
    check_all_pairs(case, index := pathoracle.open_index(tmp_path / "i"), (6, 12))
    with pytest.raises(pathoracle.OptionError, match="whole graph"):
        index.route(1, 2, max_stretch=18)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"spanner": [(1, 2), (1, 3)], "alpha": 2}, '"1" to "3" is no edge'),
        ({"spanner": [(1, 2), (2, 9)], "alpha": 2}, '"2" to "9" is no edge'),
        ({"spanner": [(1, 2)], "alpha": 2}, 'no path from "2" to "3"'),
        ({"spanner": [(1, 2)]}, "go together"),
        ({"beta": 2}, "go together"),
        ({"spanner": [(1, 2)], "alpha": 0.5}, "at least 1"),
        ({"spanner": [(1, 2)], "alpha": 3, "k": 2}, "Leave it out"),
    ],
)
def test_what_is_no_spanner_is_refused(index_of, options, cause):
    with pytest.raises(pathoracle.PathOracleError, match=cause):
        index_of([(1, 2), (2, 3)], oracle="spanner", **options)
