"""The exact oracle gives shortest paths, with each top metric, through a saved index."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from index_surgery import flip_a_bit, read_index
from support import (
    EXACT_RULES,
    RULES_AND_WEIGHTS,
    SAMPLES,
    SHAPES,
    Case,
    build_exact,
    build_small,
    grid,
    last_origin,
    make_case,
    one_way_cases,
    run,
    weigh,
)

import pathoracle_cli as pathoracle
from pathoracle_cli.oracles.model import Constants
from pathoracle_cli.outputs.text import Streams, text_output
from pathoracle_cli.querying.answering import answer
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.querying.python_lists import FoundPairs, Lookup
from pathoracle_cli.querying.question import Question, QuestionLists
from pathoracle_cli.system.work import Work

# The origins that a path can have, as `last_origin` gives them.
SEARCH, TOP_METRIC = 0, 1
ORIGINS = {
    "table": {SEARCH, TOP_METRIC},
    "labels": {SEARCH, TOP_METRIC},
    "core-search": {SEARCH},
    "plain-search": {SEARCH},
}


def check_every_pair(case, index):
    """Check every pair against SciPy, and return how many paths each origin gave."""
    truth, origins = case.distances(), Counter()
    sources, targets = np.indices(truth.shape).reshape(2, -1)
    for u, v in zip(sources.tolist(), targets.tolist(), strict=True):
        case.check(route := index.route(u, v), truth[u, v], 1)
        assert route.lower_bound == route.distance
        origins[last_origin(index)] += len(route.path) > 1
    assert index.distances(sources, targets) == pytest.approx(truth.ravel(), rel=1e-12)
    return origins


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("rule", "weights"), RULES_AND_WEIGHTS)
def test_every_pair_has_a_shortest_path(tmp_path, rule, weights, directed):
    seed, origins = list(EXACT_RULES).index(rule), Counter()
    undirected = (make_case(shape, weights, seed) for shape in SHAPES)
    for i, case in enumerate(one_way_cases(weights, seed) if directed else undirected):
        # Contraction gives up on the two densest shapes before it gets to a few landmarks.
        landmarks = case.n - 5 if len(case.edges) > 3 * case.n - 1 else 1 + 3 * (i % 5)
        index = build_exact(case, tmp_path / "index", rule, landmarks)
        origins += check_every_pair(case, index)
        assert pathoracle.verify(tmp_path / "index", case.rows, samples=1).problems == []
    assert set(+origins) == ORIGINS[rule]


def test_a_search_without_weights_has_no_core(tmp_path):
    case, constants = make_case("grid", "unit"), Constants(top_metrics=("core-search",))
    index = build_small(case, tmp_path / "index", constants, oracle="exact", landmarks=6)
    assert index.engine.facts.query.rule == "plain-search"


def long_town(weights):
    """Return a grid of 300 by 10, in which one street in ten is one-way."""
    random, pairs = np.random.default_rng(3), grid(300, 10)
    return weigh(pairs + [p[::-1] for p in pairs if random.random() < 0.9], weights, random, True)


def check_some_sources(case, index):
    sources = np.random.default_rng(0).integers(case.n, size=12).tolist()
    for u, truth in zip(sources, case.distances(sources), strict=True):
        assert index.distances([u] * case.n, range(case.n)) == pytest.approx(truth, rel=1e-12)
        for v in range(0, case.n, 13):
            case.check(index.route(u, v), truth[v], 1)


@pytest.mark.parametrize("weights", ["unit", "zeros", "floats"])
@pytest.mark.parametrize("rule", ["table", "labels"])
def test_a_long_town_has_shortest_paths(tmp_path, rule, weights):
    case = long_town(weights)
    check_some_sources(case, build_exact(case, tmp_path / "index", rule, landmarks=12))
    assert pathoracle.verify(tmp_path / "index", samples=1).problems == []


@pytest.mark.parametrize("weights", ["unit", "floats"])
def test_far_pairs_skip_the_search(tmp_path, weights):
    case = long_town(weights)
    build_exact(case, tmp_path / "index", "table", landmarks=150)
    # Of the queries for distances, only a search reads the arcs, and so notices this.
    flip_a_bit(tmp_path / "index", "out.head")
    index = pathoracle.open_index(tmp_path / "index")
    west, east = (x + 300 * np.arange(10) for x in (3, 296))
    sources, targets = np.meshgrid(west, east, indexing="ij")
    truth = case.distances(west)[:, east].ravel()
    assert index.distances(sources.ravel(), targets.ravel()) == pytest.approx(truth, rel=1e-12)
    with pytest.raises(pathoracle.DamagedIndexError):
        index.distances(west, west + 1)


@pytest.mark.parametrize("rule", ["table", "labels", "core-search"])
def test_long_shortcuts_name_their_halves(tmp_path, monkeypatch, rule):
    monkeypatch.setattr("pathoracle_cli.index.sections.exact.MOST_STEPS", 3)
    case = long_town("floats")
    check_some_sources(case, build_exact(case, tmp_path / "index", rule, landmarks=12))
    # A step below twice the number of jumps is a jump, and any other names a link.
    columns = read_index(tmp_path / "index")[1]
    assert columns["ways.step"].max() >= 2 * len(columns["ways.turn"])
    assert pathoracle.verify(tmp_path / "index", samples=1).problems == []


def test_the_smallest_graphs_work(index_of):
    for edges in [], [(0, 1, 0)], [(0, 1, 1), (1, 2, 1)]:
        for n, directed in (3, True), (3, False), (40, True):
            case = Case(n, edges, directed)
            path = index_of(case.rows, oracle="exact", directed=directed)
            check_every_pair(case, pathoracle.open_index(path))
            assert pathoracle.verify(path, case.rows).ok


@pytest.mark.parametrize("graph", ["riverton-driving.csv", "riverton.csv", "friends.tsv"])
def test_any_number_of_threads_gives_the_same_bytes(index_of, graph):
    def contents(threads):
        return index_of(SAMPLES / graph, directed=True, threads=threads).read_bytes()

    assert contents(1) == contents(2) == contents(5)


RING_WITH_A_TAIL = [*pairwise([1, 2, 3, 1, 4])]


def test_the_summary_counts_strong_components(index_of):
    path = index_of(RING_WITH_A_TAIL, directed=True)
    assert pathoracle.open_index(path).inspect()["strong_components"] == 2
    assert "2 strong components" in run("inspect", path)[0]


def test_the_flags_for_stretch_change_no_distance(index_of):
    path = index_of(RING_WITH_A_TAIL, directed=True)
    for flags in [], ["--exact"], ["--estimate"], ["--max-stretch", 2]:
        assert (
            run("query", path, "--distance-only", *flags, stdin="2 4\n4 2\n")[0]
            == "2\t4\t3\n4\t2\tinf\n"
        )


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", ["ties", "zeros", "floats"])
def test_a_batch_gives_the_routes_of_single_queries(tmp_path, weights, directed):
    case = long_town(weights)
    index = build_exact(Case(case.n, case.edges, directed), tmp_path / "index", "table", 100)
    random = np.random.default_rng(0)
    sources = random.integers(case.n, size=600)
    # The pairs are far ones, near ones, and some with equal ends.
    targets = (sources + random.choice([0, 1, 7, 300, 150, 1234], len(sources))) % case.n
    singles = list(map(index.route, sources.tolist(), targets.tolist()))
    assert index.distances(sources, targets).tolist() == [route.distance for route in singles]
    assert index.routes(sources, targets) == singles


def test_trips_planned_for_an_interrupted_batch_answer_no_other_pair(tmp_path):
    case = long_town("floats")
    index = build_exact(case, tmp_path / "index", "table", 100)
    truth = case.distances([5])[0]

    def interrupt(rows):
        assert bytes(rows).count(b"\n") == 1
        raise KeyboardInterrupt

    batch = FoundPairs(Lookup(index.engine, "").pairs([1, 5, 5], [2000, 2001, 2002]))
    plan = Plan(index.engine, Question(), QuestionLists(pairs=batch))
    for target in range(100, case.n, 300):
        output = text_output("tsv", plan.fields, Streams(interrupt, None, None))
        output.piece_bytes = 1
        with pytest.raises(KeyboardInterrupt):
            answer(plan, output, Work())
        case.check(index.route(5, target), truth[target], 1)


@pytest.mark.parametrize("is_plain", [False, True])
@pytest.mark.parametrize("unit", [1, 100, 40_000, 10**6, 2 * 10**7, 10**9])
def test_whole_distances_are_exact_on_both_sides_of_32_bits(tmp_path, monkeypatch, unit, is_plain):
    if is_plain:
        monkeypatch.setattr("pathoracle_cli.kernels.exact.USES_VECTORS", False)
    random = np.random.default_rng(0)
    edges = [(u, v, int(random.integers(unit, 2 * unit + 1))) for u, v in grid(50, 2)[:-40]]
    case = Case(100, edges + [(v, u, weight + 1) for u, v, weight in edges[:60]], directed=True)
    index = build_exact(case, tmp_path / "index", "table", landmarks=8)
    check_every_pair(case, index)
    assert np.array_equal(index.matrix(range(100), range(100)), case.distances())


@pytest.mark.parametrize("n", [62, 66, 72, 80])
def test_a_table_that_just_fits_32_bits_is_not_summed_in_them(tmp_path, n):
    """Routes of 60 edges are too long for 32 bits. The landmarks lie inside the line."""
    case = Case(n, [(v, v + 1, 2**32 // 59 - v) for v in range(n - 1)])
    check_every_pair(case, build_exact(case, tmp_path / "index", "table", landmarks=3))


def test_ends_with_more_above_them_than_the_quick_search_holds_are_searched(tmp_path):
    random = np.random.default_rng(0)
    case = weigh(grid(110, 110), "decimals", random)
    index = build_exact(case, tmp_path / "index", "table", landmarks=1)
    truth = case.distances([0])[0]
    targets = random.integers(case.n, size=300)
    assert index.distances([0] * 300, targets) == pytest.approx(truth[targets], rel=1e-12)
