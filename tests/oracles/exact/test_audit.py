"""verify notices a wrong value in any table of the exact oracle."""

import numpy as np
import pytest
from index_surgery import read_index, reseal
from support import build_exact, grid, one_way_cases

import pathoracle_cli as pathoracle


def change(name, how):
    def apply(facts, columns):
        how(columns[name])

    return apply


def less(values):
    values[np.flatnonzero((values > 0) & (values < values.max()))[3]] -= 1


def zero(values):
    values[:] = 0


@pytest.mark.parametrize(
    ("rule", "name", "how", "culprit"),
    [
        ("core-search", "in.weight", less, "in.weight states a wrong length"),
        ("core-search", "ways.turn", np.ndarray.sort, "lacks an edge"),
        ("table", "out.gateway_distance", less, "out.gateway_distance states a wrong length"),
        ("table", "in.gateway_slot", zero, "gateway"),
        ("table", "table.distance", less, "table.distance"),
        ("table", "table.slot", zero, "table."),
        ("table", "in.cells", zero, "lacks a vertex's own region"),
        ("labels", "in.hub_distance", less, "in.hub_distance states a wrong length"),
        ("labels", "out.hub_slot", zero, "out.hub"),
    ],
)
def test_verify_audits_every_shortcut_gateway_and_hub_label(tmp_path, rule, name, how, culprit):
    build_exact(next(one_way_cases("ties")), tmp_path / "sound", rule, landmarks=12)
    forged = reseal(tmp_path / "sound", tmp_path / "forged", change(name, how))
    assert culprit in pathoracle.verify(forged, samples=1).problems[0]


def test_verify_checks_that_inf_is_true(tmp_path):
    def forget_the_far(facts, columns):
        columns["out.first_gateway"][:] = 0

    case = next(one_way_cases("ties"))
    build_exact(case, tmp_path / "sound", "table", landmarks=12)
    forged = reseal(tmp_path / "sound", tmp_path / "forged", forget_the_far)
    # A landmark reaches nothing without gateways.
    landmarks = pathoracle.open_index(forged).engine.labels.text_of(
        read_index(forged)[1]["landmarks.vertex"].tolist()
    )
    verdict = pathoracle.verify(forged, pairs=[(a, b) for a in landmarks for b in landmarks])
    assert "there is a path, and none is given" in verdict.problems[0]


def test_a_loop_at_the_very_limit_of_rounding_is_no_damage(index_of):
    """Some shortcuts have a loop that is one part in 10^11 of their length."""
    random, ends = np.random.default_rng(2), np.array(grid(30, 30))
    edges = np.column_stack((ends, random.choice([5e-12, 1, 1e-13], len(ends))))
    assert pathoracle.verify(index_of(edges, oracle="exact"), samples=1).problems == []
