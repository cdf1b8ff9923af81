"""The graphs of a run, each with the pairs on which answers are checked."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.graphs import Pairs
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.model.weights import whole_scale
from pathoracle_cli.readers.graphs.reading import read_graph
from pathoracle_cli.system.work import Work
from pathoracle_cli.verification.truth import Truth, rank_targets

CHECKED_SOURCES = 60
TARGETS_PER_SOURCE = 20


@dataclass(frozen=True)
class Subject:
    """A graph to measure. public.toml explains the fields."""

    name: str
    path: Path
    unweighted: bool = False
    directed: bool = False
    weight: str | None = None
    keep: str | None = None
    roads: bool = False
    mesh: bool = False
    coordinates: str | None = None
    radius: float = 0

    @property
    def reading(self) -> dict[str, Any]:
        return {"unweighted": self.unweighted, "directed": self.directed, "weight": self.weight}

    @property
    def options(self) -> list[str]:
        words = ["--unweighted"] * self.unweighted + ["--directed"] * self.directed
        return words + (["--weight", self.weight] if self.weight else [])

    @cached_property
    def network(self) -> Network:
        return read_graph(self.path, RecordedOptions(**self.reading), Work())

    @cached_property
    def truth(self) -> Truth:
        return Truth(self.network.graph)

    @cached_property
    def labels(self) -> list[str]:
        return [self.network.labels[v] for v in range(self.network.n)]

    @cached_property
    def members(self) -> NDArray[np.int64]:
        """The vertices of the largest strong component."""
        strong = self.network.graph.strong_component
        return np.flatnonzero(strong == np.bincount(strong).argmax())

    @cached_property
    def checked(self) -> dict[str, tuple[Pairs, NDArray[np.float64]]]:
        """Uniform and Dijkstra-rank pairs, with SciPy's distances."""
        random = np.random.default_rng(1)
        found: dict[str, list[tuple[int, int, float]]] = {"uniform": [], "rank": []}
        for u in random.choice(self.members, CHECKED_SOURCES):
            distance = self.truth.distances(u)
            targets = random.choice(self.members, TARGETS_PER_SOURCE)
            found["uniform"] += [(u, v, distance[v]) for v in targets]
            found["rank"] += [(u, v, distance[v]) for v in rank_targets(distance, random).values()]
        tables = {kind: np.array(rows) for kind, rows in found.items()}
        return {kind: (rows[:, :2].astype(int), rows[:, 2]) for kind, rows in tables.items()}

    def as_text(self, pairs: Pairs) -> bytes:
        labels = self.labels
        return "".join(f"{labels[u]}\t{labels[v]}\n" for u, v in pairs.tolist()).encode()

    def stretch(self, kind: str, paths: list[list[int]], lengths: list[float]) -> dict[str, float]:
        """Check the answers to that kind of pairs, and return the stretch. `paths` may be empty."""
        pairs, shortest = self.checked[kind]
        for (u, v), path, length in zip(pairs, paths, lengths, strict=bool(paths)):
            if (path[0], path[-1]) != (u, v) or not np.isclose(
                self.truth.steps(path).sum(), length
            ):
                raise AssertionError(f"{self.name}: a wrong path from vertex {u} to {v}")
        ratios = np.divide(lengths, shortest, out=np.ones(len(pairs)), where=shortest > 0)
        if ratios.min() < 1 - 1e-9:
            raise AssertionError(f"{self.name}: an answer is shorter than the shortest path")
        return {f"{kind}_mean": float(ratios.mean()), f"{kind}_max": float(ratios.max())}

    def arrays(self) -> dict[str, object]:
        """Return the arrays that a peer starts from, so that it is not charged for reading text."""
        graph = self.network.graph
        arcs = {"tail": graph.tail, "head": graph.head, "weight": graph.weight}
        return {"n": graph.n, "directed": self.directed, "scale": whole_scale(graph) or 1, **arcs}


def in_folder(folder: Path) -> list[Subject]:
    listed = tomllib.loads(Path(__file__).with_name("public.toml").read_text())
    known = {entry.get(key) for entry in listed.values() for key in ("file", "coordinates")}
    subjects = [
        Subject(name, folder / entry.pop("file"), **entry) for name, entry in listed.items()
    ]
    subjects += [Subject(x.name, x) for x in sorted(folder.iterdir()) if x.name not in known]
    return [subject for subject in subjects if subject.path.is_file()]
