"""Flows are the trips added up along the paths that the same pairs print."""

import csv
import io
import json
import math
from collections import defaultdict
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
import shapely
from random_maps import random_map
from support import EXACT_RULES, SAMPLES, build_exact, build_small, make_case, one_way_cases, run

import pathoracle_cli as pathoracle

ROADS = [("a", "b", 1, "High St"), ("b", "=c", 1, 'B\t"2"'), ("x", "y", 1, "C3")]
TRIPS = "from,to,trips\na,=c,10\na,b,2.5\n=c,b,4\n"
HOUSES, CLINICS = SAMPLES / "riverton-houses.csv", SAMPLES / "riverton-clinics.csv"


@pytest.fixture(scope="module")
def roads(tmp_path_factory):
    path = tmp_path_factory.mktemp("roads") / "roads.oracle"
    pathoracle.build(pd.DataFrame(ROADS, columns=["u", "v", "km", "flow"]), path, keep="flow,row")
    return path


def added_up(routes, amounts, steps_of):
    found = defaultdict(list)
    for route, amount in zip(routes, amounts, strict=True):
        for step in steps_of(route):
            found[step].append(amount)
    return {step: math.fsum(own) for step, own in found.items() if any(own)}


def by_columns(flows, *names):
    keys = list(zip(*(flows[name].tolist() for name in names), strict=True))
    assert len(set(keys)) == len(keys) and (np.diff(flows["flow"]) <= 0).all()
    return dict(zip(keys, flows["flow"].tolist(), strict=True))


def check_flows(index, case, pairs=None):
    random = np.random.default_rng(case.n)
    sources, targets = (
        random.integers(case.n, size=(2, 400)) if pairs is None else np.array(pairs).T
    )
    amounts = random.choice([0, 1, 0.1, 1e-3, 1e12], len(sources)).tolist()
    true = added_up(index.routes(sources, targets), amounts, lambda route: pairwise(route.path))
    found = by_columns(index.flows(sources, targets, amounts), "source", "target")
    assert true and found == pytest.approx(true, rel=1e-15)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"tuning": "paper"},
        {"oracle": "basic"},
        {"oracle": "loglog"},
        {"oracle": "spanner", "k": 2},
        {"oracle": "alpha-beta"},
        {"oracle": "thorup-zwick"},
        {"oracle": "pairs", "pairs": [(u, 7 * u % 45) for u in range(45)]},
    ],
    ids=lambda options: options.get("oracle", "multilevel"),
)
@pytest.mark.parametrize("shape", ["grid", "hubs", "pieces"])
def test_flows_add_up_the_paths_of_each_oracle(tmp_path, shape, options):
    case = make_case(shape, "unit" if options.get("oracle") == "alpha-beta" else "ties")
    check_flows(build_small(case, tmp_path / "index", **options), case, options.get("pairs"))


@pytest.mark.parametrize("rule", EXACT_RULES)
def test_flows_add_up_the_paths_of_each_exact_rule(tmp_path, rule):
    for case in one_way_cases("ties"):
        check_flows(build_exact(case, tmp_path / "index", rule), case)


@pytest.mark.parametrize("seed", range(10))
def test_a_part_of_an_edge_counts_as_the_edge_and_copies_as_their_vertex(tmp_path, seed):
    index = random_map(seed, local_share=0.2)[0].build(tmp_path, keep="row", directed=seed % 3 > 0)
    random = np.random.default_rng(seed)
    points = [f"geo:{lat + 50},{lon}" for lat, lon in random.uniform(0, 0.01, (30, 2))]
    sources, targets = random.choice(np.array([*points, *index.labels()], object), (2, 500))
    routes = index.routes(sources, targets, along="row")
    flows = pd.DataFrame(index.flows(sources, targets, along="row"))
    true = added_up(routes, [1] * len(routes), lambda route: route.along["row"])
    assert flows.groupby("row")["flow"].sum().to_dict() == true

    vertices = [x for x in routes if x.source_snap is None and x.target_snap is None]
    flows = index.flows([x.source for x in vertices], [x.target for x in vertices], along="row")
    flows = pd.DataFrame(flows).groupby(["source", "target", "row"])["flow"].sum()
    assert flows.to_dict() == added_up(
        vertices,
        [1] * len(vertices),
        lambda x: zip(x.path, x.path[1:], x.along["row"], strict=False),
    )


def test_the_totals_depend_on_neither_the_threads_nor_the_order(town):
    index, random = pathoracle.open_index(town), np.random.default_rng(1)
    sources, targets = random.choice(np.array(index.labels(), object), (2, 20_000))
    amounts = 10 ** random.uniform(-9, 9, len(sources))
    one = index.flows(sources, targets, amounts)
    other = index.flows(sources[::-1], targets[::-1], amounts[::-1], threads=3)
    assert all(np.array_equal(one[name], other[name]) for name in one)


def test_a_tiny_amount_is_not_lost(roads):
    flows = pathoracle.open_index(roads).flows(["a", "a"], ["b", "=c"], [1e17, 1e-300])
    assert flows["target"].tolist() == ["b", "=c"] and 0 < flows["flow"][1] < 1e-19


def test_each_format_has_the_same_rows(roads, tmp_path):
    words = "query", roads, "--flows", "--amount", "trips", "--along", "flow", "--along", "row"
    assert run(*words, stdin=TRIPS) == (
        'a\tb\t12.5\tHigh St\t0\nb\t=c\t10\tB\\t"2"\t1\n=c\tb\t4\tB\\t"2"\t1\n',
        "",
    )
    names = ["source", "target", "flow", "along_flow", "row"]
    rows = [
        ["a", "b", 12.5, "High St", 0],
        ["b", "=c", 10, 'B\t"2"', 1],
        ["=c", "b", 4, 'B\t"2"', 1],
    ]
    text, _ = run(*words, "--output-format", "csv", stdin=TRIPS)
    as_text = [[str(x).replace("=", "'=") for x in row] for row in rows]
    assert list(csv.reader(io.StringIO(text))) == [names, *as_text]
    text, _ = run(*words, "--output-format", "jsonl", stdin=TRIPS)
    objects = [dict(zip(names, [*row[:4], str(row[4])], strict=True)) for row in rows]
    assert list(map(json.loads, text.splitlines())) == objects
    run(*words, "-o", tmp_path / "flows.parquet", stdin=TRIPS)
    trips = pd.read_csv(io.StringIO(TRIPS))
    flows = pathoracle.open_index(roads).flows(*trips.to_numpy().T, along=["flow", "row"])
    for table in pd.read_parquet(tmp_path / "flows.parquet"), pd.DataFrame(flows):
        assert (list(table.columns), table.to_numpy().tolist()) == (names, rows)


@pytest.mark.parametrize("ending", ["csv", "geojson", "parquet"])
def test_no_trips_give_a_file_without_rows(town_map, tmp_path, ending):
    path = tmp_path / f"flows.{ending}"
    run("query", town_map, "--flows", "--along", "name", "--amount", "trips", "-o", path)
    read = {"csv": pd.read_csv, "parquet": pd.read_parquet}.get(ending)
    assert len(read(path) if read else json.loads(path.read_text())["features"]) == 0


def test_geojson_has_the_shape_of_each_edge_in_its_direction(town_map):
    words = "query", town_map, 14739, 14840, "--output-format", "geojson"
    [route] = json.loads(run(*words)[0])["features"]
    edges = {
        x["properties"]["source"]: x for x in json.loads(run(*words, "--flows")[0])["features"]
    }
    lines = [shapely.geometry.shape(edges.pop(v)) for v in route["properties"]["path"][:-1]]
    joined = shapely.line_merge(shapely.MultiLineString(lines), directed=True)
    assert not edges and joined.equals_exact(shapely.geometry.shape(route), 0)


def test_the_paths_of_any_question_can_be_added_up(town_map):
    lists = "query", town_map, "--sources", HOUSES, "--targets", CLINICS, "--along", "way_id"
    for question in [], ["--nearest", 1], ["--within", 100, "--inbound"]:
        ways = [
            way
            for row in run(*lists, *question)[0].splitlines()
            for way in row.split("\t")[4].split()
        ]
        flows = pd.read_csv(
            io.StringIO(run(*lists, *question, "--flows")[0]), sep="\t", header=None
        )
        assert (
            flows.groupby(3)[2].sum().to_dict()
            == pd.Series(map(int, ways)).value_counts().to_dict()
        )


@pytest.mark.parametrize(
    ("batch", "column"),
    [
        ("trips,to,from\n2.5,b,a\n", "TRIPS"),
        ("a b 2.5\n", "3"),
        ("home;job;n\na;b;2,5\n", "n"),
        ('from,to,n\na,b,"2,5"\n', "n"),
        ("# home job n\na b 25e-1\n", "n"),
        ('"from","to","n"\n"1","a","b",2.5\n', "n"),
        ("from,to,n\na,b,1\n# note\n\na;b;1.5\n", "n"),
    ],
)
def test_the_amounts_are_found_as_the_ends_are(roads, batch, column):
    assert run("query", roads, "--flows", "--amount", column, stdin=batch) == ("a\tb\t2.5\n", "")


@pytest.mark.parametrize(
    ("batch", "column"),
    [
        ("n,from_lat,from_lon,to_lat,to_lon\n3,41.1,-8.619,41.1,-8.611\n", "n"),
        ("from,to,n\ngeo:41.1,-8.619,b,3\n", "n"),
        ("geo:41.1,-8.619,geo:41.1,-8.611,3,9\n", "3"),
    ],
)
def test_points_have_amounts_too(avenue, batch, column):
    assert run("query", avenue, "--flows", "--amount", column, stdin=batch) == ("a\tb\t3\n", "")


def test_bad_rows_are_named_and_counted_and_the_rest_is_added_up(roads):
    bad = {
        "a,b,": "the amount is missing",
        "a,b,-1": '"-1" is no number of at least 0',
        "a,b,nan": '"nan" is no number',
        'a,b,"1,234"': "may have thousands or decimals",
        "a,b,2,5": "more fields than the header",
        "a,b,1e19": "more than the limit",
        "a,q,1": 'there is no vertex "q"',
    }
    batch = "\n".join(["from,to,n", *bad, "a,x,7.5", "b,a,2"])
    output, said = run("query", roads, "--flows", "--amount", "n", stdin=batch, status=1)
    *errors, notice = said.splitlines()
    for number, (error, message) in enumerate(zip(errors, bad.values(), strict=True), 2):
        assert f"line {number}: " in error and message in error
    assert notice.endswith("out 1 pair with no path (trips: 7.5), and 7 pairs with no answer")
    assert output == "b\ta\t2\n"


def test_an_unused_column_of_numbers_gets_a_notice(roads):
    for batch, advice in (TRIPS, '--amount "trips"'), ("a b 3\n", "--amount 3"):
        assert advice in run("query", roads, "--flows", stdin=batch)[1]
    assert run("query", roads, "--flows", stdin="trip_id,from,to\n7,a,b\n") == ("a\tb\t1\n", "")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--amount 3", "goes with --flows"),
        ("a b --flows --amount 3", "a column in a batch"),
        ("--flows --amount people", 'no header has the column "people" for --amount'),
        ("--flows --amount to", "names a column that holds the ends"),
        ("--flows --sum row", "goes with none of --sum"),
        ("--flows --distance-only", "goes with none of"),
        ("--flows --output-format geojson", "has no coordinates"),
    ],
)
def test_what_does_not_go_with_flows_is_refused(roads, words, message):
    assert message in run("query", roads, *words.split(), stdin=TRIPS, status=2)[1]


def test_python_refuses_bad_amounts_and_warns_of_pairs_that_are_left_out(roads):
    index = pathoracle.open_index(roads)
    for amounts in [1], [1, -1], [1, None], [1, math.inf], [1, "many"], 5, np.ones((2, 1)):
        with pytest.raises(pathoracle.OptionError, match="amount"):
            index.flows(["a", "a"], ["b", "b"], amounts)
    with pytest.raises(pathoracle.TooLargeError, match="larger unit"):
        index.flows(["a"] * 30, ["b"] * 30, [1e18] * 30)
    with pytest.raises(pathoracle.UnknownVertexError):
        index.flows(["q"], ["b"])
    with pytest.warns(
        pathoracle.PathOracleWarning, match="1 pair with no path, and 1 pair with no answer"
    ):
        assert index.flows([*"aqa"], [*"bbx"], unknown="nan")["flow"].tolist() == [1]
