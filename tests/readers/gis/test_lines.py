"""Where the lines of a layer meet, what their pieces weigh, and how near misses are mended."""

import math
from collections import defaultdict
from itertools import groupby, pairwise

import geopandas
import networkx
import numpy as np
import pytest
import shapely
from drawn_layers import all_distances, at, build_layer, layer_of, random_walks
from support import grid, run

import pathoracle_cli as pathoracle

MAIN = [(0, 0), (100, 0), (400, 0)]


def true_distances(lines, minutes, oneway):
    """Return NetworkX's distances over single segments, between the vertices in numbered order."""
    lines = [[point for point, _ in groupby(line)] for line in lines]
    owners = defaultdict(set)
    for i, line in enumerate(lines):
        for point in line:
            owners[point].add(i)
    ends = {line[i] for line in lines for i in (0, -1)}
    vertices = [point for point in owners if point in ends or len(owners[point]) > 1]
    graph = networkx.MultiDiGraph()
    for i, line in enumerate(lines):
        # Where a line only crosses itself, it does not meet itself.
        nodes = [point if point in vertices else (i, k) for k, point in enumerate(line)]
        nodes = [("vertex", x) if x is p else x for x, p in zip(nodes, line, strict=True)]
        pace = minutes[i] / shapely.LineString(line).length
        for (u, v), ends in zip(pairwise(nodes), pairwise(line), strict=True):
            for step, closed in ((u, v), "-1"), ((v, u), "yes"):
                if oneway[i] != closed:
                    graph.add_edge(*step, weight=pace * math.dist(*ends))
    nodes = [("vertex", point) for point in vertices]
    found = [networkx.single_source_dijkstra_path_length(graph, u) for u in nodes]
    return np.array([[row.get(v, math.inf) for v in nodes] for row in found])


@pytest.mark.parametrize("seed", range(10))
def test_random_lines_give_the_distances_of_their_segments(tmp_path, seed):
    lines, random = random_walks(seed), np.random.default_rng(seed)
    minutes = random.integers(100, 9000, len(lines)) / 10
    oneway = random.choice(["yes", "no", "no", "-1"], len(lines))
    layer = layer_of(lines, minutes=minutes, oneway=oneway)
    index, _ = build_layer(tmp_path, layer, directed=True)
    assert all_distances(index) == pytest.approx(true_distances(lines, minutes, oneway), rel=2e-3)
    assert index.engine.facts.exact_sums


def test_without_a_weight_an_edge_weighs_its_metres(tmp_path):
    layer = layer_of([MAIN, [(100, 0), (100, 50), (130, 90)]], Shape_Length=[0.1, 0.2], lanes=2)
    index, notices = build_layer(tmp_path, layer, keep="metres")
    route = index.route(at(250, 5), 3, sum="metres")
    assert route.distance == route.sum["metres"] == pytest.approx(250, abs=0.03)
    assert notices == 'not used as the weight: "Shape_Length", "lanes" (`weight=NAME` chooses one)'
    assert build_layer(tmp_path, layer, unweighted=True)[0].route(0, 2).distance == 2


def test_a_cut_line_shares_out_its_weight_and_its_sums_and_keeps_its_values(tmp_path):
    columns = {"minutes": [1, None], "toll": [8, 1], "way": [77, 78], "name": ["High", None]}
    layer = layer_of([MAIN, [(0, 50), (100, 0), (200, 50)]], **columns)
    index, _ = build_layer(tmp_path, layer, keep=[*columns, "row"], missing_weight=6)
    route = index.route(0, 2, sum=["toll"], along=["minutes", "toll", "way", "name", "row"])
    assert (route.distance, route.sum) == (1, {"toll": 8})
    assert list(route.along.values()) == [["0.25", "0.75"], [8, 8], [77, 77], ["High"] * 2, [0, 0]]
    route = index.route(0, 4, sum="toll")
    assert (route.distance, route.sum["toll"]) == pytest.approx((3.25, 2.5), abs=1e-3)

    changes = {"way": [78], "factor": [2]}
    pathoracle.build(index.path, tmp_path / "new", weight="toll", changes=changes)
    assert pathoracle.open_index(tmp_path / "new").route(0, 4).distance == pytest.approx(
        3, abs=1e-3
    )
    assert pathoracle.verify(tmp_path / "new", layer).problems == []


def test_each_direction_shares_out_its_own_cost(tmp_path):
    costs = {"cost": [4, -1], "reverse_cost": [8, 5], "fee_ab": [40, 0], "fee_ba": [80, 0]}
    layer = layer_of([MAIN, [(100, 0), (100, 50)]], **costs)
    index, _ = build_layer(tmp_path, layer, directed=True, keep="cost,fee_ab")
    assert index.distances([0, 2, 3, 0], [1, 1, 0, 3]) == pytest.approx(
        [1, 6, 7, math.inf], abs=1e-3
    )
    assert index.route(2, 1, sum=["cost", "fee_ab"]).sum == pytest.approx(
        {"cost": 6, "fee_ab": 60}, abs=0.01
    )


def test_parts_heights_and_rows_without_a_line(tmp_path):
    lines = [
        None,
        "MULTILINESTRING Z ((0 0 5, 100 0 9), (200 0 1, 500 0 2))",
        "POINT (100 0)",
        "GEOMETRYCOLLECTION (POINT (1 1), MULTILINESTRING ((100 0, 100 0, 200 0)))",
        "LINESTRING (7 7, 7 7)",
        "LINESTRING EMPTY",
    ]
    layer = layer_of(lines, minutes=[None, 8, -1, 1, None, None])
    index, notices = build_layer(tmp_path, layer, keep="row")
    route = index.route(0, 3, along="row")
    assert (route.path, route.distance, route.along) == ([0, 1, 2, 3], 9, {"row": [1, 3, 1]})
    assert index.route(0, 1).distance == pytest.approx(2, abs=1e-3)
    assert notices == "4 rows without a line left out, such as row 1"
    with pytest.raises(pathoracle.InputError, match="row 4: the weight is missing"):
        build_layer(tmp_path, layer.assign(minutes=[1, 1, 1, None, 1, 1]))


def test_lines_that_only_cross_do_not_meet_whatever_the_tolerance(tmp_path):
    layer = layer_of([MAIN, [(200, -50), (200, 50)]])
    for tolerance in None, 20:
        index, notices = build_layer(tmp_path, layer, tolerance=tolerance)
        assert index.route(0, 2).distance == math.inf
        assert "fall apart into 2 networks, the longest with 80.0%" in notices


@pytest.mark.parametrize(
    ("others", "ends", "vertices", "metres"),
    [
        ([[(400.3, 0), (500, 0)]], 1, 3, 500),
        ([[(200, 0.4), (200, 100)]], 1, 4, 300),
        ([[(200, -0.4), (200, 100)]], 1, 4, 300),
        ([[(100.1, 0.4), (100, 100)]], 1, 4, 200),
        ([[(400.3, 0.3), (400, 99)], [(400.6, -0.6), (400, -100)]], 2, 4, 500),
        ([[(200, -0.2), (200, -99)], [(200, 0.2), (200, 100)]], 2, 5, 300),
        ([[(300, 0.5), (300, 99)], [(200, 0.5), (200, 100)]], 2, 6, 300),
        ([[(150, 99), (200, 0.5)], [(200, 0.5), (200, 100)]], 1, 5, 300),
    ],
    ids=["gap", "short", "long", "bend", "three", "opposite", "two", "corner"],
)
def test_an_end_that_nearly_meets_a_line_is_counted_and_joined(
    tmp_path, others, ends, vertices, metres
):
    layer = layer_of([MAIN, *others])
    index, notices = build_layer(tmp_path, layer)
    assert index.route(0, len(index) - 1).distance == math.inf
    assert "fall apart" in notices and f"and {ends} end" in notices and "`tolerance=1`" in notices
    assert "by under a metre" in build_layer(tmp_path, layer, tolerance=0.1)[1]
    index, notices = build_layer(tmp_path, layer, tolerance=1)
    assert notices.startswith(f"`tolerance` joined {ends} end") and "\n" not in notices
    assert len(index) == vertices
    assert index.route(0, at(*others[-1][-1])).distance == pytest.approx(metres, abs=1)


def test_short_lines_and_bridges_are_no_near_misses(tmp_path):
    stub, link = [(100, 0), (100, 0.4)], [(400, 0), (400.5, 0)]
    bridge = [[(0, 0), (200, 50), (200, 0.2)], [(200, 0.2), (200, -50)]]
    layer = layer_of([MAIN, stub, link, [(400.5, 0), (500, 0)], *bridge])
    index, notices = build_layer(tmp_path, layer)
    before = all_distances(index)
    assert not notices and np.array_equal(
        all_distances(build_layer(tmp_path, layer, tolerance=1)[0]), before
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_tolerance_mends_a_town_whose_ends_have_all_slipped(tmp_path, seed):
    random = np.random.default_rng(seed)
    corners = [(v % 7 * 80, v // 7 * 80) for v in range(49)]
    # The streets from west to east are whole, so the others end at their sides.
    lines = [[corners[v], corners[v + 6]] for v in range(0, 49, 7)]
    lines += [[corners[u], corners[v]] for u, v in grid(7, 7) if v == u + 7]
    slipped = [(line + random.uniform(-0.6, 0.6, (2, 2))).tolist() for line in np.array(lines)]
    index, notices = build_layer(tmp_path, layer_of(slipped), tolerance=2)
    true = [[abs(x - p) + abs(y - q) for p, q in corners] for x, y in corners]
    assert "fall apart" not in notices
    assert all_distances(index, [at(*x) for x in corners]) == pytest.approx(np.array(true), abs=12)


def test_a_layer_looks_directed_only_if_many_lines_have_an_opposite(tmp_path):
    lines = [[(x, 0), (x + 50, 0)] for x in range(0, 1000, 50)]
    opposite = [[end, (end[0] - 25, 9), start] for start, end in lines]
    assert "looks directed" not in build_layer(tmp_path, layer_of(lines + opposite[:1]))[1]
    assert "looks directed" in build_layer(tmp_path, layer_of(lines + opposite[:10]))[1]


@pytest.mark.parametrize(("gap", "networks"), [(1.9, 1), (2.1, 2)])
def test_the_tolerance_is_measured_square_to_a_slanting_line(tmp_path, gap, networks):
    step = gap / math.sqrt(2)
    lines = [[(0, 0), (200, 200)], [(100 + step, 100 - step), (200, 0)]]
    index, _ = build_layer(tmp_path, layer_of(lines), tolerance=2)
    assert index.inspect()["components"] == networks


def test_lines_meet_across_the_date_line(tmp_path):
    lines = (
        [(179.99, 0), (180, 0)],
        [(-180, 0), (-179.99, 0)],
        [(179.999998, 0.000003), (179.99, 0.01)],
    )
    index, _ = build_layer(
        tmp_path, geopandas.GeoSeries(map(shapely.LineString, lines)), tolerance=1
    )
    assert len(index) == 4 and index.route(0, 2).distance == pytest.approx(2226.4, abs=0.1)


def test_the_ids_of_a_table_of_points_are_not_taken_for_the_numbers_of_vertices(tmp_path):
    index, _ = build_layer(tmp_path, layer_of([MAIN]))
    batch = f"id,lat,lon\n0,{at(300, 0).lat},{at(300, 0).lon}\n"
    output, said = run("query", index.path, 0, "--targets", "-", "--distance-only", stdin=batch)
    assert float(output.split()[2]) == pytest.approx(300, abs=0.02) and not said


@pytest.mark.parametrize(
    ("layer", "options", "message"),
    [
        (layer_of(["POINT (1 1)", "POLYGON ((0 0, 1 0, 0 1, 0 0))"]), {}, "only Point and Polygon"),
        (layer_of([]), {}, "has no lines"),
        (layer_of([[(1, 1), (1, 1)]]), {}, "no line of any length"),
        (layer_of([MAIN]).set_crs(None, allow_override=True), {}, "row 1: x = 400, y = 0 .*`crs`"),
        (layer_of([MAIN]), {"tolerance": -1}, "`tolerance` must be from 0 to 100 metres"),
        (layer_of([MAIN]), {"tolerance": 1, "columns": "a,b"}, "Leave out `columns`"),
        (layer_of([MAIN]), {"layer": "roads"}, "has only one layer"),
        (layer_of([MAIN]), {"weight": "km"}, 'there is no column "km"'),
        ([(1, 2)], {"tolerance": 1}, "is no layer of lines. Leave out `tolerance`"),
    ],
)
def test_what_is_no_network_is_refused(tmp_path, layer, options, message):
    with pytest.raises(pathoracle.PathOracleError, match=message):
        pathoracle.build(layer, tmp_path / "index", **options)
