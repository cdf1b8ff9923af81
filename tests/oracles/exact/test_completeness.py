"""verify proves an exact index exact, and sees what is missing from one whatever its sample is."""

import numpy as np
import pytest
from index_surgery import reseal
from omissions import losing_a_shortcut, with_a_heavier_link, without_an_entry
from support import RULES_AND_WEIGHTS, build_exact, make_case, one_way_cases, run

import pathoracle_cli as pathoracle

FORGERIES = 8


def cases(weights):
    return make_case("grid", weights), next(one_way_cases(weights)), make_case("sparse", weights)


def is_exact(path, case):
    """Return whether the index gives the shortest distance for every pair."""
    index = pathoracle.open_index(path)
    sources, targets = np.indices((case.n, case.n)).reshape(2, -1)
    return np.allclose(index.distances(sources, targets), case.distances().ravel(), 1e-9, 0)


@pytest.mark.parametrize(("rule", "weights"), RULES_AND_WEIGHTS)
def test_a_sound_index_is_proven_exact(tmp_path, rule, weights):
    for case in [make_case("dense", weights), *one_way_cases(weights)]:
        is_dense = len(case.edges) >= 3 * case.n
        build_exact(case, tmp_path / "sound", rule, landmarks=case.n - 5 if is_dense else 7)
        verdict = pathoracle.verify(tmp_path / "sound", samples=1)
        assert verdict.problems == [] and verdict.proven_exact


def count_harm(forged, case, culprit):
    """Return 1 if any answer is wrong, which verify must see without asking for it, or else 0."""
    verdict = pathoracle.verify(forged, pairs=[(0, 0)])
    if is_exact(forged, case):
        return 0
    assert culprit in verdict.problems[0] and not verdict.proven_exact
    return 1


@pytest.mark.parametrize("weights", ["ties", "floats"])
@pytest.mark.parametrize("rule", ["table", "labels", "core-search"])
def test_a_missing_shortcut_is_caught_if_any_answer_needs_it(tmp_path, rule, weights):
    random, harmful = np.random.default_rng(0), 0
    for case in cases(weights):
        with losing_a_shortcut(-1) as counts:
            build_exact(case, tmp_path / "sound", rule, landmarks=10)
        for number in random.permutation(sum(counts))[:FORGERIES]:
            with losing_a_shortcut(number):
                build_exact(case, tmp_path / "forged", rule, landmarks=10)
            harmful += count_harm(tmp_path / "forged", case, "lacks a shortcut")
    assert harmful >= FORGERIES


@pytest.mark.parametrize("weights", ["ties", "floats"])
@pytest.mark.parametrize(
    ("rule", "culprit"), [("table", "lacks a gateway"), ("labels", "lacks a hub")]
)
def test_so_is_a_missing_gateway_or_hub(tmp_path, rule, culprit, weights):
    random, harmful = np.random.default_rng(0), 0
    for case in cases(weights):
        build_exact(case, tmp_path / "sound", rule, landmarks=10)
        for _ in range(FORGERIES):
            forged = reseal(tmp_path / "sound", tmp_path / "forged", without_an_entry(random))
            harmful += count_harm(forged, case, culprit)
    assert harmful >= FORGERIES


@pytest.mark.parametrize("rule", ["table", "labels", "core-search"])
def test_a_link_that_is_too_heavy_is_caught(tmp_path, rule):
    random = np.random.default_rng(0)
    for case in cases("decimals"):
        build_exact(case, tmp_path / "sound", rule, landmarks=10)
        for _ in range(FORGERIES):
            forged = reseal(tmp_path / "sound", tmp_path / "forged", with_a_heavier_link(random))
            assert (
                "weight states a wrong length" in pathoracle.verify(forged, samples=1).problems[0]
            )


def test_a_length_for_no_path_that_routes_reach_is_caught(tmp_path):
    def lower(facts, columns):
        table, no_path = columns["table.distance"], facts["hierarchy"]["no_path"]
        facts["hierarchy"]["no_path"] = lowest = int(table[table < no_path].max()) + 1
        table[table >= no_path] = lowest

    build_exact(list(one_way_cases("ties"))[-2], tmp_path / "sound", "table")
    forged = reseal(tmp_path / "sound", tmp_path / "forged", lower)
    assert "stands for no path" in pathoracle.verify(forged, pairs=[(0, 0)]).problems[0]


def test_the_report_says_whether_there_is_a_proof(tmp_path, town):
    build_exact(make_case("grid", "ties"), tmp_path / "sound", "table")
    forged = reseal(
        tmp_path / "sound", tmp_path / "forged", without_an_entry(np.random.default_rng(0))
    )
    assert "Proof" in run("verify", tmp_path / "sound")[0]
    assert (
        "Proof" not in run("verify", forged, status=1)[0] + run("verify", town, "--samples", 1)[0]
    )
