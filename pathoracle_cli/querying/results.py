"""What the queries of an `Index` return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pathoracle_cli.model.options import Label

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from pathoracle_cli.kernels.maps import Trace
    from pathoracle_cli.model.arrays import Longs, Reals


@dataclass(frozen=True)
class Route:
    """A path from `source` to `target`. Where there is none, it is empty and infinitely long."""

    source: Label
    target: Label
    distance: float
    """The length of the path."""
    path: list[Label]
    lower_bound: float
    """A length that no path is below. If it equals `distance`, the path is a shortest one."""
    along: dict[str, list[Any]] = field(default_factory=dict)
    """For each kept column that was asked for, its value at each edge."""
    sum: dict[str, float] = field(default_factory=dict)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Unpickle a route. A pickle from the first release has neither `along` nor `sum`."""
        self.__dict__.update({"along": {}, "sum": {}} | state)

    @property
    def source_snap(self) -> float | None:
        """How many metres the source is from where the route starts, if it is a point."""
        return self._trace.source_snap if self._trace else None

    @property
    def target_snap(self) -> float | None:
        return self._trace.target_snap if self._trace else None

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The route's line as a GeoJSON geometry, which is empty where there is no path."""
        if self._trace is None:
            raise AttributeError("a route has a line only if its index has coordinates.")
        return self._trace.geometry

    @property
    def _trace(self) -> Trace | None:
        """The trace that the kernel adds. As a field, it would enter `asdict` and comparisons."""
        return self.__dict__.get("_trace")


@dataclass(frozen=True, eq=False)
class Paths:
    """Many paths as flat arrays: path i is labels[offsets[i]:offsets[i + 1]], or `paths[i]`."""

    distances: Reals
    offsets: Longs
    labels: NDArray[Any]

    def __len__(self) -> int:
        return len(self.distances)

    def __getitem__(self, i: int) -> NDArray[Any]:
        i = range(len(self))[i]
        return self.labels[self.offsets[i] : self.offsets[i + 1]]
