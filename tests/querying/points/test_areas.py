"""An area is a valid polygon that holds the streets in reach, and few others."""

import json
import math

import numpy as np
import pytest
import shapely
from drawn_graphs import DrawnGraph, as_points
from support import grid, run
from tiny_maps import TinyMap

import pathoracle_cli as pathoracle


def shape_of(feature):
    """Return the feature's area for Shapely, and assert that it follows RFC 7946."""
    area = shapely.geometry.shape(feature["geometry"])
    west, south, east, north = area.bounds
    assert area.is_valid and -180 <= west < east <= 180 and -90 <= south < north <= 90
    for polygon in shapely.get_parts(area):
        assert polygon.exterior.is_ccw and not any(hole.is_ccw for hole in polygon.interiors)
    return area


def build_grid(path, weight_of, size=21, corner=(0, 0), step=(0.001, 0.001)):
    """Build a grid with vertex v in row v // size. `weight_of` weighs a street by its middle."""
    rows, columns = np.divmod(np.arange(size * size), size)
    streets = [
        (u, v, weight_of((rows[u] + rows[v]) / 2, (columns[u] + columns[v]) / 2))
        for u, v in grid(size, size)
    ]
    lons = (corner[0] + columns * step[0] + 180) % 360 - 180
    table = {"id": np.arange(size * size), "lon": lons, "lat": corner[1] + rows * step[1]}
    pathoracle.build(streets, path, coordinates=table, oracle="exact")
    return pathoracle.open_index(path)


@pytest.mark.parametrize("inbound", [False, True])
def test_it_holds_the_streets_in_reach_and_hardly_any_others(town_map, inbound):
    index, random = pathoracle.open_index(town_map), np.random.default_rng(1)
    spots = index.snap(
        {"lat": random.uniform(0, 0.036, 3000), "lon": random.uniform(0, 0.056, 3000)}
    )
    centre = pathoracle.Point(lat=0.0103, lon=0.0291)
    seconds = index.matrix(spots, [centre]) if inbound else index.matrix([centre], spots)
    for radius, feature in zip((100, 200), index.areas([centre], [100, 200], inbound), strict=True):
        is_held = shapely.contains_xy(shape_of(feature), spots["lon"], spots["lat"])
        assert is_held[seconds.ravel() <= radius].all() and is_held.sum() > 30
        assert np.mean(seconds.ravel()[is_held] > radius + 2) < 0.03


@pytest.mark.parametrize("seed", range(12))
def test_it_is_valid_on_any_drawing_anywhere(tmp_path, seed):
    centre = [(-8.6, 41.1), (180, -16), (-179.99, 70), (20, -88)][seed % 4]
    graph, inbound = DrawnGraph.random(seed, centre, n=25, directed=seed % 3 > 0), seed % 2 == 1
    index = graph.build(tmp_path / "index")
    spots = [spot[0] for spot in graph.points_on_streets(np.random.default_rng(seed), 80)]
    points, radii = as_points(spots), [0, 30, 200, math.inf]
    cells = index.matrix(points, points, exact=True)
    features = index.areas(points[:2], radii, inbound, threads=2)
    for i, feature in enumerate(features):
        in_reach = (cells.T if inbound else cells)[i // len(radii)] <= radii[i % len(radii)]
        assert shapely.intersects_xy(shape_of(feature), np.array(spots)[in_reach]).all()
    assert features[3]["properties"]["within"] is None


def test_it_is_cut_in_the_middle_of_an_edge_in_the_direction_of_travel(tmp_path):
    index = TinyMap([("1 9", "oneway=yes"), ("9 59 51 1", "")]).build(tmp_path, weight="metres")
    centre, metre = [pathoracle.Point(lat=0, lon=0.005)], 0.001 / 111.32
    for inbound, ends in (
        (False, (0.005, 0.005 + 200 * metre)),
        (True, (0.005 - 200 * metre, 0.005)),
    ):
        west, _, east, _ = shape_of(index.areas(centre, 200, inbound)[0]).bounds
        assert (west, east) == pytest.approx(ends, abs=4 * metre)


def test_it_ends_at_a_banned_turn(tmp_path):
    ways = [("21 23", ""), ("23 53", ""), ("23 29", "")]
    tiny = TinyMap(ways, [("restriction=no_left_turn", "from=w1 via=n23 to=w2")])
    index = tiny.build(tmp_path, weight="metres")
    outbound, inbound = (
        shape_of(index.areas([21], 500)[0]),
        shape_of(index.areas([53], 500, True)[0]),
    )
    assert shapely.contains_xy(outbound, [(0.005, 0.002), (0.003, 0.003)]).tolist() == [True, False]
    assert shapely.contains_xy(inbound, [(0.004, 0.002), (0.002, 0.002)]).tolist() == [True, False]


def test_blocks_are_shaded_and_a_lake_and_a_bay_are_not(tmp_path):
    def weight_of(row, column):
        return math.inf if (3 < row < 9 or row > 12) and 7 < column < 13 else 1

    area = shape_of(build_grid(tmp_path / "index", weight_of).areas([0], 100)[0])
    block, lake, bay = (0.0025, 0.0025), (0.01, 0.006), (0.01, 0.017)
    assert shapely.contains_xy(area, [block, lake, bay]).tolist() == [True, False, False]
    assert [shapely.Polygon(hole).contains(shapely.Point(lake)) for hole in area.interiors] == [
        True
    ]


def test_streets_out_of_reach_make_a_hole(tmp_path):
    def weight_of(row, column):
        return 1000 if 9 < row < 11 and 9 < column < 11 else 1

    area = shape_of(build_grid(tmp_path / "index", weight_of).areas([0], 100)[0])
    assert len(area.interiors) == 1 and not area.contains(shapely.Point(0.01, 0.01))


def test_it_is_cut_at_the_date_line(tmp_path):
    across = build_grid(tmp_path / "across", lambda *_: 1, corner=(179.99, 10)).areas([220], 6)
    elsewhere = build_grid(tmp_path / "elsewhere", lambda *_: 1, corner=(9, 10)).areas([220], 6)
    west, east = shapely.get_parts(shape_of(across[0]))
    assert (west.bounds[2], east.bounds[0]) == (180, -180)
    assert west.area + east.area == pytest.approx(shape_of(elsewhere[0]).area, rel=0.01)


@pytest.mark.parametrize(("corner", "step"), [((-180, -90), (18, 9)), ((0, 89.98), (17, 0.001))])
def test_it_stays_on_the_earth(tmp_path, corner, step):
    index = build_grid(tmp_path / "index", lambda *_: 1, corner=corner, step=step)
    assert shape_of(index.areas([220], 100)[0]).area > 0


def test_the_command_writes_one_for_each_source_and_radius(town_map, tmp_path):
    (tmp_path / "stations.csv").write_text("name,lat,lon\n=A,0.01,0.02\nB,,\n")
    words = (
        "query",
        town_map,
        "--sources",
        tmp_path / "stations.csv",
        "--within",
        "30,60.5",
        "--area",
    )
    _, errors = run(*words, "-o", tmp_path / "reach.geojson", status=1)
    features = json.loads((tmp_path / "reach.geojson").read_text())["features"]
    shown = [(x["properties"]["source"], x["properties"]["within"]) for x in features]
    assert shown == [("=A", 30), ("=A", 60.5), ("B", 30), ("B", 60.5)] and errors.count("\n") == 1
    assert shape_of(features[0]).area < shape_of(features[1]).area
    assert features[2]["geometry"] is None and "missing" in features[2]["properties"]["error"]
    inbound = json.loads(run(*words, "--inbound", status=1)[0])["features"]
    assert list(inbound[0]["properties"]) == ["target", "within", "target_snap"]
    [one] = json.loads(run("query", town_map, 11215, "--within", 9, "--area")[0])["features"]
    assert one["properties"] == {"source": "11215", "within": 9}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("11215 --area", "goes with --within"),
        ("11215 --within 5,6", "with --area several"),
        ("11215 --within 5,x --area", "takes a number"),
        ("11215 --within 5,-1 --area", "at least 0"),
        ("11215 --within 5 --area --nearest 1", "none of"),
        ("11215 --within 5 --area --targets t", "around one SOURCE"),
        ("--within 5 --area", "around one SOURCE"),
        ("11215 --within 5 --area -o a.csv", "not as csv"),
    ],
)
def test_a_wrong_use_is_refused(town_map, tmp_path, words, message):
    assert message in run("query", town_map, *words.split(), status=2, cwd=tmp_path)[1]
    assert not list(tmp_path.iterdir())
