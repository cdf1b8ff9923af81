"""The list of `--turns`, as people save it."""

import numpy as np
import pandas as pd
import pytest

import pathoracle_cli as pathoracle
from pathoracle_cli.index.sections.labels import label_finder
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.lists.turns import read_turns

LABELS = [*map(str, range(10)), "Old Mill", "Quay", "Søren", "#5"]
BOTH = [(1, 2, 3), (4, 5, 6, 7)]


def read(source):
    labels = LabelList.of([label.encode() for label in LABELS])
    return read_turns(source, label_finder(labels), None)


def read_file(folder, text):
    (folder / "turns").write_bytes(text.encode() if isinstance(text, str) else text)
    return read(folder / "turns")


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3\n4 5 6 7",
        "1,2,3,\r\n4,5,6,7\r\n,,,\r\n",
        "# banned\n\n1;2;3\n% too\n4\t5\t6\t7\n1 2 3\n",
        "1.0, 2.0, 3.0,\n4.0, 5.0, 6.0, 7.0\n",
        "from,via,to\n1,2,3\n4,5,6,7\n",
        "From Node;Via 1;Via 2;To Node\n1;2;;3\n4;5;6;7\n",
        "from,via1,via2,to\n1,2,3\n4,5,6,7\n",
        "to,from,via,via\n3,1,2,\n7,4,5,6\n",
        "Turns from 1 to 9\n\nfrom,via,via,to\n1,2,,3\n4,5,6,7\n",
        ",from,via,via,to\n0,1,2,,3\n1,4,5,6,7\n",
        ",0,1,2,3\n0,1,2,3,\n1,4,5,6,7\n",
        '"from","via","via2","to"\n"1",1,2,,3\n"2",4,5,6,7\n',
        "u v w x\n1 2 3\n4 5 6 7\n",
        "node1,node2,node3,node4\n1,2,3,\n4,5,6,7\n",
        "1\t2\t3\n4\t5\t6\t7\n".encode("utf-16"),
    ],
    ids=repr,
)
def test_a_file_is_read_as_it_was_meant(tmp_path, text):
    assert list(read_file(tmp_path, text).bans) == BOTH


def test_labels_may_have_spaces_accents_and_a_hash(tmp_path):
    text = 'Old Mill,Quay,Søren\n"Old Mill" Quay 1\n#5,1,2\n'.encode("cp1252")
    assert list(read_file(tmp_path, text).bans) == [(10, 11, 12), (10, 11, 1), (13, 1, 2)]


def test_the_one_other_column_is_the_via(tmp_path):
    assert list(read_file(tmp_path, "from,to,node\n1,3,2\n").bans) == [(1, 2, 3)]


def test_a_column_that_is_not_used_gets_a_notice(tmp_path):
    turns = read_file(tmp_path, "id,from,via,to,penalty\n9,1,2,3,5\n")
    assert list(turns.bans) == [(1, 2, 3)] and '"id", "penalty"' in turns.notices[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 3\n1 2\n", "line 2: .* from 3 to 1,000 vertices.* has 2"),
        ("1 2 3\n\n1 2 77\n", 'line 3: there is no vertex "77"'),
        ("70 71 72\n1 2 3\n", 'line 1: there is no vertex "70" or "71" or "72"'),
        ("a b c\n", 'line 1: there is no vertex "a"'),
        ("1,,3,4\n", "line 1: a vertex of this turn is left empty"),
        ("from,via,to\n,2,3,4\n", "line 2: a vertex of this turn is left empty"),
        ("to,from,via,via\n,1,2,3\n", "line 2: a vertex of this turn is left empty"),
        ("from,to,via\n1,4,2,3\n", "line 2: .* more fields than the header"),
        ("1 2 " * 501, "line 1: .* has 1,002"),
        (b"PK\x05\x06" + bytes(18), "empty zip"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_bad_row_is_an_error(tmp_path, text, message):
    with pytest.raises(pathoracle.InputError, match=message):
        read_file(tmp_path, text)


@pytest.mark.parametrize(
    "source",
    [
        BOTH,
        (list(map(str, row)) for row in BOTH),
        pd.DataFrame([(1, 2, 3, None), (4, 5, 6, 7)]),
        pd.DataFrame({"to": [3, 7], "via_1": [2, 5], "via_2": [None, 6], "from": [1, 4]}, [8, 9]),
        [{"from": 1, "via": 2, "to": 3}, {"from": 4, "via": 5, "via2": 6, "to": 7}],
        np.array([[1, 2, 3, np.nan], [4, 5, 6, 7]]),
    ],
    ids=lambda source: type(source).__name__,
)
def test_python_gives_rows_or_a_table(source):
    assert list(read(source).bans) == BOTH


def test_a_bad_row_from_python_is_named():
    for rows, message in ([(1, 2, 3), "123"], "row 2: .* has 1"), ([(1, 2, 99)], 'row 1: .* "99"'):
        with pytest.raises(pathoracle.InputError, match=message):
            read(rows)
    with pytest.raises(pathoracle.OptionError, match="turns must be"):
        read(5)


@pytest.mark.parametrize(
    ("turns", "warning"),
    [
        ([(1, 2, 3), (3, 2, 1)], "no path could make 1 turn anyway, such as that in row 2"),
        ([], "no row"),
    ],
)
def test_a_list_that_bans_less_than_it_seems_to_gets_a_warning(index_of, turns, warning):
    with pytest.warns(pathoracle.PathOracleWarning, match=warning):
        index_of([(1, 2), (2, 3)], directed=True, turns=turns)
