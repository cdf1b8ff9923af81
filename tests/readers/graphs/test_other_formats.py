"""Formats with attributes or with a library of their own, as their usual writers write them."""

import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from support import arcs_of, edges_of, read_text, refusal, warning_texts

import pathoracle_cli as pathoracle

ARCS = {"Köln & Co>b": 1.5, "b>c": 2, "c>b": 7}
ABC = {"a~b": 1, "b~c": 2.5}


def streets():
    graph = nx.MultiDiGraph()
    graph.add_node("alone")
    for i, (arc, weight) in enumerate(ARCS.items()):
        graph.add_edge(*arc.split(">"), weight=weight, road=f"A{i}")
    graph.add_edge("b", "c", weight=9.0, road="slow")
    return graph


def frame():
    return nx.to_pandas_edgelist(streets())


def write_stream(path):
    with pa.ipc.new_stream(path, (table := pa.table(frame())).schema) as stream:
        stream.write(table)


WRITERS = {
    "GraphML": lambda path: nx.write_graphml(streets(), path),
    "GraphML in UTF-16": lambda path: nx.write_graphml_xml(streets(), path, encoding="utf-16"),
    "GEXF": lambda path: nx.write_gexf(streets(), path),
    "GML": lambda path: nx.write_gml(streets(), path),
    "Parquet": lambda path: frame().to_parquet(path),
    "Arrow": lambda path: frame().to_feather(path),
    "Arrow as a stream": write_stream,
    "Excel": lambda path: (
        frame().to_excel(path.with_suffix(".xlsx")) or path.with_suffix(".xlsx").rename(path)
    ),
    "edge list": lambda path: nx.write_edgelist(streets(), path, delimiter="\t"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_is_told_by_its_content_and_keeps_its_columns(tmp_path, name):
    WRITERS[name](path := tmp_path / "graph")
    network = read_text(tmp_path, data := path.read_bytes(), directed=True)
    assert arcs_of(network) == ARCS and name.split()[0] in network.description
    pathoracle.build(path, tmp_path / "i", directed=True, keep="road")
    route = pathoracle.open_index(tmp_path / "i").route("Köln & Co", "c", along="road")
    assert route.along == {"road": ["A0", "A1"]}
    assert '"toll"' in refusal(tmp_path, data, keep="toll")


# An edge list does not say where it ends.
@pytest.mark.parametrize("name", [name for name in WRITERS if name != "edge list"])
def test_a_file_that_is_cut_short_is_refused(tmp_path, name):
    WRITERS[name](path := tmp_path / "graph")
    data = path.read_bytes()
    assert "cut short" in refusal(tmp_path, data[: len(data) * 3 // 4])


def test_pajek_as_networkx_writes_it(tmp_path):
    nx.write_pajek(streets(), tmp_path / "g")
    network = read_text(tmp_path, (tmp_path / "g").read_bytes(), directed=True)
    assert (arcs_of(network), network.graph.n) == (ARCS, 4)


@pytest.mark.parametrize("form", ["lgl", "ncol", "pajek", "gml"])
def test_what_igraph_writes(tmp_path, form):
    graph = igraph.Graph.TupleList([("a", "b", 1), ("b", "c", 2.5)], weights=True)
    graph.vs["id" if form == "pajek" else "label"] = graph.vs["name"]
    graph.write(str(tmp_path / "g"), format=form)
    assert edges_of(read_text(tmp_path, (tmp_path / "g").read_bytes())) == ABC


MIXED = {"a>b": 1, "b>a": 1, "b>c": 2.5}
TNTP = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n"
BY_THE_SPECIFICATION = {
    "GraphML": (
        '<g:graphml xmlns:g="x"><g:key id="d" for="edge" attr.name="weight"><g:default>1'
        '</g:default></g:key><g:graph edgedefault="undirected"><g:edge source="a" target="b"/>'
        '<g:node id="a"><g:graph edgedefault="directed"><g:edge source="b" target="c">'
        '<g:data key="d"> 2.5 </g:data></g:edge></g:graph></g:node></g:graph></g:graphml>',
        MIXED,
    ),
    "GEXF": (
        '<gexf><graph><edges><edge source="a" target="b"/>'
        '<edge source="b" target="c" type="directed" weight="2.5"/></edges></graph></gexf>',
        MIXED,
    ),
    "GML": (
        'Creator "x"\ngraph [ # a note\n node [ id 1 label "same" graphics [ x 1 ] ]\n'
        ' node [ id 2 label "same" ] edge [ source 1 target 2 value 4 note "two\nlines ]" ] ]',
        {"1>2": 4, "2>1": 4},
    ),
    "Pajek": (
        '% x\n*Vertices 3\n1 "a" 0.1 0.2\n2 b\n3 "c"\n*Edges\n1 2\n*Arcs\n2 3 2.5 c Red\n',
        MIXED,
    ),
    "Pajek lists": ("*vertices 3\n*arcslist\n1 2 3\n", {"1>2": 1, "1>3": 1}),
    "Pajek matrix": ("*Vertices 2\n*Matrix\n0 4\n0 0\n", {"1>2": 4}),
    "TNTP": (TNTP + "~ x\n1 2 900 6 2 ;\n2 3 900 4 1.5;\n", {"1>2": 6, "2>3": 4}),
    "a matrix": (",a,b,c\na,0,1,\nb,1,NA,2.5\nc,,,0\n", MIXED),
    "R's matrix": ('"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 2.5\n"c" 0 0 0\n', MIXED),
    "a matrix with rows in another order": ("from;a;b;c\nb;1;0;2,5\nc;0;0;0\na;0;1;0\n", MIXED),
}


@pytest.mark.parametrize("name", BY_THE_SPECIFICATION)
def test_defaults_nesting_and_mixed_directions(tmp_path, name):
    text, expected = BY_THE_SPECIFICATION[name]
    assert arcs_of(read_text(tmp_path, text, directed=True)) == expected


def test_tntp_names_its_columns_and_its_zones(tmp_path):
    text = TNTP + "~\tInit node\tTerm node\tFree Flow Time\t;\n\t1\t2\t2\t;\n\t2\t3\t1.5\t;\n"
    network = read_text(tmp_path, text, directed=True, weight="free_flow_time")
    assert arcs_of(network) == {"1>2": 2, "2>3": 1.5} and "zones" in warning_texts(network)


def test_sif_has_several_targets_and_lone_vertices(tmp_path):
    for text in "a pp b c\nd\n", "a\tbinds to\tb\tc\nd\n":
        network = read_text(tmp_path, text, "g.sif")
        assert (edges_of(network), network.graph.n) == ({"a~b": 1, "a~c": 1}, 4)


@pytest.mark.parametrize(
    "text", ["a b c\nb c\nd\n", "a: b, c\nb: c\nd:\n", "a -> b,c\nb -> c\nd\n"]
)
def test_adjacency_lists(tmp_path, text):
    network = read_text(tmp_path, text, format="adjacency", directed=True)
    assert (arcs_of(network), network.graph.n) == ({"a>b": 1, "a>c": 1, "b>c": 1}, 4)


def test_networkx_adjacency_lists_are_told_by_their_comments(tmp_path):
    nx.write_adjlist(nx.cycle_graph(3), tmp_path / "g")
    assert set(edges_of(read_text(tmp_path, (tmp_path / "g").read_bytes()))) == {
        "0~1",
        "0~2",
        "1~2",
    }
    nx.write_multiline_adjlist(nx.cycle_graph(3), tmp_path / "g")
    assert "attributes" in refusal(tmp_path, (tmp_path / "g").read_bytes())


def test_a_matrix_without_names_needs_its_flag(tmp_path):
    assert edges_of(read_text(tmp_path, "0,4,0\n4,0,2\n0,2,0\n", format="matrix")) == {
        "0~1": 4,
        "1~2": 2,
    }


def test_a_large_matrix_with_numbers_for_names(tmp_path):
    cells = np.random.default_rng(0).integers(3, size=(300, 300))
    network = read_text(tmp_path, pd.DataFrame(cells).to_csv(), directed=True)
    assert arcs_of(network) == {f"{u}>{v}": cells[u, v] for u, v in np.argwhere(cells) if u != v}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            '<!DOCTYPE graphml [<!ENTITY a "aa">]><graphml>&a;</graphml>',
            'entity "a" is not expanded',
        ),
        (
            '<!DOCTYPE graphml SYSTEM "absent.dtd"><graphml>&a;</graphml>',
            'entity "a" is not expanded',
        ),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("<graphml><graph/>\n<graph/></graphml>", "line 2: a second graph"),
        ('<graphml><graph><edge source="a"/></graph></graphml>', "has no target"),
        ("<graphml><graph/></graphml>", "no edges"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "no node has that id"),
        ("*Vertices 2\n*Arcs\n1 3\n", "line 3"),
        (TNTP + "1 2 9 6 ;\n", "cut short"),
        (",a,b\na,0,-1\nb,1,0\n", "negative"),
    ],
)
def test_a_fault_is_named(tmp_path, text, cause):
    assert cause in refusal(tmp_path, text)


def test_a_missing_library_is_named_with_its_extra(tmp_path, monkeypatch):
    frame().to_parquet(tmp_path / "g")
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert ".[formats]" in refusal(tmp_path, (tmp_path / "g").read_bytes())


def test_xml_saved_again_in_another_encoding_keeps_its_labels(tmp_path):
    text = (
        '<?xml version="1.0" encoding="utf-8"?><graphml><graph edgedefault="undirected">'
        '<edge source="a" target="é"/></graph></graphml>'
    )
    assert edges_of(read_text(tmp_path, text.encode("utf-16"))) == {"a~é": 1}
    assert edges_of(read_text(tmp_path, text.encode("cp1252"), encoding="cp1252")) == {"a~é": 1}
    with pytest.raises(pathoracle.InputError, match="`encoding`"):
        read_text(tmp_path, text.encode("cp1252"))
