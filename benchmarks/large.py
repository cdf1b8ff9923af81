"""Graphs on which no exact oracle can follow: large social ones, and meshes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from pathlib import Path

from benchmarks import graphs, ours
from benchmarks.ours import Row
from benchmarks.subjects import Subject
from pathoracle_cli import open_index


def large(_: list[Subject], scratch: Path) -> Iterator[Row]:
    """Power-law graphs, and what it costs to find out that one suits no exact oracle."""
    for is_weighted, m in product((False, True), (300_000, 3_000_000, 10_000_000)):
        graph = graphs.write_power_law(scratch / "power-law.txt", m, is_weighted)
        oracles = (
            ["multilevel", "exact"] if (is_weighted, m) == (False, 3_000_000) else ["multilevel"]
        )
        for oracle in oracles:
            builds = [_build(graph, m, scratch / "index", oracle) for _ in range(ours.REPEATS)]
            name = "power law, weighted" if is_weighted else "power law"
            yield {"graph": name, **min(builds, key=lambda build: build["build_s"])}


def vast(_: list[Subject], scratch: Path) -> Iterator[Row]:
    """A power-law graph of 100 million edges, built and verified on two threads."""
    m, index = 100_000_000, scratch / "index"
    graph = graphs.write_power_law(scratch / "power-law.txt", m, is_weighted=False)
    row = _build(graph, m, index, "multilevel", threads=2)
    stretch, cost = ours.verify(index, graph, "--threads", 2)
    note = f"verified in {cost.seconds:.0f} s and {cost.peak_bytes / 1e9:.1f} GB"
    yield {"graph": "power law", **row, **stretch, "note": note}


def _build(graph: Path, m: int, index: Path, oracle: str, threads: int = 1) -> Row:
    row = ours.build(graph, index, "--oracle", oracle, threads=threads)
    return {
        "edges": m,
        "method": oracle,
        "top_metric": ours.top_metric(index),
        "peak_per_edge": row["peak"] / m,
        **row,
    }


def meshes(subjects: list[Subject], scratch: Path) -> Iterator[Row]:
    """With four gateways; and unless `peers` has them, the default and the exact oracle."""
    flat = [
        Subject(name, graphs.write_triangulation(scratch / f"{name}.txt", 250_000, is_weighted))
        for name, is_weighted in (("Delaunay", False), ("Delaunay, weighted", True))
    ]
    four = ["--gateways", 4]
    cases = [(subject, four) for subject in subjects if subject.mesh]
    for subject, options in cases + list(product(flat, (four, []))):
        row = ours.measure(subject, scratch / "index", *options)
        count = open_index(scratch / "index").inspect()["levels"][-1]["gateways"]
        method = "--gateways 4" if options else f"default: {count} at the top"
        yield {"graph": subject.name, "method": method, **row}
        if not options:
            row = ours.measure(subject, scratch / "index", "--oracle", "exact")
            top = ours.top_metric(scratch / "index")
            yield {"graph": subject.name, "method": "exact", "top_metric": top, **row}
