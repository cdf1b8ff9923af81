"""The vertices, edges, shapes and columns that a map becomes, and the options that go with it."""

import json
import math

import numpy as np
import pyproj
import pytest
from index_surgery import read_index
from support import SAMPLES, run
from tiny_maps import DETOUR, TinyMap

import pathoracle_cli as pathoracle
from pathoracle_cli.model.geodesy import metres_between
from pathoracle_cli.model.options import ORACLES

LOOPS = TinyMap(
    [
        ("11 12 12 13 14", "name=Main Street, lit=yes"),
        ("11 1 3 13", "oneway=-1"),
        ("14 15 25 24 14", "highway=motorway, oneway=no"),
        ("2 12 22", "highway=footway"),
        ("13 23", "tunnel=yes"),
    ]
)


def stored_edges(path):
    """Return each edge's way, nodes, open darts and `shapes.non_stop`, read by formats/index.md."""
    facts, columns = read_index(path)
    points = {name: columns[f"shapes.{name}"].reshape(-1, 2) for name in ("vertex", "bend")}
    way_ids = bytes(columns["kept3.text"].astype(np.uint8)).split()
    assert facts["kept"][2]["name"] == "way_id"
    edges = []
    for e, (tail, head) in enumerate(columns["edges.end"].reshape(-1, 2)):
        bends = points["bend"][slice(*columns["shapes.first_bend"][e : e + 2])]
        line = np.array([points["vertex"][tail], *bends, points["vertex"][head]])
        steps = (line - [1_800_000_000, 900_000_000]) / 10_000
        way, is_open = (
            int(way_ids[columns["kept3.code"][2 * e]]),
            columns["edges.open"][2 * e :][:2],
        )
        edges.append(
            (way, (steps @ [1, 10]).tolist(), is_open.tolist(), columns["shapes.non_stop"][e])
        )
    return sorted(edges)


def test_edges_keep_their_ways_and_shapes_with_loops_and_parallels(tmp_path):
    index = LOOPS.build(tmp_path)
    assert sorted(index.labels()) == [11, 13, 14, 23]
    assert stored_edges(tmp_path / "map.oracle") == [
        (1, [11, 12, 13], [1, 1], 0),
        (1, [13, 14], [1, 1], 0),
        (2, [11, 1, 3, 13], [0, 1], 0),
        (3, [14, 15, 25, 24, 14], [1, 1], 1),
        (5, [13, 23], [1, 1], 1),
    ]


def test_four_columns_are_always_kept_and_any_tag_can_be(tmp_path):
    index = LOOPS.build(tmp_path, keep=["lit", "name", "highway"], weight="metres")
    assert index.inspect()["kept"] == ["metres", "seconds", "way_id", "name", "lit", "highway"]
    route = index.route(11, 23, along=["metres", "way_id", "name", "lit"], sum="metres")
    assert route.along == {
        "metres": [222.639, 110.574],
        "way_id": [1, 5],
        "name": ["Main Street", ""],
        "lit": ["yes", ""],
    }
    assert route.distance == route.sum["metres"] == 333.213
    with pytest.warns(pathoracle.PathOracleWarning, match='no road has the tag "lighting"'):
        LOOPS.build(tmp_path, keep="lighting")


def test_a_way_is_cut_where_a_node_is_missing_and_meets_itself_where_it_crosses(tmp_path):
    tiny = TinyMap([("1 2 3 4 5 6 7", ""), ("21 22 23 33 32 22 12", "")], missing=[3, 6])
    index = tiny.build(tmp_path, unweighted=True)
    assert sorted(index.labels()) == [1, 2, 4, 5, 12, 21, 22]
    assert index.distances([1, 1, 21], [2, 4, 12]).tolist() == [1, math.inf, 2]


def test_two_nodes_in_one_place_are_still_a_step_apart(tmp_path):
    index = TinyMap([("1 2", "")], positions={1: (5, 5), 2: (5, 5)}).build(tmp_path)
    assert index.route(1, 2, sum="metres").sum == {"metres": 0.001}


@pytest.mark.parametrize(("degrees", "tolerance"), [(0.01, 1e-6), (3, 1e-4)])
def test_lengths_are_those_on_the_ellipsoid_anywhere(degrees, tolerance):
    random = np.random.default_rng(1)
    starts = np.column_stack((random.choice([-180, 0, 77], 900), random.uniform(-86, 86, 900)))
    ends = starts + random.uniform(-degrees, degrees, starts.shape)
    ends[:, 0] = (ends[:, 0] + 180) % 360 - 180
    starts, ends = (np.round(points * 1e7).astype(np.int32) for points in (starts, ends))
    true = pyproj.Geod(ellps="WGS84").inv(*starts.T / 1e7, *ends.T / 1e7)[2]
    assert metres_between(starts, ends) == pytest.approx(true, rel=tolerance)


@pytest.mark.parametrize("oracle", ORACLES)
def test_undirected_gives_the_streets_to_any_oracle(tmp_path, oracle):
    ways = [("2 3", "oneway=-1"), *DETOUR, ("4 5 6", ""), ("4 24 26 6", ""), ("6 7", "")]
    restriction = "restriction=no_straight_on", "from=w2 via=n2 to=w1"
    tiny = TinyMap(ways, [restriction], {5: "barrier=bollard"})
    needs = {"pairs": {"pairs": [(1, 4), (4, 7)]}, "alpha-beta": {"unweighted": True}}
    index = tiny.build(tmp_path, directed=False, oracle=oracle, **needs.get(oracle, {}))
    routes = index.routes([1, 4], [4, 7], along="way_id")
    assert [route.along["way_id"] for route in routes] == [[2, 1, 3], [6, 7]]
    assert "no one-way rule or turn restriction" in tiny.notices
    assert pathoracle.verify(index.path, tmp_path / "map.osm", all=True).problems == []


def test_without_directions_a_barrier_keeps_one_of_its_streets(tmp_path):
    tiny = TinyMap([("1 2", ""), ("2 3", ""), ("2 12 22", "")], node_tags={2: "barrier=bollard"})
    index = tiny.build(tmp_path, directed=False, unweighted=True)
    assert index.distances([1, 1, 1, 12], [2, 3, 22, 22]).tolist() == [1, math.inf, math.inf, 1]
    assert "left out" not in tiny.notices


def test_a_map_of_one_loop_has_one_vertex(tmp_path):
    index = TinyMap([("1 2 12 1", "junction=roundabout")]).build(tmp_path)
    assert index.route(1, 1).path == index.labels() == [1]
    assert pathoracle.verify(index.path, tmp_path / "map.osm").problems == []


def test_an_undirected_street_has_the_time_of_its_faster_direction(tmp_path):
    tiny = TinyMap([("1 2", "maxspeed:backward=48")])
    index = tiny.build(tmp_path, directed=False)
    assert index.distances([1, 2], [2, 1], sum="seconds").tolist() == [11.132, 11.132]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"oracle": "multilevel"}, "pass `directed=False`"),
        ({"oracle": "pairs", "pairs": [(11, 13)], "directed": True}, "pass `directed=False`"),
        ({"levels": 3}, "`levels` does not apply"),
        ({"weight": "length"}, 'seconds or metres, not "length"'),
        ({"columns": "u,v"}, "apply to tables"),
        ({"missing_weight": 1}, "apply to tables"),
        ({"label": "name"}, "`label`"),
        ({"directed": False, "turns": []}, "`turns` needs"),
        ({"profile": 7}, "`profile` takes"),
    ],
    ids=str,
)
def test_an_option_that_does_not_go_with_a_map_is_refused(tmp_path, options, message):
    with pytest.raises(pathoracle.OptionError, match=message):
        LOOPS.build(tmp_path, **options)


def test_a_profile_goes_only_with_a_map(index_of):
    for graph in SAMPLES / "islands.txt", [(1, 2)]:
        with pytest.raises(pathoracle.OptionError, match="no OpenStreetMap file"):
            index_of(graph, profile="car")


def test_build_and_inspect_give_the_credit(tmp_path):
    credit = "© OpenStreetMap contributors"
    assert credit in run("build", LOOPS.write(tmp_path), "-o", tmp_path / "i")[1]
    assert credit in run("inspect", tmp_path / "i")[0]
    facts = json.loads(run("inspect", tmp_path / "i", "--json")[0])
    assert credit in facts["credit"] and "ODbL" in facts["credit"]
    assert (facts["oracle"], facts["directed"], facts["format_version"]) == ("exact", True, 3)


@pytest.mark.parametrize("profile", ["car", "bike", "foot"])
def test_the_sample_town_builds_to_the_same_bytes_and_verifies(tmp_path, profile):
    for threads in 1, 2:
        path = tmp_path / str(threads)
        report = pathoracle.build(SAMPLES / "riverton.osm", path, profile=profile, threads=threads)
    assert path.read_bytes() == (tmp_path / "1").read_bytes()
    assert pathoracle.verify(path, SAMPLES / "riverton.osm", samples=200).problems == []
    assert "broken" not in "".join(report.notices)
    assert bool(report.facts.multigraph.copies) == (profile != "foot")
