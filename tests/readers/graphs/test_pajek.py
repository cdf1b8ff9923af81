"""Pajek's networks as its projects and its users' files have them."""

import pytest
from support import arcs_of, read_text, refusal, warning_texts

VERTICES = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n'
ARCS = "*Arcs\n1 2 2\n2 3 1\n"
PARTITION = "*Partition kinds\n*Vertices 3\n1\n1\n2\n"
FILES = {
    "a project": f"{PARTITION}\n*Network n\n{VERTICES}{ARCS}\n*Vector m\n*Vertices 3\n.5\n1\n9\n",
    "no line for the network": PARTITION + VERTICES + ARCS,
    "values in the middle": VERTICES + PARTITION + ARCS,
    "a description": f"*Description\nA food web,\n1 2 3\n* in 1990\n*Network n\n{VERTICES}{ARCS}",
    "a C comment on top": f"/* a food web\n   of 1990 */\n{VERTICES}{ARCS}",
    "other comments on top": f"# a food web\n% of 1990\n{VERTICES}{ARCS}",
    "relations on lines": VERTICES + "*Arcs\n7: 1 2 2\n4:2 3\n",
    "relations on sections": VERTICES + '*Arcs :1 "eats"\n1 2 2\n*Arcslist:2\n2 3\n',
    "times": VERTICES.replace('"b"', '"b" [1-*]') + "*Arcs\n1 2 2 [1-2, 5]\n2 3 [3]\n",
    "zeros spelt out": VERTICES + "*Matrix\n0.0e+00 2.0e+00 -0\n0E0 0 1\n.0 0. 00\n",
}


@pytest.mark.parametrize("name", FILES)
def test_the_network_is_found_by_content(tmp_path, name):
    assert arcs_of(read_text(tmp_path, FILES[name], directed=True)) == {"a>b": 2, "b>c": 1}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f"*Network a\n{VERTICES}{ARCS}*Network b\n{VERTICES}*Arcs\n3 1\n", "only the first"),
        (f"{VERTICES}{ARCS}{VERTICES}*Arcs\n3 1\n", "another starts on line 8"),
        (FILES["relations on lines"], "all 2 relations"),
        (FILES["relations on sections"], "all 2 relations"),
        (FILES["times"], "all times"),
        (VERTICES + "*Events\nTI 1\n" + ARCS, "*events"),
    ],
)
def test_what_is_merged_or_left_out_is_said(tmp_path, text, said):
    network = read_text(tmp_path, text, directed=True)
    assert set(arcs_of(network)) == {"a>b", "b>c"} and said in warning_texts(network)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (VERTICES + "*Arcs\n1 2 NA\n", "`missing_weight=X`"),
        (VERTICES + "*Matrix\n" + "0 " * 10, "has 10 numbers, and should have 9"),
        ("1 2\n" + VERTICES, "stands above"),
        ('*Description\n"Web\n*Vertices 2\n1 a"\n', "quote"),
    ],
)
def test_a_fault_is_named(tmp_path, text, cause):
    assert cause in refusal(tmp_path, text, "g.net")


def test_an_infinite_weight_is_no_edge_of_weight_1(tmp_path):
    assert arcs_of(read_text(tmp_path, VERTICES + "*Arcs\n1 2 inf\n", directed=True)) == {}
