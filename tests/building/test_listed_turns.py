"""`--turns` on any directed graph."""

import math
import random

import pytest
from support import EXACT_RULES, run
from turn_checks import Walker, check_every_question, force_rule, listed_edges

import pathoracle_cli as pathoracle

BLOCK = [(1, 2, 1), (2, 3, 1), (2, 4, 1), (4, 5, 1), (5, 2, 1)]
WEIGHTS = {
    "whole": lambda chance: chance.randint(1, 9),
    "zeros": lambda chance: chance.randint(0, 2),
    "floats": lambda chance: chance.random(),
}


class Traveller(Walker):
    """A walker that obeys listed bans, by remembering the vertices that it has just passed."""

    def __init__(self, edges, bans):
        self.edges, self.bans = edges, bans
        self.vertices = sorted({v for edge in edges for v in edge[:2]})

    def moves(self, v, past):
        for tail, head, weight in self.edges:
            path = (*past, v, head)
            if tail == v and not any(path[-len(ban) :] == ban for ban in self.bans):
                yield head, path[-4:-1], weight


def random_graph(seed, weight):
    """Return edges, with loops and parallel ones, and bans of up to five vertices along them."""
    chance = random.Random(seed)
    n = chance.randint(5, 12)
    pairs = [(v, (v + 1) % n) for v in range(n - seed % 2)]
    pairs += [(chance.randrange(n), chance.randrange(n)) for _ in range(n + 3)]
    bans = []
    for _ in range(chance.randint(3, 25)):
        ban = list(chance.choice(pairs))
        for _ in range(chance.choice([1, 1, 2, 3])):
            ban += chance.choice([[v] for u, v in pairs if u == ban[-1]] or [[]])
        bans += [tuple(ban)] * (len(ban) > 2)
    return [(u, v, weight(chance)) for u, v in pairs], bans


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("rule", EXACT_RULES)
@pytest.mark.parametrize("seed", range(4))
def test_every_question_obeys_random_bans(index_of, monkeypatch, seed, rule, weights):
    force_rule(monkeypatch, rule)
    edges, bans = random_graph(seed + 4 * list(EXACT_RULES).index(rule), WEIGHTS[weights])
    index = pathoracle.open_index(index_of(edges, directed=True, turns=bans, landmarks=4))
    assert index.engine.facts.query.rule == rule and index.engine.facts.multigraph.copies
    check_every_question(index, Traveller(edges, bans), monkeypatch)
    assert pathoracle.verify(index.path, edges[::-1], all=True).problems == []
    assert pathoracle.verify(index.path, all=True).proven_exact


@pytest.mark.parametrize("seed", range(8))
def test_no_copy_shows_in_a_count_or_among_the_edges(index_of, seed):
    edges, bans = random_graph(seed, WEIGHTS["whole"])
    plain = pathoracle.open_index(index_of(edges, directed=True))
    index = pathoracle.open_index(index_of(edges, directed=True, turns=bans))
    assert listed_edges(index) == listed_edges(plain)
    counts = "vertices", "edges", "stored_edges", "components", "strong_components"
    for key in *counts, "graph_fingerprint":
        assert index.inspect()[key] == plain.inspect()[key]
    assert (index.inspect()["banned_turns"], plain.inspect()["banned_turns"]) == (len(set(bans)), 0)
    assert (index.inspect()["format_version"], plain.inspect()["format_version"]) == (3, 2)


def test_a_path_may_pass_a_vertex_twice(tmp_path):
    (tmp_path / "graph").write_text("".join(f"{u} {v} {weight}\n" for u, v, weight in BLOCK))
    words = "build", tmp_path / "graph", "-o", tmp_path / "i", "--directed", "--turns", "-"
    assert "1 banned turn" in run(*words, stdin="1 2 3\n")[1]
    rows = run("query", tmp_path / "i", stdin="1 3\n2 3\n1 2\n")[0]
    assert rows == "1\t3\t5\t1 2 4 5 2 3\n2\t3\t1\t2 3\n1\t2\t1\t1 2\n"
    assert "OK" in run("verify", tmp_path / "i", "--pairs", "-", stdin="1 3\n1 2\n")[0]


def test_a_loop_can_be_the_way_past_a_ban_and_has_its_own_values(index_of):
    rows = [("a", "b", 1, "in"), ("b", "b", 9, "long"), ("b", "b", 5, "ring"), ("b", "c", 1, "out")]
    edges = [dict(zip(("from", "to", "weight", "street"), row, strict=True)) for row in rows]
    path = index_of(edges, directed=True, turns=[("a", "b", "c")], keep="street,row")
    with pathoracle.open_index(path) as index:
        # The second time, sums come from the prefixes of a warm index.
        for _ in range(2):
            route = index.route("a", "c", along="street", sum="row")
            assert (route.path, route.distance) == (["a", "b", "b", "c"], 7)
            assert (route.along, route.sum) == ({"street": ["in", "ring", "out"]}, {"row": 5})
            index.engine.expect(10**6)


def test_a_ban_holds_for_both_ways_back_of_a_table_and_their_own_values(index_of):
    names = "from", "to", "time_ab", "time_ba", "toll_ab", "toll_ba"
    rows = [(2, 1, 3, 4, 10, 20), (2, 3, 5, -1, 30, "none"), (2, 4, 1, 2, 40, 50)]
    edges = [dict(zip(names, row, strict=True)) for row in rows]
    path = index_of(edges, directed=True, weight="time_ab", keep="toll_ab", turns=[(1, 2, 3)])
    route = pathoracle.open_index(path).route(1, 3, along="toll_ab")
    assert (route.path, route.distance) == ([1, 2, 4, 2, 3], 12)
    assert route.along == {"toll_ab": [20, 40, 50, 30]}


def test_an_undirected_file_has_its_bans_in_one_direction(tmp_path):
    (tmp_path / "g.gr").write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    pathoracle.build(tmp_path / "g.gr", tmp_path / "i", directed=True, turns=[(1, 2, 3)])
    assert pathoracle.open_index(tmp_path / "i").distances([1, 3], [3, 1]).tolist() == [math.inf, 2]
    assert pathoracle.verify(tmp_path / "i", tmp_path / "g.gr", all=True).ok


def test_a_long_ban_over_parallel_edges_takes_one_copy_a_vertex(index_of):
    edges = [(v, v + 1, weight) for v in range(60) for weight in (1, 2, 3)]
    index = pathoracle.open_index(index_of(edges, directed=True, turns=[range(61)]))
    assert index.engine.facts.multigraph.copies == 59
    assert index.distances([0, 0, 1], [59, 60, 60]).tolist() == [59, math.inf, 59]
    assert pathoracle.verify(index.path, all=True).ok


@pytest.mark.parametrize(
    "options",
    [{}, {"oracle": "exact"}, {"directed": True, "oracle": "pairs", "pairs": [(1, 3)]}],
    ids=str,
)
def test_turns_need_an_exact_directed_index(index_of, options):
    with pytest.raises(pathoracle.OptionError, match=r"`turns` needs .* `directed=True`"):
        index_of(BLOCK, turns=[(1, 2, 3)], **options)


def test_the_index_never_replaces_the_list(tmp_path):
    (tmp_path / "turns").write_text("1 2 3\n")
    with pytest.raises(pathoracle.FileError, match="overwrite the input"):
        pathoracle.build(BLOCK, tmp_path / "turns", directed=True, turns=tmp_path / "turns")
