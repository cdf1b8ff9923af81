"""Random maps with random rules, against a search that knows only the map as it was drawn."""

from collections import Counter

import pytest
from random_maps import TOLERANCE, Motorist, random_map
from support import EXACT_RULES
from turn_checks import check_every_question, force_rule

import pathoracle_cli as pathoracle


@pytest.mark.parametrize("seed", range(60))
def test_every_question_obeys_the_rules_of_a_random_map(tmp_path, monkeypatch, seed):
    rule = list(EXACT_RULES)[seed % 4]
    force_rule(monkeypatch, rule)
    tiny, turns = random_map(seed, local_share=(0, 0, 0.25)[seed % 3])
    index = tiny.build(tmp_path, weight="metres", landmarks=4)
    assert index.engine.facts.query.rule == rule and "broken" not in tiny.notices
    check_every_question(index, Motorist(tiny, turns), monkeypatch, TOLERANCE)
    assert pathoracle.verify(index.path, tmp_path / "map.osm", all=True).problems == []


def test_the_random_maps_have_each_kind_of_rule_and_those_matter():
    lengthened = Counter()
    for seed in range(20):
        tiny, turns = random_map(seed, local_share=0)
        for kind, over_ways in ("no_", False), ("no_", True), ("only_", False), ("only_", True):
            some = [x for x in turns if x[0].startswith(kind) and (len(x[1]) > 2) == over_ways]
            longer = Motorist(tiny, some).matrix() > Motorist(tiny, []).matrix()
            lengthened[kind, over_ways] += longer.any()
    assert min(lengthened.values()) >= 3


@pytest.mark.parametrize("seed", range(20))
def test_roads_for_local_traffic_cut_nothing_off(tmp_path, seed):
    tiny, _ = random_map(seed, local_share=0.4)
    tiny.relations = []
    index = tiny.build(tmp_path)
    vertices = sorted(index.labels())
    limited = index.matrix(vertices, vertices)
    tiny.ways = [(nodes, tags.replace("destination", "yes")) for nodes, tags in tiny.ways]
    free = tiny.build(tmp_path).matrix(vertices, vertices)
    assert (limited >= free).all() and ((limited < float("inf")) == (free < float("inf"))).all()
