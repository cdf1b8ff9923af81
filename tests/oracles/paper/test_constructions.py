"""The constructions are the paper's, and the practical tuning keeps what its proofs need."""

from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from index_surgery import read_index
from oracles.paper import as_printed
from support import TABLES_ONLY, Case, build_small, grid, make_case, weigh

import pathoracle_cli as pathoracle
from pathoracle_cli.oracles.paper import multilevel


class Dissected:
    """An index's columns, and the true distances in its own numbering."""

    def __init__(self, case, path):
        self.index, (self.facts, self.columns) = pathoracle.open_index(path), read_index(path)
        self.labels = np.array(self.index.labels())
        self.distances = case.distances()[np.ix_(self.labels, self.labels)]
        self.heights = range(1, len(self.facts["levels"]) + 1)

    def landmarks(self, height):
        return self.columns.get(f"level{height}.vertex", np.arange(len(self.labels))).tolist()

    def pairs(self, height):
        vertex, first = (
            np.array(self.landmarks(height), int),
            self.columns[f"level{height}.first_pair"],
        )
        ends = np.repeat(vertex, np.diff(first)), vertex[self.columns[f"level{height}.pair_end"]]
        return set(map(frozenset, np.column_stack(ends).tolist()))

    def compare_with(self, reference):
        assert list(map(self.pairs, self.heights)) == reference.pairs
        sources, targets = (ends[::7] for ends in np.triu_indices(len(self.labels)))
        expected = list(map(reference.query, sources.tolist(), targets.tolist()))
        found = self.index.distances(self.labels[sources], self.labels[targets])
        assert found == pytest.approx(expected, rel=1e-9)


def graphs_without_ties(seed):
    random = np.random.default_rng(seed)
    yield weigh(grid(16, 14), "floats", random)
    yield weigh(list(pairwise(range(260))), "floats", random)
    yield from (make_case(shape, "floats", seed) for shape in ("sparse", "hubs", "pieces"))


@pytest.mark.parametrize(
    ("options", "has_lower_levels"),
    [
        ({"levels": 1}, False),
        ({"levels": 2}, True),
        ({"levels": 4}, True),
        ({"oracle": "loglog"}, True),
    ],
    ids=str,
)
def test_the_levels_have_the_papers_pairs_and_give_its_distances(
    index_of, options, has_lower_levels
):
    lower_pairs = 0
    for seed, case in enumerate(graphs_without_ties(1)):
        built = Dissected(case, index_of(case.rows, tuning="paper", seed=seed, **options))
        reference = as_printed.Multilevel(
            built.distances, list(map(built.landmarks, built.heights))
        )
        built.compare_with(reference)
        lower_pairs += sum(map(len, reference.pairs[:-1]))
    assert (lower_pairs > 10) == has_lower_levels


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_basic_oracle_has_the_papers_pairs_and_gives_its_distances(index_of, k):
    for seed, case in enumerate(graphs_without_ties(2)):
        built = Dissected(case, index_of(case.rows, oracle="basic", tuning="paper", k=k, seed=seed))
        vertex, pivots = np.array(built.landmarks(1)), built.columns["level1.pivot"].reshape(-1, k)
        samples = [vertex[column == np.arange(len(vertex))].tolist() for column in pivots.T]
        built.compare_with(as_printed.Basic(built.distances, samples))


def levels_of(path):
    return pathoracle.open_index(path).inspect()["levels"]


def test_a_hub_is_sampled_as_often_as_all_its_copies(index_of):
    # Each hub has 500 copies, and each copy a chance of 4,000^(-3/4), or one in 503.
    edges = [(hub, hub + 8 * leaf) for hub in range(8) for leaf in range(1, 500)]
    path = index_of([*edges, *pairwise(range(8))], tuning="paper", levels=1)
    labels = pathoracle.open_index(path).labels()
    assert sum(labels[v] < 8 for v in read_index(path)[1]["level1.vertex"]) >= 7


def test_the_levels_thin_out_by_the_papers_powers(index_of):
    n = 60_000
    levels = levels_of(index_of([(v, (v + 1) % n) for v in range(n)], tuning="paper", levels=4))
    for level, power in zip(levels, [175 / 256, 37 / 64, 7 / 16, 1 / 4], strict=True):
        expected = 2 * n**power  # on a ring each vertex has two copies
        assert abs(level["landmarks"] - expected) < 4 * expected**0.5


def hanging_paths(count, length):
    """Return short paths of unit edges, whose vertices all hang on very long spokes."""
    n = count * length
    edges = [(v, v + 1, 1) for v in range(n) if (v + 1) % length]
    return Case(n + 1, edges + [(v, n, 10**7) for v in range(n)])


def test_practical_loglog_pairs_each_landmark_with_its_one_third_ball(index_of):
    case = hanging_paths(50, 12)
    built = Dissected(case, index_of(case.rows, oracle="loglog"))
    metric = as_printed.Metric(built.distances)
    for low, high in pairwise(built.heights):
        assert metric.third_ball_pairs(built.landmarks(low), built.landmarks(high)) <= built.pairs(
            low
        )
    firsts = np.arange(0, 600, 12)
    assert built.index.distances(firsts, firsts + 11).max() <= 13 * 11


def test_a_crowd_far_from_all_busy_vertices_gets_landmarks_of_its_own(index_of):
    crowd = [(u, v, 1) for u, v in combinations(range(250), 2)] + [(v, 250, 99) for v in range(250)]
    hubs = [(250, hub, 1) for hub in range(251, 601, 5)]
    hubs += [(hub, hub + leaf, 1) for _, hub, _ in hubs for leaf in range(1, 5)]
    case = Case(601, crowd + hubs)
    built = Dissected(case, index_of(case.rows, levels=1, landmarks=64))
    radius = built.distances[:, built.landmarks(1)].min(axis=1, keepdims=True)
    assert (built.distances < radius).sum(axis=1).max() < 16 * case.n / 64


@pytest.mark.parametrize("gateways", [1, 3, 4, 7, 16])
def test_no_pair_of_top_gateways_has_a_shorter_route_than_the_practical_query(tmp_path, gateways):
    case = weigh(grid(20, 20), "floats", np.random.default_rng(0))
    build_small(case, tmp_path / "i", replace(TABLES_ONLY, top_landmarks=24), gateways=gateways)
    built = Dissected(case, tmp_path / "i")
    d, landmarks = built.distances, np.array(built.landmarks(2))
    nearest = landmarks[np.argsort(d[:, landmarks])[:, :gateways]]
    for u in range(0, case.n, 9):
        to_landmark = (d[u, nearest[u], None] + d[nearest[u]]).min(axis=0)
        best = (to_landmark[nearest] + np.take_along_axis(d, nearest, 1)).min(axis=1)
        found = built.index.distances([built.labels[u]] * case.n, built.labels, estimate=True)
        assert (found <= best * (1 + 1e-9)).all()


def diamonds(count, short, long):
    edges = []
    for v in range(0, 3 * count, 3):
        edges += [(v, v + 1, short), (v + 1, v + 3, long), (v, v + 2, long), (v + 2, v + 3, short)]
    return edges


@pytest.mark.parametrize("sides", [(10, 20), (1, 1), (0, 0), (0, 5), (1 / 3, 5 / 7)], ids=str)
def test_paths_that_tie_do_not_branch_at_every_tie(index_of, sides):
    edges, end = diamonds(1000, *sides), 3000
    pairs = [(3 * i, end - 3 * i)[:: (-1) ** i] for i in range(20)]
    path = index_of(edges, oracle="pairs", pairs=pairs)
    assert levels_of(path)[0]["branching_events"] == 0
    assert pathoracle.verify(path, edges).ok
    top = levels_of(index_of(edges, tuning="paper", levels=1))[0]
    assert top["branching_events"] <= 2 * top["landmarks"] ** 2


@pytest.mark.parametrize("over", ["pairs", "events"])
def test_a_sample_over_budget_is_drawn_again(index_of, monkeypatch, over):
    case, honest = (
        weigh(grid(40, 40), "floats", np.random.default_rng(0)),
        multilevel.sample_by_degree,
    )
    unlucky = [np.arange(0, 1600, 4, dtype=np.int32)]
    if over == "events":
        monkeypatch.setattr(multilevel, "expected_pairs", lambda sizes: [10**9])
    monkeypatch.setattr(
        multilevel, "sample_by_degree", lambda *call: unlucky.pop() if unlucky else honest(*call)
    )
    if over == "pairs":
        case = Case(1600, [(v, v + 1, 1) for v in range(1599)])
    [level] = levels_of(index_of(case.rows, tuning="paper", levels=1))
    assert not unlucky and level["landmarks"] < 50
