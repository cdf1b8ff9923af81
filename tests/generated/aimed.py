"""Trials that are aimed at the branches which fewer than one drawn trial in a hundred reaches."""

from dataclasses import replace

import numpy as np
from generated.families import FAMILIES, WEIGHTS
from generated.trials import Trial, draw_changes
from generated.truth import TrueGraph


def trial_of(family, n, weights, seed=0, **options):
    """Return a trial with these options instead of drawn ones. `seed` decides only the graph."""
    random = np.random.default_rng(seed)
    ends = np.unique(FAMILIES[family](n, random), return_inverse=True)[1].reshape(-1, 2)
    lengths = WEIGHTS[weights](len(ends), random).astype(float)
    graph = TrueGraph(int(ends.max()) + 1, *ends.T, lengths, options.get("directed", False))
    return Trial(seed, family, weights, graph, options, changes=None)


def with_few_changes(trial):
    changes = draw_changes(trial.graph, WEIGHTS[trial.weights], np.random.default_rng(0))
    return replace(trial, changes={name: values[:3] for name, values in changes.items()})


def star(n, **options):
    """Return a trial on a star whose edges all differ, so all vertices rank the others alike."""
    leaves = np.arange(1, n)
    graph = TrueGraph(n, 0 * leaves, leaves, leaves.astype(float), directed=False)
    return Trial(0, "star", "all different", graph, options, changes=None)


AIMED_TRIALS = {
    "an overfull ball": lambda: trial_of("power_law_with_a_crowd", 3400, "one or two", seed=1),
    "too many gateways": lambda: trial_of("layers", 8000, "up to a hundred", directed=True),
    "an order that is given up": lambda: with_few_changes(
        trial_of("random_graph", 3200, "one or two", oracle="exact")
    ),
    "a sample of the wrong size": lambda: star(3000, oracle="thorup-zwick", k=9),
    # With this seed, the first sample misses all of the 430 most central vertices.
    "an unlucky sample": lambda: star(3000, oracle="thorup-zwick", k=2, seed=3303),
}
