"""Whom a turn restriction binds, and what makes one broken. The random maps test what it bans."""

import math

import pytest
from tiny_maps import TinyMap

# From 11 to 22 the turn is at 12. The way round it is to turn at the dead end 13.
JUNCTION = [("11 12", ""), ("12 22", ""), ("12 13", "")]
TURN, DIRECT, ROUND = "from=w1 via=n12 to=w2", [11, 12, 22], [11, 12, 13, 12, 22]


@pytest.mark.parametrize(
    ("tags", "bound"),
    [
        ("restriction=no_left_turn", "car bike"),
        ("restriction=no_left_turn, except=psv; bicycle", "car"),
        ("restriction=no_left_turn, except=motorcar", "bike"),
        ("restriction:motor_vehicle=no_left_turn", "car"),
        ("restriction:foot=no_left_turn", "foot"),
        ("restriction:hgv=no_left_turn", ""),
        ("restriction=no_left_turn, restriction:bicycle=give_way", "car"),
        ("type=restriction:bicycle, restriction=no_left_turn", "bike"),
        ("type=restriction:hgv, restriction=no_left_turn", ""),
        ("type=route, restriction=no_left_turn", ""),
        ("restriction:conditional=no_left_turn @ (07:00-09:00)", ""),
        ("restriction=no_left_turn, hour_on=7, hour_off=9", ""),
        ("restriction=no_left_turn, restriction:conditional=none @ (Su)", "car bike"),
        ("restriction=no_left_turn_on_red", ""),
    ],
)
def test_a_restriction_binds_those_whom_its_tags_name(tmp_path, tags, bound):
    for profile in "car", "bike", "foot":
        tiny = TinyMap(JUNCTION, [(tags, TURN)])
        path = tiny.build(tmp_path, profile=profile).route(11, 22).path
        assert path == (ROUND if profile in bound else DIRECT) and "broken" not in tiny.notices


@pytest.mark.parametrize(
    ("tags", "members", "cause"),
    [
        ("restriction=no_left_turn", "from=w1 to=w2", "lacks"),
        ("restriction=no_left_turn", "via=n12 to=w2", "lacks"),
        ("restriction=no_left_turn", "from=w1 via=n12 via=n13 to=w2", "lacks"),
        ("restriction=only_left_turn", "from=w1 via=n12 to=w99", "no road in the file"),
        ("restriction=only_left_turn", "from=w1 via=w99 to=w3", "no road in the file"),
        ("restriction=only_left_turn", "from=w1 via=n13 to=w3", "do not meet"),
        ("restriction=only_left_turn", "from=w1 via=n77 to=w3", "do not meet"),
        ("restriction=only_left_turn", "from=w1 via=w3 via=w4 to=w2", "do not meet"),
        ("restriction=left", TURN, '"left"'),
        ("", TURN, "not given"),
    ],
)
def test_a_broken_restriction_is_named_and_bans_nothing(tmp_path, tags, members, cause):
    tiny = TinyMap([*JUNCTION, ("41 42", "")], [(tags, members)])
    assert tiny.build(tmp_path).route(11, 22).path == DIRECT
    assert "0 applied, 1 broken (such as relation 1, " in tiny.notices and cause in tiny.notices


def test_the_only_way_on_binds_nobody_to_whom_it_is_closed(tmp_path):
    for tags in "highway=footway", "oneway=-1":
        ways = [*JUNCTION[:2], ("12 13", tags)]
        tiny = TinyMap(ways, [("restriction=only_straight_on", "from=w1 via=n12 to=w3")])
        assert tiny.build(tmp_path).route(11, 22).path == DIRECT
        assert "0 applied, 1 not for this profile or its roads" in tiny.notices


@pytest.mark.parametrize(("oneway", "is_clear"), [("yes", True), ("no", False)])
def test_a_way_that_goes_on_past_the_via_counts_only_if_it_is_one_way(tmp_path, oneway, is_clear):
    ways = [("11 12 13", f"oneway={oneway}"), ("12 22", "")]
    tiny = TinyMap(ways, [("restriction=no_left_turn", TURN)])
    assert (tiny.build(tmp_path).route(11, 22).distance == math.inf) == is_clear
    assert ("could mean several turns" in tiny.notices) != is_clear


def test_no_entry_and_no_exit_have_several_ways(tmp_path):
    tiny = TinyMap(JUNCTION, [("restriction=no_entry", "from=w1 from=w3 via=n12 to=w2")])
    assert tiny.build(tmp_path).distances([11, 13], [22, 22]).tolist() == [math.inf] * 2
    tiny = TinyMap(JUNCTION, [("restriction=no_exit", "from=w1 via=n12 to=w2 to=w3")])
    assert tiny.build(tmp_path).distances([11, 11], [22, 13]).tolist() == [math.inf] * 2


def test_a_restriction_tells_parallel_streets_apart(tmp_path):
    ways = [("11 12", ""), ("11 1 2 12", ""), ("12 13", "oneway=yes")]
    tiny = TinyMap(ways, [("restriction=only_u_turn", "from=w1 via=n12 to=w1")])
    index = tiny.build(tmp_path)
    assert index.route(11, 13, along="way_id").along == {"way_id": [2, 3]}
    assert index.route(11, 12, along="way_id").along == {"way_id": [1]}


def test_a_route_turns_round_where_a_one_way_street_bars_it(tmp_path):
    ways = [*JUNCTION, ("13 14", "")]
    restriction = [("restriction=no_left_turn", TURN)]
    assert TinyMap(ways, restriction).build(tmp_path).route(11, 22).path == [
        11,
        12,
        13,
        14,
        13,
        12,
        22,
    ]
    ways[3] = "13 14", "oneway=-1"
    assert TinyMap(ways, restriction).build(tmp_path).route(11, 22).path == ROUND


def test_a_route_goes_on_through_any_number_of_joins_before_it_turns_round(tmp_path):
    ways = [*JUNCTION, *((f"{v} {v + 1}", "") for v in range(13, 17))]
    index = TinyMap(ways, [("restriction=no_left_turn", TURN)]).build(tmp_path)
    assert index.route(11, 22).path == [*range(11, 17), *range(17, 11, -1), 22]


def test_a_list_of_turns_adds_to_those_of_the_map(tmp_path):
    tiny = TinyMap(JUNCTION, [("restriction=no_left_turn", TURN)])
    index = tiny.build(tmp_path, turns=[(11, 12, 13, 12, 22)])
    assert index.route(11, 22).path == [11, 12, 13, 12, 13, 12, 22]


def test_the_summary_counts_conditional_restrictions(tmp_path):
    conditional = "restriction:conditional=no_left_turn @ (Su)"
    tiny = TinyMap(JUNCTION, [(conditional, TURN), (f"restriction=no_u_turn, {conditional}", TURN)])
    tiny.build(tmp_path)
    assert "2 turn restrictions: 1 applied, 1 only for some times" in tiny.notices
    assert "not applied: 2 turn restrictions" in tiny.notices
