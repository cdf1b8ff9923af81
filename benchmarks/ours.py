"""Measures pathoracle: through the command, text and all, or else in Python."""

from __future__ import annotations

import gc
import json
import sys
import timeit
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.child import Cost, run
from benchmarks.graphs import uniform_pairs
from benchmarks.subjects import Subject
from pathoracle_cli import open_index

COMMAND = Path(sys.executable).with_name("pathoracle")
Row = dict[str, Any]

# A batch is made long enough to take this many seconds, and the best of a few runs counts.
BATCH_SECONDS = 1
REPEATS = 3
BUILD_CAP = 1800
PYTHON_PAIRS = 20_000


def build(graph: Path, index: Path, *options: object, threads: int = 1) -> Row:
    words = "build", graph, "-o", index, "--quiet", "--threads", threads, *options
    cost = run(COMMAND, *words, cap=BUILD_CAP)
    return {"build_s": cost.seconds, "peak": cost.peak_bytes, "size": index.stat().st_size}


def best_build(graph: Path, index: Path, *options: object) -> Row:
    builds = [build(graph, index, *options) for _ in range(REPEATS)]
    return min(builds, key=lambda row: row["build_s"])


def top_metric(index: Path) -> str | None:
    with open_index(index) as opened:
        return opened.inspect()["top_metric"]


def verify(index: Path, *options: object) -> tuple[Row, Cost]:
    """Run `verify`, and return the stretch that it finds and its cost. Raise if the index fails."""
    report, row = index.with_suffix(".report"), {}
    cost = run(COMMAND, "verify", index, *options, "--json", stdout=report, cap=BUILD_CAP)
    for kind, figures in json.loads(report.read_text())["stretch"].items():
        row |= {f"{kind}_mean": figures["mean"], f"{kind}_max": figures["max"]}
    return row, cost


def query(index: Path, batch: Path | None, *options: object, threads: int = 1) -> Cost:
    words = COMMAND, "query", index, "--threads", threads, *options
    return min((run(*words, stdin=batch) for _ in range(REPEATS)), key=lambda cost: cost.seconds)


def seconds_each(index: Path, count: int, batch: Path | None, *options: object) -> float:
    """Return the seconds for one of the `count` answers of a query, without its start-up."""
    return (query(index, batch, *options).seconds - query(index, None).seconds) / count


def microseconds(subject: Subject, index: Path, *options: object, threads: int = 1) -> float:
    """Return a uniform pair's share of a batch: reading, inflating, answering and printing."""
    batch, count = index.with_suffix(".pairs"), 200
    start_up = query(index, None, *options).seconds
    while True:
        batch.write_bytes(subject.as_text(uniform_pairs(len(subject.labels), count)))
        spent = run(COMMAND, "query", index, "--threads", threads, *options, stdin=batch).seconds
        if spent > start_up + BATCH_SECONDS:
            break
        count = int(count * min(30, 1.2 * BATCH_SECONDS / max(spent - start_up, 0.01)))
    return (query(index, batch, *options, threads=threads).seconds - start_up) / count * 1e6


def in_python(subject: Subject, index: Path) -> Row:
    """Return the microseconds for a pair in `route` and in `paths`, once the index is inflated."""
    with open_index(index) as opened:
        kind = type(opened.labels()[0])
        pairs = uniform_pairs(len(subject.labels), PYTHON_PAIRS).T.tolist()
        sources, targets = ([kind(subject.labels[v]) for v in end] for end in pairs)

        def one_by_one() -> None:
            for source, target in zip(sources, targets, strict=True):
                len(opened.route(source, target).path)

        calls = {"route_us": one_by_one, "paths_us": lambda: opened.paths(sources, targets)}
        return {name: best_seconds(call) / PYTHON_PAIRS * 1e6 for name, call in calls.items()}


def best_seconds(action: Callable[[], object]) -> float:
    return min(timeit.repeat(action, "gc.enable()", number=1, repeat=REPEATS, globals={"gc": gc}))


def one_query_seconds(index: Path, source: str, target: str) -> float:
    return min(query(index, None, source, target).seconds for _ in range(5))


def stretch(subject: Subject, index: Path, *options: object) -> Row:
    """Check each path, and return the stretch, with a checksum that shows if answers change."""
    vertex = {label: v for v, label in enumerate(subject.labels)}
    batch, answers, figures, checksum = (
        index.with_suffix(".pairs"),
        index.with_suffix(".out"),
        {},
        0,
    )
    for kind, (pairs, _) in subject.checked.items():
        batch.write_bytes(subject.as_text(pairs))
        run(
            COMMAND,
            "query",
            index,
            "--output-format",
            "jsonl",
            *options,
            stdin=batch,
            stdout=answers,
        )
        checksum = zlib.crc32(text := answers.read_bytes(), checksum)
        rows = list(map(json.loads, text.splitlines()))
        paths = [[vertex[label] for label in row["path"]] for row in rows]
        figures |= subject.stretch(kind, paths, [row["distance"] for row in rows])
    return {**figures, "checksum": f"{checksum:08x}"}


def measure(subject: Subject, index: Path, *options: object) -> Row:
    row = build(subject.path, index, *subject.options, *options)
    return row | stretch(subject, index) | {"path_us": microseconds(subject, index)}
