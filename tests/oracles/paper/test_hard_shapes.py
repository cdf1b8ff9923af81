"""Shapes that make a careless construction quadratic. benchmarks/ times them at full size."""

from itertools import combinations

import numpy as np
import pytest
from support import Case, grid, weigh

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


def hard_case(shape, n, weights):
    if shape == "zero grid":
        return Case(n, [(u, v, 0) for u, v in SHAPES[shape](n)])
    return weigh(SHAPES[shape](n), weights, np.random.default_rng(0))


@pytest.mark.parametrize(("tuning", "weights"), [("practical", "unit"), ("paper", "ties")])
@pytest.mark.parametrize("oracle", ["multilevel", "loglog"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_index_stays_linear_and_right(index_of, shape, oracle, tuning, weights):
    stored_per_item = []
    for n in 2400, 9600:
        case = hard_case(shape, n, weights)
        # The top table has a fixed size, so it is scaled down with the graph.
        fewer = {"landmarks": round(case.n**0.5)} if tuning == "practical" else {}
        index = pathoracle.open_index(index_of(case.edges, oracle=oracle, tuning=tuning, **fewer))
        facts = index.inspect()
        stored = sum(level["pairs"] + level["branching_events"] for level in facts["levels"])
        stored_per_item.append(stored / (case.n + len(case.edges) / 20))
        truth, bound = case.distances([5])[0], facts["guarantee"]["multiplicative"]
        for v in np.random.default_rng(0).integers(case.n, size=30).tolist():
            case.checker_for(tuning)(index.route(5, v), truth[v], bound)
    small, large = stored_per_item
    # Growth as n^1.5 would double the figure.
    assert large < min(1.5 * small, 15)


def test_parameters_that_would_not_fit_are_refused_with_an_estimate(index_of, monkeypatch):
    monkeypatch.setattr("pathoracle_cli.system.limits.usable_memory", lambda: 10**9)
    path = SHAPES["path"](30_000)
    with pytest.raises(pathoracle.TooLargeError, match=r"about 32\.4 GB.*Try `k=3`"):
        index_of(path, oracle="thorup-zwick", k=1)
    with pytest.raises(pathoracle.TooLargeError, match=r"GB.*`landmarks`"):
        index_of(path, landmarks=20_000)
    with pytest.raises(pathoracle.TooLargeError, match=r"GB.*`levels`"):
        index_of(SHAPES["path"](150_000), levels=64)
    monkeypatch.setattr("pathoracle_cli.system.limits.usable_memory", lambda: 2 * 10**6)
    with pytest.raises(pathoracle.TooLargeError, match=r"exact oracle would need about 2\.8 MB"):
        index_of(SHAPES["clique"](11_200), oracle="exact")
