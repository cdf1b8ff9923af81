"""Searches in a smaller graph give what those in the whole one would."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from index_surgery import read_index
from support import TABLES_ONLY, WEIGHTS, build_small, check_all_pairs, grid, weigh

import pathoracle_cli as pathoracle
from pathoracle_cli.oracles.paper.parts import survey

SPARSE_LEVELS = replace(TABLES_ONLY, top_landmarks=6, bottom_spacing=40, scoring_trees=3)


def country_roads(weights):
    """Return a grid whose streets have bends and dead ends, and a ring apart from it."""
    random, pairs, n = np.random.default_rng(0), [], 36
    for u, v in grid(9, 4):
        bends = list(range(n, n + random.integers(2, 7)))
        pairs += [*pairwise([u, *bends, v]), (bends[0], bends[-1] + 1)]
        n = bends[-1] + 2
    pairs += pairwise([*range(n, n + 20), n])
    return weigh(pairs, weights, random)


def small_world(weights):
    random = np.random.default_rng(0)
    pairs = (random.random((1500, 2)) ** 2 * 150).astype(int).tolist()
    return weigh(pairs, weights, random)


@pytest.fixture
def cores(monkeypatch):
    """A list that collects the cores that builds choose."""
    found, choose = [], survey._core_for

    def note(*call):
        found.append(choose(*call))
        return found[-1]

    monkeypatch.setattr(survey, "_core_for", note)
    return found


def check_gateways_and_pairs(case, path):
    """Check that each vertex has its nearest landmarks, and each pair of landmarks its distance."""
    (facts, columns), labels = read_index(path), pathoracle.open_index(path).labels()
    truth = case.distances()[np.ix_(labels, labels)] * facts["weight_scale"]
    for i, level in enumerate(facts["levels"], 1):
        vertex, first = columns[f"level{i}.vertex"], columns[f"level{i}.first_pair"]
        nearest = np.sort(truth[:, vertex])[:, : level["gateways"]]
        stored = np.sort(columns[f"level{i}.gateway_distance"].reshape(len(labels), -1))
        has_all = np.isfinite(nearest).all(axis=1)
        assert has_all.mean() > 0.5
        assert stored[has_all] == pytest.approx(nearest[has_all], rel=1e-9)
        between = truth[vertex.repeat(np.diff(first)), vertex[columns[f"level{i}.pair_end"]]]
        assert columns[f"level{i}.pair_distance"] == pytest.approx(between, rel=1e-9)
    top = truth[np.ix_(vertex, vertex)]
    assert level["pairs"] == np.isfinite(top[np.triu_indices(len(top), 1)]).sum()


@pytest.mark.parametrize("weights", WEIGHTS)
def test_roads_are_searched_without_their_bends_and_dead_ends(tmp_path, cores, weights):
    case = country_roads(weights)
    build_small(case, tmp_path / "index", SPARSE_LEVELS)
    assert cores[0][0].graph.n < case.n / 4
    check_gateways_and_pairs(case, tmp_path / "index")
    assert pathoracle.verify(tmp_path / "index", case.rows, samples=2000).problems == []


@pytest.mark.parametrize("weights", ["ties", "zeros", "floats"])
@pytest.mark.parametrize("oracle", ["basic", "loglog"])
def test_the_other_oracles_keep_their_bounds_in_a_core(tmp_path, cores, oracle, weights):
    case = country_roads(weights)
    build_small(case, tmp_path / "index", SPARSE_LEVELS, oracle=oracle)
    assert cores[0][0].graph.n < case.n / 2
    assert pathoracle.verify(tmp_path / "index", case.rows, samples=2000).problems == []


@pytest.mark.parametrize("weights", ["zeros", "decimals", "floats", "wild"])
def test_a_small_world_is_searched_without_its_heavy_edges(tmp_path, cores, weights):
    case = small_world(weights)
    index = build_small(case, tmp_path / "index", replace(TABLES_ONLY, top_landmarks=16))
    core = cores[0][0]
    assert core.graph.edge_count < 0.8 * core.whole.edge_count
    check_gateways_and_pairs(case, tmp_path / "index")
    check_all_pairs(case, index, (3, 0))
    assert index.inspect()["stored_edges"] == index.inspect()["edges"]


@pytest.mark.parametrize("oracle", ["multilevel", "loglog", "spanner"])
def test_equally_short_shortcuts_of_a_grid_give_true_paths(index_of, oracle):
    """Two shortcuts of one tree pass the same vertex, and only one of them leads to a kept pair."""
    edges = grid(109, 109)
    assert pathoracle.verify(index_of(edges, oracle=oracle), edges, samples=1).problems == []


@pytest.mark.parametrize("seed", range(3))
def test_a_detour_that_a_huge_weight_hides_is_not_shared_with_a_short_path(index_of, seed):
    random, ends = np.random.default_rng(seed), np.array(grid(55, 55))
    weights = np.where(random.random(len(ends)) < 0.3, 1e20, random.integers(1, 9, len(ends)))
    edges = np.column_stack((ends, weights))
    assert pathoracle.verify(index_of(edges), edges, samples=1).problems == []
