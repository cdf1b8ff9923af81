"""Each output, read back with the library that its users would take, and their tables as input."""

import copy
import dataclasses
import math
import pickle
import subprocess
import sys

import geopandas
import numpy as np
import pandas as pd
import polars
import pyarrow
import pyarrow.parquet
import pytest
import shapely
from support import COMMAND, SAMPLES, code_blocks, run

import pathoracle_cli as pathoracle
from pathoracle_cli import Point

HOMES = pd.DataFrame(
    {"Latitude": [0.0103, 0.02, 0.03], "Longitude": [0.0291, 0.01, 0.04]},
    index=["007", "NA", "é, x"],
)


@pytest.fixture
def words(town_map, tmp_path):
    """Return the words of a query from each home, and one without coordinates, to each home."""
    HOMES.to_csv(tmp_path / "homes.csv", index_label="id")
    HOMES.reindex([*HOMES.index, "lost"]).to_csv(tmp_path / "more.csv", index_label="id")
    lists = "--sources", tmp_path / "more.csv", "--targets", tmp_path / "homes.csv"
    return "query", town_map, *lists, "--sum", "metres", "--along", "way_id", "--along", "name"


@pytest.fixture
def routes(town_map):
    sources, targets = HOMES.loc[HOMES.index.repeat(3)], pd.concat([HOMES] * 3)
    return pathoracle.open_index(town_map).routes(
        sources, targets, sum="metres", along=["way_id", "name"]
    )


def check_common_columns(table, routes):
    assert list(table["source"]) == [x.source for x in routes] + ["lost"] * 3
    assert list(table["target"][:9]) == [x.target for x in routes]
    assert list(table["distance"][:9]) == [x.distance for x in routes]
    assert list(table["source_snap"][:9]) == [x.source_snap for x in routes]
    assert table["distance"][9:].isna().all()


def test_pandas_reads_csv(words, routes, tmp_path):
    run(*words, "-o", tmp_path / "out.csv", status=1)
    names = {"source": str, "target": str}
    table = pd.read_csv(
        tmp_path / "out.csv", dtype=names, keep_default_na=False, na_values=["nan", ""]
    )
    check_common_columns(table, routes)
    assert list(table["metres"][:9]) == [x.sum["metres"] for x in routes]
    assert table["path"][1].split() == list(map(str, routes[1].path))


def test_pyarrow_reads_parquet_with_the_columns_of_csv_and_their_types(words, routes, tmp_path):
    run(*words, "-o", tmp_path / "out.parquet", status=1)
    table = pyarrow.parquet.read_table(tmp_path / "out.parquet")
    header = run(*words, "--output-format", "csv", status=1)[0].partition("\r")[0]
    text, number = pyarrow.string(), pyarrow.float64()
    lists = pyarrow.list_(pyarrow.int64()), pyarrow.list_(text)
    assert table.column_names == header.split(",")
    assert table.schema.types == [text, text, number, lists[1], number, *lists, number, number]
    check_common_columns(table.to_pandas(), routes)
    assert table["path"].to_pylist() == [list(map(str, x.path)) for x in routes] + [None] * 3
    for name in "way_id", "name":
        assert table[name].to_pylist() == [x.along[name] for x in routes] + [None] * 3
    assert table["metres"].to_pylist()[:9] == [x.sum["metres"] for x in routes]


def test_parquet_streams_in_groups_of_rows_and_may_be_empty(index_of, tmp_path):
    label = "x" * 10_000
    path = index_of([(label, "b", 10**30), ("c", "d", 1)], keep="3")
    batch = f"b {label}\nb c\n" * 2500
    done = subprocess.run(
        [*COMMAND, "query", path, "--output-format", "parquet", "--along", "3"],
        input=batch.encode(),
        capture_output=True,
        check=True,
    )
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(done.stdout))
    assert file.metadata.num_rows == 5000 and file.num_row_groups > 1
    last = file.read().slice(4998).to_pydict()
    assert (last["distance"], last["3"]) == ([1e30, math.inf], [[str(10**30)], None])
    run("query", path, "--distance-only", "-o", tmp_path / "none.parquet")
    assert pd.read_parquet(tmp_path / "none.parquet").shape == (0, 3)


def test_parquet_without_its_extra_says_what_to_install(avenue, tmp_path):
    script = "import sys; sys.modules['pyarrow'] = None\n"
    script += "from pathoracle_cli.__main__ import main; main()"
    words = [sys.executable, "-Pc", script, "query", avenue, "a", "b", "-o", tmp_path / "a.parquet"]
    done = subprocess.run(words, capture_output=True)
    assert done.returncode == 2 and b"formats extra" in done.stderr and not list(tmp_path.iterdir())


def test_geopandas_reads_routes_and_areas(words, routes, town_map, tmp_path):
    run(*words, "-o", tmp_path / "out.geojson", status=1)
    table = geopandas.read_file(tmp_path / "out.geojson")
    check_common_columns(table, routes)
    assert table.crs == "EPSG:4326" and table.geometry[9:].isna().all()
    assert list(table.geometry[:9]) == list(map(shapely.geometry.shape, routes))
    metres = table.geometry[:9].to_crs("+proj=tmerc +ellps=WGS84").length
    assert list(metres) == pytest.approx([x.sum["metres"] for x in routes], abs=0.1)

    area = "--sources", tmp_path / "homes.csv", "--within", "30,60", "--area"
    run("query", town_map, *area, "-o", tmp_path / "reach.geojson")
    saved = geopandas.read_file(tmp_path / "reach.geojson")
    given = geopandas.GeoDataFrame.from_features(
        pathoracle.open_index(town_map).areas(HOMES, [30, 60])
    )
    assert saved.is_valid.all() and saved.to_dict("list") == given.to_dict("list")


def test_any_table_of_points_gives_the_same_answers(town_map):
    index, (lats, lons) = pathoracle.open_index(town_map), HOMES.to_numpy().T
    points = [Point(lat=lat, lon=lon) for lat, lon in zip(lats, lons, strict=True)]
    layer = geopandas.GeoDataFrame(geometry=shapely.points(lons, lats), index=HOMES.index, crs=4326)
    columns = {"name": list(HOMES.index), "y": lats, "x": lons}
    named = [HOMES, HOMES.astype(str), layer, layer.to_crs(3857), layer.geometry, columns]
    named += [polars.DataFrame(columns), polars.DataFrame(columns).lazy(), pyarrow.table(columns)]
    for table in [*named, list(layer.geometry), layer.geometry.to_numpy(), index.snap(HOMES)]:
        assert index.matrix(table, points) == pytest.approx(index.matrix(points, points), abs=0.003)
    for table in named:
        assert index.nearest(table, points[:1])["source"].tolist() == list(HOMES.index)
    numbered = index.within(HOMES.set_axis([5, 7, 9]), 1000, HOMES, sum="metres")
    assert numbered["source"].dtype == np.int64 and set(numbered["source"]) == {5, 7, 9}
    assert list(pd.DataFrame(numbered)) == ["source", "target", "distance", "metres"]
    assert index.route(points[0], layer.geometry.iloc[1]).target == "geo:0.02,0.01"
    assert index.matrix(HOMES[:0], layer).shape == (0, 3)


def test_a_geodataframe_gives_a_graph_its_coordinates(tmp_path):
    line = [(-8.62, 41.1), (-8.61, 41.1)]
    layer = geopandas.GeoDataFrame(geometry=shapely.points(line), index=["a", "b"], crs=4326)
    for table in layer.to_crs(32629), layer.geometry:
        pathoracle.build([("a", "b")], tmp_path / "index", coordinates=table)
        route = pathoracle.open_index(tmp_path / "index").route("a", "b")
        assert route.__geo_interface__["coordinates"] == line


def test_what_is_no_point_is_refused_or_nan(avenue, town):
    index = pathoracle.open_index(avenue)
    table = pd.DataFrame({"lat": [41.1, None, -8.61], "lon": [-8.617, 1, 41.1]}, index=list("xyz"))
    layer = geopandas.GeoSeries([shapely.Point(-8.617, 41.1), None, shapely.Point()])
    for ends in table, layer, [layer[0], layer[2], (41.1, -8.617)]:
        found = index.distances(ends, ["a"] * 3, unknown="nan")
        assert found == pytest.approx([3, math.nan, math.nan], nan_ok=True)
    for ends, message in (
        (table, '"y" cannot be read: the latitude is missing'),
        (table[2:], "seem swapped"),
        ([(41.1, -8.617)], "A point is written"),
        ([shapely.box(0, 0, 1, 1)], "a Polygon is no point"),
    ):
        with pytest.raises(pathoracle.UnknownVertexError, match=message):
            index.nearest(ends, ["a"])
    with pytest.raises(pathoracle.InputError, match="is a Polygon"):
        index.snap(geopandas.GeoSeries([shapely.box(0, 0, 1, 1)]))
    with pytest.raises(TypeError):
        Point(41.1, -8.6)
    for wrong in (
        lambda: Point(lat=91, lon=0),
        lambda: index.snap(["a"]),
        lambda: index.areas(["a"], []),
        lambda: index.areas(["a"], "300"),
        lambda: index.route("a", Point(lat=0, lon=0), max_snap=-1),
        lambda: pathoracle.open_index(town).route("Harbour", Point(lat=0, lon=0)),
    ):
        with pytest.raises(pathoracle.OptionError):
            wrong()


def test_a_dictionary_of_vertices_is_no_table_of_points(index_of, avenue):
    index = pathoracle.open_index(index_of([("x", "y", 2)]))
    assert index.distances({"x": ["y"], "y": ["x", ["z"]]}, ["y", "y"]).tolist() == [2, 0]
    with pytest.raises(pathoracle.InputError, match="of one length"):
        pathoracle.open_index(avenue).snap({"x": [1, 2], "y": [1]})


def test_a_route_keeps_its_fields_and_takes_its_line_along(avenue, town):
    with pathoracle.open_index(avenue) as index:
        route = index.route("geo:41.1001,-8.617", "c")
    assert len(dataclasses.asdict(route)) == 7
    for same in route, pickle.loads(pickle.dumps(route)), copy.deepcopy(route):
        assert same == route and same.source_snap == 11.106
        assert shapely.geometry.shape(same).wkt == "LINESTRING (-8.617 41.1, -8.61 41.1, -8.6 41.1)"
    assert not hasattr(pathoracle.open_index(town).route("Harbour", "Market"), "__geo_interface__")


def test_the_manuals_example_of_points_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sample_graphs").symlink_to(SAMPLES)
    exec(code_blocks("docs/python.md", "python")[1], made := {})
    assert made["nearest"].iloc[0].tolist()[:3] == ["H1", "Mill clinic", 108.026]
    assert made["line"].length > 0 and made["reach"].is_valid.tolist() == [True] * 6
