"""Compares pathoracle with OSRM on a map, each with its own car profile, and on one thread.

OSRM has two methods. Its contraction hierarchy (CH) answers faster. Its multi-level Dijkstra (MLD)
builds faster, and takes changes by `customize`.
"""

from __future__ import annotations

import json
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import osmium

from benchmarks import ours
from benchmarks.child import Cost, run
from benchmarks.ours import Row
from benchmarks.subjects import Subject
from benchmarks.town import Town, as_table
from pathoracle_cli import Index, open_index
from pathoracle_cli.model.arrays import Reals

# The Makefile sets this environment up, since OSRM's wheel needs Python 3.12.
OSRM_PYTHON = Path(".venv/osrm/bin/python")
# For each method, the programs that follow osrm-extract. The last one is also what takes changes.
PROGRAMS = {"CH": ["osrm-contract"], "MLD": ["osrm-partition", "osrm-customize"]}

# Our batches are long enough to outweigh start-up. OSRM gets the first trips of the same batch.
OUR_TRIPS, OSRM_TRIPS, TABLE_SIDE, CLOSED_WAYS = 400_000, 2000, 1000, 1000
# Two routes are alike if their lengths differ by less than this share of OSRM's.
ALIKE = 0.15
COMPARED = "build_s", "peak", "size", "distance_us", "line_us", "cell_ns", "changes_s"


@dataclass(frozen=True)
class Questions:
    """The questions that both pathoracle and OSRM get. A point is a latitude and a longitude."""

    trips: Path
    first_trips: Reals
    """The trips that OSRM gets too, as rows of two points."""
    sources: Reals
    targets: Reals
    closed_ways: list[int]


def osrm(subjects: list[Subject], scratch: Path) -> Iterator[Row]:
    """A map by car, between points: ours, OSRM's two methods, and how many times better ours is."""
    path = scratch / "index"
    for subject in subjects:
        ours.build(subject.path, path)
        with open_index(path) as index:
            questions = _draw_questions(index, scratch)
            methods = list(PROGRAMS) if OSRM_PYTHON.exists() else []
            runs: dict[str, list[Row]] = defaultdict(list)
            # pathoracle and OSRM take turns, since a machine's speed drifts within minutes.
            for turn in range(ours.REPEATS):
                runs["pathoracle"].append(_measure_ours(subject.path, index, questions, scratch))
                for method in methods:
                    folder = scratch / f"{method}-{turn}"
                    runs[method].append(_measure_osrm(subject.path, method, questions, folder))

            own = _best_of(runs["pathoracle"])
            yield {"method": "pathoracle", **own}
            if not methods:
                yield {"method": "OSRM", "note": "not installed: set OSRM_PYTHON to Python 3.12"}
            for method in methods:
                theirs = _best_of(runs[method])
                agreement = _agreement(index, questions, theirs.pop("answers"))
                yield {"method": f"OSRM, {method}", **theirs, **agreement}
                ratios = {figure: theirs[figure] / own[figure] for figure in COMPARED}
                yield {"method": f"{method} over pathoracle", "ratios": ratios}


def _best_of(runs: list[Row]) -> Row:
    return runs[0] | {figure: min(row[figure] for row in runs) for figure in COMPARED}


def _draw_questions(index: Index, scratch: Path) -> Questions:
    """Draw random questions. The ways to close come evenly from those that the first trips use."""
    town = Town(index, scratch)
    trips = town.trips(OUR_TRIPS)
    first_trips = np.loadtxt(trips, delimiter=",", skiprows=1, max_rows=OSRM_TRIPS)
    starts, ends = _ends_of(first_trips)
    used = np.unique(index.flows(starts, ends, along=["way_id"])["way_id"])
    return Questions(
        trips=trips,
        first_trips=first_trips,
        sources=town.points(TABLE_SIDE),
        targets=town.points(TABLE_SIDE),
        # At most one in ten of those ways is closed, which matters on a small map.
        closed_ways=np.random.default_rng(1)
        .choice(used, min(CLOSED_WAYS, len(used) // 10), replace=False)
        .tolist(),
    )


def _ends_of(trips: Reals) -> tuple[dict[str, Reals], dict[str, Reals]]:
    return as_table(trips[:, :2]), as_table(trips[:, 2:])


def _measure_ours(extract: Path, index: Index, questions: Questions, scratch: Path) -> Row:
    path, closed = Path(index.path), scratch / "closed.csv"
    closed.write_text("way_id,factor\n" + "".join(f"{x},inf\n" for x in questions.closed_ways))
    sources, targets = as_table(questions.sources), as_table(questions.targets)

    def microseconds(*options: str) -> float:
        return ours.seconds_each(path, OUR_TRIPS, questions.trips, *options) * 1e6

    return ours.build(extract, scratch / "new") | {
        "distance_us": microseconds("--distance-only"),
        "line_us": microseconds("--output-format", "geojson"),
        "cell_ns": ours.best_seconds(lambda: index.matrix(sources, targets)) / TABLE_SIDE**2 * 1e9,
        "changes_s": ours.build(path, scratch / "new", "--changes", closed)["build_s"],
    }


def _measure_osrm(extract: Path, method: str, questions: Questions, folder: Path) -> Row:
    folder.mkdir(exist_ok=True)
    files, profile = folder / "map.osrm", _package() / "share/profiles/car.lua"
    steps = [_run_osrm("osrm-extract", extract, "--profile", profile, "--output", files)]
    steps += [_run_osrm(program, files) for program in PROGRAMS[method]]
    row = {
        "build_s": sum(step.seconds for step in steps),
        "peak": max(step.peak_bytes for step in steps),
        "size": _bytes_for_queries(files),
        "all_files": sum(path.stat().st_size for path in folder.glob("map.osrm.*")),
        **_ask_osrm(files, method, questions),
    }
    speeds = _write_zero_speeds(extract, questions.closed_ways, folder / "speeds.csv")
    changes = _run_osrm(PROGRAMS[method][-1], files, "--segment-speed-file", speeds)
    return row | {"changes_s": changes.seconds}


def _package() -> Path:
    return next(OSRM_PYTHON.parents[1].glob("lib/*/site-packages/osrm"))


def _run_osrm(program: str, *words: object) -> Cost:
    return run(_package() / "bin" / program, *words, "--threads", 1, cap=ours.BUILD_CAP)


def _bytes_for_queries(files: Path) -> int:
    """Return the size of the files that OSRM's server reads, without the intermediate ones."""
    listing = subprocess.check_output([_package() / "bin/osrm-routed", "--list-inputs"], text=True)
    paths = [files.with_suffix(line.split()[-1]) for line in listing.splitlines()]
    return sum(path.stat().st_size for path in paths if path.exists())


def _ask_osrm(files: Path, method: str, questions: Questions) -> Row:
    points = {
        "trips": questions.first_trips.reshape(-1, 2, 2),
        "sources": questions.sources,
        "targets": questions.targets,
    }
    asked, result = files.with_name("questions.json"), files.with_name("result.json")
    # OSRM takes the longitude first.
    asked.write_text(json.dumps({name: x[..., ::-1].tolist() for name, x in points.items()}))
    client = Path(__file__).with_name("osrm_client.py")
    run(OSRM_PYTHON, client, files, method, asked, stdout=result, cap=ours.BUILD_CAP)
    return json.loads(result.read_text())


def _write_zero_speeds(extract: Path, ways: list[int], path: Path) -> Path:
    """Write the file that closes ways in OSRM: a speed of 0 on each segment, in both directions."""
    closed = set(ways)
    with path.open("w") as file:
        for way in osmium.FileProcessor(extract, osmium.osm.WAY):
            if way.id in closed:
                for u, v in pairwise(node.ref for node in way.nodes):
                    file.write(f"{u},{v},0\n{v},{u},0\n")
    return path


def _agreement(index: Index, questions: Questions, answers: list[list[float] | None]) -> Row:
    """Compare our routes with OSRM's. A trip that only one side can route counts as unlike."""
    starts, ends = _ends_of(questions.first_trips)
    their_seconds, their_metres = np.array([answer or (np.nan, np.nan) for answer in answers]).T
    seconds, metres = index.distances(starts, ends), index.distances(starts, ends, sum="metres")
    has_time = their_seconds > 0
    quantiles = np.quantile(seconds[has_time] / their_seconds[has_time], (0.05, 0.5, 0.95))
    return {
        "alike": float(np.mean(abs(metres - their_metres) <= ALIKE * their_metres)),
        "pace": quantiles.tolist(),
    }
