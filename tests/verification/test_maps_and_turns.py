"""What `verify` finds in an index with rules on turns."""

from dataclasses import replace

import numpy as np
import pytest
from index_surgery import reseal
from tiny_maps import DETOUR, TinyMap
from turn_checks import listed_edges

import pathoracle_cli as pathoracle
from pathoracle_cli.model.turns import copies, local_roads
from pathoracle_cli.model.turns.matcher import BanMatcher

WAYS = [("11 12", ""), ("12 22", ""), ("12 13", ""), ("13 4 14", "name=High"), ("11 1 2 12", "")]
WAYS += [("14 34", ""), ("22 32", "")]
BAN = "restriction=no_left_turn", "from=w1 via=n12 to=w2"
TINY = TinyMap(WAYS, [BAN, ("restriction=no_left_turn", "from=w5 via=n12 to=w2")])


def with_way(number, nodes, tags):
    return replace(TINY, ways=[*WAYS[: number - 1], (nodes, tags), *WAYS[number:]])


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        (
            replace(TINY, relations=[BAN]),
            "Compared with the index: no vertex or edge added or removed",
        ),
        (replace(TINY, node_tags={13: "barrier=wall"}), "barriers"),
        (with_way(3, "12 13", "access=destination"), "rules of access"),
        (with_way(3, "12 13", "maxspeed=5"), '"12" to "13"|"13" to "12"'),
        (
            with_way(5, "11 1 2 12", "maxspeed=5"),
            "index: 1 edge added, 1 edge removed",
        ),
        (with_way(4, "13 4 14", "name=Low"), 'index: 1 edge with another "name"'),
        (with_way(4, "13 4 14", "name=High, tunnel=yes"), "shapes"),
        (replace(TINY, positions={4: (0.004, 0.002)}), "index: 1 edge with another shape"),
        (
            replace(TINY, positions={32: (0.002, 0.001)}),
            'at "32". Compared with the index: 1 vertex moved',
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_changed_map_is_noticed(tmp_path, changed, message):
    index = TINY.build(tmp_path)
    [problem] = pathoracle.verify(index.path, changed.write(tmp_path)).problems
    assert "has changed" in problem and any(part in problem for part in message.split("|"))


@pytest.mark.parametrize(
    ("owner", "name", "broken", "culprit"),
    [
        (BanMatcher, "follow", lambda self, state, step: 0, "forbidden there"),
        (copies, "bans_on_turning_round", lambda network: [], "forbidden there"),
        (copies, "bans_at_barriers", lambda network: [(4, 6)], "and none is given"),
    ],
    ids=["no bans", "turning round at a join", "a ban too many"],
)
def test_the_truth_does_not_share_a_fault_of_the_copies(
    tmp_path, monkeypatch, owner, name, broken, culprit
):
    monkeypatch.setattr(owner, name, broken)
    # Turn off the other checks, which would notice a fault only of the file.
    for check in "check_copies", "check_snapping":
        monkeypatch.setattr(f"pathoracle_cli.verification.structure.{check}", lambda *_: (0, 0))
    index = TINY.build(tmp_path)
    for graph in None, tmp_path / "map.osm":
        verdict = pathoracle.verify(index.path, graph, all=True)
        assert verdict.wrong and culprit in "".join(verdict.problems)


def test_the_truth_finds_the_main_roads_itself(tmp_path, monkeypatch):
    def none_is_main(network):
        nothing = np.zeros(2 * network.edge_count, bool)
        return local_roads.RoadClasses(is_main=nothing, is_local=nothing)

    monkeypatch.setattr(copies, "classify_roads", none_is_main)
    index = TinyMap([("2 3", "access=destination"), *DETOUR]).build(tmp_path)
    verdict = pathoracle.verify(index.path, all=True)
    # The detour joins the same two vertices, so only the length tells the two apart.
    assert verdict.wrong == 2 and "the stated length" in verdict.problems[0]


def test_an_index_of_only_the_edges_of_a_map_is_not_one_of_that_map(tmp_path, index_of):
    rows = [line.split() for line in listed_edges(TINY.build(tmp_path))]
    path = index_of([(int(u), int(v), float(weight)) for u, v, weight in rows], directed=True)
    assert "none of its turns" in pathoracle.verify(path, tmp_path / "map.osm").problems[0]


def forget_a_ban(facts, columns):
    columns["rules.first_ban_dart"] = columns["rules.first_ban_dart"][:2]
    columns["rules.ban_dart"] = columns["rules.ban_dart"][:2]


def turn_a_dart_round(facts, columns):
    columns["graph.dart"][0] ^= 1


def allow_turning_round(facts, columns):
    facts["multigraph"]["turns_round_anywhere"] = True


def swap_a_copy_and_its_original(facts, columns):
    columns["copies.member"][:2] = columns["copies.member"][1::-1].copy()


def lighten_a_parallel_edge(facts, columns):
    columns["edges.weight"][np.argmax(columns["edges.weight"])] -= 1


@pytest.mark.parametrize(
    "forge",
    [
        forget_a_ban,
        turn_a_dart_round,
        allow_turning_round,
        swap_a_copy_and_its_original,
        lighten_a_parallel_edge,
    ],
)
def test_copies_that_the_rules_would_not_give_are_noticed_without_a_sample(tmp_path, forge):
    TINY.build(tmp_path)
    verdict = pathoracle.verify(reseal(tmp_path / "map.oracle", tmp_path / "forged", forge))
    assert not verdict.checked and "is damaged" in verdict.problems[0]


def test_each_copy_of_a_long_chain_of_local_roads_is_checked(tmp_path):
    ring = [("1 2", ""), ("2 3", ""), ("3 1", "")]
    chain = [(f"{v} {v + 1}", "access=destination") for v in range(3, 400)]
    index = TinyMap(ring + chain).build(tmp_path)
    assert pathoracle.verify(index.path, samples=40).problems == []

    def turn_a_dart_at_the_far_end(facts, columns):
        labels = columns["labels.text"].astype(np.uint8).tobytes().split()
        members = columns["copies.member"].tolist()
        copy = [v for v in members if labels[v] == b"399"][-1]
        arc = columns["graph.first_out"][copy]
        columns["graph.dart"][arc] ^= 1

    forged = reseal(tmp_path / "map.oracle", tmp_path / "forged", turn_a_dart_at_the_far_end)
    assert "its edges and their rules" in pathoracle.verify(forged).problems[0]
