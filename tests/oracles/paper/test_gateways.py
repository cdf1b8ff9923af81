"""--gateways, and how many a build chooses by itself."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial import Delaunay
from support import SAMPLES, Case, build_small, check_all_pairs, grid, make_case, run, weigh

import pathoracle_cli as pathoracle


def gateways_of(path):
    return [level["gateways"] for level in pathoracle.open_index(path).inspect()["levels"]]


@pytest.mark.parametrize("count", [1, 3, 5, 8, 17, 32])
def test_any_number_keeps_the_guarantee(tmp_path, count):
    origins = Counter()
    for shape, weights in ("grid", "unit"), ("grid", "zeros"), ("pieces", "floats"):
        case = make_case(shape, weights)
        index = build_small(case, tmp_path / "index", gateways=count, landmarks=20)
        origins += check_all_pairs(case, index, (3, 0))
        assert gateways_of(tmp_path / "index") == [count, count]
        assert pathoracle.verify(tmp_path / "index", case.rows, samples=1).problems == []
    assert origins[2] > 1000


@pytest.mark.parametrize("oracle", ["basic", "loglog", "spanner", "alpha-beta"])
def test_each_practical_oracle_takes_them(index_of, oracle):
    path = index_of(grid(40, 12), oracle=oracle, gateways=6)
    assert gateways_of(path)[-1] == 6
    assert pathoracle.verify(path, grid(40, 12), samples=200).problems == []


def test_only_more_than_four_need_a_newer_reader(index_of):
    paths = (index_of(grid(9, 9), gateways=count) for count in (4, 5))
    assert [pathoracle.open_index(x).inspect()["format_version"] for x in paths] == [2, 3]


def test_a_build_from_an_index_keeps_them_unless_it_is_as_printed(tmp_path):
    run("build", SAMPLES / "riverton.csv", "-o", "first", "--gateways", 7, cwd=tmp_path)
    assert "gateways 7" in run("inspect", tmp_path / "first")[0]
    for words, expected in ([], 7), (["--gateways", 2], 2), (["--tuning", "paper"], 1):
        run("build", "first", "-o", "second", *words, cwd=tmp_path)
        assert gateways_of(tmp_path / "second") == [expected, expected]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"gateways": 0}, "from 1 to 32"),
        ({"gateways": 33}, "from 1 to 32"),
        ({"gateways": 2.5}, "whole number"),
        ({"gateways": 4, "tuning": "paper"}, '`gateways` does not apply to `tuning="paper"`'),
        ({"gateways": 4, "oracle": "exact"}, '`gateways` does not apply to `oracle="exact"`'),
    ],
)
def test_a_number_that_cannot_apply_is_refused(index_of, options, message):
    with pytest.raises(pathoracle.OptionError, match=message):
        index_of(grid(3, 3), **options)


def test_too_many_for_the_graph_are_refused(index_of, monkeypatch):
    monkeypatch.setattr("pathoracle_cli.oracles.paper.parts.gateways.MOST_GATEWAYS_IN_ALL", 3000)
    assert gateways_of(index_of(grid(10, 10), gateways=16)) == [16, 16]
    with pytest.raises(pathoracle.TooLargeError, match=r"past the limit.*`gateways`"):
        index_of(grid(10, 10), gateways=17)


def mesh():
    points = np.random.default_rng(0).random((4000, 2)) * [3, 1]
    sides = [
        pair for corners in Delaunay(points).simplices.tolist() for pair in pairwise(corners * 2)
    ]
    return Case(len(points), [(u, v, float(np.hypot(*points[u] - points[v]))) for u, v in sides])


def test_a_mesh_gets_more_at_the_top_and_shorter_paths(index_of):
    edges = mesh().edges
    usual = pathoracle.verify(index_of(edges, landmarks=60, gateways=4)).stretch["uniform"]
    path = index_of(edges, landmarks=60)
    assert gateways_of(path)[0] == 4 < gateways_of(path)[1]
    assert pathoracle.verify(path).stretch["uniform"].mean - 1 < 0.7 * (usual.mean - 1)


def test_a_mesh_whose_paths_are_short_gets_no_more(index_of):
    assert gateways_of(index_of(mesh().edges, landmarks=2000)) == [4, 4]


def test_roads_get_no_more_however_long_their_paths_are(index_of):
    pairs, n = [], 2500
    for u, v in grid(50, 50):
        pairs += pairwise([u, *range(n, n + 4), v])
        n += 4
    path = index_of(weigh(pairs, "ties", np.random.default_rng(0)).edges, landmarks=12)
    # A mesh with such long paths would get more gateways.
    assert pathoracle.verify(path).stretch["uniform"].mean > 1.04
    assert gateways_of(path) == [4, 4]
