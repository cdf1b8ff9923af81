"""pandas, Polars and Arrow tables, and igraph graphs."""

import sys

import igraph
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pathoracle_cli as pathoracle

BIG = 2**62 + 1
KINDS = [pd.DataFrame, pl.DataFrame, pa.table]


@pytest.mark.parametrize(
    "labels", [["a", "007", "é"], [BIG, BIG + 1, -5]], ids=["text", "integers"]
)
@pytest.mark.parametrize("kind", KINDS)
def test_columns_are_found_as_in_a_file(index_of, kind, labels):
    table = kind({"way": [BIG, 7], "To": labels[1:], "seconds": [1.5, 2], "From": labels[:2]})
    index = pathoracle.open_index(index_of(table, directed=True, keep=["way", "seconds"]))
    route = index.route(labels[0], labels[2], along=["way", "seconds"])
    assert (route.path, route.distance) == (labels, 3.5)
    assert route.along == {"way": [BIG, 7], "seconds": [1.5, 2]}


@pytest.mark.parametrize("kind", KINDS)
def test_a_gap_is_named_with_its_row(index_of, kind):
    with pytest.raises(pathoracle.InputError, match=r"edge 2.*cannot be a label"):
        index_of(kind({"u": ["a", None], "v": ["b", "c"]}))
    with pytest.raises(pathoracle.InputError, match=r"edge 2.*missing"):
        index_of(kind({"u": [1, 2], "v": [2, 3], "km": [1.0, None]}))


def test_what_only_pandas_has(index_of):
    def distance(table, u, v):
        return pathoracle.open_index(index_of(table)).route(u, v).distance

    assert distance(pd.DataFrame([(1, 2, 5)]), 1, 2) == 5
    assert (
        distance(
            pd.DataFrame({"u": [1], "v": [2], "key": 0, "length": 5}).set_index(["u", "v", "key"]),
            1,
            2,
        )
        == 5
    )
    assert distance(pd.DataFrame([[0, 5], [5, 0]], list("ab"), list("ab")), "a", "b") == 5
    assert distance(pd.DataFrame({"u": ["a"], "v": ["b"]}, dtype="category"), "a", "b") == 1
    for bad in [(1, pd.NA)], pd.DataFrame({"u": [1, pd.NA], "v": [2, 3]}, dtype="Int64"):
        with pytest.raises(pathoracle.InputError, match="cannot be a label"):
            index_of(bad)
    with pytest.raises(pathoracle.InputError, match="not a real number"):
        index_of(pd.DataFrame({"u": [1], "v": [2], "duration": pd.to_timedelta([5], "s")}))


def test_the_levels_of_a_pandas_index_may_have_one_name(index_of):
    ends = pd.MultiIndex.from_tuples([(1, 2)], names=["stop", "stop"])
    path = index_of(pd.DataFrame({"km": [5]}, ends), columns="1,2,3")
    assert pathoracle.open_index(path).route(1, 2).distance == 5


def lines_of_python(function):
    lines = 0

    def count(frame, event, _):
        nonlocal lines
        lines += 1
        return count

    sys.settrace(count)
    try:
        function()
    finally:
        sys.settrace(None)
    return lines


@pytest.mark.parametrize("text", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_no_python_runs_for_each_row(index_of, kind, text):
    def lines_for(rows):
        ends = np.random.default_rng(0).integers(50, size=(2, rows))
        u, v = (ends.astype(str) if text else ends).tolist()
        table = kind({"u": u, "v": v, "km": ends[0] / 7})
        index_of(table)  # imports what it needs
        return lines_of_python(lambda: index_of(table, threads=1))

    few, many = lines_for(25_000), lines_for(100_000)
    assert few > 0 and many - few < 5_000


def test_an_igraph_graph_has_its_names_direction_and_weights(index_of):
    graph = igraph.Graph.TupleList([("a", "b", 1.5), ("b", "c", 2)], directed=True, weights=True)
    index = pathoracle.open_index(index_of(graph, directed=True))
    assert index.distances(["a", "c"], ["c", "a"]).tolist() == [3.5, np.inf]
    assert pathoracle.open_index(index_of(igraph.Graph.Ring(5))).route(0, 4).path == [0, 4]
