"""Edges without a weight, among others that have one."""

import json
import math

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import coo_array
from support import arcs_of, edges_of, read_text, refusal, run

import pathoracle_cli as pathoracle

GRAPHML = (
    '<graphml><key id="w" for="edge" attr.name="weight"/><graph edgedefault="undirected">'
    '<edge source="1" target="2"><data key="w">4</data></edge><edge source="2" target="3">{}</edge>'
    "</graph></graphml>"
)
# In each file, the edge from 1 to 2 weighs 4, and that from 2 to 3 has no weight.
FILES = {
    "an empty cell": "source,target,weight\n1,2,4\n2,3,\n",
    "an empty cell in the middle": "source,weight,target\n1,4,2\n2,,3\n",
    "R's NA": "source,target,weight\n1,2,4\n2,3,NA\n",
    "blanks": "source target weight\n1 2 4\n2 3\n",
    "no header": "1 2 4\n2 3\n1 2 4\n",
    "on the first line": "2 3\n" + "1 2 4\n" * 4,
    "on most lines": "2 3\n" * 300 + "1 2 4\n",
    "dictionaries": "2 3 {}\n1 2 {'weight': 4}\n",
    "DIMACS": "p sp 3 2\na 1 2 4\na 2 3\n",
    "DIMACS edges": "p edge 3 2\ne 2 3\ne 1 2 4\n",
    "Matrix Market": "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 4\n2 3\n",
    "STP": "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 4\nE 2 3\nEND\n",
    "GraphML": GRAPHML.format(""),
    "igraph's GraphML": GRAPHML.format('<data key="w">NaN</data>'),
    "GML": "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] "
    "edge [ source 1 target 2 weight 4 ] edge [ source 2 target 3 ] ]",
    "LGL": "# 1\n2 4\n# 2\n3\n",
}
OBJECTS = {
    "tuples": [(1, 2, 4), (2, 3)],
    "None": [(1, 2, 4), (2, 3, None)],
    "dictionaries": [{"u": 1, "v": 2, "km": 4}, {"u": 2, "v": 3}],
    "NetworkX": nx.Graph([(1, 2, {"weight": 4}), (2, 3, {})]),
    "SciPy": coo_array(([4, np.nan], ([1, 2], [2, 3])), (4, 4)),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_refused_with_the_option_that_fills_its_gaps(tmp_path, name):
    message = refusal(tmp_path, FILES[name])
    assert "`missing_weight" in message and "None" not in message
    network = read_text(tmp_path, FILES[name], missing_weight=2.5)
    assert edges_of(network) == {"1~2": 4, "2~3": 2.5}
    assert any("the weight 2.5" in notice for notice in network.notices)


@pytest.mark.parametrize("name", OBJECTS)
def test_so_is_an_object(index_of, name):
    with pytest.raises(pathoracle.InputError, match=r"missing.weight"):
        index_of(OBJECTS[name])
    index = pathoracle.open_index(index_of(OBJECTS[name], missing_weight=np.float32(0.1)))
    assert index.route(1, 3).distance == 4.1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("*Vertices 3\n*Edges\n1 2 4\n2 3\n", {"1~2": 4, "2~3": 9}),
        ("source,target\n1,2\n", {"1~2": 9}),
        ('u,v,km\n1,2,\n2,3,"1,200"\n3,4,"1,200.5"\n', {"1~2": 9, "2~3": 1200, "3~4": 1200.5}),
    ],
    ids=["in place of a format's 1", "where no edge has one", "among thousands"],
)
def test_it_is_never_ignored(tmp_path, text, expected):
    assert edges_of(read_text(tmp_path, text, missing_weight=9)) == expected


def test_it_fills_either_direction(tmp_path):
    text = "u,v,cost,reverse_cost\na,b,1,\nb,c,,-1\n"
    network = read_text(tmp_path, text, directed=True, missing_weight=9)
    assert arcs_of(network) == {"a>b": 1, "b>a": 9, "b>c": 9}


def test_it_does_not_hide_a_bad_weight(tmp_path):
    assert "not a number" in refusal(tmp_path, "u,v,km\na,b,1\nb,c,x1\n", missing_weight=1)


@pytest.mark.parametrize("options", [{"missing_weight": x} for x in (-1, math.nan, "1")], ids=str)
def test_it_must_be_a_weight(index_of, options):
    with pytest.raises(pathoracle.OptionError, match="`missing_weight`"):
        index_of([(1, 2)], **options)


def test_inf_leaves_such_edges_out_and_verify_reads_the_graph_alike(tmp_path):
    (tmp_path / "g").write_text(FILES["an empty cell"])
    run("build", "g", "-o", "i", "--missing-weight", "inf", cwd=tmp_path)
    assert run("query", "i", 1, 3, cwd=tmp_path)[0] == "1\t3\tinf\t\n"
    assert pathoracle.verify(tmp_path / "i", tmp_path / "g").ok
    facts = json.loads(run("inspect", "i", "--json", cwd=tmp_path)[0])
    assert facts["read_options"]["missing_weight"] == "inf"
