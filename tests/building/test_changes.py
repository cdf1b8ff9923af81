"""An index built with `--changes` answers as SciPy does on the changed graph."""

import math

import numpy as np
import pandas as pd
import polars as pl
import pytest
from random_maps import TOLERANCE, Motorist, random_map
from support import ROOT, SAMPLES, Case, make_case, one_way_cases, run
from turn_checks import check_every_question

import pathoracle_cli as pathoracle
from pathoracle_cli.oracles.exact.contraction import Contraction

GOLDEN = ROOT / "formats" / "golden"
ROADS = """from,to,minutes,road,toll
a,b,9,Back Lane,1
a,b,4,High Street,2
b,c,3,Mill Road,3
a,b,6,Ferry,free
c,d,1,High Street,5
"""


def built(folder, text=ROADS, **options):
    (folder / "graph.csv").write_text(text)
    pathoracle.build(folder / "graph.csv", folder / "0", **options)
    return folder / "0"


def changed(index, text, **options):
    """Build the index's next generation with these changes, and verify it on the first graph."""
    folder, new = index.parent, index.with_name(str(int(index.name) + 1))
    (folder / "changes.csv").write_text(text)
    report = pathoracle.build(index, new, changes=folder / "changes.csv", **options)
    assert pathoracle.verify(new, folder / "graph.csv").problems == []
    return new, report.notices


def route(index, source, target, **options):
    return pathoracle.open_index(index).route(source, target, **options)


def random_changes(case, random, count):
    """Return the rows of a random table of changes, and the graph that they leave."""
    rows, factor_of = [], {}
    for i in random.integers(len(case.edges), size=count):
        u, v, _ = case.edges[i]
        factor = float(random.choice([math.inf, 0, 0.5, 1.1, 7]))
        rows.append({"source": u, "target": v, "factor": factor})
        factor_of[(u, v) if case.directed else frozenset((u, v))] = factor
    edges = []
    for u, v, weight in case.edges:
        factor = factor_of.get((u, v) if case.directed else frozenset((u, v)), 1)
        edges += [] if factor == math.inf else [(u, v, weight * factor)]
    return rows, Case(case.n, edges, case.directed)


def check_against(case, path):
    index, truth = pathoracle.open_index(path), case.distances()
    facts = index.inspect()
    sources, targets = np.divmod(np.arange(0, case.n**2, 3), case.n)
    for found in index.routes(sources, targets):
        case.check_walk(found, truth[found.source, found.target], *facts["guarantee"].values())


@pytest.mark.parametrize(
    "options",
    [{}, {"oracle": "exact"}, {"oracle": "basic", "k": 3}, {"tuning": "paper", "levels": 3}],
    ids=str,
)
@pytest.mark.parametrize("weights", ["unit", "decimals", "floats"])
def test_an_index_is_changed_again_and_again(tmp_path, options, weights):
    case, random = make_case("sparse", weights), np.random.default_rng(1)
    first = pathoracle.build(case.rows, tmp_path / "0", seed=5, **options).facts
    original = case.rows
    for generation in range(1, 4):
        rows, case = random_changes(case, random, 12)
        path = tmp_path / str(generation)
        facts = pathoracle.build(tmp_path / str(generation - 1), path, changes=rows).facts
        check_against(case, path)
        for name in "oracle", "tuning", "parameters":
            assert getattr(facts, name) == getattr(first, name)
    for graph in original, tmp_path / "1", None:
        assert pathoracle.verify(path, graph, samples=50).problems == []


@pytest.mark.parametrize("case", list(one_way_cases("decimals")), ids=lambda case: case.n)
def test_an_old_order_of_contraction_gives_exact_answers(tmp_path, monkeypatch, case):
    monkeypatch.setattr("pathoracle_cli.building.base_index.SHARE_PER_ORDER", 10)
    followed, follow = [], Contraction.follow
    monkeypatch.setattr(Contraction, "follow", lambda *x: followed.append(1) or follow(*x))
    pathoracle.build(case.rows, tmp_path / "0", directed=True, landmarks=5)
    rows, after = random_changes(case, np.random.default_rng(2), 25)
    pathoracle.build(tmp_path / "0", tmp_path / "1", changes=rows)
    check_against(after, tmp_path / "1")
    assert followed and pathoracle.verify(tmp_path / "1", case.rows, samples=20).proven_exact


def test_the_order_is_found_afresh_once_the_changes_add_up(tmp_path, monkeypatch):
    followed, follow = [], Contraction.follow
    monkeypatch.setattr(Contraction, "follow", lambda *x: followed.append(i) or follow(*x))
    pathoracle.build([(v, v + 1, 1) for v in range(300)], tmp_path / "0", oracle="exact")
    for i in range(4):
        rows = [{"source": v, "target": v + 1, "factor": 2} for v in range(4)]
        pathoracle.build(tmp_path / str(i), tmp_path / str(i + 1), changes=rows)
    assert followed == [0, 1, 3]


@pytest.mark.parametrize("options", [{}, {"directed": True}, {"directed": True, "turns": []}])
def test_parallel_edges_take_over_one_after_another(tmp_path, options):
    index = built(tmp_path, keep="road,minutes", **options)
    for row, road, minutes in [
        ("High Street,2", "Ferry", 6),
        ("Ferry,inf", "High Street", 8),
        ("High Street,inf", "Back Lane", 9),
    ]:
        index, _ = changed(index, f"road,factor\n{row}\n")
        found = route(index, "a", "c", along=["road", "minutes"], sum="minutes")
        assert found.along == {"road": [road, "Mill Road"], "minutes": [minutes, 3]}
        assert found.distance == found.sum["minutes"] == minutes + 3
    assert route(index, "a", "d").distance == math.inf


@pytest.mark.parametrize("options", [{}, {"directed": True, "turns": []}])
def test_of_parallel_edges_that_come_to_tie_the_first_in_the_file_counts(tmp_path, options):
    index, _ = changed(built(tmp_path, keep="road", **options), "from,to,weight\na,b,5\n")
    assert route(index, "a", "b", along="road").along == {"road": ["Back Lane"]}


def test_a_parallel_edge_spoils_a_sum_only_once_it_has_taken_over(tmp_path):
    index = built(tmp_path, keep="road,toll")
    assert route(index, "a", "c", sum="toll").sum == {"toll": 5}
    assert pathoracle.open_index(index).inspect()["format_version"] == 2
    index, _ = changed(index, "road,factor\nHigh Street,inf\n")
    with pytest.raises(pathoracle.OptionError, match='the value "free"'):
        route(index, "a", "c", sum="toll")


def test_a_column_that_only_equals_the_weight_stays_as_it_is(tmp_path):
    index = built(tmp_path, "u,v,cost,length\n1,2,5,5\n", weight="cost", keep="COST,length")
    index, _ = changed(index, "source,target,factor\n2.0,1,1.1\n")
    assert route(index, 1, 2, sum=["COST", "length"]).sum == {"COST": 5.5, "length": 5}


def test_a_row_means_the_edges_that_have_all_of_its_texts_and_the_later_row_counts(tmp_path):
    rows = "b,a,,inf,\n,,Ferry,3,slow\nd,c,Mill Road,9,\nb,a,Back Lane,2,\n,,Nowhere,2,\n"
    index, notices = changed(built(tmp_path, keep="road"), f"from,to,Road,factor,why\n{rows}")
    assert [route(index, *ends).distance for ends in ("ab", "bc", "cd")] == [18, 3, 1]
    assert [notice.partition(": ")[2] for notice in notices] == [
        'no edge is chosen by "why", which the graph does not keep',
        "1 edge closed, 2 made heavier, 0 made lighter",
        "no edge matches 2 rows, such as line 4",
    ]


def test_a_factor_leaves_sums_exact_and_infinity_closes_an_edge_of_no_weight(tmp_path):
    index = built(tmp_path, "u,v,w\n1,2,1.1\n2,3,0.2\n3,4,0\n")
    index, _ = changed(index, "u;v;factor\n1;2;1,1\n3;4;inf\n")
    assert pathoracle.open_index(index).engine.facts.exact_sums
    assert [route(index, 1, v).distance for v in (3, 4)] == [1.41, math.inf]


def test_every_edge_may_be_closed(tmp_path):
    index = built(
        tmp_path, "u,v,w\n1,2,1\n", keep="w", coordinates={"id": [1, 2], "x": [0, 1], "y": [1, 1]}
    )
    index, _ = changed(index, "u,v,weight\n1,2,inf\n")
    assert route(index, 1, 2).path == []


def test_changes_go_with_a_file_too(tmp_path):
    built(tmp_path)
    changes = {"road": ["High Street"], "weight": [0.5]}
    pathoracle.build(tmp_path / "graph.csv", tmp_path / "1", keep="road", changes=changes)
    assert route(tmp_path / "1", "a", "d").distance == 4
    assert pathoracle.verify(tmp_path / "1", tmp_path / "graph.csv").problems == []
    (tmp_path / "graph.csv").write_text(
        ROADS.replace("4,High", "0.5,High").replace("1,Hi", "0.5,Hi")
    )
    assert pathoracle.verify(tmp_path / "1", tmp_path / "graph.csv").problems == []
    (tmp_path / "graph.csv").write_text(ROADS.replace("b,c,3", "b,c,2"))
    assert "has changed" in pathoracle.verify(tmp_path / "1", tmp_path / "graph.csv").problems[0]


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"way": [7.0, None], "u": [None, 2], "v": [None, 3], "factor": [2, 3]}),
        pd.DataFrame({"way": [7, 8], "factor": np.float32([2, 3])}).set_index("way"),
        pl.DataFrame({"way": [7, 8], "weight": [2.0, 3.0]}),
    ],
)
def test_changes_may_be_a_frame(tmp_path, table):
    index = built(tmp_path, "u,v,w,way\n1,2,1,7\n2,3,1,8\n", keep="way")
    pathoracle.build(index, tmp_path / "1", changes=table)
    assert route(tmp_path / "1", 1, 3).distance == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b,2\n", "needs a header whose last column is weight or factor"),
        ("from,to,minutes\na,b,2\n", "needs a header whose last column is weight or factor"),
        ("street,factor\nFerry,2\n", 'no column that names edges.*\\("road"\\)'),
        ("from,to,weight,factor\na,b,2,2\n", 'has both "weight" and "factor"'),
        ("from,to,factor\na,b,2\nb,c,-1\n", 'line 3: the factor "-1" is no number of at least 0'),
        ("from,to,factor\na,b,slow\n", 'line 2: the factor "slow" is no number'),
        ("from,to,weight\na,b,\n", "line 2: the weight is missing"),
        ('from,to,weight\na,b,"1,234"\n', 'the weight "1,234" is no number'),
        ("from,to,factor\na,b,1,5\n", "line 2: .* has 4 fields"),
        ("from,to,factor\na,,2\n", "line 2: an end is empty"),
        ("road,factor\nFerry,2\n,2\n", "line 3: the row names no edge"),
        ("from,to,factor\nb,a,2\nx,y,2\n", "no row of .* matches.*Ends mean only the direction"),
        ("from,to,factor\n", "there are no changes"),
        ("from,to,factor\na,b,1e308\n", "distances could overflow"),
    ],
)
def test_a_bad_table_is_refused(tmp_path, text, message):
    with pytest.raises(pathoracle.InputError, match=message):
        changed(built(tmp_path, directed=True, keep="road"), text)
    assert not (tmp_path / "1").exists()


@pytest.mark.parametrize(
    "listing", sorted(GOLDEN.glob("*/contents.txt")), ids=lambda x: x.parent.name
)
def test_indexes_of_all_versions_take_changes(tmp_path, listing):
    for line in listing.read_text().splitlines():
        old, graph = (listing.parent / name for name in line.split()[:2])
        facts = pathoracle.open_index(old).inspect()
        if facts["stored_edges"] < facts["edges"]:
            with pytest.raises(pathoracle.InputError, match="cannot stand for the graph"):
                pathoracle.build(old, tmp_path / "new")
            continue
        with pathoracle.open_index(old) as index:
            labels = index.labels()
            u, v = next(x.path[:2] for x in index.routes(labels, labels[::-1]) if len(x.path) > 1)
        pathoracle.build(old, tmp_path / "new", changes=[{"u": u, "v": v, "factor": math.inf}])
        assert route(tmp_path / "new", u, v).path != [u, v]
        assert pathoracle.verify(tmp_path / "new", graph, samples=20).problems == []


def test_an_index_that_has_lost_its_parallel_edges_takes_changes_by_ends_only(tmp_path):
    pathoracle.build(GOLDEN / "v2" / "multilevel-kept.oracle", tmp_path / "new", oracle="exact")
    with pytest.raises(pathoracle.InputError, match="by source and target only"):
        pathoracle.build(tmp_path / "new", tmp_path / "newer", changes={"row": [1], "factor": [2]})


def test_a_map_keeps_its_turns_shapes_and_credit(tmp_path):
    the_map, old, new = SAMPLES / "riverton.osm", tmp_path / "old", tmp_path / "new"
    before = pathoracle.build(the_map, old).facts
    way = route(old, 14739, 14840, along="way_id").along["way_id"][0]
    (tmp_path / "works.csv").write_text(f"way_id,factor\n{way},1.23456789\n")
    _, said = run("build", old, "-o", new, "--changes", tmp_path / "works.csv")
    assert "Changes  1 row, of 1 table" in said and before.credit in said
    after = pathoracle.open_index(new).engine.facts
    assert (after.multigraph.bans, after.exact_sums) == (before.multigraph.bans, True)
    ends = "geo:0.0105,0.0091", "geo:0.0112,0.0108"
    assert route(new, *ends).__geo_interface__ == route(old, *ends).__geo_interface__
    slowed = route(new, 14739, 14840, sum="seconds")
    assert slowed.distance == slowed.sum["seconds"] > route(old, 14739, 14840).distance
    assert pathoracle.verify(new, the_map, samples=40).problems == []


@pytest.mark.parametrize("seed", range(12))
def test_a_random_map_with_closed_ways_obeys_the_rules_that_are_left(tmp_path, monkeypatch, seed):
    tiny, turns = random_map(seed, local_share=(0, 0.25)[seed % 2])
    old = tiny.build(tmp_path, weight="metres", landmarks=4)
    closed = np.random.default_rng(seed).choice(len(tiny.ways), 3, replace=False) + 1
    pathoracle.build(
        old.path, tmp_path / "new", changes={"way_id": closed, "factor": [math.inf] * 3}
    )
    driver = Motorist(tiny, turns)
    driver.close_ways(closed.tolist())
    check_every_question(pathoracle.open_index(tmp_path / "new"), driver, monkeypatch, TOLERANCE)
    assert pathoracle.verify(tmp_path / "new", tmp_path / "map.osm", all=True).problems == []
