"""Flows and their plot, beside the printing of the same paths."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import graphs, ours
from benchmarks.child import run
from benchmarks.ours import Row
from benchmarks.subjects import Subject
from pathoracle_cli import open_index

TRIPS = 1_000_000
# The commands take turns this many times, so that a busy spell of the machine hits them all.
ROUNDS = 5


def flows(subjects: list[Subject], scratch: Path) -> Iterator[Row]:
    """Trips between random junctions of a map, by car."""
    index, trips = scratch / "index", scratch / "trips"
    options = {
        f"The paths of {TRIPS:,} trips, printed": (),
        "Their flows": ("--flows",),
        "Their flows, and a plot of those": ("--flows", "--plot", scratch / "plot.png"),
    }
    for subject in subjects:
        ours.build(subject.path, index)
        labels = np.array(open_index(index).labels())
        graphs.write_edges(trips, *labels[graphs.uniform_pairs(len(labels), TRIPS).T])
        query = ours.COMMAND, "query", index, "--threads", 1
        rounds = [[run(*query, *x, stdin=trips) for x in options.values()] for _ in range(ROUNDS)]
        for question, costs in zip(options, zip(*rounds, strict=True), strict=True):
            best = min(costs, key=lambda cost: cost.seconds)
            yield {"question": question, "time": f"{best.seconds:.2f} s", "peak": best.peak_bytes}
