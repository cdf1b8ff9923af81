"""Coordinates for a graph that is no map: `--coordinates` and `--crs`."""

import sys

import networkx
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from support import SAMPLES, run

import pathoracle_cli as pathoracle

EDGES = [(1, 2, 10), (2, 3, 20)]
LINE = [(-8.62, 41.1), (-8.61, 41.1), (-8.61, 41.105)]
TO_UTM = pyproj.Transformer.from_crs("EPSG:4326", "EPSG:32629", always_xy=True)


def line_of(tmp_path, graph, ends=(1, 3), **options):
    report = pathoracle.build(graph, tmp_path / "index", **options)
    assert pathoracle.verify(tmp_path / "index", graph).problems == []
    route = pathoracle.open_index(tmp_path / "index").route(*ends)
    return route.__geo_interface__["coordinates"], "\n".join(report.notices)


def saved(tmp_path, text, name="places.csv"):
    (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
    return tmp_path / name


@pytest.mark.parametrize(
    "text",
    [
        "id,lat,lon\n1,41.1,-8.62\n3,41.105,-8.61\n2,41.1,-8.61\n",
        "Junctions\nX;Y;Node\n-8,62;41,1;1\n-8,61;41,1;2\n-8,61;41,105;3\n".encode("utf-16"),
        "id,osmid,y,x\n7,1,41.1,-8.62\n8,2,41.1,-8.61\n9,3,41.105,-8.61\n9,3,41.105,-8.61\n",
        "lat,lon,corner\n41°06'N,8°37'12\"W,1.0\n41.1,-8.61,2.0\n41.105,-8.61,3.0\n,,4\n",
        "1 -8.62 41.1\n2 -8.61 41.1\n3 -8.61 41.105\n",
        "Node\tX\tY\t;\n1\t-8.62\t41.1\t;\n2\t-8.61\t41.1\t;\n3\t-8.61\t41.105\t;\n",
        "c DIMACS\np aux sp co 3\nv 1 -8620000 41100000\nv 2 -8610000 41100000\n"
        "v 3 -8610000 41105000\n",
    ],
)
def test_a_file_of_coordinates_is_read_in_any_form(tmp_path, text):
    line, notices = line_of(tmp_path, EDGES, coordinates=saved(tmp_path, text))
    assert line == LINE
    assert ("x or longitude" in notices) == (text[:2] == "1 ")


def test_a_table_of_coordinates_may_have_its_ids_in_its_index(tmp_path):
    table = pd.DataFrame(LINE, columns=["lon", "lat"], index=[1, 2, 3]).assign(lanes=2)
    for form in table, table.reset_index(names="node"), table.rename_axis("osmid"):
        assert line_of(tmp_path, EDGES, coordinates=form)[0] == LINE


def test_a_column_that_numbers_the_rows_is_not_taken_for_the_vertices(tmp_path):
    edges, table = (
        [(0, 1), (1, 2)],
        pd.DataFrame(LINE, columns=["lon", "lat"]).assign(ref=[2, 1, 0]),
    )
    table.to_csv(tmp_path / "places.csv")
    for form in (
        table,
        tmp_path / "places.csv",
        table.rename(columns={"ref": "id"}).assign(n=range(3)),
    ):
        assert line_of(tmp_path, edges, (2, 0), coordinates=form) == (LINE, "")
    notices = line_of(tmp_path, edges, (2, 0), coordinates=table.assign(n=range(3)))[1]
    assert 'read from "ref", and "n" fits as well' in notices


def test_a_projection_takes_x_and_y_and_doubts_degrees(tmp_path):
    table = pd.DataFrame(LINE, columns=["lon", "lat"], index=[1, 2, 3])
    assert "look like degrees" in line_of(tmp_path, EDGES, coordinates=table, crs=32629)[1]
    table[["x", "y"]] = list(TO_UTM.itransform(LINE))
    for crs in None, 32629:
        assert line_of(tmp_path, EDGES, coordinates=table, crs=crs) == (LINE, "")
    with pytest.raises(pathoracle.InputError, match="row 1: a coordinate is missing"):
        line_of(tmp_path, EDGES, coordinates=table.assign(lat=None))


@pytest.mark.parametrize("crs", ["EPSG:32629", 32629, pyproj.CRS(32629)], ids=str)
def test_projected_coordinates_are_converted(tmp_path, crs):
    rows = "".join(f"{v},{y},{x}\n" for v, (x, y) in enumerate(TO_UTM.itransform(LINE), 1))
    path = saved(tmp_path, "id,northing,easting\n" + rows)
    assert line_of(tmp_path, EDGES, coordinates=path, crs=crs)[0] == LINE


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("id,x,y\n1,530000,1\n2,1,1\n3,1,1\n", {}, "line 2: x = 530000, y = 1 .*`crs`"),
        ("id,x,y\n1,530000,1\n2,1,1\n3,1,1\n", {"crs": "4326"}, "nowhere on the Earth"),
        ("id,x,y\n1,1e30,1\n2,1,1\n3,1,1\n", {"crs": "EPSG:32629"}, "nowhere on the Earth"),
        ("1 35 139\n2 35 139.1\n3 35 139.2\n", {}, "swapped"),
        ("id,lat,lon\n1,1,1\n2,1,2\n", {}, 'no row for 1 vertex of the graph, such as "3"'),
        ("id,lat,lon\n1,1,1\n2,1,2\n3,1\n", {}, "line 4: the longitude is missing"),
        ("id,lat,lon\n1,1,1\n2,1,2\n3,1,3\n2,2,2\n", {}, 'puts the vertex "2" somewhere else'),
        ("id,lat,lon\n1,41,1,8,6\n", {}, "line 2.* has 5 fields"),
        ("id,a,b,c\n1,1,1,1\n", {}, "which columns hold the coordinates"),
        ("lat,lon\n1,1\n", {}, "no column of vertices"),
        ("p aux sp co 3\nv 1 2\n", {}, "line 2.*v ID X Y"),
        ("", {}, "there are no"),
        ("id,x,y\n1,1,1\n", {"crs": "EPSG:1"}, "no known system"),
        ("id,x,y\n1,1,1\n", {"crs": "EPSG:4978"}, "no known system"),
    ],
)
def test_bad_coordinates_are_refused(tmp_path, text, options, message):
    with pytest.raises(pathoracle.PathOracleError, match=message):
        pathoracle.build(EDGES, tmp_path / "index", coordinates=saved(tmp_path, text), **options)
    assert not (tmp_path / "index").exists()


def test_only_a_projection_needs_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    path = saved(tmp_path, "id,lon,lat\n1,0,0\n2,0,0\n3,0,1\n4,5,5\n")
    notices = line_of(tmp_path, EDGES, coordinates=path, crs="wgs84")[1]
    assert "2 vertices are at (0, 0)" in notices and "1 row for no vertex" in notices
    with pytest.raises(pathoracle.OptionError, match="maps extra"):
        pathoracle.build(EDGES, tmp_path / "index", coordinates=path, crs="EPSG:32629")


@pytest.mark.parametrize("write", [None, "graphml", "gexf", "gml"])
def test_a_system_takes_up_the_x_and_y_of_nodes_and_the_lines_of_edges(tmp_path, write):
    bend, graph = (-8.615, 41.09), networkx.Graph()
    for v, (x, y) in enumerate(TO_UTM.itransform(LINE), 1):
        graph.add_node(v, x=x, y=y)
    backwards = shapely.LineString(TO_UTM.itransform([LINE[1], bend, LINE[0]]))
    graph.add_edge(1, 2, weight=10, geometry=backwards.wkt if write else backwards)
    graph.add_edge(2, 3, weight=20)
    if write:
        getattr(networkx, f"write_{write}")(graph, graph := tmp_path / f"graph.{write}")
    assert line_of(tmp_path, graph, crs="EPSG:32629")[0] == [LINE[0], bend, *LINE[1:]]


def test_a_column_of_lines_gives_the_vertices_whichever_way_each_is_drawn(tmp_path):
    text = """from;to;WKT
1;2;LINESTRING (2 0, 1.5 1, 1 0)
2;3;"SRID=4326;LINESTRING Z (2 0 9, 3 0 9)"
3;4;MULTILINESTRING ((3.5 1, 4 0), (3 0, 3.5 1))
2;4;
"""
    line, _ = line_of(tmp_path, saved(tmp_path, text), (1, 3), crs=4326)
    assert line == [(1, 0), (1.5, 1), (2, 0), (3, 0)]
    index = pathoracle.open_index(tmp_path / "index")
    assert index.route(4, 3).__geo_interface__["coordinates"] == [(4, 0), (3.5, 1), (3, 0)]
    assert index.route(2, 4).__geo_interface__["coordinates"] == [(2, 0), (4, 0)]


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        ("a b 1\n", "no coordinates for a system"),
        (
            'u,v,wkt\na,b,"LINESTRING (0 0, 1 1)"\nb,c,POINT (1 1)\n',
            'edge 2, "b to c".* is no line',
        ),
        ('u,v,wkt\na,b,"LINESTRING (0 0, 1 1)"\nb,c,\n', 'the vertex "c" has no coordinates'),
        ('u,v,wkt\na,b,"LINESTRING (0 0, 500 1)"\n', "edge 1.*nowhere on the Earth"),
        ('u,v,wkt\na,b,"LINESTRING (0 0, 1 1)"\nb,a,none;\n', "is no line"),
        ((SAMPLES / "riverton.osm").read_text(), "is a map, and has coordinates"),
    ],
    ids=range(6),
)
def test_a_system_without_sound_coordinates_is_refused(tmp_path, graph, message):
    with pytest.raises(pathoracle.PathOracleError, match=message):
        pathoracle.build(saved(tmp_path, graph), tmp_path / "index", crs="EPSG:4326")


@pytest.mark.parametrize(
    "text",
    [
        "LINESTRING (0 0, 1e999 1)",
        "MULTILINESTRING ((nan nan, 1 1), (1 1, 2 2))",
        "LINESTRING (0 0)",
        "CIRCULARSTRING (0 0, 1 1, 2 0)",
        "GEOMETRYCOLLECTION (" * 100_000,
    ],
    ids=range(5),
)
def test_what_is_no_plain_line_is_refused(tmp_path, text):
    rows = [{"u": 1, "v": 2, "wkt": "LINESTRING (0 0, 1 1)"}, {"u": 2, "v": 3, "wkt": text}]
    with pytest.raises(pathoracle.InputError, match=r"edge 2.* is no line of WKT"):
        pathoracle.build(rows, tmp_path / "index", crs=4326)


def test_coordinates_change_no_distance_and_go_with_turns(tmp_path):
    graph, options = tmp_path / "graph.graphml", {"directed": True, "weight": "length"}
    graph.write_text((SAMPLES / "riverton-centre.graphml").read_text().replace("epsg:4326", ""))
    pathoracle.build(graph, tmp_path / "plain", **options)
    plain = pathoracle.open_index(tmp_path / "plain")
    labels = plain.labels()
    options["turns"] = [max((x.path for x in plain.routes(labels, labels[::-1])), key=len)[:3]]
    pathoracle.build(graph, tmp_path / "turns", **options)
    pathoracle.build(graph, tmp_path / "drawn", crs="EPSG:4326", **options)
    turns, drawn = (pathoracle.open_index(tmp_path / name) for name in ("turns", "drawn"))
    assert np.array_equal(drawn.matrix(labels, labels), turns.matrix(labels, labels))
    assert (drawn.inspect()["coordinates"], turns.inspect()["coordinates"]) == (True, False)
    assert pathoracle.verify(drawn.path, graph).ok


def test_the_command_never_writes_over_its_coordinates(tmp_path):
    places = saved(tmp_path, "id,lon,lat\n1,0,0\n2,0,1\n")
    words = "build", "-", "--coordinates", places, "-o"
    assert "overwrite the input" in run(*words, places, stdin="1 2\n", status=2)[1]
    assert "Coordinates" in run(*words, tmp_path / "index", stdin="1 2\n")[1]
