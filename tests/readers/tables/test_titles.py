"""Every kind of table finds its header under the same titles."""

import pytest
from support import edges_of, read_text, run

import pathoracle_cli as pathoracle

TITLES = {
    "seven lines": [f"Trips by district {word}" for word in "abcdefg"],
    "forty lines": [f"This is remark {'x' * i} of the survey" for i in range(1, 41)],
    "nine lines with commas": [f"Spring {word}, weekdays {word}" for word in "abcdefghi"],
    "lines with numbers": ["Roads,2024", "City,council"],
    "lines with the names of columns": ["Trips from home to work", "By source and target, or id"],
}
NAMES = ["Quay", "Mill", "Fort", "Park"]


@pytest.fixture(params=TITLES.values(), ids=TITLES)
def titled(request, tmp_path):
    def write(name, header, rows):
        (tmp_path / name).write_text("\n".join([*request.param, header, *rows * 50, ""]))
        return tmp_path / name

    return write


@pytest.fixture
def ring(tmp_path):
    edges = list(zip(NAMES, NAMES[1:] + NAMES[:1], strict=True))
    points = {"id": NAMES, "lat": [0, 0, 0.01, 0.01], "lon": [1, 1.01, 1.01, 1]}
    pathoracle.build(edges, tmp_path / "ring", oracle="exact", coordinates=points)
    return tmp_path / "ring"


def test_one_table_is_a_graph_and_a_batch(titled, ring, tmp_path):
    text = titled("table", "from,to", ["Quay,Mill", "Mill,Fort"]).read_text()
    assert edges_of(read_text(tmp_path, text)) == {"Mill~Quay": 1, "Fort~Mill": 1}
    rows, errors = run("query", ring, "--distance-only", stdin=text)
    assert (rows, errors) == ("Quay\tMill\t1\nMill\tFort\t1\n" * 50, "")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("node,people,visits", "Mill,7,2"),
        ("name,lat,lon", "Mill,0,1.01"),
        ("id\tnote", "Mill\told"),
        ("near\tid", "Quay\tMill"),
    ],
)
def test_a_list_has_labels_or_points(titled, ring, header, row):
    listed = titled("list", header, [row])
    rows, _ = run("query", ring, "--sources", listed, "Fort", "--distance-only")
    assert rows == "Mill\tFort\t1\n" * 50


def test_the_other_inputs_of_a_build(titled, ring, tmp_path):
    turns = titled("turns", "from,via,to", ["Quay,Mill,Fort"])
    changes = titled("changes", "source,target,weight", ["Quay,Park,5"])
    pathoracle.build(ring, tmp_path / "new", directed=True, turns=turns, changes=changes)
    assert pathoracle.open_index(tmp_path / "new").route("Quay", "Fort").distance == 6


def test_many_unknown_pairs_are_no_title(ring):
    _, errors = run("query", ring, stdin="Nowhere,Else\n" * 10 + "from,to\nQuay,Mill\n", status=1)
    assert errors.count("Error") == 11


def test_a_header_that_comes_again_drops_no_point_above_it(ring):
    points = "name,lat,lon\nfirst,0,1.01\nname,lat,lon\nsecond,0,1\n"
    rows, _ = run("query", ring, "--sources", "-", "Fort", stdin=points, status=1)
    assert [row.split("\t")[0] for row in rows.splitlines()] == ["first", "name", "second"]
