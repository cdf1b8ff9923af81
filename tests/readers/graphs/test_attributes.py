"""Graphs whose nodes and edges have attributes: names, keys, and options that choose among them."""

import networkx as nx
import pytest
from support import arcs_of, edges_of, read_graph, read_text, refusal, warning_texts

import pathoracle_cli as pathoracle

YED = """<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d6" yfiles.type="nodegraphics"/><key for="edge" id="d9"/>
<graph edgedefault="directed">
  <node id="n0"><data key="d6"><y:ShapeNode><y:Fill/>
    <y:NodeLabel>Ann<y:LabelModel><y:SmartNodeLabelModel/></y:LabelModel>
    </y:NodeLabel></y:ShapeNode></data></node>
  <node id="n1"><data key="d6">
    <y:ShapeNode><y:NodeLabel>Bo</y:NodeLabel></y:ShapeNode></data></node>
  <edge source="n0" target="n1"><data key="d9"><y:PolyLineEdge>
    <y:EdgeLabel>4</y:EdgeLabel></y:PolyLineEdge></data></edge>
</graph></graphml>"""


def read(graph, **options):
    return read_graph(graph, **options)


def people(*names):
    graph = nx.path_graph(len(names))
    nx.set_node_attributes(graph, {v: x for v, x in enumerate(names) if x}, "name")
    return graph


@pytest.fixture(params=[None, nx.write_graphml, nx.write_gexf, nx.write_gml])
def saved(request, tmp_path):
    """Give a function that returns the graph itself, or a file of it."""

    def save(graph):
        if request.param is None:
            return graph
        request.param(graph, tmp_path / "graph")
        return tmp_path / "graph"

    return save


def test_names_are_pointed_out_and_taken_on_request(saved, index_of):
    graph = saved(people("Ann", "Bo", "Cy"))
    by_id = read(graph)
    assert set(edges_of(by_id)) == {"0~1", "1~2"} and '`label="name"`' in by_id.notices[0]
    assert read(graph, label="id").notices == []
    path = index_of(graph, label="Name")
    assert pathoracle.open_index(path).route("Ann", "Cy").path == ["Ann", "Bo", "Cy"]
    assert pathoracle.verify(path, graph).ok


def test_a_node_without_a_name_keeps_its_id_with_a_notice(saved):
    network = read(saved(people("Ann", None)), label="name")
    assert set(edges_of(network)) == {"1~Ann"} and '1 node without "name"' in warning_texts(network)


def test_two_nodes_of_one_name_are_not_merged(saved):
    with pytest.raises(pathoracle.InputError, match='"0" and "2" are both called "Ann"'):
        read(saved(people("Ann", "Bo", "Ann")), label="name")


def test_an_unknown_attribute_is_refused_with_those_that_there_are(saved):
    with pytest.raises(pathoracle.InputError, match=r'"title".*"name"'):
        read(saved(people("Ann", "Bo")), label="title")


def test_what_yed_shows_is_the_attribute_label(tmp_path):
    assert '`label="label"`' in " ".join(read_text(tmp_path, YED).notices)
    assert edges_of(read_text(tmp_path, YED, label="label", weight="label")) == {"Ann~Bo": 4}


def test_label_is_refused_where_vertices_have_no_attributes(tmp_path):
    assert "`label`" in refusal(tmp_path, "a b\n", label="name")
    with pytest.raises(pathoracle.OptionError, match="`label`"):
        read([(1, 2)], label="name")


@pytest.mark.parametrize("form", ["graph", "edges", "GraphML"])
def test_a_multigraphs_keys_can_be_kept(index_of, tmp_path, form):
    graph = nx.MultiDiGraph([(1, 2, {"length": 9}), (1, 2, {"length": 4}), (2, 3, {"length": 1})])
    nx.write_graphml(graph, tmp_path / "g")
    given = {"graph": graph, "edges": graph.edges(keys=True, data=True), "GraphML": tmp_path / "g"}
    index = pathoracle.open_index(index_of(given[form], directed=True, keep=["key"]))
    assert index.route(1, 3, along=["key"]).along == {"key": [1, 0]}


@pytest.mark.parametrize(
    ("columns", "arcs"),
    [
        ("source,target,secs", {"a>b": 7}),
        ("1,2", {"a>b": 1}),
        ("target,source,secs", {"b>a": 7}),
        ("from,to,secs", {"a>b": 7}),
        ("here,there,secs", None),
        ("secs,weight", None),
        ("u,v", None),
    ],
)
def test_columns_are_honoured_or_refused(columns, arcs):
    attributes = {"weight": 2, "secs": 7, "from": "a", "to": "b", "u": "x", "v": "y"}
    graph = nx.DiGraph([("a", "b", attributes)])
    if arcs is None:
        with pytest.raises(pathoracle.OptionError, match="have their own"):
            read(graph, columns=columns, directed=True)
    else:
        assert arcs_of(read(graph, columns=columns, directed=True)) == arcs


@pytest.mark.parametrize(
    ("graph", "unused"),
    [
        (nx.Graph([(1, 2, {"oneway": True})]), "oneway"),
        (nx.DiGraph([(1, 2, {"oneway": False})]), "oneway"),
        (nx.DiGraph([(1, 2, {"cost": 1, "reverse_cost": 2})]), "reverse_cost"),
        (nx.DiGraph([(1, 2, {"oneway": False}), (2, 1, {"oneway": False})]), None),
        (nx.DiGraph([(1, 2, {"oneway": True})]), None),
    ],
)
def test_an_attribute_that_gives_another_direction_is_pointed_out(graph, unused):
    said = warning_texts(read(graph, directed=True))
    assert f'for the direction: "{unused}"' in said if unused else said == ""
