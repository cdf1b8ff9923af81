"""Whatever the weights are, a source's rows depend neither on the threads nor on other sources."""

from fractions import Fraction

import numpy as np
import pytest
from support import SHAPES, Case, force_method, weigh

import pathoracle_cli as pathoracle

THIRDS = [(0, 1, 1 / 3), (1, 2, 0.2), (2, 3, 0.3), (3, 4, 0.1)]
# Few different weights give many paths that tie but for rounding.
FEW = {"fractions": [1 / 3, 0.1, 0.2, 0.3, 0], "far apart": [1 / 3, 0.1, 1e-20, 1e20 / 3, 1e-40]}


def cases(weights):
    random = np.random.default_rng(0)
    for directed, shape in (False, "grid"), (True, "dense"), (False, "pieces"):
        pairs = SHAPES[shape](random)
        if weights in FEW:
            edges = [(u, v, float(random.choice(FEW[weights]))) for u, v in pairs]
            yield Case(max(map(max, pairs)) + 1, edges, directed)
        else:
            yield weigh(pairs, weights, random, directed)


def rows_of(found):
    return list(zip(*(column.tolist() for column in found.values()), strict=True))


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("sources", [[1], [0, 1, 2, 3, 4], [4, 3, 2, 0, 1]])
def test_what_prints_as_the_radius_is_within_it(index_of, sources, threads):
    index = pathoracle.open_index(index_of(THIRDS))
    assert (1, 4, 0.6) in rows_of(index.within(sources, 0.6, among=[4], threads=threads))


def test_a_radius_allows_for_rounding_and_no_more(index_of):
    index = pathoracle.open_index(index_of([("a", "b", 0.1), ("b", "c", 0.2), ("x", "y", 1 / 3)]))
    assert index.within(["a"], 0.3)["target"].tolist() == ["a", "b", "c"]
    assert index.within(["a"], 0.3 - 1e-11)["target"].tolist() == ["a", "b"]


@pytest.mark.parametrize("weights", [*FEW, "floats", "wild", "decimals"])
@pytest.mark.parametrize("oracle", ["exact", "multilevel"])
def test_rows_are_those_of_each_source_alone(index_of, monkeypatch, weights, oracle):
    for case in (x for x in cases(weights) if oracle == "exact" or not x.directed):
        index = pathoracle.open_index(index_of(case.rows, oracle=oracle, directed=case.directed))
        door = pathoracle.Place("door", {0: 1 / 7, 9: 0.1})
        sources, targets = [*range(case.n), door], [7, 30, pathoracle.Place("gate", {3: 1 / 3}), 11]
        for some in targets, targets[:2]:
            matrix = index.matrix(sources, some, exact=True, threads=2)
            alone = [index.matrix([source], some, exact=True)[0] for source in sources]
            assert np.array_equal(matrix, alone)

            force_method(index, False)
            alone = [row for source in sources for row in rows_of(index.nearest([source], some, 2))]
            force_method(index, True)
            assert rows_of(index.nearest(sources, some, 2, threads=2)) == alone


def test_a_distance_is_the_true_one_rounded_once(index_of):
    case = next(cases("fractions"))
    truth = {0: Fraction(0)}
    for _ in range(case.n):
        for (u, v), weight in case.weights.items():
            if u in truth:
                truth[v] = min(truth[u] + Fraction(weight), truth.get(v, float("inf")))
    found = pathoracle.open_index(index_of(case.rows)).within([0], float("inf"))
    assert {v: distance for _, v, distance in rows_of(found)} == {
        v: float(distance) for v, distance in truth.items()
    }


def test_weights_too_far_apart_to_add_exactly_are_added_from_the_source(index_of, monkeypatch):
    # From the far end the three tiny weights add up first, and are then enough to round the sum up.
    weights = [1, 2.0**-53, 2.0**-107, 2.0**-107, 2.0**-107]
    index = pathoracle.open_index(index_of([(v, v + 1, x) for v, x in enumerate(weights)]))
    force_method(index, True)
    assert index.matrix([0], [5], exact=True)[0, 0] == 1
    assert index.matrix([0, 1, 2], [5], exact=True)[0, 0] == 1
    assert index.nearest([0, 1, 2], [5])["distance"][0] == 1
