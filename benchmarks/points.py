"""Questions about points, on a map."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import ours
from benchmarks.ours import Row
from benchmarks.subjects import Subject
from pathoracle_cli import Index, open_index
from pathoracle_cli.arrays import Reals
from pathoracle_cli.layout.snapping.pieces import ORIGIN
from pathoracle_cli.multigraph import UNITS_PER_DEGREE
from pathoracle_cli.restoring.columns import read_column

# A point lies about this many degrees from a random vertex, as a house does from a corner.
SCATTER = 3e-4
DISTANCES, ROUTES, SIDE, HOMES, CLINICS, AREAS = 500_000, 200_000, 1000, 1_000_000, 100, 100
TEN_MINUTES = 600
# One query is timed so many times, by points and by labels in turn.
SINGLE_RUNS = 10


class _Town:
    """Draws points near the vertices of an index, and writes them as tables."""

    def __init__(self, index: Index, folder: Path) -> None:
        self._index, self._folder, self._random = index, folder, np.random.default_rng(1)
        stored = read_column(index.engine.file, "shapes.vertex").reshape(-1, 2)
        self._corners = ((stored - ORIGIN) / UNITS_PER_DEGREE)[:, ::-1]

    def points(self, count: int) -> Reals:
        """Rows of a latitude and a longitude, all of which can be snapped."""
        drawn = self._random.choice(self._corners, 2 * count + 10)
        drawn = (drawn + self._random.normal(0, SCATTER, drawn.shape)).round(6)
        return drawn[np.isfinite(self._index.snap(_as_table(drawn))["lat"])][:count]

    def list_of(self, name: str, count: int) -> Path:
        rows = np.column_stack((np.arange(count), self.points(count)))
        return self._saved(name, rows, f"{name}-%d,%.6f,%.6f", "id,lat,lon")

    def trips(self, count: int) -> Path:
        rows = np.hstack((self.points(count), self.points(count)))
        return self._saved("trips", rows, "%.6f", "from_lat,from_lon,to_lat,to_lon")

    def _saved(self, name: str, rows: Reals, form: str, header: str) -> Path:
        np.savetxt(self._folder / f"{name}.csv", rows, form, ",", header=header, comments="")
        return self._folder / f"{name}.csv"


def _as_table(points: Reals) -> dict[str, Reals]:
    return {"lat": points[:, 0], "lon": points[:, 1]}


def points(subjects: list[Subject], scratch: Path) -> Iterator[Row]:
    """Points near the junctions of a map, by car."""
    for subject in subjects:
        ours.build(subject.path, scratch / "index")
        for question, time in _times(open_index(scratch / "index"), scratch):
            yield {"graph": subject.name, "question": question, "time": time}


def _times(index: Index, scratch: Path) -> Iterator[tuple[str, str]]:
    path, town = Path(index.path), _Town(index, scratch)
    start_up = ours.query(path, None).seconds

    def each(count: int, batch: Path | None, *options: object) -> float:
        return (ours.query(path, batch, *options).seconds - start_up) / count

    distance = each(DISTANCES, town.trips(DISTANCES), "--distance-only")
    yield "A distance", f"{distance * 1e6:.1f} µs"
    route = each(ROUTES, town.trips(ROUTES), "--output-format", "geojson")
    yield "A route, as GeoJSON", f"{route * 1e6:.1f} µs"

    sources, targets = (_as_table(town.points(SIDE)) for _ in range(2))
    cell = ours.best_seconds(lambda: index.matrix(sources, targets)) / SIDE**2
    yield f"A cell of {SIDE:,} × {SIDE:,}, from Python", f"{cell * 1e9:.0f} ns"

    lists = "--sources", town.list_of("home", HOMES), "--targets", town.list_of("clinic", CLINICS)
    nearest = *lists, "--nearest", 1, "-o", scratch / "nearest.csv"
    question = f"The nearest of {CLINICS} clinics for {HOMES:,} homes, CSV to CSV"
    yield question, f"{ours.query(path, None, *nearest).seconds:.1f} s"
    without_paths = ours.query(path, None, *nearest, "--distance-only").seconds
    yield "The same with `--distance-only`", f"{without_paths:.1f} s"

    stations = "--sources", town.list_of("station", AREAS)
    area = each(AREAS, None, *stations, "--within", TEN_MINUTES, "--area")
    yield "An area of ten minutes", f"{area * 1e3:.0f} ms"

    uris = [f"geo:{lat},{lon}" for lat, lon in town.points(2)]
    passed = index.route(*uris).path
    runs = [
        [ours.query(path, None, *ends).seconds for ends in (uris, (passed[0], passed[-1]))]
        for _ in range(SINGLE_RUNS)
    ]
    for kind, seconds in zip(("points", "labels"), np.min(runs, axis=0), strict=True):
        yield f"One query by {kind}, with start-up", f"{seconds * 1e3:.0f} ms"
