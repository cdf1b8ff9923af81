"""The exact oracle gives shortest paths, with each top metric, through a saved index."""

from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest
from index_surgery import read_index, reseal
from support import (
    EXACT_RULES,
    SAMPLES,
    SHAPES,
    WEIGHTS,
    Case,
    build_exact,
    grid,
    last_origin,
    make_case,
    one_way_cases,
    run,
    weigh,
)

import pathoracle_cli as pathoracle


def check_every_pair(case, index):
    """Returns how many paths the top metric gave (1), and how many a search (0)."""
    truth, origins = case.distances(), Counter()
    sources, targets = np.indices(truth.shape).reshape(2, -1)
    for u, v in zip(sources.tolist(), targets.tolist(), strict=True):
        case.check(route := index.route(u, v), truth[u, v], 1)
        assert route.lower_bound == route.distance
        origins[last_origin(index)] += len(route.path) > 1
    assert index.distances(sources, targets) == pytest.approx(truth.ravel(), rel=1e-12)
    return origins


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("rule", EXACT_RULES)
def test_every_pair_has_a_shortest_path(tmp_path, rule, weights, directed):
    seed, origins = list(EXACT_RULES).index(rule), Counter()
    undirected = (make_case(shape, weights, seed) for shape in SHAPES)
    for i, case in enumerate(one_way_cases(weights, seed) if directed else undirected):
        # Contraction gives up on the two densest shapes before it gets to a few landmarks.
        landmarks = case.n - 5 if len(case.edges) > 3 * case.n - 1 else 1 + 3 * (i % 5)
        index = build_exact(case, tmp_path / "index", rule, landmarks)
        origins += check_every_pair(case, index)
        assert pathoracle.verify(tmp_path / "index", case.rows, samples=1).problems == []
    assert origins[0] and (origins[1] or "search" in rule)


@pytest.mark.parametrize("weights", ["unit", "zeros", "floats"])
@pytest.mark.parametrize("rule", ["table", "labels", "core-search"])
def test_far_pairs_skip_the_search_and_long_shortcuts_name_their_halves(
    tmp_path, monkeypatch, rule, weights
):
    monkeypatch.setattr("pathoracle_cli.layout.exact.hierarchy_columns.MOST_STEPS", 3)
    random, pairs = np.random.default_rng(3), grid(300, 10)
    case = weigh(pairs + [p[::-1] for p in pairs if random.random() < 0.9], weights, random, True)
    index = build_exact(case, tmp_path / "index", rule, landmarks=12)
    sources = random.integers(case.n, size=12).tolist()
    for u, truth in zip(sources, case.distances(sources), strict=True):
        assert index.distances([u] * case.n, range(case.n)) == pytest.approx(truth, rel=1e-12)
        for v in range(0, case.n, 13):
            case.check(index.route(u, v), truth[v], 1)
    columns = read_index(tmp_path / "index")[1]
    assert weights != "floats" or columns["ways.step"].max() >= 2 * len(columns["ways.turn"])
    assert pathoracle.verify(tmp_path / "index", samples=1).problems == []


def test_the_smallest_graphs_work(index_of):
    for edges in [], [(0, 1, 0)], [(0, 1, 1), (1, 2, 1)]:
        for n, directed in (3, True), (3, False), (40, True):
            case = Case(n, edges, directed)
            path = index_of(case.rows, oracle="exact", directed=directed)
            check_every_pair(case, pathoracle.open_index(path))
            assert pathoracle.verify(path, case.rows).ok


def random_arcs(n, degree):
    return [
        tuple(pair) for pair in np.random.default_rng(0).integers(n, size=(degree * n, 2)).tolist()
    ]


def popular_arcs(n):
    chance = np.arange(1, n + 1) ** -0.9
    ends = np.random.default_rng(0).choice(n, (4 * n, 2), p=chance / chance.sum())
    return list(map(tuple, ends.tolist()))


@pytest.mark.parametrize(
    ("edges", "top_metric"),
    [(grid(50, 50), "table"), (popular_arcs(6000), "labels"), (random_arcs(6000, 5), "search")],
    ids=["grid", "social", "random"],
)
def test_the_build_chooses_its_top_metric_and_says_so(tmp_path, edges, top_metric):
    (tmp_path / "graph").write_text("".join(f"{u} {v}\n" for u, v in edges))
    _, summary = run("build", "graph", "-o", "i", "--oracle", "exact", cwd=tmp_path)
    assert f"top metric: {top_metric}" in run("inspect", tmp_path / "i")[0]
    assert ("may be slow" in summary) == (top_metric == "search")


HARD = {
    "star": lambda n: [(0, v)[:: (-1) ** v] for v in range(1, n)],
    "two hubs": lambda n: [
        (hub, v)[::way] for v in range(2, n) for hub in (0, 1) for way in (1, -1)
    ],
    "ring": lambda n: [(v, (v + 1) % n) for v in range(n)],
    "triangles": lambda n: [(v, v // 3 * 3 + (v + 1) % 3) for v in range(n)],
    "acyclic grid": lambda n: grid(60, n // 60),
    "zero grid": lambda n: grid(60, n // 60) + [pair[::-1] for pair in grid(60, n // 60)],
    "random": lambda n: random_arcs(n, 5),
    "tournament": lambda n: [
        p[:: (-1) ** (p[0] * p[1] % 7)] for p in combinations(range(n // 40), 2)
    ],
}


@pytest.mark.parametrize("shape", HARD)
def test_a_hard_shape_stays_linear_and_right(index_of, shape):
    random = np.random.default_rng(0)
    case = weigh([tuple(map(int, pair)) for pair in HARD[shape](9000)], "ties", random, True)
    if shape == "zero grid":
        case = Case(case.n, [(u, v, 0) for u, v, _ in case.edges], True)
    index = pathoracle.open_index(index_of(case.edges, directed=True))
    assert sum(part["bytes"] for part in index.inspect()["sections"]) < 120 * (
        case.n + len(case.edges)
    )
    u = case.edges[0][0]
    truth = case.distances([u])[0]
    for v in (v for v in random.integers(case.n, size=30).tolist() if v in index):
        case.check(index.route(u, v), truth[v], 1)


@pytest.mark.parametrize("graph", ["riverton-driving.csv", "riverton.csv", "friends.tsv"])
def test_any_number_of_threads_gives_the_same_bytes(index_of, graph):
    def contents(threads):
        return index_of(SAMPLES / graph, directed=True, threads=threads).read_bytes()

    assert contents(1) == contents(2) == contents(5)


def test_the_summary_counts_strong_components_and_flags_change_no_distance(index_of):
    path = index_of([*pairwise([1, 2, 3, 1, 4])], directed=True)
    assert pathoracle.open_index(path).inspect()["strong_components"] == 2
    assert "2 strong components" in run("inspect", path)[0]
    for flags in [], ["--exact"], ["--estimate"], ["--max-stretch", 2]:
        assert (
            run("query", path, "--distance-only", *flags, stdin="2 4\n4 2\n")[0]
            == "2\t4\t3\n4\t2\tinf\n"
        )


def change(name, how):
    def apply(facts, columns):
        how(columns[name])

    return apply


def less(values):
    values[np.flatnonzero((values > 0) & (values < values.max()))[3]] -= 1


def zero(values):
    values[:] = 0


@pytest.mark.parametrize(
    ("rule", "name", "how", "culprit"),
    [
        ("core-search", "in.weight", less, "in.weight states a wrong length"),
        ("core-search", "ways.turn", np.ndarray.sort, "lacks an edge"),
        ("table", "out.gateway_distance", less, "out.gateway_distance states a wrong length"),
        ("table", "in.gateway_slot", zero, "gateway"),
        ("table", "table.distance", less, "table.distance"),
        ("table", "table.slot", zero, "table."),
        ("table", "in.cells", zero, "lacks a vertex's own region"),
        ("labels", "in.hub_distance", less, "in.hub_distance states a wrong length"),
        ("labels", "out.hub_slot", zero, "out.hub"),
    ],
)
def test_verify_audits_every_shortcut_gateway_and_label(tmp_path, rule, name, how, culprit):
    build_exact(next(one_way_cases("ties")), tmp_path / "sound", rule, landmarks=12)
    forged = reseal(tmp_path / "sound", tmp_path / "forged", change(name, how))
    assert culprit in pathoracle.verify(forged, samples=1).problems[0]


def test_verify_checks_that_inf_is_true(tmp_path):
    def forget_the_far(facts, columns):
        columns["out.first_gateway"][:] = 0

    case = next(one_way_cases("ties"))
    build_exact(case, tmp_path / "sound", "table", landmarks=12)
    forged = reseal(tmp_path / "sound", tmp_path / "forged", forget_the_far)
    # A landmark reaches nothing without gateways.
    landmarks = pathoracle.open_index(forged).engine.labels.text_of(
        read_index(forged)[1]["landmarks.vertex"].tolist()
    )
    verdict = pathoracle.verify(forged, pairs=[(a, b) for a in landmarks for b in landmarks])
    assert "there is a path, and none is given" in verdict.problems[0]
