"""Points on a map, drawn where homes and trips would be."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from pathoracle_cli import Index
from pathoracle_cli.index.columns import read_column
from pathoracle_cli.index.sections.snapping.pieces import ORIGIN
from pathoracle_cli.model.arrays import Reals
from pathoracle_cli.model.geodesy import UNITS_PER_DEGREE

# A point lies about this many degrees from a random vertex, as a house does from a corner.
SCATTER = 3e-4


class Town:
    """A source of random points near the vertices of an index, which it writes as tables."""

    def __init__(self, index: Index, folder: Path) -> None:
        self._index, self._folder, self._random = index, folder, np.random.default_rng(1)
        stored = read_column(index.engine.file, "shapes.vertex").reshape(-1, 2)
        self._corners = ((stored - ORIGIN) / UNITS_PER_DEGREE)[:, ::-1]

    def points(self, count: int) -> Reals:
        """Return rows of a latitude and a longitude, all of which can be snapped."""
        drawn = self._random.choice(self._corners, 2 * count + 10)
        drawn = (drawn + self._random.normal(0, SCATTER, drawn.shape)).round(6)
        return drawn[np.isfinite(self._index.snap(as_table(drawn))["lat"])][:count]

    def list_of(self, name: str, count: int) -> Path:
        rows = np.column_stack((np.arange(count), self.points(count)))
        return self._saved(name, rows, f"{name}-%d,%.6f,%.6f", "id,lat,lon")

    def trips(self, count: int) -> Path:
        rows = np.hstack((self.points(count), self.points(count)))
        return self._saved("trips", rows, "%.6f", "from_lat,from_lon,to_lat,to_lon")

    def _saved(self, name: str, rows: Reals, form: str, header: str) -> Path:
        np.savetxt(self._folder / f"{name}.csv", rows, form, ",", header=header, comments="")
        return self._folder / f"{name}.csv"


def as_table(points: Reals) -> dict[str, Reals]:
    return {"lat": points[:, 0], "lon": points[:, 1]}
