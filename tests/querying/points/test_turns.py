"""Points obey the rules on turns, also on the edge where they start or end."""

import heapq
import math
import random
from collections import Counter
from itertools import count

import numpy as np
import pytest
from drawn_graphs import as_points
from random_maps import TOLERANCE, Motorist, random_map
from support import EXACT_RULES
from tiny_maps import TinyMap
from turn_checks import force_rule

import pathoracle_cli as pathoracle


def trips_from(driver, source, targets):
    """Return the true distances from a spot, which is a way, a segment's position and a share."""

    def steps(spot):
        """Return the steps over the spot's segment, each with its length before the spot."""
        way, i, share = spot
        both = ((way, i, i + 1), share), ((way, i + 1, i), 1 - share)
        return [(step, x * driver.lengths[step]) for step, x in both if step in driver.ends]

    def move(past, step):
        moves = driver.moves(driver.ends[step][0], past)
        return next((x for x in moves if x[1][0][-1] == step), None)

    best, order, settled, heap = [math.inf] * len(targets), count(), set(), []

    def set_out(distance, past, step, start):
        for i, target in enumerate(targets):
            for own, before in steps(target):
                if own == step and before >= start:
                    best[i] = min(best[i], distance + before - start)
        head, later, length = move(past, step)
        heapq.heappush(heap, (distance + length - start, next(order), head, later))

    for step, before in steps(source):
        set_out(0, driver.start, step, before)
    while heap:
        distance, _, v, past = heapq.heappop(heap)
        if (v, past) not in settled:
            settled.add((v, past))
            for step in driver.exits[v]:
                if move(past, step):
                    set_out(distance, past, step, 0)
    return best


def spots_on(tiny, index, chance):
    """Return spots that take a point, on segments that no other way has, and their points."""
    segments = {
        (way, i): tuple(tiny.nodes_of(way)[i : i + 2])
        for way in range(1, len(tiny.ways) + 1)
        for i in range(len(tiny.nodes_of(way)) - 1)
    }
    uses = Counter(map(frozenset, segments.values()))
    alone = [key for key, nodes in segments.items() if uses[frozenset(nodes)] == 1]
    spots = [(*key, chance.uniform(0.2, 0.8)) for key in chance.choices(alone, k=24)]
    ends = np.array([list(map(tiny.position, segments[spot[:2]])) for spot in spots])
    shares = np.array([spot[2:] for spot in spots])
    points = as_points(ends[:, 0] + shares * (ends[:, 1] - ends[:, 0]))
    taken = np.flatnonzero(index.snap(points)["metres"] < 0.01)
    return [spots[i] for i in taken], [points[i] for i in taken]


@pytest.mark.parametrize("seed", range(40))
def test_trips_between_points_obey_the_rules_of_a_random_map(tmp_path, monkeypatch, seed):
    force_rule(monkeypatch, list(EXACT_RULES)[seed % 4])
    tiny, turns = random_map(seed, local_share=(0, 0, 0.25)[seed % 3])
    index, driver = tiny.build(tmp_path, weight="metres", landmarks=4), Motorist(tiny, turns)
    spots, points = spots_on(tiny, index, random.Random(seed))
    truth = np.array([trips_from(driver, spot, spots) for spot in spots])
    assert len(spots) > 1
    assert index.matrix(points, points) == pytest.approx(truth, abs=5 * TOLERANCE)
    assert index.matrix(points, points, sum="metres") == pytest.approx(truth, abs=5 * TOLERANCE)
    for inbound in False, True:
        found = index.nearest(points, points, k=len(points), inbound=inbound)["distance"]
        ranked = np.sort(truth.T if inbound else truth)
        assert found == pytest.approx(ranked[ranked < math.inf], abs=5 * TOLERANCE)


def test_a_point_just_before_a_banned_turn_goes_round_the_block(tmp_path):
    ways = [
        ("21 22", "oneway=yes"),
        ("22 32", ""),
        ("22 23 13 12 22", "oneway=yes"),
        ("32 31 21", ""),
    ]
    tiny = TinyMap(ways, [("restriction=no_left_turn", "from=w1 via=n22 to=w2")])
    index = tiny.build(tmp_path, weight="metres")
    before, behind = (
        pathoracle.Point(lat=0.002, lon=0.0015),
        pathoracle.Point(lat=0.0025, lon=0.002),
    )
    route = index.route(before, behind, along="way_id")
    assert (route.path, route.along["way_id"], round(route.distance)) == ([22, 22], [1, 3, 2], 555)
    assert round(index.route(22, behind).distance) == 55
