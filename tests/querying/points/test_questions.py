"""Every question about points, against SciPy on a graph in which the points are vertices."""

import json
import math
from itertools import product

import numpy as np
import pytest
from drawn_graphs import DrawnGraph, as_points, length_of, wrapped
from support import EXACT_RULES, force_method, looked_up, printed
from turn_checks import force_rule

import pathoracle_cli as pathoracle
from pathoracle_cli.querying.question import QuestionKind

WEIGHTS = "decimals", "whole", "floats", "unit"
SPOTS = 14


def ends_and_truth(graph, seed):
    """Return the vertices and some points, the distances among them, and a tolerance for those."""
    spots = graph.points_on_streets(np.random.default_rng(seed), SPOTS)
    ends = [*range(graph.n), *as_points(spot[0] for spot in spots)]
    # A spot lies on a grid of a centimetre, and a street may be only some tens of metres long.
    tolerance = 0.002 + 1e-3 * max(street.weight for street in graph.streets)
    return ends, graph.distances_between(spots), tolerance


def all_pairs(ends):
    return zip(*product(ends, ends), strict=True)


def check_line(route):
    geometry = route.__geo_interface__
    parts = geometry["coordinates"] if "Multi" in geometry["type"] else [geometry["coordinates"]]
    assert sum(map(length_of, parts)) == pytest.approx(route.sum["metres"], abs=0.1)
    assert all(np.abs(np.diff(part, axis=0)).max() < 180 for part in parts)
    return parts[0][0], parts[-1][-1]


@pytest.mark.parametrize("seed", range(16))
def test_an_exact_index_answers_every_question(tmp_path, monkeypatch, seed):
    rule, weights = list(EXACT_RULES)[seed % 4], WEIGHTS[seed // 4]
    force_rule(monkeypatch, rule)
    centre = (180, 50) if seed % 3 == 0 else (-8.6, 41.1)
    graph = DrawnGraph.random(seed, centre, directed=seed % 5 > 0, weights=weights)
    index = graph.build(tmp_path / "index", oracle="exact", landmarks=4)
    ends, truth, tolerance = ends_and_truth(graph, seed)

    routes = index.routes(*all_pairs(ends), sum="metres", along="row")
    by_pair = np.reshape([route.distance for route in routes], truth.shape)
    assert by_pair == pytest.approx(truth, abs=tolerance)
    assert index.distances(*all_pairs(ends)).tolist() == by_pair.ravel().tolist()
    assert index.matrix(ends, ends) == pytest.approx(by_pair, abs=1e-9)
    assert index.matrix(ends, ends[-2:]) == pytest.approx(by_pair[:, -2:], abs=1e-9)
    sums = np.reshape([route.sum["metres"] for route in routes], truth.shape)
    assert index.matrix(ends, ends, sum="metres").tolist() == sums.tolist()
    for route, (source, target) in zip(routes, product(ends, ends), strict=True):
        parts = sum(isinstance(end, pathoracle.Point) for end in (source, target))
        assert len(route.along["row"]) == len(route.path) - 1 + parts
        for end, (lon, lat) in zip((source, target), check_line(route), strict=True):
            if isinstance(end, pathoracle.Point):
                assert (wrapped(lon - end.lon), lat) == pytest.approx((0, end.lat), abs=2e-7)
    check_nearby(index, ends, by_pair, monkeypatch)


def check_nearby(index, ends, by_pair, monkeypatch):
    """Check that `nearest` and `within` give what the same points give pair by pair."""
    radius, n = np.median(by_pair) + 1e-5, len(index)
    for inbound, uses_forest in product((False, True), repeat=2):
        force_method(index, uses_forest)
        around = by_pair.T if inbound else by_pair
        lists = (ends[1::2], ends) if inbound else (ends, ends[1::2])
        rows = index.nearest(*lists, k=3, inbound=inbound, sum="metres")
        assert rows["distance"] == pytest.approx(np.sort(around[:, 1::2])[:, :3].ravel(), abs=1e-9)
        pairs = rows["source"], rows["target"]
        assert rows["distance"] == pytest.approx(index.distances(*pairs, exact=True), abs=0.01)
        assert np.isfinite(rows["metres"]).all()
        for among, cells in (None, around[:, :n]), (ends, around):
            found = index.within(ends, radius, among, inbound)["distance"]
            wanted = np.sort(cells)[np.sort(cells) <= radius]
            assert found == pytest.approx(wanted, abs=1e-9)


@pytest.mark.parametrize("options", [{}, {"tuning": "paper"}, {"oracle": "basic"}], ids=str)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_an_index_of_the_paper_keeps_its_guarantee(tmp_path, monkeypatch, options, weights):
    graph = DrawnGraph.random(7, n=30, directed=False, weights=weights)
    index = graph.build(tmp_path / "index", **options)
    ends, truth, tolerance = ends_and_truth(graph, 7)
    routes = index.routes(*all_pairs(ends), sum="metres")
    found = np.reshape([route.distance for route in routes], truth.shape)
    stretch = index.inspect()["guarantee"]["multiplicative"]
    assert (truth - tolerance <= found).all() and (found <= stretch * (truth + tolerance)).all()
    assert all(
        x.lower_bound <= true + tolerance for x, true in zip(routes, truth.flat, strict=True)
    )
    assert index.matrix(ends, ends).tolist() == found.tolist()
    for route in routes[::7]:
        check_line(route)
    exact = index.distances(*all_pairs(ends), exact=True).reshape(truth.shape)
    assert exact == pytest.approx(truth, abs=tolerance)
    assert index.matrix(ends, ends, exact=True) == pytest.approx(exact, abs=1e-9)
    check_nearby(index, ends, exact, monkeypatch)


@pytest.mark.parametrize("inbound", [False, True])
@pytest.mark.parametrize("listed", [False, True])
def test_the_paths_of_the_nearest_are_as_long_as_their_rows_say(tmp_path, inbound, listed):
    graph = DrawnGraph.random(2)
    for street in graph.streets:
        street.weight = round(length_of(street.line), 3)
    index, ends = graph.build(tmp_path / "index"), ends_and_truth(graph, 2)[0]

    def rows_around(centres):
        own, other = ("target", "source") if inbound else ("source", "target")
        lists = {f"{own}s": looked_up(index, centres, own)}
        lists |= {f"{other}s": looked_up(index, ends, other)} if listed else {}
        question = dict(
            kind=QuestionKind.NEARBY, within=2500, inbound=inbound, sums=("metres",), **lists
        )
        return list(map(json.loads, printed(index, "jsonl", **question).splitlines()))

    rows = rows_around(ends + ends[-3:])
    assert len(rows) > 5 * len(ends)
    assert [row["sum"]["metres"] for row in rows] == [row["distance"] for row in rows]
    assert rows == [row for end in ends + ends[-3:] for row in rows_around([end])]


def test_more_paths_than_are_remembered_do_not_get_mixed_up(tmp_path):
    graph, random = DrawnGraph.random(2, n=30), np.random.default_rng(2)
    for street in graph.streets:
        street.weight = round(length_of(street.line), 3)
    index = graph.build(tmp_path / "index")
    homes, shops = (as_points(graph.scatter(random, count)) for count in (40, 12_000))
    rows = index.within(homes, math.inf, shops, sum="metres", max_snap=math.inf)
    assert len(rows["metres"]) == 480_000 and np.array_equal(rows["metres"], rows["distance"])


def test_points_places_and_labels_mix_in_one_list(tmp_path):
    graph = DrawnGraph.random(1)
    index, (ends, truth, tolerance) = graph.build(tmp_path / "index"), ends_and_truth(graph, 1)
    uri = f"GEO:{ends[-2].lat},{ends[-2].lon},12;u=35"
    mixed = [pathoracle.Place("door", {3: 1.5}), ends[-1], "none", 4, uri, "geo:0,0"]
    rows = [truth[3, 0] + 1.5, truth[-1, 0], math.nan, truth[4, 0], truth[-2, 0], math.nan]
    found = index.matrix(mixed, [0], unknown="nan").ravel()
    assert found == pytest.approx(rows, abs=tolerance, nan_ok=True)
    names = index.nearest([mixed[0], 4, uri], [0])["source"].tolist()
    assert names == ["door", 4, uri]


@pytest.mark.parametrize(("weight", "share"), [(1, 0.3333), (0.002, 0.0006667), (7000, 2333.333)])
def test_a_share_is_rounded_to_thousandths_or_finer(tmp_path, weight, share):
    table = {"id": [1, 2], "lon": [0, 0.003], "lat": [0, 0]}
    pathoracle.build([(1, 2, weight)], tmp_path / "index", coordinates=table, keep="3")
    route = pathoracle.open_index(tmp_path / "index").route(1, "geo:0,0.001", sum="3")
    assert (route.distance, route.sum["3"]) == pytest.approx((share, share), rel=1e-12)
