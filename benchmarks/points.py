"""Questions about points, on a map, for which OSRM has no counterpart."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import ours
from benchmarks.ours import Row
from benchmarks.subjects import Subject
from benchmarks.town import Town
from pathoracle_cli import Index, open_index

HOMES, CLINICS, AREAS = 1_000_000, 100, 100
TEN_MINUTES = 600
# One query is timed this many times, by points and by labels in turn.
SINGLE_RUNS = 10


def points(subjects: list[Subject], scratch: Path) -> Iterator[Row]:
    """Points near the junctions of a map, by car."""
    for subject in subjects:
        ours.build(subject.path, scratch / "index")
        for question, time in _times(open_index(scratch / "index"), scratch):
            yield {"question": question, "time": time}


def _times(index: Index, scratch: Path) -> Iterator[tuple[str, str]]:
    path, town = Path(index.path), Town(index, scratch)

    lists = "--sources", town.list_of("home", HOMES), "--targets", town.list_of("clinic", CLINICS)
    nearest = *lists, "--nearest", 1, "-o", scratch / "nearest.csv"
    question = f"The nearest of {CLINICS} clinics for {HOMES:,} homes, CSV to CSV"
    yield question, f"{ours.query(path, None, *nearest).seconds:.1f} s"
    without_paths = ours.query(path, None, *nearest, "--distance-only").seconds
    yield "The same with `--distance-only`", f"{without_paths:.1f} s"

    stations = "--sources", town.list_of("station", AREAS)
    area = ours.seconds_each(path, AREAS, None, *stations, "--within", TEN_MINUTES, "--area")
    yield "An area of ten minutes", f"{area * 1e3:.0f} ms"

    uris = [f"geo:{lat},{lon}" for lat, lon in town.points(2)]
    passed = index.route(*uris).path
    runs = [
        [ours.query(path, None, *ends).seconds for ends in (uris, (passed[0], passed[-1]))]
        for _ in range(SINGLE_RUNS)
    ]
    for kind, seconds in zip(("points", "labels"), np.min(runs, axis=0), strict=True):
        yield f"One query by {kind}, with start-up", f"{seconds * 1e3:.0f} ms"
