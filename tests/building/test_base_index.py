"""An index as the GRAPH of a build: its options carry over, unless others are given."""

import numpy as np
import pytest
from support import SAMPLES, make_case, run

import pathoracle_cli as pathoracle

DRIVING, THE_MAP = SAMPLES / "riverton-driving.csv", SAMPLES / "riverton.osm"
ROWS = [("a", "b", 1), ("b", "c", 2), ("b", "d", 4), ("d", "c", 1), ("c", "b", 1)]


def test_options_carry_over_to_the_same_oracle_only(tmp_path):
    rows, old, new = make_case("grid", "ties").rows, tmp_path / "old", tmp_path / "new"
    pathoracle.build(rows, old, levels=3, landmarks=4, seed=9, compress="none")
    for options, parameters in [
        ({}, {"levels": 3, "landmarks": 4, "seed": 9}),
        ({"seed": 0, "levels": 2}, {"levels": 2, "landmarks": 4, "seed": 0}),
        ({"tuning": "paper"}, {"levels": 3, "seed": 9}),
        ({"oracle": "thorup-zwick"}, {"k": 2, "seed": 9}),
        ({"directed": True}, {"seed": 9}),
        ({"oracle": "pairs", "pairs": [(0, 9)]}, {"pairs": 1, "seed": 9}),
    ]:
        assert pathoracle.build(old, new, **options).facts.parameters == parameters
        assert pathoracle.open_index(new).inspect()["compress"] == "none"
        assert pathoracle.verify(new, rows, samples=20).problems == []


def test_a_pairs_index_that_holds_its_graph_keeps_its_pairs(tmp_path):
    pathoracle.build(ROWS[:2], tmp_path / "old", oracle="pairs", pairs=[("a", "c")], directed=True)
    changes = [{"from": "a", "to": "b", "weight": 7}]
    pathoracle.build(tmp_path / "old", tmp_path / "new", changes=changes)
    assert pathoracle.open_index(tmp_path / "new").route("a", "c").distance == 9


@pytest.mark.parametrize(
    "options",
    [{"directed": False, "oracle": "multilevel"}, {"weight": "metres"}, {"unweighted": True}],
    ids=str,
)
@pytest.mark.parametrize("graph", [DRIVING, THE_MAP], ids=lambda path: path.name)
def test_another_option_gives_what_it_gives_with_the_file(tmp_path, graph, options):
    first = {"directed": True, "weight": "seconds", "keep": "metres,seconds"}
    pathoracle.build(graph, tmp_path / "old", **first)
    pathoracle.build(tmp_path / "old", tmp_path / "new", **options)
    first["weight"] = None if "unweighted" in options else "seconds"
    pathoracle.build(graph, tmp_path / "fresh", **first | options)
    assert pathoracle.verify(tmp_path / "new", graph, samples=20).problems == []
    fresh, new = (pathoracle.open_index(tmp_path / name) for name in ("fresh", "new"))
    labels = sorted(set(fresh.labels()) & set(new.labels()))[::97]
    assert np.array_equal(*(x.matrix(labels, labels, exact=True) for x in (fresh, new)))


def test_without_directions_no_route_passes_a_barrier(tmp_path):
    pathoracle.build(THE_MAP, tmp_path / "old")
    pathoracle.build(tmp_path / "old", tmp_path / "new", directed=False)
    assert 10914 not in pathoracle.open_index(tmp_path / "new").route(10915, 10913).path


def test_keep_chooses_among_the_kept_columns(tmp_path):
    pathoracle.build(DRIVING, tmp_path / "old", weight="seconds", keep="metres,street,row")
    pathoracle.build(tmp_path / "old", tmp_path / "new", keep="ROW,metres")
    assert pathoracle.open_index(tmp_path / "new").inspect()["kept"] == ["row", "metres"]
    assert pathoracle.verify(tmp_path / "new", DRIVING, samples=20).problems == []


def test_turns_and_coordinates_can_be_added_later(tmp_path):
    pathoracle.build(ROWS, tmp_path / "0", directed=True, keep="row")
    pathoracle.build(tmp_path / "0", tmp_path / "1", turns=[("a", "b", "c")])
    places = {"id": list("abcd"), "lat": [0, 0, 0, 0.001], "lon": [0, 0.001, 0.002, 0.001]}
    pathoracle.build(tmp_path / "1", tmp_path / "2", coordinates=places)
    route = pathoracle.open_index(tmp_path / "2").route("a", "geo:0,0.002", along="row")
    assert (route.path, route.along) == (list("abdc"), {"row": [0, 2, 3]})
    assert pathoracle.verify(tmp_path / "2", ROWS).problems == []


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--oracle multilevel", "pass --undirected"),
        ("--columns 1,2", "is an index, and --columns says how to read a file"),
        ("--profile bike", "is an index, and --profile says how to read a file"),
        ("--crs EPSG:4326", "--crs goes only with --coordinates"),
        ("--weight km", 'has no kept column "km". It has "1"'),
        ("--weight 1", 'the value "a", which cannot be a weight'),
        ("--keep km", 'has no kept column "km"'),
        ("-o old", "would overwrite the input"),
    ],
)
def test_an_option_that_an_index_cannot_follow_is_refused(tmp_path, words, message):
    pathoracle.build(ROWS[:1], tmp_path / "old", directed=True, keep="1")
    assert message in run("build", "old", "-o", "new", *words.split(), status=2, cwd=tmp_path)[1]
