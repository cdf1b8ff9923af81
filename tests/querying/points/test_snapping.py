"""A point is snapped to the nearest spot on an edge that may take one."""

import math

import numpy as np
import pytest
from drawn_graphs import EARTH, DrawnGraph, as_points
from support import grid
from tiny_maps import TinyMap

import pathoracle_cli as pathoracle
from pathoracle_cli import Point

CENTRES = {
    "Porto": (-8.6, 41.1),
    "the equator and Greenwich": (0, 0),
    "Svalbard": (15.6, 78.2),
    "near the south pole": (60, -88),
    "across the date line": (180, -16.8),
    "beside the date line": (-179.97, 66),
}


def at(row, column):
    """Return the point at this row and column of a TinyMap's grid."""
    return Point(lat=row / 1000, lon=column / 1000)


def spot(index, point, **options):
    found = index.snap([point], **options)
    return round(found["lat"][0] * 1000, 4), round(found["lon"][0] * 1000, 4)


@pytest.mark.parametrize("place", CENTRES)
def test_no_segment_is_nearer_than_the_spot(tmp_path, place):
    graph = DrawnGraph.random(3, CENTRES[place], n=60, bends=20)
    index, random = graph.build(tmp_path / "index"), np.random.default_rng(1)
    points = graph.scatter(random, 12)
    if "date" in place:
        points[0, 0] = 179.995
    found = index.snap(as_points(points), max_snap=5000)
    for (lon, lat), *spot, metres in zip(
        points, found["lon"], found["lat"], found["metres"], strict=True
    ):
        assert metres == pytest.approx(graph.scan(lon, lat)[0][0], abs=0.02, rel=1e-3)
        assert metres == pytest.approx(EARTH.inv(lon, lat, *spot)[2], abs=0.002)
        assert graph.scan(*spot)[0][0] < 0.05
    assert pathoracle.verify(index.path, graph.rows()).problems == []


def test_a_deep_tree_gives_what_a_scan_does_in_any_order_and_on_any_threads(tmp_path):
    random = np.random.default_rng(5)
    ends = np.array(grid(70, 70))
    corners = np.array(np.divmod(np.arange(4900), 70)).T / 1000 + random.uniform(0, 9e-4, (4900, 2))
    corners = corners.round(7)
    table = {"id": np.arange(4900), "lon": corners[:, 0], "lat": corners[:, 1]}
    pathoracle.build(ends.tolist(), tmp_path / "index", coordinates=table)
    index, points = (
        pathoracle.open_index(tmp_path / "index"),
        random.uniform(-0.01, 0.08, (9000, 2)),
    )
    found = index.snap({"lon": points[:, 0], "lat": points[:, 1]}, max_snap=math.inf, threads=2)
    one_by_one = [index.snap([point], max_snap=math.inf) for point in as_points(points[:300])]
    for key, values in found.items():
        assert values[:300].tolist() == [one[key][0] for one in one_by_one]
    metres_a_degree = np.array([111_319.5, 110_574.3])
    starts, along = (
        corners[ends[:, 0]],
        (corners[ends[:, 1]] - corners[ends[:, 0]]) * metres_a_degree,
    )
    for point, metres in zip(points[:300], found["metres"], strict=False):
        offsets = (point - starts) * metres_a_degree
        shares = np.clip((offsets * along).sum(axis=1) / (along**2).sum(axis=1), 0, 1)
        assert metres == pytest.approx(
            np.hypot(*(offsets - shares[:, None] * along).T).min(), abs=0.02
        )


def test_a_spot_at_an_end_is_that_vertex(tmp_path):
    index = TinyMap([("1 2 3", "oneway=yes"), ("3 13 11 1", "")]).build(tmp_path, weight="metres")
    route = index.route(at(-1, 0), at(-1, 4), along="way_id")
    assert (route.path, route.along) == ([1, 3], {"way_id": [1]})
    assert route.distance == index.route(1, 3).distance
    assert route.source_snap == route.target_snap == pytest.approx(157, abs=1)
    assert index.route(1, at(-1, 4)).source_snap is None


@pytest.mark.parametrize(
    "tags", ["highway=motorway, oneway=no", "tunnel=yes", "route=ferry, motorcar=yes"]
)
def test_nobody_sets_out_on_a_motorway_in_a_tunnel_or_on_a_ferry(tmp_path, tags):
    index = TinyMap([("11 1 5 15", ""), ("11 15", tags)]).build(tmp_path)
    assert spot(index, at(0.9, 3)) == (0, 3)
    alone = TinyMap([("11 15", tags)]).build(tmp_path)
    assert spot(alone, at(0.9, 3)) == (1, 3)


def test_only_edges_that_lead_out_and_back_take_points(tmp_path):
    ring = [("1 3", ""), ("3 23", ""), ("23 21", ""), ("21 1", "")]
    others = [("3 4", "oneway=yes"), ("41 43", ""), ("23 25 27", ""), ("1 -11", "")]
    tiny = TinyMap(
        ring + others, node_tags={25: "barrier=bollard"}, positions={-11: (0.001, -0.002)}
    )
    index = tiny.build(tmp_path)
    assert spot(index, at(0, 4)) == (0, 3), "a street that leads only out"
    assert spot(index, at(4, 2)) == (2, 2), "an island"
    assert spot(index, at(2, 6)) == (2, 5), "behind a bollard"
    assert spot(index, at(-1, 1.2)) == (-1, 1), "a dead end is reached, and left"


def test_a_road_for_local_traffic_takes_points(tmp_path):
    ways = [("1 3", ""), ("3 23", ""), ("23 21 1", ""), ("3 8", "access=destination")]
    index = TinyMap(ways).build(tmp_path, weight="metres")
    assert spot(index, at(0.1, 6)) == (0, 6)
    assert index.matrix([at(0, 6), 1], [1, at(0, 6)]).diagonal() == pytest.approx(556.6, abs=0.1)


@pytest.mark.parametrize(("size", "takes_points"), [(999, False), (1000, True)])
def test_a_second_component_takes_points_from_a_thousand_vertices_on(tmp_path, size, takes_points):
    rows = [(v, v + 1) for v in range(1100)] + [(v, v + 1) for v in range(2000, 1999 + size)]
    ids = np.unique(rows)
    table = {"id": ids, "lon": ids % 2000 / 1e4, "lat": ids // 2000 / 1000}
    pathoracle.build(rows, tmp_path / "index", coordinates=table)
    assert spot(pathoracle.open_index(tmp_path / "index"), at(0.9, 2)) == (int(takes_points), 2)


def test_without_any_round_trip_all_edges_take_points(tmp_path):
    index = TinyMap([("1 5", "oneway=yes")]).build(tmp_path, weight="metres")
    cells = index.matrix([at(0, 2), at(0, 3)], [at(0, 2), at(0, 3)])
    assert cells.round().tolist() == [[0, 111], [math.inf, 0]]


@pytest.mark.parametrize("directed", [False, True])
def test_rows_that_lie_on_each_other_are_one_street(tmp_path, directed):
    rows = [("a", "b", 90), ("a", "b", 10), ("b", "a", 20 if directed else 10), ("b", "c", 5)]
    table = {"id": list("abc"), "lon": [0, 0.01, 0.02], "lat": [0, 0, 0]}
    pathoracle.build(rows, tmp_path / "i", coordinates=table, directed=directed, keep="row")
    index = pathoracle.open_index(tmp_path / "i")
    there, back = index.routes([at(0, 2), at(0, 7)], [at(0, 7), at(0, 2)], along="row")
    assert (there.distance, there.path, there.along["row"]) == (5, [], [1])
    assert (back.distance, back.along["row"]) == ((10, [2]) if directed else (5, [1]))


def test_two_points_with_one_spot_are_no_distance_apart_on_a_one_way_street(tmp_path):
    index = TinyMap([("1 3 5", "oneway=yes"), ("5 25 21 1", "")]).build(tmp_path)
    for column in 2.3, 3:
        ends = [at(0.2, column), at(-0.3, column)]
        assert index.matrix(ends, ends).tolist() == [[0, 0], [0, 0]]


def test_a_point_that_is_too_far_has_its_metres_and_no_spot(tmp_path):
    index = TinyMap([("1 5", "")]).build(tmp_path)
    found = index.snap({"lat": [0.009, 0.0091, math.nan, 91, 90], "lon": [0.003] * 5})
    assert np.isnan(found["lat"]).tolist() == [False, True, True, True, True]
    assert np.nan_to_num(found["metres"][:4]).round().tolist() == [995, 1006, 0, 0]
    assert found["metres"][4] == pytest.approx(10_002_000, rel=0.005)
    assert spot(index, at(9.1, 3), max_snap=1007) == (0, 3)
