"""Each oracle keeps its theorem, over all pairs of small graphs, through a saved index."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from index_surgery import reseal
from support import (
    SHAPES,
    TABLES_ONLY,
    WEIGHTS,
    Case,
    build_small,
    check_all_pairs,
    grid,
    last_origin,
    make_case,
    weigh,
)

import pathoracle_cli as pathoracle

# The options, and the theorem's (multiplicative, additive) stretch.
THEOREMS = [
    ({"levels": 1}, (3, 0)),
    ({"levels": 2}, (3, 0)),
    ({"levels": 3}, (3, 0)),
    ({"levels": 1, "tuning": "paper"}, (5, 0)),
    ({"levels": 2, "tuning": "paper"}, (41, 0)),
    ({"levels": 4, "tuning": "paper"}, (2057, 0)),
    ({"oracle": "basic", "k": 1, "tuning": "paper"}, (5, 0)),
    ({"oracle": "basic", "k": 3, "tuning": "paper"}, (17, 0)),
    ({"oracle": "basic", "k": 2, "landmarks": 20}, (11, 0)),
    ({"oracle": "spanner", "k": 2}, (9, 0)),
    ({"oracle": "spanner", "k": 3, "levels": 1, "tuning": "paper"}, (25, 0)),
    ({"oracle": "thorup-zwick", "k": 1}, (1, 0)),
    ({"oracle": "thorup-zwick", "k": 2}, (3, 0)),
    ({"oracle": "thorup-zwick", "k": 4}, (7, 0)),
]


def cases(offset):
    """Yield a graph of each of SHAPES, with the kinds of weights in rotation."""
    for i, shape in enumerate(SHAPES):
        yield make_case(shape, list(WEIGHTS)[(i + offset) % len(WEIGHTS)], offset)


def stated(index):
    guarantee = index.inspect()["guarantee"]
    return guarantee["multiplicative"], guarantee["additive"]


@pytest.mark.parametrize("number", range(len(THEOREMS)), ids=lambda i: str(THEOREMS[i][0]))
def test_every_pair_keeps_the_theorem(tmp_path, number):
    (options, theorem), origins, events = THEOREMS[number], Counter(), Counter()
    for case in cases(number):
        index = build_small(case, tmp_path / "index", seed=number, **options)
        assert stated(index) == theorem
        origins += check_all_pairs(case, index, theorem)
        levels = index.inspect()["levels"]
        events += Counter({i: level["branching_events"] for i, level in enumerate(levels, 1)})
        assert pathoracle.verify(tmp_path / "index", case.rows, samples=1).problems == []
    assert all(origins[level] for level in range(1, len(levels) + 1))
    # Only Thorup and Zwick's oracle stores its paths without branching events.
    assert bool(events) == (options.get("oracle") != "thorup-zwick")


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("shape", SHAPES)
def test_the_default_oracle_keeps_three_on_every_kind_of_graph(tmp_path, shape, weights):
    case = make_case(shape, weights, seed=99)
    origins = check_all_pairs(case, build_small(case, tmp_path / "index"), (3, 0))
    assert origins[1] + origins[2] > 0


@pytest.mark.parametrize("tuning", ["practical", "paper"])
@pytest.mark.parametrize("seed", range(2))
def test_loglog_keeps_its_theorem_and_never_searches(tmp_path, tuning, seed):
    for case in cases(3 * seed):
        options = {"landmarks": 1} if tuning == "practical" else {}
        index = build_small(case, tmp_path / "index", oracle="loglog", tuning=tuning, **options)
        facts = index.inspect()
        height = len(facts["levels"])
        assert facts["levels"][0]["landmarks"] == case.n
        assert height <= math.ceil(math.log(math.log2(case.n) + 1, 4 / 3))
        assert stated(index) == ((6 if tuning == "paper" else 2) * 7 ** (height - 1) - 1, 0)
        origins = check_all_pairs(case, index, stated(index))
        assert origins[0] == 0 and sum(origins.values()) > 0
        assert pathoracle.verify(tmp_path / "index", case.rows, samples=1).problems == []


@pytest.mark.parametrize(
    ("options", "theorem"),
    [
        ({"k": 1}, (3, 0)),
        ({"k": 3, "epsilon": 0.5}, (4.5, 12)),
        ({"k": 7, "epsilon": 1, "levels": 1, "tuning": "paper"}, (10, 300)),
    ],
)
def test_alpha_beta_keeps_its_theorem(tmp_path, options, theorem):
    for shape in SHAPES:
        case = make_case(shape, "unit")
        index = build_small(case, tmp_path / "index", oracle="alpha-beta", **options)
        assert stated(index) == theorem
        check_all_pairs(case, index, theorem)


def routes_by_origin(path, tuning):
    """Check some routes across a grid with three levels, and return them by their origin."""
    case = weigh(grid(40, 40), "floats", np.random.default_rng(0))
    constants = replace(TABLES_ONLY, top_landmarks=12, bottom_spacing=8, nearest_pairs=8)
    index = build_small(case, path, constants, levels=3, tuning=tuning)
    sources = list(range(0, case.n, 160))
    truth, routes, guarantee = case.distances(sources), {}, stated(index)
    for i, u in enumerate(sources):
        for v in range(case.n):
            route = index.route(u, v)
            case.checker_for(tuning)(route, truth[i, v], *guarantee)
            routes.setdefault(last_origin(index), []).append(route)
    return routes


@pytest.mark.parametrize("tuning", ["practical", "paper"])
def test_answers_come_from_the_search_and_from_every_level(tmp_path, tuning):
    assert sorted(routes_by_origin(tmp_path / "index", tuning)) == [0, 1, 2, 3]


# The paper's lower levels have only a few short paths, which need no events.
@pytest.mark.parametrize(
    ("tuning", "level"), [("practical", 1), ("practical", 2), ("practical", 3), ("paper", 3)]
)
def test_the_paths_of_a_level_change_without_its_branching_events(tmp_path, tuning, level):
    routes = routes_by_origin(tmp_path / "index", tuning)[level]
    assert any(map(events_matter(tmp_path, level), routes))


def events_matter(folder, level):
    def without_events(facts, columns):
        columns[f"level{level}.pair_event"][:] = 0

    crippled = pathoracle.open_index(reseal(folder / "index", folder / "crippled", without_events))

    def differs(route):
        try:
            return crippled.route(route.source, route.target).path != route.path
        except pathoracle.DamagedIndexError:
            return True

    return differs


@pytest.mark.parametrize("stretch", [1, 1.1, 2])
@pytest.mark.parametrize(
    "options", [{}, {"tuning": "paper"}, {"oracle": "basic", "landmarks": 12}], ids=str
)
def test_any_stretch_is_proven_on_demand(tmp_path, options, stretch):
    for case in cases(int(10 * stretch)):
        index = build_small(case, tmp_path / "index", **options)
        check_all_pairs(case, index, (stretch, 0), max_stretch=stretch)
        for route in index.routes([0] * case.n, range(case.n), max_stretch=stretch):
            assert route.distance <= stretch * route.lower_bound * (1 + 1e-9)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_a_component_of_256_vertices_is_answered_exactly_by_default(index_of, weights):
    pairs = grid(16, 16) + [(u + 256, v + 256) for u, v in grid(30, 30)]
    case = weigh(pairs, weights, np.random.default_rng(1))
    sources, targets = np.triu_indices(256)
    found = pathoracle.open_index(index_of(case.rows)).distances(sources, targets)
    assert found == pytest.approx(case.distances(range(256))[sources, targets], rel=1e-12)


@pytest.mark.parametrize("oracle", ["multilevel", "basic", "loglog", "spanner", "alpha-beta"])
@pytest.mark.parametrize("tuning", ["practical", "paper"])
def test_the_smallest_graphs_work(index_of, oracle, tuning):
    for case in Case(1, []), Case(3, []), Case(2, [(0, 1, 1)]), Case(4, [(0, 1, 1), (1, 2, 1)]):
        index = pathoracle.open_index(index_of(case.rows, oracle=oracle, tuning=tuning))
        check_all_pairs(case, index, stated(index))


def test_many_levels_work(tmp_path):
    case = make_case("grid", "ties")
    for tuning in "practical", "paper":
        index = build_small(case, tmp_path / "index", levels=64, tuning=tuning)
        assert len(index.inspect()["levels"]) == 64
        check_all_pairs(case, index, stated(index))
