"""What the three profiles make of tags, through a build."""

import math

import pytest
from tiny_maps import DETOUR, TinyMap

SHORT, ROUND = [1, 2, 3, 4], [1, 2, 12, 3, 4]
# Node 12 is a vertex, so that a path shows which way it went.
AROUND = [*DETOUR[:2], ("2 12", ""), ("12 13 3", "")]


def ways_open(folder, profile, tags, node_tags=""):
    """Return the directions in which the short way is taken, such as `>` or `<>`."""
    tiny = TinyMap([("2 7 3", tags), *AROUND], node_tags={7: node_tags}, positions={7: (0.0025, 0)})
    index = tiny.build(folder, profile=profile, weight="metres")
    there, back = index.route(1, 4).path, index.route(4, 1).path[::-1]
    assert there in (SHORT, ROUND) and back in (SHORT, ROUND)
    return "<" * (back == SHORT) + ">" * (there == SHORT)


@pytest.mark.parametrize(
    ("tags", "car", "bike", "foot"),
    [
        ("", "<>", "<>", "<>"),
        ("highway=footway", "", "", "<>"),
        ("highway=footway, access=yes", "", "", "<>"),
        ("highway=footway, bicycle=yes, motor_vehicle=permissive", "<>", "<>", "<>"),
        ("highway=cycleway", "", "<>", "<>"),
        ("highway=steps, vehicle=yes", "", "<>", "<>"),
        ("highway=track", "", "<>", "<>"),
        ("highway=motorway", ">", "", ""),
        ("highway=motorway, oneway=no, foot=yes", "<>", "", "<>"),
        ("highway=trunk, motorroad=yes", "<>", "", ""),
        ("highway=raceway", "", "", ""),
        ("highway=pedestrian, area=yes, vehicle=yes", "", "<>", "<>"),
        ("access=no", "", "", ""),
        ("access=private", "", "", ""),
        ("access=private, vehicle=yes", "<>", "<>", ""),
        ("access=yes, vehicle=no, motor_vehicle=yes", "<>", "", "<>"),
        ("motor_vehicle=yes, motorcar=no", "", "<>", "<>"),
        ("motor_vehicle=agricultural;forestry", "", "<>", "<>"),
        ("access=no, vehicle=delivery; yes", "<>", "<>", ""),
        ("access=no, motorcar=unknown", "", "", ""),
        ("bicycle=use_sidepath", "<>", "", "<>"),
        ("motor_vehicle:forward=no", "<", "<>", "<>"),
        ("motor_vehicle=destination", "", "<>", "<>"),
        ("vehicle:backward=destination", ">", ">", "<>"),
        ("oneway=yes", ">", ">", "<>"),
        ("oneway=-1", "<", "<", "<>"),
        ("oneway=reversible", "", "", "<>"),
        ("oneway=alternating", "<>", "<>", "<>"),
        ("junction=roundabout", ">", ">", "<>"),
        ("junction=circular, oneway=no", "<>", "<>", "<>"),
        ("oneway=yes, oneway:bicycle=no", ">", "<>", "<>"),
        ("oneway=yes, cycleway:left=opposite_lane", ">", "<>", "<>"),
        ("oneway=yes, cycleway=opposite, oneway:bicycle=yes", ">", ">", "<>"),
        ("oneway:bicycle=-1, oneway:foot=yes", "<>", "<", ">"),
        ("highway=construction, access=yes, motor_vehicle=yes", "", "", ""),
        ("highway=proposed", "", "", ""),
        ("construction=yes", "", "", ""),
        ("construction=minor", "<>", "<>", "<>"),
        ("smoothness=impassable", "", "", "<>"),
        ("route=ferry", "<>", "<>", "<>"),
        ("route=ferry, motor_vehicle=no", "", "<>", "<>"),
        ("route=bus", "", "", ""),
        ("access:conditional=no @ (Su)", "<>", "<>", "<>"),
    ],
)
def test_a_way_is_open_to_those_whom_its_tags_allow(tmp_path, tags, car, bike, foot):
    assert [ways_open(tmp_path, x, tags) for x in ("car", "bike", "foot")] == [car, bike, foot]


@pytest.mark.parametrize(
    ("tags", "passing"),
    [
        ("barrier=bollard", "bike foot"),
        ("barrier=bollard, motorcar=yes, bicycle=no", "car foot"),
        ("barrier=gate", "car bike foot"),
        ("barrier=gate, access=private, foot=yes", "foot"),
        ("barrier=gate, access=destination", "car bike foot"),
        ("barrier=gate, locked=yes", ""),
        ("barrier=kerb, kerb=raised", "bike foot"),
        ("barrier=stile", "foot"),
        ("barrier=wall", ""),
        ("highway=crossing, bicycle=no", "car bike foot"),
    ],
)
def test_a_barrier_lets_through_those_whom_it_and_its_tags_allow(tmp_path, tags, passing):
    for profile in "car", "bike", "foot":
        assert ways_open(tmp_path, profile, "", tags) == "<>" * (profile in passing)


def test_a_barrier_is_reached_from_both_sides(tmp_path):
    index = TinyMap([("1 2 3", "")], node_tags={2: "barrier=bollard"}).build(tmp_path)
    reached = index.matrix([1, 2, 3], [1, 2, 3]) < math.inf
    assert reached.tolist() == [[True, True, False], [True, True, True], [False, True, True]]


def test_a_road_for_local_traffic_leads_to_its_own_vertices_and_what_lies_behind(tmp_path):
    local = [(nodes, "access=destination") for nodes in ("2 7", "7 3")]
    tiny = TinyMap([*local, *AROUND, ("7 27", "")], positions={7: (0.0025, 0)})
    index = tiny.build(tmp_path)
    assert index.route(1, 4).path == ROUND
    assert index.route(1, 27).path == [1, 2, 7, 27] and index.route(27, 4).path == [27, 7, 3, 4]


def speeds(folder, tags, profile="car"):
    """Return the speeds on a way with these tags, forward and backward, in km/h."""
    index = TinyMap([("1 9", tags)]).build(folder, profile=profile)
    metres = index.distances([1, 9], [9, 1], sum="metres")
    seconds = index.distances([1, 9], [9, 1])
    assert index.distances([1, 9], [9, 1], sum="seconds").tolist() == seconds.tolist()
    return (3.6 * metres / seconds).tolist()


@pytest.mark.parametrize(
    ("tags", "limit"),
    [
        ("maxspeed=60", 60),
        ("maxspeed=40 mph", 64.374),
        ("maxspeed=10 knots", 18.52),
        ("maxspeed=70 km/h", 70),
        ("maxspeed=50; 40", 40),
        ("maxspeed=walk", 6),
        ("maxspeed=none", 160),
        ("maxspeed=RO:urban", 50),
        ("maxspeed=RU:urban", 60),
        ("maxspeed=DE:zone:30", 30),
        ("maxspeed=GB:zone20", 32.187),
        ("maxspeed:type=GB:nsl_single", 97),
        ("maxspeed=signals, zone:maxspeed=DE:20", 20),
        ("maxspeed=80, maxspeed:motorcar=60, maxspeed:hgv=40", 60),
    ],
)
def test_a_car_goes_at_a_share_of_the_limit(tmp_path, tags, limit):
    assert speeds(tmp_path, tags) == pytest.approx([0.75 * limit] * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("profile", "tags", "forward", "backward"),
    [
        ("car", "", 22, 22),
        ("car", "maxspeed=0", 22, 22),
        ("car", "maxspeed=fast", 22, 22),
        ("car", "maxspeed=900", 120, 120),
        ("car", "maxspeed=40, maxspeed:backward=80", 30, 60),
        ("car", "maxspeed:forward=80", 60, 22),
        ("car", "maxspeed=80, surface=gravel", 35, 35),
        ("car", "maxspeed=20, surface=gravel", 15, 15),
        ("bike", "maxspeed=80", 16, 16),
        ("bike", "maxspeed=10", 10, 10),
        ("bike", "highway=footway, bicycle=dismount", 4, 4),
        ("foot", "maxspeed=80", 5, 5),
        ("foot", "highway=steps", 2.5, 2.5),
        ("foot", "route=ferry", 10, 10),
    ],
)
def test_the_speed_follows_from_the_road(tmp_path, profile, tags, forward, backward):
    assert speeds(tmp_path, tags, profile) == pytest.approx([forward, backward], rel=1e-3)


@pytest.mark.parametrize(
    ("duration", "seconds"),
    [("20", 1200), ("1:05", 3900), ("00:02:30", 150), ("PT1H30M", 5400), ("P1DT30S", 86430)],
)
def test_the_edges_of_a_ferry_share_its_duration(tmp_path, duration, seconds):
    index = TinyMap([("1 2 5", f"route=ferry, duration={duration}"), ("2 12", "")]).build(tmp_path)
    assert index.distances([1, 5], [5, 2]) == pytest.approx([seconds, 0.75 * seconds], abs=0.002)


def test_a_ferry_that_is_cut_goes_at_its_usual_speed(tmp_path):
    index = TinyMap([("1 2 9", "route=ferry, duration=60")], missing=[9]).build(tmp_path)
    assert index.route(1, 2).distance == pytest.approx(111.319 * 3.6 / 10, abs=0.002)


def test_the_summary_counts_what_was_left_out_or_passed_over(tmp_path):
    tags = ["highway=path", "highway=steps", "access=no", "highway=proposed"]
    tags += ["oneway=reversible, oneway:conditional=yes @ (07:00-09:00)"]
    tags += ["maxspeed=fast", "oneway=maybe", "motorcar:conditional=no @ (Su)"]
    ways = [(f"{i} {i + 10}", text) for i, text in enumerate(tags, 1)]
    gate = "barrier=gate, access:conditional=no @ (Su)"
    tiny = TinyMap(
        [*ways, ("6 7 30 31", ""), ("8 30", "")], [], {16: gate, 17: "barrier=wall"}, [30]
    )
    tiny.build(tmp_path)
    assert tiny.notices.splitlines() == [
        "6 ways left out: 2 of a kind that the profile does not use, 1 closed by their tags, "
        "1 not built or disused, 1 reversible, 1 with under two nodes in a row",
        "1 way cut where the file lacks a node",
        "no route passes 1 barrier",
        "conditions of time (*:conditional) not applied: 2 ways, 1 barrier",
        '2 ways with a value that was not understood and passed over, such as "maxspeed=fast"',
    ]
