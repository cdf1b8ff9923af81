"""Runs one trial: build, save, reopen and ask, and then the same for a changed graph."""

import numpy as np
from generated.branches import noting_branches
from generated.questions import Examination
from generated.structure import check_levels
from generated.truth import toll_of

import pathoracle_cli as pathoracle


def run_trial(trial, folder):
    """Run the trial, and return the branches that its builds took. Raise if anything is wrong."""
    source, index, changed = folder / "graph.csv", folder / "index", folder / "changed"
    write_edges(trial.graph, source)
    with noting_branches() as branches:
        pathoracle.build(source, index, keep="toll", **trial.options)
        branches.note_index(check_index(trial, index, source, trial.graph))
        if trial.changes:
            pathoracle.build(index, changed, changes=trial.changes, threads=1)
            branches.note_index(
                check_index(trial, changed, source, trial.graph.with_changes(**trial.changes))
            )
    return branches.taken


def write_edges(graph, path):
    columns = graph.tails, graph.heads, graph.weights, toll_of(graph.tails, graph.heads)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    path.write_text(
        "source,target,weight,toll\n" + "".join(f"{u},{v},{w!r},{toll}\n" for u, v, w, toll in rows)
    )


def check_index(trial, path, source, graph):
    """Verify and examine the index, and return what `inspect` says of it."""
    random = np.random.default_rng([trial.seed, 1])
    verdict = pathoracle.verify(path, source, samples=2, seed=trial.seed, threads=1)
    assert verdict.ok, verdict.problems
    check_levels(path, graph, random)
    with pathoracle.open_index(path) as index:
        examination = Examination(index, graph, random, trial.options.get("pairs"))
        examination.check_all()
        if "coordinates" in trial.options:
            examination.check_points_and_areas(trial.options["coordinates"])
        return index.inspect()
