"""Shapes that make a careless construction quadratic. benchmarks/ times them at full size."""

from itertools import combinations

import numpy as np
import pytest
from support import grid, weigh

import pathoracle_cli as pathoracle

SHAPES = {
    "star": lambda n: [(0, v) for v in range(1, n)],
    "two hubs": lambda n: [(hub, v) for v in range(2, n) for hub in (0, 1)],
    "path": lambda n: [(v, v + 1) for v in range(n - 1)],
    "triangles": lambda n: [(v, v // 3 * 3 + (v + 1) % 3) for v in range(n)],
    "rings": lambda n: [(v, v // 300 * 300 + (v + 1) % 300) for v in range(n)],
    "zero grid": lambda n: grid(60, n // 60),
    "clique": lambda n: list(combinations(range(n // 40), 2)),
}


@pytest.mark.parametrize("tuning", ["practical", "paper"])
@pytest.mark.parametrize("oracle", ["multilevel", "loglog"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_index_stays_linear_and_right(index_of, shape, oracle, tuning):
    random = np.random.default_rng(0)
    case = weigh(SHAPES[shape](9000), "ties" if tuning == "paper" else "unit", random)
    if shape == "zero grid":
        case = type(case)(case.n, [(u, v, 0) for u, v, _ in case.edges])
    # The top table has a fixed size, so it is scaled down with the graph.
    fewer = {"landmarks": round(case.n**0.5)} if tuning == "practical" else {}
    index = pathoracle.open_index(index_of(case.edges, oracle=oracle, tuning=tuning, **fewer))
    facts = index.inspect()
    stored = sum(level["pairs"] + level["branching_events"] for level in facts["levels"])
    assert stored < 15 * (case.n + len(case.edges) / 20)
    truth = case.distances([5])[0]
    for v in random.integers(case.n, size=30).tolist():
        bound = facts["guarantee"]["multiplicative"]
        case.check(index.route(5, v), truth[v], bound, simple=tuning != "paper")


def test_parameters_that_would_not_fit_are_refused_with_an_estimate(index_of, monkeypatch):
    monkeypatch.setattr("pathoracle_cli.limits.usable_memory", lambda: 10**9)
    path = SHAPES["path"](30_000)
    with pytest.raises(pathoracle.TooLargeError, match=r"about 32\.4 GB.*Try -k 3"):
        index_of(path, oracle="thorup-zwick", k=1)
    with pytest.raises(pathoracle.TooLargeError, match=r"GB.*--landmarks"):
        index_of(path, landmarks=20_000)
    with pytest.raises(pathoracle.TooLargeError, match=r"GB.*--levels"):
        index_of(SHAPES["path"](120_000), levels=64)
