"""Generated graphs of middling size, with every oracle and every kind of question, against SciPy.

`make soak` does the same with fresh seeds.
"""

from functools import partial

import pytest
from generated.aimed import AIMED_TRIALS
from generated.branches import ALL_BRANCHES
from generated.running import run_trial
from generated.trials import draw_trial

# The first seeds miss some branches, and these reach them. A change to what is drawn gives each
# seed another trial: then take new ones from the table that `make soak` prints.
RARE_SEEDS = 46, 80, 94, 103, 199, 394
# In these trials, one tree's shortcuts meet outside the core: equally soon, and past a huge weight.
MEETING_SEEDS = 142, 57
SEEDS = *range(42), *RARE_SEEDS, *MEETING_SEEDS
TRIALS = {f"seed {seed}": partial(draw_trial, seed) for seed in SEEDS} | AIMED_TRIALS
# `make sanitize` leaves these trials out, to save time.
ONLY_AT_FULL_SPEED = [f"seed {seed}" for seed in range(24, 42)]

# All trials run in one process, so that the last test can count what the others have reached.
pytestmark = pytest.mark.xdist_group("generated")


@pytest.fixture(scope="module")
def branches_of(tmp_path_factory):
    """Give a function that runs the named trial, unless it has passed, and returns its branches."""
    passed = {}

    def run(name):
        if name not in passed:
            print(trial := TRIALS[name]())
            passed[name] = run_trial(trial, tmp_path_factory.mktemp("trial"))
        return passed[name]

    return run


@pytest.mark.parametrize(
    "name",
    [
        name if name in ONLY_AT_FULL_SPEED else pytest.param(name, marks=pytest.mark.sanitized)
        for name in TRIALS
    ],
)
def test_the_index_and_every_answer_agree_with_scipy(branches_of, name):
    assert branches_of(name) <= set(ALL_BRANCHES)


def test_the_trials_reach_every_branch_of_the_builds(branches_of):
    reached = set().union(*map(branches_of, TRIALS))
    assert [branch for branch in ALL_BRANCHES if branch not in reached] == []
