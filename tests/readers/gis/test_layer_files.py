"""The files of a GIS: each format, several layers, damage, and files that point elsewhere."""

import gzip
import json
import os
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing, suppress

import numpy as np
import pandas as pd
import pytest
from drawn_layers import all_distances, at, build_layer, layer_of, random_walks
from support import run

import pathoracle_cli as pathoracle

ROUNDS = int(os.environ.get("PATHORACLE_FUZZ_ROUNDS", "60")) // 3
FORMATS = "geojson", "gpkg", "shp", "zip", "fgb", "parquet", "arrow.parquet", "feather"
STREET = [[(0, 0), (400, 0)]]
LINE = '{"type": "LineString", "coordinates": [[1, 2], [1, 3]]}'


def saved(folder, layer, ending, name="roads"):
    path = folder / f"{name}.{ending}"
    if ending == "zip":
        return zipped(path, saved(folder, layer, "shp", name))
    if ending.endswith("parquet"):
        layer.to_parquet(path, geometry_encoding="geoarrow" if "arrow" in ending else "WKB")
    elif ending == "feather":
        layer.to_feather(path)
    else:
        # A FlatGeobuf with an index has its rows in another order, and none without a geometry.
        layer.to_file(path, **{"SPATIAL_INDEX": "NO"} if ending == "fgb" else {})
    return path


def zipped(path, *shapefiles):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for part in (x for shapes in shapefiles for x in shapes.parent.glob(f"{shapes.stem}.???")):
            if part != path:
                archive.write(part, f"data/{part.stem}{part.suffix.upper()}")
    return path


def refusal(graph, **options):
    with pytest.raises(pathoracle.PathOracleError) as caught:
        pathoracle.build(graph, graph.with_name("index"), **options)
    return str(caught.value)


@pytest.mark.parametrize("crs", [4326, 3763, "EPSG:2263", "EPSG:3035"])
@pytest.mark.parametrize("ending", FORMATS)
def test_each_format_gives_the_same_graph_in_any_system(tmp_path, ending, crs):
    lines = [*random_walks(3), "MULTILINESTRING ((0 0, 50 0), (50 50, 0 50))", None]
    count = len(lines)
    ways = pd.array([None, *range(2**40, 2**40 + count - 1)], "Int64")
    layer = layer_of(
        lines, minutes=np.arange(count) / 4, oneway=np.arange(count) % 3 == 0, way=ways, name="Sé"
    )
    options = {"directed": True, "keep": "way,name"}
    true = build_layer(tmp_path, layer, **options)[0]
    labels = sorted(true.labels())
    routes = true.routes(labels, labels[::-1], along=["way", "name"])
    index, notices = build_layer(tmp_path, saved(tmp_path, layer.to_crs(crs), ending), **options)
    assert all_distances(index) == pytest.approx(all_distances(true), abs=0.005)
    found = index.routes(labels, labels[::-1], along=["way", "name"])
    assert [x.along for x in found] == [x.along for x in routes]
    assert "1 row without a line" in notices


def test_a_layer_may_be_compressed_or_come_from_a_pipe_under_any_name(tmp_path):
    for ending in "geojson", "gpkg", "zip", "fgb":
        data = gzip.compress(saved(tmp_path, layer_of(STREET).to_crs(3763), ending).read_bytes())
        run("build", "-", "-o", tmp_path / "index", stdin=data)
        assert pathoracle.open_index(tmp_path / "index").route(0, 1).distance == pytest.approx(
            400, abs=0.02
        )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16-le", "utf-16-be"])
def test_geojson_may_have_a_byte_order_mark(tmp_path, encoding):
    def marked(layer, name):
        path = saved(tmp_path, layer.to_crs(4326), "geojson", name)
        path.write_bytes(("\ufeff" * ("16" in encoding) + path.read_text("utf-8")).encode(encoding))
        return path

    index, _ = build_layer(tmp_path, marked(layer_of(STREET, name="Sé"), "roads"), keep="name")
    homes = marked(layer_of(["POINT (100 5)"], name="Zoë"), "homes")
    row = run("query", index.path, 0, "--targets", homes, "--along", "name")[0].split()
    assert (row[1], round(float(row[2])), row[-1]) == ("Zoë", 100, "Sé")


@pytest.mark.parametrize("odd", [{"type": "feature"}, {}, None, json.loads(LINE)])
def test_geojson_with_a_row_that_is_no_feature_is_refused(tmp_path, odd):
    good = {"type": "Feature", "properties": {"features": ["lit"]}, "geometry": json.loads(LINE)}
    path = tmp_path / "roads.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [good]}))
    assert len(build_layer(tmp_path, path)[0]) == 2
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [good, odd]}))
    assert 'row 2: each of the features must have "type": "Feature"' in refusal(path)


def test_crs_names_the_system_of_a_file_that_does_not_say(tmp_path):
    path = saved(tmp_path, layer_of(STREET).to_crs(3763), "shp")
    assert "`crs` counts, and not" in build_layer(tmp_path, path, crs="EPSG:3857")[1]
    path.with_suffix(".prj").unlink()
    assert "name their system with `crs`" in refusal(path)
    index, _ = build_layer(tmp_path, path, crs="EPSG:3763")
    assert index.route(0, at(100, 0)).distance == pytest.approx(100, abs=0.02)


def test_a_shapefile_needs_its_parts_and_has_its_text_decoded(tmp_path):
    layer, path = layer_of(STREET, name="Sé").to_crs(4326), tmp_path / "roads.shp"

    def name(**options):
        index, _ = build_layer(tmp_path, path, keep="name", **options)
        return index.route(0, 1, along="name").along["name"][0]

    for written, text, options in (
        ("utf-8", "Sé", {}),
        ("latin1", "Sé", {}),
        ("cp1251", "Юг", {"encoding": "cp1251"}),
    ):
        layer.assign(name=text).to_file(path, encoding=written)
        path.with_suffix(".cpg").unlink()
        assert name(**options) == text
    assert "overwrite the input" in run("build", path, "-o", path.with_suffix(".dbf"), status=2)[1]
    path.with_suffix(".dbf").unlink()
    assert "its .dbf file is missing" in build_layer(tmp_path, path)[1]
    path.with_suffix(".shx").unlink()
    assert "without its .shx file" in refusal(path)


def test_one_of_several_layers_is_chosen(tmp_path):
    layers = {"stops": ["POINT (9 9)"], "roads": STREET, "Rails": [[(0, 0), (0, 70)]]}
    for count in 2, 3:
        some = {name: layer_of(layers[name]).to_crs(4326) for name in list(layers)[:count]}
        for name, layer in some.items():
            layer.to_file(tmp_path / "town.gpkg", layer=name)
        shapefiles = [saved(tmp_path, layer, "shp", name) for name, layer in some.items()]
        for path in tmp_path / "town.gpkg", zipped(tmp_path / "town.zip", *shapefiles):
            if count == 2:
                assert 'only "roads" has lines' in build_layer(tmp_path, path)[1]
                continue
            assert '"roads", "Rails". Choose one with `layer=NAME`' in refusal(path)
            assert 'no layer "canals"' in refusal(path, layer="canals")
            assert "has no lines, but only Point" in refusal(path, layer="stops")
            index, _ = build_layer(tmp_path, path, layer="rails")
            assert index.route(0, 1).distance == pytest.approx(70, abs=0.02)


def test_the_latest_edits_to_an_open_geopackage_count(tmp_path):
    path = tmp_path / "roads.gpkg"
    layer_of(STREET, minutes=5).to_crs(4326).to_file(path, SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript("PRAGMA journal_mode = WAL; UPDATE roads SET minutes = 7")
        route = build_layer(tmp_path, path, keep="fid")[0].route(0, 1, along="fid")
    assert (route.distance, route.along) == (7, {"fid": [1]})


def test_a_python_without_sqlite_builds_other_graphs(tmp_path):
    script = "import sys; sys.modules['sqlite3'] = None; import pathoracle_cli as p"
    subprocess.run([sys.executable, "-c", f"{script}; p.build([(1, 2)], 'i')"], cwd=tmp_path)
    assert pathoracle.open_index(tmp_path / "i").route(1, 2).distance == 1


def vrt(target):
    layer = f'<OGRVRTLayer name="roads"><SrcDataSource>{target}</SrcDataSource></OGRVRTLayer>'
    return f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"


@pytest.mark.parametrize("name", ["roads.vrt", "other.geojson", "other.shp"])
def test_a_vrt_is_refused_whatever_it_is_called(tmp_path, avenue, name):
    text = vrt(saved(tmp_path, layer_of(STREET).to_crs(4326), "gpkg"))
    (tmp_path / name).write_text(f'<?xml version="1.0"?>\n{text}')
    assert "is a file that points to other data" in refusal(tmp_path / name)
    assert "not valid JSON" in refusal(tmp_path / name, format="geojson")
    assert "does not start as a Shapefile" in refusal(tmp_path / name, format="shapefile")
    assert "points to other" in run("query", avenue, "a", "--targets", tmp_path / name, status=2)[1]


def test_a_vrt_in_a_property_is_only_text(tmp_path):
    text = vrt(saved(tmp_path, layer_of(STREET).to_crs(4326), "gpkg")).replace('"', "'")
    feature = f'{{"type": "Feature", "properties": {{"note": "{text}"}}, "geometry": {LINE}}}'
    (tmp_path / "note.json").write_text(feature)
    index, _ = build_layer(tmp_path, tmp_path / "note.json", keep="note")
    assert index.route(0, 1, along="note").along == {"note": [text]}


@pytest.mark.parametrize(
    "crs",
    [
        '"crs": {"type": "link", "properties": {"href": "data.prj"}}',
        '"\\u0043RS": {"TYPE": "U\\u0052L", "properties": {"url": "data.prj"}}',
        '"crs": {"type": "name", "type": "link", "properties": {"href": "data.prj"}}',
        "'crs': {'type': 'link', 'properties': {'href': 'data.prj'}}",
    ],
)
def test_geojson_whose_crs_is_a_link_is_refused(tmp_path, crs):
    (tmp_path / "link.geojson").write_text(f"{LINE[:-1]}, {crs}}}")
    said = refusal(tmp_path / "link.geojson")
    assert "points to another file or an address" in said or "not valid JSON" in said


def test_a_system_that_names_a_file_is_refused(tmp_path):
    layer = layer_of(STREET).set_crs(
        "+proj=tmerc +ellps=WGS84 +nadgrids=@./shift.gsb", allow_override=True
    )
    for ending in "gpkg", "parquet":
        assert "points to another file" in refusal(saved(tmp_path, layer, ending))


@pytest.mark.parametrize(
    ("kind", "sql"),
    [
        ("table", "CREATE VIRTUAL TABLE more USING VirtualOGR('other.shp')"),
        (
            "view",
            "CREATE VIEW more AS WITH n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT * FROM n",
        ),
        ("view", "CREATE VIEW more AS SELECT ogr_datasource_load_layers('other.shp')"),
    ],
)
def test_a_geopackage_that_reaches_beyond_itself_is_refused(tmp_path, kind, sql):
    path = saved(tmp_path, layer_of(STREET).to_crs(4326), "gpkg")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("PRAGMA writable_schema = ON")
        database.execute("INSERT INTO sqlite_master VALUES (?, 'more', 'more', 0, ?)", (kind, sql))
    assert f'the {kind} "more" may' in refusal(path)


def test_a_path_is_only_ever_that_of_a_local_file(tmp_path):
    path = saved(tmp_path, layer_of(STREET).to_crs(4326), "zip")
    for name in f"/vsizip/{path}/data/roads.SHP", f"zip://{path}", f"file://{path}", LINE:
        with pytest.raises(pathoracle.FileError, match="cannot read"):
            pathoracle.build(name, tmp_path / "index")


@pytest.mark.parametrize("ending", FORMATS)
@pytest.mark.sanitized
def test_a_file_that_is_cut_short_is_refused_and_other_damage_is_survived(tmp_path, ending):
    path = saved(tmp_path, layer_of(random_walks(1, 60), km=1, name="Sé").to_crs(3763), ending)
    random, data = np.random.default_rng(1), path.read_bytes()
    for share in 0.2, 0.5, 0.9:
        path.write_bytes(data[: int(share * len(data))])
        assert "pathoracle-" not in refusal(path) and "layer." not in refusal(path)
    for _ in range(ROUNDS):
        damaged = np.frombuffer(data, np.uint8).copy()
        damaged[random.integers(len(data), size=4)] = random.integers(256, size=4)
        path.write_bytes(damaged.tobytes())
        with suppress(pathoracle.PathOracleError):
            pathoracle.build(path, tmp_path / "index", keep="name", threads=1)


@pytest.mark.parametrize("ending", [x for x in FORMATS if x != "feather"])
def test_a_layer_of_points_gives_what_its_table_gives(tmp_path, ending):
    index, _ = build_layer(tmp_path, layer_of(STREET))
    spots = (30, 5), (250, -9), (390, 0)
    layer = layer_of([f"POINT ({x} {y})" for x, y in spots], name=["Sé", "b", "c"], code=[7, 8, 9])
    table = layer.to_crs(4326)
    table.assign(lat=table.geometry.y, lon=table.geometry.x).iloc[:, [0, 1, 3, 4]].to_csv(
        tmp_path / "table.csv", index=False
    )
    rows = [
        run("query", index.path, "--sources", path, "--targets", path, "--target-column", "code")
        for path in (saved(tmp_path, layer.to_crs(3763), ending), tmp_path / "table.csv")
    ]
    assert rows[0] == rows[1] and rows[0][0].startswith("Sé\t7\t0\t\nSé\t8\t2")


def test_an_attribute_that_may_hold_the_names_gets_a_notice(tmp_path):
    index, _ = build_layer(tmp_path, layer_of(STREET))
    path = saved(tmp_path, layer_of(["POINT (30 5)"], clinic=["Sé"]).to_crs(4326), "gpkg")
    assert 'pass --target-column "clinic"' in run("query", index.path, 0, "--targets", path)[1]


def test_a_query_never_writes_over_a_part_of_its_shapefile(tmp_path, avenue):
    path = saved(tmp_path, layer_of(["POINT (0 0)"], name="Sé").to_crs(4326), "shp")
    for part in map(path.with_suffix, (".shx", ".dbf", ".prj", ".cpg")):
        before = part.read_bytes()
        said = run("query", avenue, "a", "--targets", path, "-o", part, status=2)[1]
        assert "overwrite the input" in said and part.read_bytes() == before


def test_a_row_that_is_no_point_keeps_its_row(tmp_path):
    index, _ = build_layer(tmp_path, layer_of(STREET))
    shapes = (
        "MULTIPOINT (10 0)",
        None,
        "LINESTRING (0 0, 1 1)",
        "MULTIPOINT (1 0, 2 0)",
        "POINT (0 5000)",
    )
    path = tmp_path / "town.gpkg"
    layer_of(shapes).to_crs(3763).to_file(path, layer="homes", FID="id")
    layer_of(shapes[:1]).to_crs(4326).to_file(path, layer="shops")
    words = "query", index.path, 0, "--targets", path, "--output-format", "jsonl"
    assert "Choose one with --target-layer" in run(*words, status=2)[1]
    [row] = map(json.loads, run(*words, "--target-layer", "shops")[0].splitlines())
    assert row["target"].startswith("geo:41.14999") and row["distance"] == pytest.approx(
        10, abs=0.02
    )
    output, said = run(*words, "--target-layer", "homes", status=1)
    assert [json.loads(line)["target"] for line in output.splitlines()] == [*"12345"]
    faults = (
        "row 2: it has no point",
        "row 3: it is a LineString",
        "row 4: it is a MultiPoint",
        "row 5: the point",
    )
    assert all(fault in said for fault in faults)


def test_a_layer_of_points_that_cannot_be_placed_is_refused(tmp_path, avenue, town):
    path = saved(tmp_path, layer_of(["POINT (500 500)"]).to_crs(3763), "shp")
    assert "has no coordinates" in run("query", town, "Harbour", "--targets", path, status=2)[1]
    path.with_suffix(".prj").unlink()
    assert (
        "save it again with its system" in run("query", avenue, "a", "--targets", path, status=2)[1]
    )
    words = "query", avenue, "a", "--targets", "-", "--target-layer", "x"
    assert "has no layers to choose from" in run(*words, stdin="b\n", status=2)[1]
