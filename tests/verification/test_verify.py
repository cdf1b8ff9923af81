"""verify can fail, and names the culprit."""

import json
import re

import geopandas
import numpy as np
import pandas as pd
import pytest
from index_surgery import reseal
from shapely import LineString
from support import SAMPLES, build_small, grid, make_case, one_way_cases, run

import pathoracle_cli as pathoracle
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.verification.answers import AnswerChecker
from pathoracle_cli.verification.truth import Truth

CASE = make_case("grid", "ties")


@pytest.fixture
def sound(tmp_path):
    build_small(CASE, tmp_path / "sound", gateways=1)
    return tmp_path / "sound"


def test_the_figures_are_those_of_brute_force(sound):
    sources, targets = np.nonzero(CASE.distances())
    found = pathoracle.open_index(sound).distances(sources, targets)
    stretch = found / CASE.distances()[sources, targets]
    verdict = pathoracle.verify(sound, CASE.rows, all=True)
    figures = verdict.stretch["uniform"]
    assert verdict.ok and figures.pairs == len(stretch) and figures.max > 1
    assert (figures.mean, figures.median, figures.p99, figures.max, figures.exact) == pytest.approx(
        (stretch.mean(), *np.percentile(stretch, [50, 99, 100]), (stretch == 1).mean())
    )
    assert list(verdict.by_rank) == [2, 4, 8, 16, 32]


def test_the_gate_fails_on_a_mean_that_is_too_high(sound):
    report = json.loads(run("verify", sound, "--json", "--max-mean-stretch", 2)[0])
    assert report["ok"] and report["stretch"]["uniform"]["pairs"] == 1000
    output, errors = run("verify", sound, "--max-mean-stretch", 1, status=1)
    assert "FAILED" in output and "above --max-mean-stretch" in errors


def test_a_stretch_against_only_the_edges_in_the_index_says_so(tmp_path):
    case = make_case("dense", "ties")
    (graph := tmp_path / "g").write_text("".join(f"{u} {v} {w}\n" for u, v, w in case.edges))
    pathoracle.build(graph, index := tmp_path / "i", oracle="spanner")
    facts = pathoracle.open_index(index).inspect()
    output, errors = run("verify", index, "--max-mean-stretch", 1.05)
    assert f"against only {facts['stored_edges']} of the graph's {facts['edges']} edges" in output
    assert "Notice: --max-mean-stretch" in errors and "Give GRAPH" in errors
    with pytest.warns(pathoracle.PathOracleWarning, match="true stretch"):
        assert pathoracle.verify(index, max_mean_stretch=1.05).as_dict()["notices"]
    output, errors = run("verify", index, graph, "--max-mean-stretch", 1.05, status=1)
    assert "against only" not in output and "Notice" not in errors


@pytest.mark.parametrize("values", [("1.5", "2"), ("007", "8"), ("1,5", "2"), ("1,200.5", "2")])
def test_the_sizes_of_every_kept_column_are_held_against_its_texts(index_of, tmp_path, values):
    def change(facts, columns):
        columns["kept1.size"][0] += 1

    rows = [{"u": i, "v": i + 1, "km": 1, "toll": value} for i, value in enumerate(values)]
    sound = index_of(rows, keep="toll")
    assert pathoracle.verify(sound).ok
    forged = reseal(sound, tmp_path / "forged", change)
    assert "kept1.size differs" in pathoracle.verify(forged).problems[0]


def swap_two_values(owner):
    def change(facts, columns):
        codes = columns[f"{owner}.code"]
        codes[:] = np.where(codes < 2, 1 - codes, codes)

    return change


@pytest.mark.parametrize(
    ("options", "owner"),
    [
        ({}, "kept1"),
        ({}, "parallel.kept1"),
        ({"directed": True}, "kept1"),
        ({"oracle": "loglog"}, "kept1"),
        ({"directed": True, "turns": [("a", "b", "c")]}, "kept1"),
    ],
)
@pytest.mark.parametrize("gap", ["7", ""])
def test_a_kept_weight_is_held_against_the_weights(index_of, tmp_path, options, owner, gap):
    (graph := tmp_path / "g").write_text(
        f"from,to,seconds\na,b,1.5\nb,c,2\na,b,3\nb,c,4\nc,d,5\nd,e,{gap}\n"
    )
    sound = index_of(graph, weight="seconds", keep="seconds", missing_weight=9, **options)
    assert pathoracle.verify(sound).problems == []
    forged = reseal(sound, tmp_path / "forged", swap_two_values(owner))
    assert '"seconds" is the weight, and disagrees' in pathoracle.verify(forged).problems[0]


@pytest.mark.parametrize("is_of_an_earlier_release", [False, True])
def test_the_seconds_of_a_map_are_held_against_its_weights(
    town_map, tmp_path, is_of_an_earlier_release
):
    def change(facts, columns):
        assert facts["kept"][1]["equals_weights"]
        if is_of_an_earlier_release:
            del facts["kept"][1]["equals_weights"]
        swap_two_values("kept2")(facts, columns)

    forged = reseal(town_map, tmp_path / "forged", change)
    assert '"seconds" is the weight, and disagrees' in pathoracle.verify(forged).problems[0]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weight", ["time_ab", "time_ba", "cost", "reverse_cost"])
def test_a_kept_weight_with_a_twin_is_no_damage(index_of, tmp_path, weight, directed):
    (graph := tmp_path / "g").write_text(
        "from,to,time_ab,time_ba,cost,reverse_cost\na,b,1,2,4,3\nb,c,6,5,7,8\n"
    )
    path = index_of(graph, weight=weight, keep=weight, directed=directed)
    assert pathoracle.verify(path).problems == []


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "table",
    [
        {"u": [1, 2], "v": [2, 3], "length": [100, 200], "reverse_cost": [7, 900]},
        {"u": [1, 2], "v": [2, 3], "length": np.array([123456789, 3e10], np.float32)},
    ],
    ids=["another column for the way back", "floats that print with fewer digits"],
)
def test_a_kept_weight_that_differs_in_the_input_is_no_damage(index_of, tmp_path, table, directed):
    def as_an_earlier_release_wrote_it(facts, columns):
        del facts["kept"][0]["equals_weights"]

    table = pd.DataFrame(table)
    path = index_of(table, weight="length", keep="length", directed=directed)
    pathoracle.build(path, tmp_path / "again")
    for verdict in map(pathoracle.verify, (path, tmp_path / "again")):
        assert (verdict.problems, verdict.notices) == ([], [])

    earlier = reseal(path, tmp_path / "earlier", as_an_earlier_release_wrote_it)
    with pytest.warns(
        pathoracle.PathOracleWarning, match="disagrees with the weights.*Give `graph`"
    ):
        assert pathoracle.verify(earlier).ok
    verdict = pathoracle.verify(earlier, table)
    assert (verdict.problems, verdict.notices) == ([], [])


@pytest.mark.parametrize(
    "options",
    [
        {"weight": "metres"},
        {"changes": {"street": ["Lane 21"], "factor": [1 / 3]}},
        {"directed": False},
    ],
    ids=lambda options: next(iter(options)),
)
def test_a_kept_weight_is_still_checked_after_a_build_from_an_index(index_of, tmp_path, options):
    roads = SAMPLES / "riverton-driving.csv"
    first = index_of(roads, directed=True, weight="seconds", keep="seconds,metres,street")
    pathoracle.build(first, second := tmp_path / "second", **options)
    assert pathoracle.verify(second, samples=1).problems == []
    swap = swap_two_values("kept2" if "weight" in options else "kept1")
    assert "disagrees" in pathoracle.verify(reseal(second, tmp_path / "forged", swap)).problems[0]


def test_the_graph_settles_what_a_comma_in_a_kept_column_means(index_of, tmp_path):
    def change(facts, columns):
        facts["kept"][0]["scale"], columns["kept1.size"][0] = 1, 1200

    (graph := tmp_path / "g").write_text("u;v;km;toll\na;b;1;1,200\n")
    forged = reseal(index_of(graph, keep="toll"), tmp_path / "forged", change)
    assert 'the values of "toll" differ' in pathoracle.verify(forged, graph).problems[0]


def test_listed_pairs_get_figures_of_their_own(sound):
    assert pathoracle.verify(sound, pairs=[(0, 9), (0, 30), (5, 50)]).stretch["listed"].pairs == 3


@pytest.mark.parametrize(
    ("fault", "culprit"),
    [
        (
            lambda path, length: (path[:1] + path[2:] if len(path) > 2 else path, length),
            "not an edge",
        ),
        (lambda path, length: (path, length + 1), "the stated length"),
        (lambda path, length: (path[::-1], length), "other ends"),
        (lambda path, length: ([], np.inf), "none is given"),
    ],
)
def test_a_wrong_answer_from_a_sound_index_is_caught(sound, monkeypatch, fault, culprit):
    honest = Engine(str(sound)).rule.new_router()

    class Liar:
        lower_bound = 0

        def path(self, u, v):
            path, self.distance = fault(honest.path(u, v), honest.distance)
            return path

    def with_liar(engine, router, held, truth):
        return AnswerChecker(engine, Liar(), held, truth)

    monkeypatch.setattr("pathoracle_cli.verification.check.AnswerChecker", with_liar)
    verdict = pathoracle.verify(sound, CASE.rows)
    assert verdict.wrong > 0 and culprit in verdict.problems[0]


def bump(name, amount=1):
    def change(facts, columns):
        columns[name][np.flatnonzero(columns[name])[2]] += amount

    return change


def off_the_graph(facts, columns):
    columns["level2.turn"][1::2] = (columns["level2.turn"][1::2] + 20) % CASE.n


def promise_too_much(facts, columns):
    facts["guarantee"]["multiplicative"] = 1


@pytest.mark.parametrize(
    ("change", "culprit"),
    [
        (off_the_graph, "lacks an edge of a stored path"),
        (bump("level2.pair_distance"), "level2.pair_distance states a wrong length"),
        (bump("level1.gateway_distance"), "level1.gateway_distance states a wrong length"),
        (bump("graph.weight"), "one way only"),
        (bump("labels.slot", -1), "labels.slot"),
        (promise_too_much, "breaks the guarantee"),
    ],
)
def test_wrong_contents_under_valid_checksums_are_caught(sound, tmp_path, change, culprit):
    assert culprit in run("verify", reseal(sound, tmp_path / "forged", change), status=1)[1]


def test_a_stored_path_between_other_vertices_is_caught(index_of, tmp_path):
    def turn_the_ring(facts, columns):
        columns["level1.home"] = np.roll(columns["level1.home"], 1)

    ring = index_of([(v, (v + 1) % 200) for v in range(200)], oracle="loglog")
    forged = reseal(ring, tmp_path / "forged", turn_the_ring)
    assert "whose path has other ends" in pathoracle.verify(forged).problems[0]


def test_an_index_with_false_paths_is_mended_as_the_message_says(sound, tmp_path):
    reseal(sound, tmp_path / "faulty", off_the_graph)
    errors = run("verify", "faulty", status=1, cwd=tmp_path)[1]
    assert "an earlier release" in errors and "fetch another copy" not in errors
    run(*errors.rpartition("pathoracle ")[2].split(), cwd=tmp_path)
    assert pathoracle.verify(tmp_path / "NEW", CASE.rows, all=True).problems == []


def test_one_without_its_graph_has_to_be_built_from_its_file(tmp_path):
    build_small(CASE, tmp_path / "sound", oracle="spanner")
    faulty = reseal(tmp_path / "sound", tmp_path / "faulty", bump("level2.pair_distance"))
    assert "build it again from its original file" in pathoracle.verify(faulty).problems[0]


@pytest.mark.parametrize(
    ("text", "culprit"),
    [
        ("a,b,1,9\nb,c,3,9\n", "has another weight. Compared with the index: 1 edge with another"),
        ("a,b,1,9\n", '"c" is gone. Compared with the index: 1 vertex removed, 1 edge removed.'),
        ("a,b,1,9\na,c,2,9\n", "lacks. Compared with the index: 1 edge added, 1 edge removed."),
        ("a,b,1,9\nb,d,2,9\n", 'a vertex "d"'),
        ("a,b,1,9\nb,c,2,9\na,c,7,9\n", "3 edges, and had 3 and 2"),
    ],
)
def test_a_changed_graph_is_caught(index_of, tmp_path, text, culprit):
    graph = tmp_path / "graph.csv"
    graph.write_text("a,b,1,9\nb,c,2,9\n")
    path = index_of(graph, columns="1,2,3")
    assert pathoracle.verify(path, graph).ok
    graph.write_text(text)
    errors = run("verify", path, graph, status=1)[1]
    assert "graph.csv has changed" in errors and culprit in errors


@pytest.mark.parametrize("directed", [False, True])
def test_the_vertices_and_edges_that_differ_are_counted(index_of, directed):
    edges = [(u, v, 1 + u % 3) for u, v in grid(9, 9)]
    corner = [edge for edge in edges if 80 in edge[:2]]
    others = [edge for edge in edges if edge not in corner]
    changed = [(u, v, 7) for u, v, _ in others[:5]] + others[6:]
    changed += [(0, 40, 1), (0, 100, 1), (100, 101, 1), (101, 102, 1)]
    [problem] = pathoracle.verify(index_of(edges, directed=directed), changed[::-1]).problems
    counts = (
        "3 vertices added, 1 vertex removed, 4 edges added, 3 edges removed, 5 edges with "
        "another weight. It has 83 vertices and 145 edges, and had 81 and 144."
    )
    assert (counts.replace("edges", "arcs") if directed else counts) in problem


def test_an_index_of_some_edges_counts_among_those(index_of):
    path = index_of([("a", "b", 1), ("b", "c", 1), ("a", "c", 9)], oracle="spanner")
    for edges, counts in (
        ([("a", "b", 2), ("b", "c", 1), ("a", "c", 9)], "1 edge with another weight"),
        ([("a", "b", 1), ("b", "c", 1), ("a", "c", 8)], "its edges or weights differ"),
    ):
        [problem] = pathoracle.verify(path, edges).problems
        assert f"{counts}. Only the 2 edges that the index holds" in problem


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("values", [("5", "6"), ("0.25", "-2"), ("x", "y")])
def test_the_edges_with_other_kept_values_are_counted(index_of, directed, values):
    def table(tolls, names):
        return pd.DataFrame(
            {"u": range(4), "v": range(1, 5), "km": 1, "name": [*names], "toll": tolls}
        )

    path = index_of(table([*"1234"], "abcd"), weight="km", keep="name,toll", directed=directed)
    [problem] = pathoracle.verify(path, table([*values, "3", "4"], "abcx")).problems
    assert re.search('"name" differ, first from ("3" to "4"|"4" to "3")', problem)
    assert ': 1 edge with another "name", 2 edges with another "toll".' in problem


def test_a_layer_says_that_its_vertices_may_have_other_numbers(index_of):
    lines = geopandas.GeoSeries([LineString([(x, 0), (x + 1, 0)]) for x in range(9)], crs=4326)
    [problem] = pathoracle.verify(index_of(lines), lines[1:]).problems
    assert "one change may renumber many" in problem


def test_what_is_no_index_fails_and_what_cannot_be_read_cannot_run(sound, tmp_path):
    assert "not a pathoracle index" in run("verify", SAMPLES / "islands.txt", status=1)[1]
    assert "No such file" in run("verify", tmp_path / "absent", status=2)[1]
    assert "No such file" in run("verify", sound, tmp_path / "absent", status=2)[1]
    assert "one of them" in run("verify", sound, "--all", "--samples", 5, status=2)[1]


def test_the_plot_is_drawn(sound, tmp_path):
    assert pathoracle.verify(sound, plot=tmp_path / "stretch.svg").ok
    assert "Dijkstra rank" in (tmp_path / "stretch.svg").read_text()
    with pytest.raises(pathoracle.OptionError, match=r"\.png"):
        pathoracle.verify(sound, plot=tmp_path / "stretch.doc")


@pytest.mark.parametrize("lack", ["foreseen", "met"])
def test_a_graph_too_large_to_search_is_said_so_and_still_checked(
    sound, tmp_path, monkeypatch, lack
):
    def run_out(*_):
        raise MemoryError

    if lack == "foreseen":
        monkeypatch.setattr("pathoracle_cli.verification.truth.BYTES_PER_VERTEX", 10**15)
    else:
        monkeypatch.setattr("pathoracle_cli.verification.truth.Truth.distances", run_out)

    def verify(path, **options):
        with pytest.warns(pathoracle.PathOracleWarning, match="too large for SciPy"):
            return pathoracle.verify(path, **options)

    verdict = verify(sound, samples=200, plot=tmp_path / "plot.png")
    assert (verdict.ok, verdict.searched, verdict.checked, verdict.stretch) == (
        True,
        False,
        200,
        {},
    )
    assert "could not be tested" in verify(sound, max_mean_stretch=9).problems[0]
    monkeypatch.setattr(
        "pathoracle_cli.verification.truth.Truth.steps", lambda _, path: np.full(len(path), 99.0)
    )
    assert "the stated length" in verify(sound).problems[0]


def test_without_weights_the_truth_has_dijkstras_distances():
    for case in make_case("pieces", "unit"), *one_way_cases("unit"):
        tails, heads = np.array(list(case.weights), np.int32).T
        truth = Truth(Graph.of(case.n, tails, heads, np.ones(len(tails)), case.directed))
        assert np.array_equal(list(map(truth.distances, range(case.n))), case.distances())
