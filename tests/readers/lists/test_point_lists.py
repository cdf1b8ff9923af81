"""Lists and batches of points, as people save them."""

import json
import math
import subprocess

import pytest
from support import COMMAND, printed, run

import pathoracle_cli as pathoracle
from pathoracle_cli.errors import InputError
from pathoracle_cli.model.places import ListOptions
from pathoracle_cli.model.points import LONGITUDE, read_degrees
from pathoracle_cli.querying.question import QuestionKind
from pathoracle_cli.querying.text_lists import LabelFile, PairFile, TypedLabel


class Asker:
    """A helper that asks as the shell does. `notices` has the notices about the last file."""

    def __init__(self, path, folder):
        self.index, self.file = pathoracle.open_index(path), folder / "list.csv"

    def _options(self, text, columns):
        self.file.write_bytes(text.encode() if isinstance(text, str) else text)
        self.notices = []
        return ListOptions(notify=self.notices.append, **columns)

    def _rows(self, question):
        return list(map(json.loads, printed(self.index, "jsonl", **question).splitlines()))

    def to_a(self, text, **columns):
        """Return each source's name, with its distance to the vertex a or else its error."""
        options = self._options(text, columns)
        sources, a = (
            LabelFile(str(self.file), "source", options),
            TypedLabel("a", "target", options),
        )
        rows = self._rows({"kind": QuestionKind.COMBINATIONS, "sources": sources, "targets": a})
        return [(row["source"], row.get("error", row["distance"])) for row in rows]

    def batch(self, text, **columns):
        rows = self._rows({"pairs": PairFile(str(self.file), self._options(text, columns))})
        return [(x["source"], x["target"], x.get("error", x["distance"])) for x in rows]


@pytest.fixture
def ask(avenue, tmp_path):
    return Asker(avenue, tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "id,lat,lon\nZé,41.1,-8.617\n7,41.1,-8.605\n",
        "LONGITUDE\tLatitude\tName\tnote\r\n-8.617\t41.1\tZé\tx\r\n-8.605\t41.1\t7\r\n",
        "Homes by lat, lon\nMarch\n\nname;Lat (deg);Long (deg)\n"
        "Zé;41,1;-8,617\n;;\n7;41,1;-8,605\n;;\n",
        "Homes with lat lon\nid lat lng\nZé 41.1 -8.617\n7 41.1 -8.605",
        'id,y,x\n"Zé","41,1","-8,617"\n# left out, 41.1, -8.6\n7, +41.1 , −8.605\n',
        "sep=|\nstop_name|stop_id|stop_lat|stop_lon\nA|Zé|41.1|-8.617\nB|7|4.11e1|-8.605\n",
        '"id","POINT_Y","POINT_X"\n"1","Zé",41.1,-8.617\n"2","7",41.1,-8.605\n',
        ",name,id,x,y,lat,lon\n0,A,Zé,5e5,4e6,41.1,-8.617\n1,B,7,5e5,4e6,41.1,-8.605\n",
        "a list of homes\nid,lat,lon\nZé,41.1,-8.617\n7,41.1,-8.605\n",
        "# Homes\n#id,lat,lon\nZé,41.1,-8.617\n7,41.1,-8.605\n",
        "# id,Breitengrad,Längengrad\nZé,41.1,-8.617\n7,41.1,-8.605\n",
        "id,lat,lon\nZé,41°06'00\"N,8°37'01.2\"W\n7,N 41 6,W 8.605°\n",
        "id,lat,lon,address\nZé,41.1,-8.617,Rua Nova, 12\n7,41.10000000000000000001,-8.605,\n",
        "id,lat,lon\nZé,0000000000000000000041.1,-8.617\n7,41.1,-8.605\n",
        "id,to_lat,to_lon,from_lat,from_lon\nZé,0,0,41.1,-8.617\n7,0,0,41.1,-8.605\n",
        "id;lat;lon\nZé;41,1;-8,617\n7;41,1;-8,605\n".encode("cp1252"),
        "id\tlat\tlon\r\nZé\t41.1\t-8.617\r\n7\t41.1\t-8.605\r\n".encode("utf-16"),
        "id,lat,lon\rZé,41.1,-8.617\r7,41.1,-8.605\r".encode("utf-8-sig"),
    ],
)
def test_a_table_of_points_is_read_in_any_form(ask, text):
    assert ask.to_a(text) == [("Zé", 3), ("7", 15)]


def test_names_that_are_not_utf_8_get_a_notice(ask):
    ask.to_a("id,lat,lon\nЗоя,41.1,-8.6\n".encode("cp1251"))
    assert "was read as cp1252 (see `encoding`)" in ask.notices[0]
    assert ask.to_a(ask.file.read_bytes(), encoding="cp1251") == [("Зоя", 20)] and not ask.notices


def test_a_point_without_a_name_is_called_by_its_coordinates(ask):
    names = [("geo:41.100,-8.617", 3), ("geo:41.1,-8.6", 20)]
    assert ask.to_a("lat;lon\n41,100;-8,617\n41°6';8°36'W\n") == names
    assert ask.to_a("id,lat,lon\n,41.100,-8.617\n#12,41.1,-8.6\n") == [names[0], ("#12", 20)]


def test_a_column_that_may_hold_the_names_gets_a_notice(ask):
    text = "lat,lon,Home\n41.1,-8.617,Zé\n"
    assert ask.to_a(text) == [("geo:41.1,-8.617", 3)]
    assert 'pass `source_column="Home"`' in ask.notices[0]
    assert ask.to_a(text, source_column="Home") == [("Zé", 3)] and not ask.notices
    assert ask.to_a(",lat,lon\n0,41.1,-8.617\n") and not ask.notices


def test_an_option_chooses_the_names(ask):
    text = "id,street,lat,lon\n1,Rua,41.1,-8.617\n"
    assert (
        ask.to_a(text, source_column="STREET") == ask.to_a(text, source_column="2") == [("Rua", 3)]
    )
    with pytest.raises(InputError, match='no header has the column "road"'):
        ask.to_a(text, source_column="road")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x,,-8.6", "the latitude is missing"),
        ("x,41.1", "the longitude is missing"),
        ("x,#N/A,#N/A", "the latitude is missing"),
        ("x,41.149.612,-8.6", "neither decimal degrees nor degrees, minutes and seconds"),
        ("x,41°61',-8.6", "impossible minutes"),
        ("x,41.1,-8.6W", "both a sign and a hemisphere"),
        ("x,41.1,8.6 O", "neither"),
        ("x,inf,1", "neither"),
        ("x,8.6W,41.1N", "seem swapped"),
        ("x,120.5,41.1", "seem swapped"),
        ("x,-8.61,41.1", "km from the nearest edge, and `max_snap` is 1,000 m. Latitude and longi"),
        ("x,41.1,8.61", "wrong sign"),
        ("x,0,0", "(0, 0), which often stands for coordinates that are missing"),
        ("x,4550000,530000", "projected"),
        ("x,41.12,-8.61", "is 2.22 km from"),
        ("x,0000000000000000000041,-8.61", "is 11.1 km from"),
        ("x,41,1,-8,61", "more fields than the header"),
    ],
)
def test_a_bad_point_keeps_its_row_and_gets_its_cause_named(ask, row, message):
    first, (name, error), last = ask.to_a(f"id,lat,lon\n1,41.1,-8.617\n{row}\n3,41.1,-8.6\n")
    assert (first, name, last) == (("1", 3), "x", ("3", 20)) and message in error


def test_a_row_of_nothing_but_missing_coordinates_is_kept(ask):
    rows = ask.to_a("lat,lon\n41.1,-8.617\n,\n\n41.1,-8.6\n")
    assert [x for _, x in rows] == [3, "the latitude is missing.", 20]


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("8°36′39.6″W", -8.611),
        ("8º 36' 39,6'' w", -8.611),
        ("W008 36.66", -8.611),
        ("-0:30:00", -0.5),
        ("8d36'E", 8.6),
        ("8.611 deg", 8.611),
        ("836", 836),
    ],
)
def test_degrees_with_minutes_and_seconds(text, degrees):
    assert read_degrees(text, LONGITUDE) == pytest.approx(degrees)


@pytest.mark.parametrize(
    "header",
    [
        "from_lat,from_lon,to_lat,to_lon",
        "pickup_latitude,pickup_longitude,dropoff_latitude,dropoff_longitude",
        "StartLat,StartLng,EndLat,EndLng",
        "origin_y,origin_x,destination_y,destination_x",
        "lat1,lon1,lat2,lon2",
        "olat,olon,dlat,dlon",
        "lat,lon,to_lat,to_lon",
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_batch_finds_its_two_points_by_their_names(ask, header, order):
    rows = ["id", *header.split(",")], ["7", "41.1", "-8.617", "41.1", "-8.605"]
    text = "".join(",".join(row[::order]) + "\n" for row in rows)
    assert ask.batch(text) == [("geo:41.1,-8.617", "geo:41.1,-8.605", 12)]


def test_a_batch_says_which_of_two_unusual_points_it_took_for_the_source(ask):
    text = "who,cat_lat,cat_lon,dog_lat,dog_lon\nx,41.1,-8.617,41.1,-8.605\ny,41.1,-8.6,50,50\n"
    near, (source, target, error) = ask.batch(text, source_column="who")
    assert near == ("x", "geo:41.1,-8.605", 12) and (source, target) == ("y", "geo:50,50")
    assert '"geo:50,50" is' in error and 'sources were read from "cat_lat"' in ask.notices[0]


@pytest.mark.parametrize("separator", ["\t", " ", ";", ",", '","'])
def test_a_uri_goes_wherever_a_label_does(ask, separator):
    u, v, quote = "geo:41.1,-8.617", "GEO:41.1,-8.605", '"' * ('"' in separator)
    pairs = [(u, v), ("c", u), (v, "a"), ("a", "b"), ("geo:91,0", "a")]
    rows = ask.batch("".join(f"{quote}{separator.join(pair)}{quote}\n" for pair in pairs))
    assert [row[:2] for row in rows] == pairs
    assert [row[2] for row in rows[:4]] == [12, 17, 15, 10] and "-90 to 90" in rows[4][2]


def test_a_list_of_uris_and_labels(ask):
    uris = "geo:41.1,-8.617,80;u=5", "geo:41.1,-8.6;crs=mars", "geo:41.1", "41.1,-8.6"
    rows = ask.to_a("\n".join(["b", *uris]))
    assert rows[:2] == [("b", 10), (uris[0], 3)] and "not in WGS 84" in rows[2][1]
    assert (
        all("A point is written geo:LAT,LON" in error for _, error in rows[3:]) and len(rows) == 5
    )


def test_a_vertex_with_that_very_label_wins(tmp_path):
    places = {"id": ["a", "geo:0,0"], "lat": [0, 0], "lon": [0, 0.01]}
    pathoracle.build([("a", "geo:0,0", 10)], tmp_path / "index", coordinates=places)
    ask = Asker(tmp_path / "index", tmp_path)
    assert ask.to_a("geo:0,0\ngeo:0,0.0\n") == [("geo:0,0", 10), ("geo:0,0.0", 0)]
    assert ask.index.distances(["geo:0,0", "geo:0,0.0"], ["a", "a"]).tolist() == [10, 0]


def test_ids_win_over_coordinates_only_where_the_graph_brought_its_own(ask, tmp_path):
    text = "id,lat,lon,name\nb,41.1,-8.617,home\n"
    assert ask.to_a(text) == [("b", 3)] and not ask.notices
    rows = [{"u": "a", "v": "b", "weight": 10, "wkt": "LINESTRING (-8.62 41.1, -8.61 41.1)"}]
    pathoracle.build(rows, tmp_path / "own", crs=4326)
    own = Asker(tmp_path / "own", tmp_path)
    assert own.to_a(text) == [("b", 10)] and "its ids are vertices" in own.notices[-1]
    assert own.to_a(text, source_column="name") == [("home", 3)]
    assert own.to_a(text.replace("b,", "z,")) == [("z", 3)]


def test_an_index_without_coordinates_reads_labels_as_ever_and_says_what_it_lacks(
    index_of, tmp_path
):
    ask = Asker(index_of([("a", "b", 10)]), tmp_path)
    assert ask.to_a("id,lat,lon\nb,41.1,-8.6\n") == [("b", 10)] and not ask.notices
    ask.to_a("id,lat,lon\nz,41.1,-8.6\n")
    assert "the index has no coordinates" in ask.notices[0]
    output, errors = run("query", ask.index.path, "geo:1,2", "a", status=1)
    assert output == "geo:1,2\ta\tnan\t\n" and "with --coordinates" in errors


def test_a_list_of_many_pieces_is_held_whole_with_its_lines(avenue, tmp_path):
    count, far = 30_000, 29_000
    rows = [f"p{i:0>90},41.1,{-8.62 + i % 20 / 1000:.3f}" for i in range(count)]
    rows[5], rows[far] = "empty,,", "far,50,50"
    (tmp_path / "list.csv").write_text("\n".join(["id,lat,lon", *rows]))
    words = "a", "--targets", tmp_path / "list.csv", "--output-format", "matrix"
    output, errors = run("query", avenue, *words, status=1)
    names, cells = (line.split("\t")[1:] for line in output.splitlines())
    assert names == [row.partition(",")[0] for row in rows]
    wanted = [math.nan if i in (5, far) else i % 20 for i in range(count)]
    assert list(map(float, cells)) == pytest.approx(wanted, nan_ok=True)
    assert ["line 7:" in errors, f"line {far + 2}:" in errors, errors.count("\n")] == [
        True,
        True,
        2,
    ]


def test_the_limit_on_snapping_can_be_raised(avenue):
    words = "query", avenue, "geo:41.12,-8.617", "a"
    assert "2.22 km" in run(*words, status=1)[1]
    assert run(*words, "--max-snap", 2300)[0] == "geo:41.12,-8.617\ta\t3\ta\n"
    assert "--max-snap must be" in run(*words, "--max-snap", "nan", status=2)[1]


def test_a_script_can_hold_a_conversation_in_points(avenue):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([*COMMAND, "query", avenue], **pipes) as process:
        process.stdin.write(b"from_lat,from_lon,to_lat,to_lon\n")
        for lon, rest in ("-8.615", b"2\t\n"), ("-8.605", b"12\tb\n"):
            process.stdin.write(f"41.1,-8.617,41.1,{lon}\n".encode())
            assert process.stdout.readline().endswith(f"{lon}\t".encode() + rest)
        process.stdin.close()


def test_an_index_that_lacks_edges_refuses_points(tmp_path):
    places = {"id": [1, 2, 3], "lat": [0, 0, 0], "lon": [0, 0.01, 0.02]}
    options = {"coordinates": places, "oracle": "pairs", "pairs": [(1, 2)]}
    pathoracle.build([(1, 2), (2, 3)], tmp_path / "index", **options)
    assert "need the whole graph" in run("query", tmp_path / "index", "geo:0,0", 2, status=2)[1]
    assert "LineString" in run("query", tmp_path / "index", 1, 2, "--output-format", "geojson")[0]
