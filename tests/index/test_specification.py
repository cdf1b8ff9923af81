"""formats/index.md says enough to answer from a table: this reader has only that to go by."""

import math

import numpy as np
import pytest
from index_surgery import read_index
from support import build_exact, one_way_cases


def upward(columns, side, start, n):
    """Return the distances from `start` along the side's arcs that lead to vertices."""
    first, distances, left = columns[f"{side}.first_arc"], {start: 0}, [start]
    while left:
        u = left.pop()
        for arc in range(first[u], first[u + 1]):
            v, length = columns[f"{side}.head"][arc], distances[u] + columns[f"{side}.weight"][arc]
            if v < n and length < distances.get(v, math.inf):
                distances[v] = length
                left.append(v)
    return distances


def regions(columns, side, v):
    own = columns[f"{side}.cells"][64 * columns[f"{side}.cell_set"][v] :]
    return {r for r in range(512) if own[r // 8] >> r % 8 & 1}


def gateways(columns, side, v):
    entries = range(*columns[f"{side}.first_gateway"][v : v + 2])
    return [
        (columns[f"{side}.gateway"][i], columns[f"{side}.gateway_distance"][i]) for i in entries
    ]


@pytest.mark.parametrize("case", list(one_way_cases("decimals"))[-2:], ids=lambda case: case.n)
def test_a_table_gives_the_distances_as_specified(tmp_path, case):
    index = build_exact(case, tmp_path / "index", "table")
    facts, columns = read_index(tmp_path / "index")
    n, about = facts["vertices"], facts["hierarchy"]
    out, into = (
        [
            (upward(columns, side, v, n), regions(columns, side, v), gateways(columns, side, v))
            for v in range(n)
        ]
        for side in ("out", "in")
    )
    table = columns["table.distance"].reshape(about["landmarks"], -1)
    assert table.max() == about["no_path"] < math.inf

    def distance(u, v):
        (from_u, regions_of_u, exits), (to_v, regions_of_v, entries) = out[u], into[v]
        routes = [first + table[a, b] + last for a, first in exits for b, last in entries]
        routes = [length for length in routes if length < about["no_path"]]
        if regions_of_u & regions_of_v:
            routes += [from_u[x] + to_v[x] for x in from_u.keys() & to_v.keys()]
        return min(routes, default=math.inf) / facts["weight_scale"]

    vertex = [index.engine.labels.find(str(label)) for label in range(n)]
    assert np.allclose([[distance(u, v) for v in vertex] for u in vertex], case.distances())
