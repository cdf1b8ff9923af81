"""Graphs that have labels and bring their shapes: layers with ends, and OSMnx's graphs."""

import math
import sys

import igraph
import numpy as np
import osmnx
import pandas as pd
import pytest
import shapely
from drawn_layers import all_distances, at, build_layer, layer_of
from support import SAMPLES

import pathoracle_cli as pathoracle

CENTRE = SAMPLES / "riverton-centre.graphml"
# The second line is drawn from its target to its source, and the two cross without meeting.
LINES = [[(0, 0), (100, 0), (100, 50)], [(50, -50), (50, 0), (50, 50), (100, 50)]]


def as_file(folder, layer):
    layer.to_crs(3763).to_file(folder / "layer.gpkg")
    return folder / "layer.gpkg"


def test_a_layer_with_ends_is_a_table_that_gains_its_shapes(tmp_path):
    layer = layer_of(LINES, u=["a", "b"], v=["b", "c"], km=[3, 5]).to_crs(3763)
    for graph in layer, as_file(tmp_path, layer):
        index, notices = build_layer(tmp_path, graph, weight="km", keep="metres")
        route = index.route("a", "c", sum="metres")
        assert (route.path, route.distance, notices) == (["a", "b", "c"], 8, "")
        assert route.sum["metres"] == pytest.approx(300, abs=0.05)
        assert len(shapely.geometry.shape(route).coords) == 6
        assert index.route(at(75, 1), "b").distance == pytest.approx(1.5, abs=0.01)


def test_without_a_weight_a_table_counts_edges_and_a_file_of_a_gis_metres(tmp_path):
    layer = layer_of(LINES, source=["a", "b"], target=["b", "c"])
    index, notices = build_layer(tmp_path, layer)
    assert index.route("a", "c").distance == 2 and '`weight="metres"`' in notices
    for graph, options in (layer, {"weight": "metres"}), (as_file(tmp_path, layer), {}):
        index, _ = build_layer(tmp_path, graph, **options)
        assert index.route("a", "c").distance == pytest.approx(300, abs=0.05)


def test_ends_without_the_usual_names_are_told_by_the_lines(tmp_path):
    index, _ = build_layer(tmp_path, layer_of(LINES, von=["a", "b"], nach=["b", "c"]))
    assert index.route("a", "c").distance == 2
    for columns in {"name": ["A", "B"], "kind": "road"}, {"no": [1, 2], "lanes": [2, 2]}:
        index, _ = build_layer(tmp_path, layer_of([LINES[0], [(300, 0), (400, 0)]], **columns))
        assert sorted(index.labels()) == [0, 1, 2, 3]


def test_columns_that_only_have_the_names_of_ends_can_be_passed_over(tmp_path):
    lines = [[(x, 0), (x + 100, 0)] for x in range(0, 900, 100)]
    path = as_file(tmp_path, layer_of(lines, source="survey", destination="Lisboa"))
    assert "pass `tolerance=0`" in build_layer(tmp_path, path)[1]
    path = as_file(tmp_path, layer_of(lines, source="survey", destination=[None] * 8 + ["Lisboa"]))
    with pytest.raises(pathoracle.InputError, match=r"row 1: .*pass `tolerance=0`"):
        build_layer(tmp_path, path)
    index, notices = build_layer(tmp_path, path, tolerance=0)
    assert len(index) == 10 and "its columns of ends are not used" in notices


def test_a_row_without_a_line_is_straight_if_its_ends_have_a_place(tmp_path):
    layer = layer_of([None, *LINES, None], u=[*"xaba"], v=[*"abcc"])
    index, notices = build_layer(tmp_path, as_file(tmp_path, layer), keep="row")
    route = index.route("a", "c", along="row")
    assert route.distance == pytest.approx(math.hypot(50, 50), abs=0.02) and "x" not in index
    assert route.along == {"row": [3]}
    assert "1 row without a line left out" in notices and "1 row without a line drawn" in notices


@pytest.mark.parametrize(
    "spoil",
    [
        lambda layer: layer.set_crs(None, allow_override=True).set_geometry(
            layer.translate(1e6).values._data
        ),
        lambda layer: layer.set_geometry(layer.centroid),
        lambda layer: layer.set_geometry([layer.geometry[0], None]),
        lambda layer: layer.set_crs('LOCAL_CS["plant",UNIT["metre",1]]', allow_override=True),
    ],
    ids=["projected", "points", "missing", "local"],
)
def test_a_table_whose_shapes_are_of_no_use_still_builds(tmp_path, spoil):
    layer = spoil(layer_of(LINES, u=["a", "b"], v=["b", "c"], km=[3, 5]))
    layer.to_parquet(tmp_path / "layer.parquet")
    for graph in layer, tmp_path / "layer.parquet":
        index, notices = build_layer(tmp_path, graph)
        assert index.route("a", "c").distance == 8 and not index.inspect()["coordinates"]
        assert "its coordinates were left out" in notices


def test_without_the_extra_a_table_and_a_graph_still_build_and_verify(tmp_path, monkeypatch):
    layer_of(LINES, u=["a", "b"], v=["b", "c"]).to_parquet(tmp_path / "ends.parquet")
    layer_of(LINES).to_parquet(tmp_path / "lines.parquet")
    osmnx.save_graphml(osmnx.project_graph(osmnx.load_graphml(CENTRE)), tmp_path / "utm.graphml")
    for graph in tmp_path / "ends.parquet", tmp_path / "utm.graphml":
        with monkeypatch.context() as without:
            for library in "shapely", "pyproj", "pyogrio":
                without.setitem(sys.modules, library, None)
            report = pathoracle.build(graph, tmp_path / "index")
            with pytest.raises(pathoracle.InputError, match="with its maps extra"):
                pathoracle.build(tmp_path / "lines.parquet", tmp_path / "other")
        assert "maps extra" in "".join(report.notices) and report.facts.multigraph is None
        assert pathoracle.verify(tmp_path / "index", graph, samples=20).problems == []


def test_the_graphs_of_osmnx_bring_their_coordinates_and_shapes(tmp_path):
    streets = osmnx.load_graphml(CENTRE)
    projected = osmnx.project_graph(streets)
    osmnx.save_graphml(projected, tmp_path / "projected.graphml")
    old = CENTRE.read_text().replace(">epsg:4326<", ">{'init': 'epsg:4326'}<")
    (tmp_path / "old.graphml").write_text(old)
    table = osmnx.convert.graph_to_gdfs(streets, nodes=False)
    plain = pd.DataFrame(table.drop(columns="geometry"))
    labels = sorted({*table.index.get_level_values("u"), *table.index.get_level_values("v")})
    true = all_distances(build_layer(tmp_path, plain, directed=True)[0], labels)
    files = tmp_path / "projected.graphml", tmp_path / "old.graphml"
    (u, v, _), line = next(iter(table.geometry.items()))
    for graph in CENTRE, streets, projected, *files, table:
        index, _ = build_layer(tmp_path, graph, directed=True)
        assert np.array_equal(all_distances(index, labels), true)
        assert shapely.geometry.shape(index.route(u, v)).equals_exact(line, 2e-7)


def test_a_graph_takes_its_coordinates_only_if_it_names_their_system(tmp_path):
    graph = igraph.Graph([(0, 1)], vertex_attrs={"x": [0, 1], "y": [0, 1]})
    assert not build_layer(tmp_path, graph)[0].inspect()["coordinates"]
    graph["crs"] = "EPSG:4326"
    assert build_layer(tmp_path, graph)[0].route("geo:0.5,0.5", 1).distance == 0.5
