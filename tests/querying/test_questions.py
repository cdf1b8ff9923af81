"""Matrices, nearest, within and kept columns, each against SciPy."""

import math
from itertools import pairwise

import numpy as np
import pytest
from support import (
    RULES_AND_WEIGHTS,
    SHAPES,
    WEIGHTS,
    build_exact,
    build_small,
    force_method,
    grid,
    make_case,
    one_way_cases,
    weigh,
)

import pathoracle_cli as pathoracle
from pathoracle_cli.querying.engine import Method


def mixed_cases(weights):
    yield from (make_case(shape, weights) for shape in list(SHAPES)[::2])
    yield from list(one_way_cases(weights))[1::2]


def landmarks_for(case):
    return case.n - 5 if len(case.edges) > 3 * case.n - 1 else 7


@pytest.mark.parametrize(("rule", "weights"), RULES_AND_WEIGHTS)
def test_a_matrix_has_the_shortest_distances(tmp_path, rule, weights):
    random = np.random.default_rng(0)
    for case in mixed_cases(weights):
        index = build_exact(case, tmp_path / "i", rule, landmarks_for(case))
        truth = case.distances()
        for shape in (case.n, 70), (19, 3), (1, 1), (0, 4), (4, 0):
            sources, targets = (random.integers(case.n, size=size) for size in shape)
            found = index.matrix(sources, targets, threads=2)
            assert found == pytest.approx(truth[np.ix_(sources, targets)], rel=1e-12)


@pytest.mark.parametrize(
    "options", [{}, {"estimate": True}, {"exact": True}, {"max_stretch": 1.2}], ids=str
)
def test_each_cell_is_what_the_single_query_gives(tmp_path, monkeypatch, options):
    monkeypatch.setattr("pathoracle_cli.querying.matrices.PAIRS_PER_BATCH", 50)
    case = weigh(grid(14, 14), "decimals", np.random.default_rng(0))
    index = build_small(case, tmp_path / "index")
    for sources, targets in (range(0, 196, 5), range(9, 196, 3)), (range(196), [7, 7, 100]):
        tails, heads = np.meshgrid(sources, targets, indexing="ij")
        singly = index.distances(tails.ravel(), heads.ravel(), **options)
        assert index.matrix(sources, targets, **options).ravel().tolist() == singly.tolist()


def test_a_matrix_that_cannot_fit_is_refused_with_its_size(town, monkeypatch):
    monkeypatch.setattr("pathoracle_cli.system.limits.usable_memory", lambda: 10**9)
    many = ["Harbour"] * 20_000
    with pytest.raises(
        pathoracle.TooLargeError, match=r"20,000 × 20,000.*3\.2 GB.*--output-format"
    ):
        pathoracle.open_index(town).matrix(many, many)


def rows_of(found):
    return list(
        zip(*(found[key].tolist() for key in ("source", "target", "distance")), strict=True)
    )


def check_around(rows, truth, centres, others, most, radius, inbound):
    truth, rows = (truth.T, [(v, u, d) for u, v, d in rows]) if inbound else (truth, rows)
    assert list(dict.fromkeys(u for u, _, _ in rows)) == [
        u for u in dict.fromkeys(centres) if any(truth[u, v] <= min(radius, 1e300) for v in others)
    ]
    for centre in set(centres):
        own = {v: d for u, v, d in rows if u == centre}
        near = sorted(d for v in set(others) if (d := truth[centre, v]) <= min(radius, 1e300))
        assert list(own.values()) == pytest.approx(near[:most], rel=1e-12)
        assert list(own.values()) == pytest.approx([truth[centre, v] for v in own], rel=1e-12)
        assert set(own) <= set(others) and len(own) == sum(u == centre for u, _, _ in rows)


def nearby_questions(folder, weights):
    """Yield for each of some graphs its index, distances, centres, destinations and a radius."""
    random = np.random.default_rng(1)
    for case in mixed_cases(weights):
        oracle = "exact" if case.directed else "multilevel"
        index, truth = build_small(case, folder / "index", oracle=oracle), case.distances()
        centres, others = (random.integers(case.n, size=size).tolist() for size in (30, 12))
        radius = float(np.median(truth[np.isfinite(truth)])) * (1 + 1e-9)
        yield index, truth, centres, others, radius


@pytest.mark.parametrize("inbound", [False, True])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_within_gives_all_in_reach(tmp_path, weights, inbound):
    for index, truth, centres, _, radius in nearby_questions(tmp_path, weights):
        found = index.within(centres, radius, inbound=inbound, threads=2)
        check_around(rows_of(found), truth, centres, range(len(truth)), None, radius, inbound)


@pytest.mark.parametrize("inbound", [False, True])
@pytest.mark.parametrize("by_forest", [False, True])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_nearest_is_exact_by_searches_and_by_a_forest(tmp_path, weights, by_forest, inbound):
    for index, truth, centres, others, radius in nearby_questions(tmp_path, weights):
        force_method(index, by_forest)
        lists = (others, centres) if inbound else (centres, others)
        for most, within in (1, None), (3, radius), (99, None), (2, 0):
            rows = rows_of(index.nearest(*lists, most, within, inbound))
            limit = math.inf if within is None else within
            check_around(rows, truth, centres, others, most, limit, inbound)


# The two methods add a path's weights in opposite orders, so only exact sums surely tie alike.
@pytest.mark.parametrize("inbound", [False, True])
@pytest.mark.parametrize("weights", ["unit", "ties", "zeros", "decimals"])
def test_searches_and_a_forest_give_the_same_rows(tmp_path, weights, inbound):
    for index, _, centres, others, radius in nearby_questions(tmp_path, weights):
        for most, within in (1, None), (3, radius), (99, None), (2, 0):
            force_method(index, by_forest=False)
            by_searches = rows_of(index.nearest(centres, others, most, within, inbound))
            force_method(index, by_forest=True)
            assert rows_of(index.nearest(centres, others, most, within, inbound)) == by_searches


def test_many_sources_get_a_forest_and_one_does_not(town):
    index = pathoracle.open_index(town)
    index.nearest(["Harbour"], ["Market", "Stadium"])
    assert index.engine.methods.used == {Method.SEARCH_FROM_EACH_CENTRE}
    assert len(index.nearest(index.labels(), ["Market", "Stadium"])["source"]) == len(index)
    assert Method.SEARCH_FROM_ALL_DESTINATIONS in index.engine.methods.used


def test_a_radius_includes_what_prints_as_it_and_ties_follow_the_list(index_of):
    index = pathoracle.open_index(index_of([("a", "b", 0.1), ("b", "c", 0.19), ("b", "d", 0.19)]))
    assert rows_of(index.within(["a"], 0.29, ["d", "c"])) == [("a", "d", 0.29), ("a", "c", 0.29)]
    assert rows_of(index.within(["a"], 0.2899)) == [("a", "a", 0), ("a", "b", 0.1)]
    assert rows_of(index.nearest(["a"], ["c", "d"])) == [("a", "c", 0.29)]
    assert rows_of(index.nearest([], ["c"])) == rows_of(index.nearest(["a"], [])) == []


@pytest.mark.parametrize("by_forest", [False, True])
def test_python_warns_of_sources_that_find_nothing(index_of, by_forest):
    index = pathoracle.open_index(index_of([(1, 2), (3, 4)]))
    force_method(index, by_forest)
    with pytest.warns(pathoracle.PathOracleWarning, match='2 sources .* such as "4"'):
        assert index.nearest([1, 4, 2, 3], [2])["source"].tolist() == [1, 2]


def test_wrong_questions_get_the_packages_errors(index_of):
    clique = [(u, v) for u in range(9) for v in range(u)]
    with pytest.raises(pathoracle.OptionError, match="whole graph"):
        pathoracle.open_index(index_of(clique, oracle="spanner", k=2)).within([1], 2)
    index = pathoracle.open_index(index_of(clique))
    for error, cause, attempt in [
        (pathoracle.OptionError, "`k` must be", lambda: index.nearest([1], [2], k=0)),
        (pathoracle.OptionError, "`radius` must be", lambda: index.within([1], -1)),
        (pathoracle.OptionError, "a list of one", lambda: index.within(1, 1)),
        (pathoracle.OptionError, "must be one of", lambda: index.matrix([1], [2], unknown="skip")),
        (pathoracle.OptionError, 'no kept column "km"', lambda: index.route(1, 2, along="km")),
        (pathoracle.UnknownVertexError, '"77"', lambda: index.nearest([1], [2, 77])),
        (pathoracle.UnknownVertexError, '"77"', lambda: index.matrix(np.array([77]), [2])),
    ]:
        with pytest.raises(error, match=cause):
            attempt()


def test_an_unknown_label_gives_nan_if_that_is_asked_for(index_of):
    index = pathoracle.open_index(index_of([(1, 2, 5)]))
    cells = index.matrix([1, "x"], [77, 2], unknown="nan")
    assert np.array_equal(cells, [[np.nan, 5], [np.nan, np.nan]], equal_nan=True)
    distances = index.distances([1, "x", 1], [77, 2, 2], unknown="nan")
    assert np.array_equal(distances, [np.nan, np.nan, 5], equal_nan=True)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"directed": True},
        {"oracle": "exact"},
        {"tuning": "paper"},
        {"oracle": "spanner", "k": 2},
        {"oracle": "loglog"},
        {"oracle": "basic"},
        {"oracle": "alpha-beta", "unweighted": True},
        {"oracle": "thorup-zwick"},
        {"oracle": "pairs", "pairs": [(u, v) for u in range(0, 300, 23) for v in range(0, 300, 7)]},
    ],
    ids=lambda options: " ".join(map(str, options.values()))[:20],
)
def test_kept_columns_follow_the_first_lightest_row_of_each_edge(index_of, options):
    random, pairs = np.random.default_rng(2), grid(20, 15)
    pairs = [pair[:: random.choice([1, -1])] for pair in pairs * 3]
    table = [
        {
            "u": u,
            "v": v,
            "cost": int(random.integers(1, 4)),
            "climb": int(random.integers(-99, 99)) / 10,
        }
        | {"wild": 10 ** random.uniform(-9, 20), "name": f"{random.integers(9)} St"}
        for u, v in pairs
    ]
    path = index_of(table, keep=["climb", "wild", "name", "row"], **options)
    index, first_lightest = pathoracle.open_index(path), {}
    for i, row in sorted(
        enumerate(table), key=lambda x: 1 if "unweighted" in options else x[1]["cost"]
    ):
        for step in [(row["u"], row["v"]), (row["v"], row["u"])][
            : 1 if "directed" in options else 2
        ]:
            first_lightest.setdefault(step, i)
    sources, targets = list(range(0, 300, 23)), list(range(0, 300, 7))
    # The first answers come edge by edge, and the later ones from prefix sums.
    routes = [
        index.route(u, v, along=["row", "name"], sum=["climb", "wild"])
        for u in sources
        for v in targets
    ]
    for route in routes:
        rows = [first_lightest[step] for step in pairwise(route.path)]
        assert route.along == {"row": rows, "name": [table[i]["name"] for i in rows]}
        for name, total in route.sum.items():
            expected = math.fsum(table[i][name] for i in rows) if route.path else math.inf
            assert total == pytest.approx(expected, rel=1e-12, abs=1e-12)
    assert index.matrix(sources, targets, sum="climb").ravel().tolist() == [
        r.sum["climb"] for r in routes
    ]
    assert pathoracle.verify(path, table, samples=1).problems == []
    table[routes[1].along["row"][0]]["name"] = "renamed"
    assert 'values of "name" differ' in pathoracle.verify(path, table, samples=1).problems[0]


def index_that_keeps(folder, values):
    """Build and open an index of the path a, b, c, with the two values in its kept column x."""
    (folder / "g").write_text("from\tto\tx\na\tb\t{}\nb\tc\t{}\n".format(*values))
    pathoracle.build(folder / "g", folder / "i", keep="x")
    assert pathoracle.verify(folder / "i", folder / "g").ok
    return pathoracle.open_index(folder / "i")


@pytest.mark.parametrize(
    ("values", "as_python", "total"),
    [
        (["12", "-7"], [12, -7], 5),
        (["2.50", "1e2"], [2.5, 100.0], 102.5),
        (["007", "8"], ["007", "8"], 15),
        (["2,5", "1"], ["2,5", "1"], 3.5),
        (["1,200.5", "1,000"], ["1,200.5", "1,000"], 2200.5),
    ],
)
def test_numbers_are_listed_without_loss_and_summed(tmp_path, values, as_python, total):
    index = index_that_keeps(tmp_path, values)
    assert repr(index.route("a", "c", along="x").along["x"]) == repr(as_python)
    assert index.distances(["a"], ["c"], sum="x").tolist() == [total]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1,200", '"1,200", which is not a number'),
        ("A 1", '"A 1", which is not a number'),
        ("", "an empty value"),
    ],
)
def test_other_values_are_listed_as_written_and_never_summed(tmp_path, value, cause):
    index = index_that_keeps(tmp_path, [value, "3"])
    assert index.route("a", "c", along="x").along["x"] == [value, "3"]
    with pytest.raises(pathoracle.OptionError, match=cause):
        index.distances(["a"], ["c"], sum="x")


def test_an_index_without_kept_columns_has_no_section_for_them(town):
    facts = pathoracle.open_index(town).inspect()
    assert facts["kept"] == [] and not any("kept" in part["name"] for part in facts["sections"])


@pytest.mark.parametrize(
    ("name", "dtype"),
    [
        (int, np.int64),
        ("v{}".format, object),
        (lambda v: v - 2**63, np.int64),
        (lambda v: v + 2**63 - 9, object),
    ],
)
def test_paths_are_the_routes_in_flat_arrays(index_of, name, dtype):
    index = pathoracle.open_index(
        index_of([(name(u), name(v)) for u, v in [*grid(30, 9), (900, 901)]])
    )
    labels, random = index.labels(), np.random.default_rng(0)
    sources, targets = ([labels[i] for i in random.integers(len(labels), size=5000)] for _ in "st")
    paths, routes = index.paths(sources, targets), index.routes(sources, targets)
    assert [path.tolist() for path in paths] == [route.path for route in routes]
    assert paths.distances.tolist() == [route.distance for route in routes]
    assert paths.labels.dtype == dtype
