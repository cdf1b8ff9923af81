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
            row = ours.best_build(graph, scratch / "index", "--oracle", oracle)
            name = "power law, weighted" if is_weighted else "power law"
            yield {"graph": name, **_described(row, m, scratch / "index", oracle)}


def vast(_: list[Subject], scratch: Path) -> Iterator[Row]:
    """A power-law graph of 100 million edges, built and verified on two threads."""
    m, index = 100_000_000, scratch / "index"
    graph = graphs.write_power_law(scratch / "power-law.txt", m, is_weighted=False)
    built = ours.build(graph, index, "--oracle", "multilevel", threads=2)
    row = _described(built, m, index, "multilevel")
    stretch, cost = ours.verify(index, graph, "--threads", 2)
    note = f"verified in {cost.seconds:.0f} s and {cost.peak_bytes / 1e9:.1f} GB"
    yield {"graph": "power law", **row, **stretch, "note": note}


def _described(row: Row, m: int, index: Path, oracle: str) -> Row:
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
    index = scratch / "index"
    for subject in subjects:
        if subject.mesh:
            yield _with_four_gateways(subject, index)
    for subject in flat:
        yield _with_four_gateways(subject, index)
        row = ours.measure(subject, index)
        count = open_index(index).inspect()["levels"][-1]["gateways"]
        yield {"graph": subject.name, "method": f"default: {count} at the top", **row}
        row = ours.measure(subject, index, "--oracle", "exact")
        top = ours.top_metric(index)
        yield {"graph": subject.name, "method": "exact", "top_metric": top, **row}


def _with_four_gateways(subject: Subject, index: Path) -> Row:
    row = ours.measure(subject, index, "--gateways", 4)
    return {"graph": subject.name, "method": "--gateways 4", **row}
