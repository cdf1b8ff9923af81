"""The experiments. Each yields the rows of one table."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks import graphs, ours
from benchmarks.beside_osrm import osrm
from benchmarks.child import UnfinishedError, run
from benchmarks.flows import flows
from benchmarks.large import large, meshes, vast
from benchmarks.maps import maps
from benchmarks.ours import Row
from benchmarks.peers import PEERS
from benchmarks.points import points
from benchmarks.questions import questions
from benchmarks.ranks import ranks
from benchmarks.report import RATIOS
from benchmarks.subjects import Subject
from pathoracle_cli import open_index
from pathoracle_cli.model.options import ORACLES
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.readers.graphs.files import GraphFile
from pathoracle_cli.readers.graphs.reading import read_graph
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.system.work import Work

Rows = Iterator[Row]


def peers(subjects: list[Subject], scratch: Path) -> Rows:
    """The exact oracle and the default one, beside each peer."""
    for subject in [subject for subject in subjects if not subject.coordinates]:
        graph = subject.network.graph
        about = {"graph": subject.name, "vertices": graph.n, "edges": graph.edge_count}
        for method, row in _our_methods(subject, scratch / "index"):
            yield {**about, "method": method, **row}
        _save_for_peers(subject, arrays := scratch / "arrays.npz")
        for name in PEERS:
            yield {**about, "method": name, **_peer(name, subject, arrays)}


def _save_for_peers(subject: Subject, arrays: Path) -> None:
    pairs = {kind: pairs for kind, (pairs, _) in subject.checked.items()}
    np.savez(arrays, **subject.arrays(), **pairs)


def _exact(subject: Subject, index: Path) -> Row:
    row = ours.measure(subject, index, "--oracle", "exact")
    row["distance_us"] = ours.microseconds(subject, index, "--distance-only")
    top = ours.top_metric(index)
    python = ours.in_python(subject, index) if top != "search" else {}
    return row | python | {"top_metric": top}


def _our_methods(subject: Subject, index: Path) -> Iterator[tuple[str, Row]]:
    yield "pathoracle, exact", _exact(subject, index)
    if not subject.directed:
        row = ours.measure(subject, index)
        row["distance_us"] = ours.microseconds(subject, index, "--estimate")
        yield "pathoracle, default", row

    reading = json.dumps(subject.reading)
    cost = run(sys.executable, "-m", "benchmarks.plain_search", subject.path, index, reading)
    row = {"build_s": cost.seconds, "peak": cost.peak_bytes, "size": index.stat().st_size}
    yield "bidirectional search", row | {"path_us": ours.microseconds(subject, index)}


def _peer(name: str, subject: Subject, arrays: Path) -> Row:
    result = arrays.with_suffix(".json")
    try:
        run(sys.executable, "-m", "benchmarks.peers", name, arrays, stdout=result)
    except UnfinishedError as cause:
        return {"note": str(cause)}
    row: Row = json.loads(result.read_text())
    for kind in subject.checked:
        row |= subject.stretch(kind, *row.pop(kind))
    return row


def ratios(subjects: list[Subject], scratch: Path) -> Rows:
    """The first three graphs: how many times better the exact oracle is than ch-router.

    The two take turns, and the best of each counts, since a machine's speed drifts within minutes.
    """
    index, arrays = scratch / "index", scratch / "arrays.npz"
    for subject in subjects[:3]:
        _save_for_peers(subject, arrays)
        own, rival = [], []
        for _ in range(ours.REPEATS):
            own.append(_exact(subject, index))
            rival.append(_peer("ch-router", subject, arrays))
        row: Row = {"graph": subject.name}
        for figure, (_, beside) in RATIOS.items():
            if all(figure in x for x in own) and all(beside in x for x in rival):
                best = min(x[beside] for x in rival) / min(x[figure] for x in own)
                row[f"{figure}_ratio"] = best
        yield row


def threads(subjects: list[Subject], scratch: Path) -> Rows:
    """The first two graphs: two threads over one. They take turns, and the best of each counts."""
    index = scratch / "index"
    for subject, oracle in product(subjects[:2], ("exact", "multilevel")):
        runs: dict[int, list[Row]] = {1: [], 2: []}
        for _, count in product(range(ours.REPEATS), runs):
            row = ours.build(subject.path, index, "--oracle", oracle, threads=count)
            runs[count].append(row | {"path_us": ours.microseconds(subject, index, threads=count)})
        ratios = {
            figure: min(row[figure] for row in runs[2]) / min(row[figure] for row in runs[1])
            for figure in ("build_s", "peak", "path_us")
        }
        yield {"graph": subject.name, "method": oracle, "ratios": ratios}


def modes(subjects: list[Subject], scratch: Path) -> Rows:
    """The default index of the first graph: options, start-up, and a batch's memory. Then sums."""
    subject, index, batch = subjects[0], scratch / "index", scratch / "batch"
    ours.build(subject.path, index)
    for words in (
        "--distance-only",
        "--output-format jsonl",
        "--max-stretch 1.5",
        "--max-stretch 1.1",
        "--exact",
    ):
        row = ours.stretch(subject, index, *words.split()) if "stretch" in words else {}
        row["path_us"] = ours.microseconds(subject, index, *words.split())
        yield {"graph": subject.name, "method": words, **row}
    for count in 200_000, 2_000_000:
        batch.write_bytes(subject.as_text(graphs.uniform_pairs(len(subject.labels), count)))
        peak = ours.query(index, batch, threads=2).peak_bytes
        yield {"graph": subject.name, "method": f"a batch of {count:,}", "peak": peak}
    seconds = ours.one_query_seconds(index, subject.labels[0], subject.labels[-1])
    yield {"graph": subject.name, "method": "one query from the shell", "one_query_s": seconds}
    seconds = min(run(sys.executable, "-c", "import click").seconds for _ in range(15))
    yield {"graph": "", "method": 'python -c "import click"', "one_query_s": seconds}
    for subject in [subject for subject in subjects if subject.keep]:
        ours.build(subject.path, index, *subject.options, "--keep", subject.keep)
        for words in f"--sum {subject.keep} --distance-only", f"--along {subject.keep}":
            each = ours.microseconds(subject, index, *words.split())
            yield {"graph": subject.name, "method": words, "path_us": each}


def oracles(subjects: list[Subject], scratch: Path) -> Rows:
    """The last graph of roads, with every edge two-way, under each oracle and tuning."""
    roads = [subject for subject in subjects if subject.roads] or subjects
    weighted, index = replace(roads[-1], directed=False), scratch / "index"
    unweighted = replace(weighted, unweighted=True, weight=None)
    for oracle in ORACLES:
        takes = ORACLES[oracle].options
        for tuning in ("practical", "paper") if "tuning" in takes else (None,):
            subject = unweighted if oracle == "alpha-beta" else weighted
            options = ["--oracle", oracle, *(["--tuning", tuning] if tuning else [])]
            if oracle == "pairs":
                row = _listed_pairs(subject, index)
            else:
                row = ours.measure(subject, index, *options)
            guarantee = open_index(index).inspect()["guarantee"]
            bound = "{multiplicative:,.15g}" + "·d + {additive:g}" * bool(guarantee["additive"])
            method = f"{oracle}, {tuning}" if tuning else oracle
            yield {"method": method, "guarantee": bound.format(**guarantee), **row}


def _listed_pairs(subject: Subject, index: Path) -> Row:
    batch, answers = index.with_suffix(".pairs"), index.with_suffix(".out")
    batch.write_bytes(subject.as_text(graphs.uniform_pairs(len(subject.labels), 1000)))
    row = ours.build(subject.path, index, *subject.options, "--oracle", "pairs", "--pairs", batch)
    run(ours.COMMAND, "verify", index, subject.path, "--all", cap=ours.BUILD_CAP)
    run(ours.COMMAND, "query", index, stdin=batch, stdout=answers)
    note = f"1,000 pairs, verified; {answers.stat().st_size / 1e6:.1f} MB as text"
    return {**row, "note": note}


def density(_: list[Subject], scratch: Path) -> Rows:
    """20,000 vertices, with ever more edges."""
    for weighted in True, False:
        for m in 100_000, 5_000_000:
            graph = graphs.write_random(scratch / "random.txt", 20_000, m, weighted)
            name = "random, weighted" if weighted else "random, unweighted"
            for oracle in "multilevel", "spanner", "loglog":
                row = ours.build(graph, scratch / "index", "--oracle", oracle)
                yield {"graph": name, "edges": m, "method": oracle, **row}


def growth(_: list[Subject], scratch: Path) -> Rows:
    """Road-like graphs, one ten times the other."""
    for n in 250_000, 2_500_000:
        subject = Subject("road-like", graphs.write_roads(scratch / "roads.txt", n))
        for oracle in "exact", "multilevel":
            yield _build_and_ask(subject, oracle, scratch)


def huge(_: list[Subject], scratch: Path) -> Rows:
    """The exact oracle of a road-like graph of 10 million vertices, built on two threads."""
    subject = Subject("road-like", graphs.write_roads(scratch / "roads.txt", 10_150_000))
    yield _build_and_ask(subject, "exact", scratch, threads=2)


def _build_and_ask(subject: Subject, oracle: str, scratch: Path, threads: int = 1) -> Row:
    index = scratch / "index"
    row = ours.build(subject.path, index, "--oracle", oracle, threads=threads)
    row["top_metric"] = ours.top_metric(index)
    row["one_query_s"] = ours.one_query_seconds(index, subject.labels[0], subject.labels[-1])
    # A short batch would show little but the time to inflate so large an index.
    # With a million pairs, its seconds are a path's microseconds.
    batch = scratch / "batch"
    batch.write_bytes(subject.as_text(graphs.uniform_pairs(len(subject.labels), 10**6)))
    row["path_us"] = run(ours.COMMAND, "query", index, "--threads", 1, stdin=batch).seconds
    row |= ours.verify(index, "--samples", 400)[0]
    return {"graph": subject.name, "vertices": len(subject.labels), "method": oracle, **row}


def shapes(_: list[Subject], scratch: Path) -> Rows:
    """Shapes of 200,000 vertices that make a careless construction quadratic."""
    for name, columns in graphs.hard_shapes(200_000).items():
        graph = graphs.write_edges(scratch / "shape.txt", *columns)
        for oracle in "multilevel", "loglog":
            row = ours.build(graph, scratch / "index", "--oracle", oracle)
            yield {"graph": name, "method": oracle, **row}
    for name, columns in graphs.directed_shapes(200_000).items():
        graph = graphs.write_edges(scratch / "shape.txt", *columns)
        row = ours.build(graph, scratch / "index", "--directed")
        top = ours.top_metric(scratch / "index")
        yield {"graph": f"directed {name}", "method": "exact", "top_metric": top, **row}


def reading(_: list[Subject], scratch: Path) -> Rows:
    """10 million lines on a million vertices."""
    random, path = np.random.default_rng(0), scratch / "lines.txt"
    columns = [*random.integers(10**6, size=(2, 10**7)), random.integers(1, 1000, 10**7)]

    def read_edges() -> object:
        with Source(path) as source:
            return GraphFile(source, ReadOptions()).read(Work())

    readers: dict[str, Callable[[], object]] = {
        "numpy.loadtxt": lambda: np.loadtxt(path),
        "numpy.loadtxt, as integers": lambda: np.loadtxt(path, np.int64),
        "pathoracle": read_edges,
        "pathoracle, and linking": lambda: read_graph(path, RecordedOptions(), Work()),
    }
    for name, prefix in ("numbers", ""), ("text labels", "user_"):
        graphs.write_edges(path, *columns, prefix=prefix)
        for method, read in readers.items():
            if not prefix or "numpy" not in method:
                seconds = ours.best_seconds(read)
                yield {"graph": name, "method": method, "read_s": seconds}


PARTS = {
    part.__name__: part
    for part in (
        peers,
        ratios,
        ranks,
        questions,
        threads,
        modes,
        oracles,
        density,
        growth,
        large,
        meshes,
        shapes,
        reading,
        osrm,
        maps,
        points,
        flows,
        huge,
        vast,
    )
}
