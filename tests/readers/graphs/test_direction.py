"""How the readers decide in which directions the edge of a row goes."""

import networkx as nx
import pandas as pd
import pytest
from scipy.sparse import csr_array
from support import arcs_of, edges_of, read_graph, read_text, refusal, warning_texts

import pathoracle_cli as pathoracle

MIXED = {"a>b": 1, "b>a": 1, "b>c": 2, "a>c": 3}
TABLES = {
    "nothing said": ("from,to,km\na,b,1\nb,c,2\n", {"a>b": 1, "b>c": 2}),
    "oneway": ("from,to,km,oneway\na,b,1,no\nb,c,2,yes\nc,a,3,-1\n", MIXED),
    "booleans": ("from,to,km,One Way\na,b,1,False\nb,c,2,True\na,c,3,True\n", MIXED),
    "digits": ("from,to,km,directed\na,b,1,0\nb,c,2,1\na,c,3,1\n", MIXED),
    "Geofabrik": ("from,to,km,oneway\na,b,1,B\nb,c,2,F\nc,a,3,T\n", MIXED),
    "Gephi": (
        "Source,Target,Type,Weight\na,b,Undirected,1\nb,c,Directed,2\na,c,Directed,3\n",
        MIXED,
    ),
    "another type": ("source,target,type,km\na,b,road,1\n", {"a>b": 1}),
    "reverse_cost": (
        "source,target,cost,reverse_cost\na,b,1,1\nb,c,2,-1\nc,a,-1,3\nx,y,-1,-1\n",
        MIXED,
    ),
    "reverse_ and a name": ("u,v,reverse_length,length\na,b,7,1\n", {"a>b": 1, "b>a": 7}),
    "costs beside a length": (
        "source,target,length,cost,reverse_cost\na,b,1,9,8\nb,c,2,9,-9\nc,a,3,-9,9\n",
        MIXED,
    ),
    "listed both ways": ("u,v,oneway,length\na,b,False,30\nb,a,False,45\n", {"a>b": 30, "b>a": 45}),
    "two streets drawn in opposite ways": (
        "u,v,oneway,length\na,b,no,100\nb,a,no,900\nb,c,no,5\nc,c,no,1\n",
        {"a>b": 100, "b>a": 100, "b>c": 5, "c>b": 5},
    ),
    "AequilibraE": ("a_node,b_node,direction,distance\na,b,0,1\nb,c,1,2\nc,a,-1,3\n", MIXED),
    "a model without -1": ("link_id,from,to,Dir,km\n1,a,b,0,1\n2,b,c,1,2\n3,a,c,1,3\n", MIXED),
    "all three signs": ("from,to,direction,km\na,b,0,1\nb,c,1,2\nc,a,-1,3\n", MIXED),
    "inbound and outbound": ("from_stop,to_stop,direction\na,b,0\nb,c,1\n", {"a>b": 1, "b>c": 1}),
    "a weight for each side": (
        "a_node,b_node,direction,travel_time_ba,travel_time_ab\na,b,0,7,1\nb,c,1,0,2\nc,a,-1,3,\n",
        MIXED | {"b>a": 7},
    ),
    "sides and no direction": ("u,v,AB_cost,BA_cost\na,b,1,1\nb,c,2,\nc,a,-1,3\n", MIXED),
    "a one-way street beside it": (
        "u,v,oneway,length\na,b,no,3\nb,a,yes,45\n",
        {"a>b": 3, "b>a": 3},
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_file_and_a_frame_follow_their_columns(tmp_path, name):
    text, expected = TABLES[name]
    assert arcs_of(read_text(tmp_path, text, directed=True)) == expected
    frame = pd.read_csv(tmp_path / "graph.txt")
    assert arcs_of(read_graph(frame, directed=True)) == expected


@pytest.mark.parametrize(("streets", "lone_rows", "back"), [(9, 2, 1), (10, 2, 7)])
def test_over_nine_in_ten_opposites_mean_that_both_directions_are_listed(
    tmp_path, streets, lone_rows, back
):
    rows = [f"a{i},b{i},no,1\nb{i},a{i},no,7\n" for i in range(streets)]
    rows += [f"x{i},y{i},no,3\n" for i in range(lone_rows)]
    network = read_text(tmp_path, "u,v,oneway,length\n" + "".join(rows), directed=True)
    assert (arcs_of(network)["b0>a0"], arcs_of(network)["y0>x0"]) == (back, 3)
    assert any("lists both directions" in notice for notice in network.notices) == (back == 7)


def test_arrows_give_the_direction(tmp_path):
    assert arcs_of(read_text(tmp_path, "a <-> b 1\nb -> c 2\nc <- a 3\n", directed=True)) == MIXED


def test_the_summary_names_the_column_and_no_value_is_guessed_silently(tmp_path):
    network = read_text(tmp_path, "u,v,oneway\na,b,\nb,c,reversible\n", directed=True)
    assert set(arcs_of(network)) == {"a>b", "b>a", "b>c"}
    assert '"oneway" decided' in network.notices[0]
    assert 'no value in "oneway" read as two-way' in warning_texts(network)
    assert '"reversible" in "oneway" read as one-way' in warning_texts(network)


def test_negative_costs_close_a_direction_even_without_weights(tmp_path):
    network = read_text(tmp_path, TABLES["reverse_cost"][0], directed=True, unweighted=True)
    assert arcs_of(network) == dict.fromkeys(MIXED, 1)


@pytest.mark.parametrize("name", ["oneway", "Gephi", "reverse_cost"])
def test_without_directed_the_lighter_direction_counts_and_the_notice_names_the_flag(
    tmp_path, name
):
    network = read_text(tmp_path, TABLES[name][0])
    assert edges_of(network) == {
        "a~b": 1,
        "b~c": 2,
        "a~c": 3,
    } and "`directed=True`" in warning_texts(network)
    assert warning_texts(read_text(tmp_path, TABLES[name][0], directed=False)) == ""


def test_a_reverse_arc_keeps_the_columns_of_its_row(tmp_path):
    (tmp_path / "g").write_text("u,v,cost,reverse_cost,id\na,b,1,9,x\na,b,5,2,y\n")
    pathoracle.build(tmp_path / "g", tmp_path / "i", directed=True, keep="id")
    routes = pathoracle.open_index(tmp_path / "i").routes(["a", "b"], ["b", "a"], along="id")
    assert [(route.distance, route.along["id"]) for route in routes] == [(1, ["x"]), (2, ["y"])]


COSTS = "source,target,length,cost,reverse_cost\n1,2,5,3,40\n2,3,5,-1,7\n"


@pytest.mark.parametrize(
    ("text", "keep", "back", "forth"),
    [
        (COSTS, "cost", [7, 40], [3]),
        (COSTS, "reverse_cost", [-1, 3], [40]),
        ("a_node,b_node,direction,km,t_ab,t_ba\n1,2,0,5,3,40\n2,3,-1,5,,7\n", "t_ab", [7, 40], [3]),
    ],
)
@pytest.mark.parametrize("as_frame", [False, True])
def test_on_the_way_back_a_kept_column_has_its_twins_value(
    tmp_path, text, keep, back, forth, as_frame
):
    (graph := tmp_path / "g").write_text(text)
    graph = pd.read_csv(graph) if as_frame else graph
    pathoracle.build(graph, tmp_path / "i", directed=True, keep=keep)
    routes = pathoracle.open_index(tmp_path / "i").routes([3, 1], [1, 2], along=keep, sum=keep)
    assert [route.along[keep] for route in routes] == [back, forth]
    assert [route.sum[keep] for route in routes] == [sum(back), sum(forth)]
    assert pathoracle.verify(tmp_path / "i", graph).ok


@pytest.mark.parametrize("weight", ["cost", "length"])
def test_an_undirected_edge_keeps_the_value_of_the_direction_that_counts(tmp_path, weight):
    (tmp_path / "g").write_text(COSTS)
    pathoracle.build(tmp_path / "g", tmp_path / "i", weight=weight, keep="cost")
    index = pathoracle.open_index(tmp_path / "i")
    assert index.distances([1, 3], [3, 1], sum="cost").tolist() == [10, 10]


def test_an_open_direction_needs_its_weight(tmp_path):
    text = "a_node,b_node,direction,cost_ab,cost_ba\na,b,1,1,\nb,c,0,2,\n"
    message = refusal(tmp_path, text, directed=True)
    assert 'edge 2, "b to c"' in message and '"cost_ba"' in message
    filled = read_text(tmp_path, text, directed=True, missing_weight=9)
    assert arcs_of(filled) == {"a>b": 1, "b>c": 2, "c>b": 9}


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Source;Target;Type\na;b;Non orienté\nb;c;Orienté\n", "Type"),
        ("Source,Target,Type\na,b,Suunnattu\n", "Type"),
        ("source,target,Тип\na,b,Ориентированное\n", "Тип"),
        ("from,to,direction\na,b,0\nb,c,1\n", "direction"),
        ("from,to,km,Two-way\na,b,1,yes\n", "Two-way"),
        ("from,to,km,lanes_ab,lanes_ba\na,b,1,2,2\n", "lanes_ba"),
    ],
)
def test_a_column_that_may_speak_of_direction_is_not_passed_over_in_silence(tmp_path, text, column):
    assert f'for the direction: "{column}"' in warning_texts(
        read_text(tmp_path, text, directed=True)
    )
    assert "direction" not in warning_texts(read_text(tmp_path, text, directed=False))


def test_other_columns_get_no_such_notice(tmp_path):
    text = "source,target,type,director,km\na,b,road,Ann,1\n"
    assert read_text(tmp_path, text, directed=True).notices == []


@pytest.mark.parametrize(
    "graph", [nx.DiGraph([(0, 1)]), csr_array([[0, 1], [0, 0]])], ids=["nx", "scipy"]
)
@pytest.mark.filterwarnings("error")
def test_python_warns_when_it_makes_one_way_edges_two_way(index_of, graph):
    def back(**options):
        return pathoracle.open_index(index_of(graph, **options)).route(1, 0).path

    with pytest.warns(pathoracle.PathOracleWarning, match="`directed=True`"):
        assert back() == [1, 0]
    assert (back(directed=False), back(directed=True)) == ([1, 0], [])
