"""CSV and GeoJSON as text, and `-o`."""

import csv
import io
import json
import os
import random
import resource
import subprocess
import sys

import pytest
from drawn_graphs import DrawnGraph
from support import COMMAND, run

import pathoracle_cli as pathoracle


def csv_rows(text):
    return list(csv.reader(io.StringIO(text, newline=""), strict=True))


def test_csv_has_a_header_and_follows_rfc_4180(index_of):
    rows = [{"u": 'a "1"', "v": "b,\n2", "weight": 1.5, "distance": 7, "street": "Rua, Nova"}]
    path = index_of([*rows, dict(rows[0], u="c", v="d")], keep="distance,street", weight="weight")
    words = (
        "--output-format",
        "csv",
        "--sum",
        "distance",
        "--along",
        "street",
        "--along",
        "distance",
    )
    batch = '"a ""1"""\t"b,\n2"\nc\t"b,\n2"\nc\tnone\n'
    assert run("query", path, *words, stdin=batch, status=1)[0] == (
        "source,target,distance,path,sum_distance,street,along_distance\r\n"
        '"a ""1""","b,\n2",1.5,"a\\ ""1"" b,\\n2",7,"Rua,\\ Nova",7\r\n'
        'c,"b,\n2",inf,,inf,,\r\n'
        "c,none,nan,,nan,,\r\n"
    )
    assert run("query", path, "--output-format", "csv")[0] == "source,target,distance,path\r\n"


FORMULAS = ["=1+1", "+A1", "-x", "@SUM(A1)", "\t=1", " =1", "＝1", "-7-1", "-inf", "-1e", "-"]
HARMLESS = ["-7", "+3", "-0.5", "-1e-3", "a=1", "'a"]


def test_a_spreadsheet_runs_no_text_as_a_formula(index_of, tmp_path):
    texts = FORMULAS + HARMLESS
    path = index_of([{"u": x, "v": "hub", "weight": 1, "=n": x} for x in texts], keep="=n")
    safe = [f"'{x}" for x in FORMULAS] + HARMLESS
    (tmp_path / "list").write_text("".join(f'"{x}"\n' for x in [*texts, "=unknown"]))
    words = "query", path, "--sources", tmp_path / "list"
    output, _ = run(*words, "hub", "--output-format", "csv", "--along", "=n", status=1)
    header, *rows = csv_rows(output)
    assert header[-1] == "'=n" and [row[0] for row in rows] == [*safe, "'=unknown"]
    for row in rows:
        assert not row[3].startswith(tuple("=+-@"))
        assert row[4] in HARMLESS or not row[4].startswith(tuple("=+-@"))
    matrix = "--targets", tmp_path / "list", "--output-format", "matrix", "-o", tmp_path / "m.csv"
    run(*words, *matrix, status=1)
    header, *rows = csv_rows((tmp_path / "m.csv").read_bytes().decode())
    assert header[1:] == [row[0] for row in rows] == [*safe, "'=unknown"] and rows[0][1:3] == [
        "0",
        "2",
    ]


def test_the_name_of_a_point_is_no_formula_either(avenue):
    table = "id,lat,lon\n=1,41.1,-8.6\n\0=1,41.1,-8.6\n@x,,\n"
    words = "a", "--sources", "-", "--output-format", "csv"
    rows = run("query", avenue, *words, stdin=table, status=1)[0].splitlines()
    assert [row.partition(",")[0] for row in rows[1:]] == ["'=1", "'\0=1", "'@x"]


def test_points_add_their_snaps(avenue):
    batch, header = "geo:41.1001,-8.617\tc\na\tb\ngeo:0,0\ta\n", "source,target,distance,path"
    assert run("query", avenue, "--output-format", "csv", stdin=batch, status=1)[0].split(
        "\r\n"
    ) == [
        f"{header},source_snap,target_snap",
        '"geo:41.1001,-8.617",c,17,b c,11.106,',
        "a,b,10,a b,,",
        '"geo:0,0",a,nan,,,',
        "",
    ]
    assert run("query", avenue, "a", "b", "--output-format", "csv")[0].startswith(f"{header}\r\n")
    output, _ = run("query", avenue, "--output-format", "jsonl", stdin=batch, status=1)
    of_point, of_labels, _ = map(json.loads, output.splitlines())
    assert (of_point["source_snap"], of_point["target_snap"]) == (11.106, None)
    assert list(of_labels) == ["source", "target", "distance", "path", "lower_bound"]


def test_points_that_come_after_the_header_has_gone_out_get_a_notice(avenue):
    batch = "a\tb\n" * 100_000 + "geo:41.1,-8.617\ta\n"
    output, errors = run("query", avenue, "--output-format", "csv", stdin=batch)
    assert {len(row) for row in csv_rows(output)} == {4} and "no columns source_snap" in errors


def test_geojson_has_a_feature_for_each_row(tmp_path):
    places = {"id": list("abcd"), "lat": [0, 0.001, 5, 5], "lon": [-0.002, 0, 5, 6]}
    pathoracle.build([("a", "b", 10), ("c", "d", 1)], tmp_path / "i", coordinates=places)
    spot = "geo:0.0005,-0.001"
    batch = f"b\ta\na\ta\n{spot}\t{spot}\n{spot}\ta\na\tc\na\tnone\n"
    output, _ = run("query", tmp_path / "i", "--output-format", "geojson", stdin=batch, status=1)
    lines, _ = run("query", tmp_path / "i", "--output-format", "jsonl", stdin=batch, status=1)
    collection = json.loads(output)
    assert list(collection) == ["type", "features"] and collection["type"] == "FeatureCollection"
    assert [x["properties"] for x in collection["features"]] == list(
        map(json.loads, lines.splitlines())
    )
    a, b, between = [-0.002, 0], [0, 0.001], [-0.001, 0.0005]
    wanted = [
        {"type": "LineString", "coordinates": x}
        for x in ([b, a], [a, a], [between] * 2, [between, a])
    ]
    assert [x["geometry"] for x in collection["features"]] == [*wanted, None, None]
    assert collection["features"][2]["properties"]["path"] == []
    nothing, _ = run("query", tmp_path / "i", "--output-format", "geojson")
    assert json.loads(nothing) == {"type": "FeatureCollection", "features": []}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("centre", [(-8.6, 41.1), (180, -16)])
def test_a_long_batch_has_the_lines_that_python_gives_on_any_threads(tmp_path, centre, directed):
    graph, chance = DrawnGraph.random(4, centre, n=40, directed=directed), random.Random(1)
    index = graph.build(tmp_path / "index")
    uris = [
        f"geo:{lat},{lon}" for street in graph.streets for lon, lat in street.line[:3] * 0.9999999
    ]
    pairs = [chance.choices([*uris, *map(str, range(40))], k=2) for _ in range(1500)]
    batch = "".join(f"{u}\t{v}\n" for u, v in pairs)
    words = "query", index.path, "--output-format", "geojson", "--distance-only", "--threads"
    output, _ = run(*words, 1, stdin=batch)
    lines = [
        x.__geo_interface__
        for x in pathoracle.open_index(index.path).routes(*zip(*pairs, strict=True))
    ]
    assert [x["geometry"] for x in json.loads(output)["features"]] == json.loads(json.dumps(lines))
    assert run(*words, 3, stdin=batch)[0] == output
    assert ("MultiLineString" in output) == (centre[0] == 180)
    first, _ = run(*words, 1, *pairs[0])
    assert first.splitlines()[1] + "," == output.splitlines()[1]


@pytest.mark.parametrize(
    ("name", "words", "start"),
    [
        ("out.CSV", [], b"source,target"),
        ("out.geojson", [], b'{"type"'),
        ("out.jsonl", [], b'{"source"'),
        ("out", [], b"a\tc\t20"),
        ("out.csv", ["--output-format", "tsv"], b"a\tc\t20"),
        ("out.json", ["--output-format", "geojson"], b'{"type"'),
    ],
)
def test_the_ending_chooses_the_format_unless_an_option_does(avenue, tmp_path, name, words, start):
    assert run("query", avenue, "a", "c", "-o", tmp_path / name, *words) == ("", "")
    assert (tmp_path / name).read_bytes().startswith(start)


def test_an_output_that_cannot_be_given_is_refused(avenue, town, tmp_path):
    assert (
        "No format goes with"
        in run("query", avenue, "a", "c", "-o", tmp_path / "a.xlsx", status=2)[1]
    )
    words = "Harbour", "Market", "-o", tmp_path / "a.geojson"
    assert "has no coordinates" in run("query", town, *words, status=2)[1]
    assert "does not exist" in run("query", avenue, "a", "c", "-o", tmp_path / "no/a", status=2)[1]
    assert not list(tmp_path.iterdir())


def test_a_dash_and_a_device_are_written_as_they_are(avenue):
    assert run("query", avenue, "a", "b", "-o", "-")[0] == "a\tb\t10\ta b\n"
    assert run("query", avenue, "a", "b", "-o", os.devnull) == ("", "")


def test_standard_output_is_added_to_and_not_replaced(avenue, tmp_path):
    (tmp_path / "log").write_text("older\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run([*COMMAND, "query", avenue, "a", "a", "-o", "/dev/stdout"], stdout=log)
    assert (tmp_path / "log").read_text() == "older\na\ta\t0\ta\n"


def test_a_label_with_a_dash_and_an_o_is_no_option(index_of, tmp_path):
    path = index_of([("-foo", "-one"), ("-o", "-one")])
    assert run("query", path, "-foo", "-one", cwd=tmp_path)[0] == "-foo\t-one\t1\t-foo -one\n"
    run("query", path, "-qo", tmp_path / "out", "--", "-o", "-one")
    assert (tmp_path / "out").read_text() == "-o\t-one\t1\t-o -one\n"
    assert "-o, --output FILE" in run("query", "--help")[0]


def test_no_input_is_overwritten(index_of, tmp_path):
    path, pairs = index_of([("a", "b")]), tmp_path / "pairs.txt"
    pairs.write_text("a\tb\n")
    (tmp_path / "link").symlink_to(pairs)
    for words in (
        ["a", "b", "-o", path],
        ["a", "--targets", pairs, "-o", pairs],
        ["a", "--sources", pairs, "-o", tmp_path / "link"],
    ):
        assert "overwrite the input" in run("query", path, *words, status=2)[1]
    with pairs.open() as batch:
        done = subprocess.run(
            [*COMMAND, "query", path, "-o", pairs], stdin=batch, capture_output=True
        )
    assert done.returncode == 2 and pairs.read_text() == "a\tb\n" and pathoracle.verify(path).ok


def test_a_file_appears_whole_or_not_at_all(avenue, tmp_path):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    (out := tmp_path / "out.csv").write_text("older")
    _, errors = run(
        "query", avenue, "-o", out, stdin="a c\n" * 9000, status=2, preexec_fn=little_room
    )
    assert f"cannot write {out}" in errors
    assert [file.read_text() for file in tmp_path.iterdir()] == ["older"]
    run("query", avenue, "-o", out, stdin="a none\n", status=1)
    assert out.read_text() == "source,target,distance,path\na,none,nan,\n"


def test_a_closed_pipe_for_the_errors_leaves_no_temporary_file(avenue, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    words = [*COMMAND, "query", avenue, "a", "none", "-o", tmp_path / "out.csv"]
    assert subprocess.run(words, stderr=writer).returncode == 141 and not list(tmp_path.iterdir())
    os.close(writer)


# This script runs the command, and then says which of the large libraries it has imported.
IMPORTS = """
import os, sys
leave = os._exit
def tell(status):
    print(*{"numpy", "scipy", "shapely"} & set(sys.modules), file=sys.stderr)
    leave(status)
os._exit = tell
from pathoracle_cli.__main__ import main
main()
"""


@pytest.mark.parametrize("words", ["a -o out.csv", "a -o out.geojson", "--within 5 --area"])
def test_a_query_by_points_imports_no_numpy(avenue, tmp_path, words):
    (tmp_path / "list").write_text("lat,lon\n41.1,-8.617\n")
    command = [sys.executable, "-Pc", IMPORTS, "query", avenue, "--sources", "list", *words.split()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"\n")
