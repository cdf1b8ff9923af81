"""pandas, Polars and Arrow tables, and igraph graphs."""

import sys
from decimal import Decimal

import dask.dataframe as dd
import igraph
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import arcs_of, read_graph, warning_texts

import pathoracle_cli as pathoracle
from pathoracle_cli.readers.tables.values import weights_of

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


ROADS = pd.DataFrame({"source": [*"aab"], "target": [*"bcc"], "km": [1.5, 9, 2]})
ARCS = {"a>b": 1.5, "a>c": 9, "b>c": 2}


def read(graph, **options):
    return read_graph(graph, directed=True, **options)


@pytest.fixture(params=["pandas", "Arrow", "Parquet"])
def passed_on(request, tmp_path):
    """Give a function that returns a pandas frame as it is, or as Arrow or Parquet."""

    def convert(frame):
        frame.to_parquet(tmp_path / "g")
        forms = {"pandas": frame, "Arrow": pa.table(frame), "Parquet": tmp_path / "g"}
        return forms[request.param]

    return convert


@pytest.mark.parametrize(
    "frame",
    [
        ROADS.set_index("source"),
        ROADS.set_index("target"),
        ROADS.set_index("km"),
        ROADS.set_index("source", drop=False),
        ROADS.set_index("source").rename_axis(None),
        ROADS.set_axis(["von", "nach", "km"], axis=1).set_axis([*"aab"]),
        ROADS.set_axis(["von", "nach", "km"], axis=1).set_index("von"),
        ROADS.set_axis(["von", "nach", "Weite"], axis=1).set_index("von"),
        ROADS.set_axis(["von", "nach", "km"], axis=1).set_index(["von", "nach"]),
        ROADS.set_axis(["von", "nach", "km"], axis=1).set_axis([7, 7, 8]),
        ROADS.set_axis(["von", "nach", "km"], axis=1).rename_axis("edge_id"),
    ],
)
def test_an_index_is_read_just_where_it_is_needed(passed_on, frame):
    network = read(passed_on(frame))
    assert arcs_of(network) == ARCS and warning_texts(network) == ""


def test_an_index_that_counts_up_may_be_an_end(passed_on):
    frame = pd.DataFrame({"target": [1, 2], "km": [5, 6]}, pd.RangeIndex(2, name="source"))
    assert arcs_of(read(passed_on(frame))) == {"0>1": 5, "1>2": 6}


def test_an_index_that_may_be_an_end_is_pointed_out_and_can_be_named():
    frame = pd.DataFrame({"von": [1, 2], "nach": [2, 3], "Weite": [5, 6]}).set_index("von")
    assert 'index "von" was not read' in warning_texts(read(frame))
    assert arcs_of(read(frame, columns="von,nach,Weite")) == {"1>2": 5, "2>3": 6}


@pytest.mark.parametrize("name", ["day", None])
def test_an_index_of_other_things_stays_out_of_the_graph(passed_on, name):
    days = pd.Index(["Mon", "Mon"], name=name)
    frame = pd.DataFrame({"buyer": ["Ann", "Bo"], "item": [5, 6]}, days)
    network = read(passed_on(frame))
    assert set(arcs_of(network)) == {"Ann>5", "Bo>6"} and "was not read as an end" in warning_texts(
        network
    )


def test_a_weight_that_is_read_as_an_end_is_pointed_out():
    assert '"km" has a weight\'s name' in warning_texts(read(pd.DataFrame({"to": [1], "km": [5]})))


def test_pairs_may_have_an_end_in_their_index(index_of):
    pairs = pd.DataFrame({"source": ["a"], "target": ["c"], "trips": [3]}).set_index("source")
    index = pathoracle.open_index(index_of(ROADS, oracle="pairs", pairs=pairs))
    assert index.route("a", "c").distance == 3.5


NARROW = {"u": [1, 2, 3], "v": [2, 3, 4], "km": np.array([0.1, 0.2, np.nan], np.float32)}


@pytest.mark.parametrize(
    "graph",
    [
        pd.DataFrame(NARROW),
        pd.DataFrame(NARROW).astype({"km": "Float32"}),
        pd.DataFrame(NARROW).astype({"km": "float32[pyarrow]"}),
        pd.DataFrame(NARROW).astype({"km": "float16"}),
        pl.DataFrame(NARROW, nan_to_null=True),
        pa.table(pd.DataFrame(NARROW)),
        [dict(zip(NARROW, row, strict=True)) for row in zip(*NARROW.values(), strict=True)],
    ],
    ids=["pandas", "nullable", "pyarrow in pandas", "float16", "Polars", "Arrow", "scalars"],
)
def test_a_narrow_float_is_the_decimal_that_it_prints_as(index_of, graph):
    index = pathoracle.open_index(index_of(graph, missing_weight=1, keep="km"))
    route = index.route(1, 4, along="km")
    assert (route.distance, route.along["km"]) == (1.3, ["0.1", "0.2", ""])


def test_any_float32_is_widened_as_numpy_prints_it():
    bits = np.random.default_rng(0).integers(0, 0x4B000000, 20_000, np.uint32)
    values = bits.view(np.float32)
    assert weights_of(values, str).tolist() == [float(str(value)) for value in values]


@pytest.mark.parametrize(
    ("ids", "labels"),
    [
        ([b"a", "é".encode(), b"c"], ["a", "é", "c"]),
        ([b"ab", b"\0\xff", b"\x01\x02"], ["6162", "00ff", "0102"]),
        ([Decimal("1.00"), Decimal(2), Decimal(10**20)], [1, 2, 10**20]),
    ],
    ids=["text as bytes", "hashes", "decimals"],
)
@pytest.mark.parametrize("kind", KINDS)
def test_binary_and_decimal_ids(index_of, kind, ids, labels):
    index = pathoracle.open_index(index_of(kind({"source": ids[:2], "target": ids[1:]})))
    assert index.route(ids[0], ids[2]).path == index.route(labels[0], labels[2]).path == labels


def test_integers_of_128_bits(index_of):
    table = pl.DataFrame(
        {"u": [2**100], "v": [1], "km": [5]}, dict.fromkeys(["u", "v", "km"], pl.Int128)
    )
    assert pathoracle.open_index(index_of(table)).route(2**100, 1).distance == 5


@pytest.mark.parametrize(
    "lazy", [pl.from_pandas(ROADS).lazy(), dd.from_pandas(ROADS, 2)], ids=["Polars", "Dask"]
)
def test_a_lazy_table_is_computed(index_of, lazy):
    assert arcs_of(read(lazy)) == ARCS
    index = pathoracle.open_index(index_of(lazy, oracle="pairs", pairs=lazy))
    assert index.route("a", "c").distance == 3.5


def test_a_lazy_table_that_fails_gives_our_error():
    with pytest.raises(pathoracle.InputError, match="could not be computed"):
        read(pl.from_pandas(ROADS).lazy().select("absent"))


def test_a_folder_of_dasks_parts_is_read_in_their_order(index_of, tmp_path):
    roads = pd.DataFrame({"von": range(12), "nach": range(1, 13)})
    dd.from_pandas(roads, 12).to_parquet(tmp_path / "roads")
    index = pathoracle.open_index(index_of(tmp_path / "roads", keep="row"))
    assert index.route(0, 12, along="row").along["row"] == list(range(12))
    assert pathoracle.verify(index.path, tmp_path / "roads").ok
    with pytest.raises(pathoracle.FileError, match="overwrite"):
        pathoracle.build(tmp_path / "roads", tmp_path / "roads" / "part.0.parquet")


def test_the_folders_of_sparks_partitions_give_a_column_of_text(tmp_path):
    roads = pa.table({"source": ["007", "a/b"], "target": ["a/b", "c"], "km": [1, 2]})
    pq.write_to_dataset(roads, tmp_path, partition_cols=["source"])
    for name in "_SUCCESS", ".part-0.crc", "notes.txt":
        (tmp_path / name).touch()
    network = read(tmp_path)
    assert arcs_of(network) == {"007>a/b": 1, "a/b>c": 2}
    assert warning_texts(network) == 'only Parquet files were read, and not "notes.txt"'


@pytest.mark.parametrize(
    ("name", "cause"), [("part.1.parquet", "part.1.parquet: the Parquet"), ("_delta_log", "Delta")]
)
def test_a_folder_that_would_give_another_graph_is_refused(tmp_path, name, cause):
    ROADS.to_parquet(tmp_path / "part.0.parquet")
    (tmp_path / name).touch()
    with pytest.raises(pathoracle.InputError, match=cause):
        read(tmp_path)
