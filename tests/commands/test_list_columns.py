"""Which column of a list or a batch holds the labels, and how a number may be spelt in it."""

import pytest
from support import printed, run

import pathoracle_cli as pathoracle
from pathoracle_cli.model.places import ListOptions
from pathoracle_cli.querying.question import QuestionKind
from pathoracle_cli.querying.text_lists import LabelFile, PairFile, TypedLabel

LABELS = [1, 2, 3, 1001, 100000, 1200000, -7, 2**53, "5.0", 5, "007", "Mill", "Mill Lane"]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    path = tmp_path_factory.mktemp("lists") / "i"
    pathoracle.build([(label, "hub") for label in LABELS], path)
    return pathoracle.open_index(path)


@pytest.fixture
def read(index, tmp_path):
    """Give a function that returns a list's labels, with ? before unknown ones, and its notices."""

    def labels_in(text, end="source", **columns):
        (tmp_path / "list").write_text(text)
        notices = []
        listed = LabelFile(tmp_path / "list", end, ListOptions(notify=notices.append, **columns))
        question = {
            "kind": QuestionKind.COMBINATIONS,
            "sources": listed,
            "targets": TypedLabel("hub", "target", ListOptions()),
        }
        rows = [row.split("\t") for row in printed(index, "tsv", **question).splitlines()]
        return " ".join("?" * (row[2] == "nan") + row[0] for row in rows), "".join(notices)

    return labels_in


@pytest.mark.parametrize(
    "text",
    [
        "node_id,Remarks\n1001,the depot\n2,\n",
        "Remarks;NodeID\nthe depot;1001\n;2\n",
        "lat\tlon\tosmid\n1.5\t3\t1001\n3\t1\t2\n",
        "Remarks stop_id\nfirst 1001\nsecond 2\n",
        ",node,trips\n0,1001,3\n1,2,1\n",
        '"node" "trips"\n"1" 1001 3\n"2" 2 1\n',
        "List of stations\n\nnode,Remarks\n1001,a\n2,b\n",
        "Stations, north\nRemarks,node\na,1001\nb,2\n",
        "# trips,node\n30,1001\n1,2\n",
        "#,node\n1,1001\n2,2\n",
        "# the last node\n1001 the depot\n2\n",
        "Node ID\n1001\n2\n",
    ],
)
def test_the_column_is_found_by_its_name(read, text):
    assert read(text) == ("1001 2", "")


@pytest.mark.parametrize(
    ("text", "end", "labels"),
    [
        ("id,node\n1,3\n", "source", "3"),
        ("id vertex\n1 3\n", "target", "3"),
        ("id,name\n1,3\n", "source", "1"),
        ("name,id\nDepot,3\n", "source", "3"),
        ("Halt,name\n3,Depot\n", "source", "3"),
        ("id,node\n1,9999\n", "source", "?9999"),
        ("id,node\n1,about 3\n2,3\n", "source", "?about 3 3"),
        ("id,node\n1,\n2,3\n", "source", "? 3"),
        ("id,node\nMill,Quay\n", "source", "?Quay"),
        ("from,to\n1,3\n", "source", "1"),
        ("from,to\n1,3\n", "target", "3"),
    ],
)
def test_of_several_the_likeliest_is_taken_with_a_notice(read, text, end, labels):
    found, notice = read(text, end)
    assert found == labels and f"`{end}_column=NAME`" in notice


@pytest.mark.parametrize("text", ["Halt,Bemerkung\n1001,a\n2,b\n", "Depots\n1001\n2\n"])
def test_words_over_numbers_are_a_header(read, text):
    found, notice = read(text)
    assert found == "1001 2" and "is a header" in notice


@pytest.mark.parametrize("first", ["9999", "NA", "#N/A", "1OO1", "x"])
def test_an_unknown_label_on_top_keeps_its_row(read, first):
    assert read(f"{first}\n2\n") == (f"?{first} 2", "")


def test_a_remark_makes_no_header_of_a_row(read):
    assert read("9999,station\n2,city\n")[0].endswith(" 2")
    assert read("Nowhere,station\nhub,x\n")[0].endswith(" hub")
    for unknown in "Nowhere", "Station Road", "Station, North":
        assert read(f"{unknown}\nMill Lane\n") == (f"?{unknown} Mill Lane", "")


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("id,node\n3,1\n", "ID"),
        ("Title\nnode;Halt\n1;3\n", "halt"),
        ("node,Halt\n1,3\n", "2"),
        ("1,3\n", "2"),
    ],
)
def test_an_option_chooses_the_column(read, text, column):
    assert read(text, source_column=column) == ("3", "")


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("trip,work,home\n1,3,2\n", ("home", "work")),
        ("source,target,home\n1,3,2\n", ("home", None)),
        ("work,home\n3,2\n", ("home", None)),
        ("trip,work,home\n1,3,2\n", ("3", "2")),
        ("1,3,2\n", ("3", "2")),
    ],
)
def test_options_choose_those_of_a_batch(index, tmp_path, text, columns):
    (tmp_path / "batch").write_text(text)
    pairs = PairFile(tmp_path / "batch", ListOptions(None, *columns))
    assert printed(index, "tsv", pairs=pairs) == "2\t3\t2\t2 hub 3\n"


@pytest.mark.parametrize(
    ("label", "spellings"),
    [
        ("1001", ["1001.0", "1001.000", "1001,0", "1.001E+03", "1.0010e+03"]),
        ("-7", ["-7.0"]),
        ("100000", ["1e+05"]),
        ("1200000", ["1.2e+06"]),
        ("5.0", ["5.0"]),
    ],
)
def test_a_whole_float_finds_its_integer_unless_a_vertex_is_called_so(read, label, spellings):
    assert read("".join(f"{x}\n" for x in spellings))[0].split() == [label] * len(spellings)


def test_one_that_may_be_another_number_finds_nothing(read):
    spellings = ["2.5", "7.0", "007.0", "1.000", "1.2E+06", "9007199254740992.0", "1.25e+00"]
    assert read("\n".join(spellings))[0].split() == [f"?{x}" for x in spellings]


def test_the_shell_has_the_options_the_notice_and_the_errors(index, tmp_path):
    (tmp_path / "list").write_text("id,node\n1,3.0\n")

    def query(*words, **options):
        return run("query", index.path, "--distance-only", *words, cwd=tmp_path, **options)

    output, errors = query("2.0", "--targets", "list")
    assert output == "2\t3\t2\n" and errors.startswith("Notice: list: the labels were read from")
    assert query(2, "--targets", "list", "--quiet") == (output, "")
    assert query(2, "--targets", "list", "--target-column", "id") == ("2\t1\t2\n", "")
    assert query("--source-column", "b", stdin="a,b\n1.0,2.0\n") == ("2\t1\t2\n", "")
    errors = query(2, "--targets", "list", "--target-column", "stop", status=2)[1]
    assert '"stop" for --target-column' in errors and '"id,node"' in errors
    assert "goes with --sources" in query(2, "--targets", "list", "--source-column", 1, status=2)[1]
