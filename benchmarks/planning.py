"""Flows, their plot, and a build with changes, each beside the work that it is measured against."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import graphs, ours
from benchmarks.child import run
from benchmarks.ours import Row
from benchmarks.subjects import Subject
from pathoracle_cli import open_index

TRIPS, CHANGES = 1_000_000, 1000
# The changes close edges, slow them and speed them up, in turn.
FACTORS = math.inf, 2, 1.5, 0.8
# The commands take turns so many times, so that a busy spell of the machine hits them all.
ROUNDS = 5


def planning(subjects: list[Subject], scratch: Path) -> Iterator[Row]:
    """Flows between the junctions of a map by car, a plot of them, and changes to its edges."""
    index, trips, changes = (scratch / name for name in ("index", "trips", "changes.csv"))
    query, build = ("query", index), ("build", "-o", scratch / "new", "--quiet")
    for subject in subjects:
        ours.build(subject.path, index)
        _write_inputs(index, trips, changes)
        commands = {
            f"The paths of {TRIPS:,} trips, printed": query,
            "Their flows": (*query, "--flows"),
            "Their flows, and a plot of those": (*query, "--flows", "--plot", scratch / "plot.png"),
            "A build from the map": (*build, subject.path),
            f"A build from its index, with {CHANGES:,} changes": (
                *build,
                index,
                "--changes",
                changes,
            ),
        }
        rounds = [
            [run(ours.COMMAND, *words, "--threads", 1, stdin=trips) for words in commands.values()]
            for _ in range(ROUNDS)
        ]
        for question, costs in zip(commands, zip(*rounds, strict=True), strict=True):
            best = min(costs, key=lambda cost: cost.seconds)
            time = f"{best.seconds:.2f} s"
            yield {
                "graph": subject.name,
                "question": question,
                "time": time,
                "peak": best.peak_bytes,
            }


def _write_inputs(path: Path, trips: Path, changes: Path) -> None:
    """The changes are to edges that the first trips use, drawn evenly."""
    # Some trips have no path.
    with open_index(path) as index, warnings.catch_warnings(action="ignore"):
        labels = np.array(index.labels())
        sources, targets = labels[graphs.uniform_pairs(len(labels), TRIPS).T]
        used = index.flows(sources[:CHANGES], targets[:CHANGES])
    graphs.write_edges(trips, sources, targets)
    edges = np.random.default_rng(1).choice(len(used["flow"]), CHANGES, replace=False)
    rows = (
        f"{used['source'][edge]},{used['target'][edge]},{FACTORS[i % len(FACTORS)]}\n"
        for i, edge in enumerate(edges)
    )
    changes.write_text("source,target,factor\n" + "".join(rows))
