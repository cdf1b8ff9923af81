"""The nearest of some vertices, and all within a radius. Both are exact on any index."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from pathoracle_cli.kernels.search.nearest import Found, NearestForest, sweep_around
from pathoracle_cli.kernels.search.one_to_all import OneToAll, no_places, number_distinct
from pathoracle_cli.kernels.search.router import Router
from pathoracle_cli.kernels.search.tree_router import TreeRouter
from pathoracle_cli.limits import EXACT_BELOW, usable_memory
from pathoracle_cli.options import require_number, require_whole
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.work import Spares, Work, slices

# Vertices that a task settles: some milliseconds' worth, and rows that take little memory.
WORK_PER_TASK = 1 << 17
# Settling a vertex of the forest costs about this many of a sweep's, and more the more it holds.
FOREST_COST = 2
FOREST_COST_PER_ENTRY = 0.05
BYTES_PER_ENTRY = 24

Rows = tuple[memoryview, memoryview, "memoryview[float]"]
"""Sources, targets and distances."""


@dataclass(frozen=True)
class Nearness:
    """Around each centre: the `most` nearest, within the `radius`. Centres are sources, or
    `inbound` targets."""

    most: int | None
    radius: float | None
    inbound: bool

    def __post_init__(self) -> None:
        require_whole("nearest", self.most, 1, 2**63 - 1)
        require_number("within", None if self.radius == math.inf else self.radius, 0)


class Nearby:
    """Sweeps from each centre, until counting shows that one search from the others is cheaper.

    Without `others`, every vertex is one. A vertex that comes twice counts once.
    """

    def __init__(
        self, engine: Engine, others: memoryview | None, nearness: Nearness, work: Work
    ) -> None:
        engine.require_whole_graph("--nearest and --within")
        self.engine, self.inbound, self.work = engine, bool(nearness.inbound), work.quiet
        self._places = None if others is None else no_places(engine.graph)
        self._others = None
        if others is not None and self._places is not None:
            self._others = number_distinct(others, self._places)
        count = engine.facts.vertices if self._others is None else len(self._others)
        self._most = min(int(nearness.most or count), count)
        self._radius = _in_stored_units(nearness.radius, engine.facts.weight_scale)
        self._asked = no_places(engine.graph)
        self._sweeps = Spares(partial(OneToAll, engine.graph, self.inbound))
        self._forest: NearestForest | None = None
        self._swept = self._settled = 0

    def new_router(self) -> Router:
        """For the paths. They must not depend on whether a forest has been grown."""
        if self._others is None and self._most == self.engine.facts.vertices:
            return TreeRouter(self.engine.graph, self.engine.facts, self.inbound, self._radius)
        return self.engine.new_router()

    def around(self, centres: memoryview) -> Iterator[Rows]:
        self.engine.expect(len(centres))
        centres = number_distinct(centres, self._asked)
        while len(centres) and self._most:
            if (
                self._forest is None
                and self._others is not None
                and self._forest_pays(len(centres))
            ):
                self._forest = self._grow_forest(self._others)
            for found in self._next_rows(centres):
                centres = centres[found.centres_done :]
                own, others, distances = found.columns(self.engine.facts.weight_scale)
                yield (others, own, distances) if self.inbound else (own, others, distances)

    def _next_rows(self, centres: memoryview) -> Iterator[Found]:
        """For some of the first centres."""
        if self._forest:
            yield self._forest.around(centres[: WORK_PER_TASK // self._most + 1])
            return
        size = min(WORK_PER_TASK * self._swept // (self._settled + 1), 4 * self._swept) + 1
        parts = slices(min(len(centres), size * self.work.threads), size)

        def sweep(part: slice) -> Found:
            with self._sweeps.borrow() as own:
                asked = self._places, self._most, self._radius, 4 * WORK_PER_TASK
                return sweep_around(own, centres[part], *asked)

        for part, found in zip(parts, list(self.work.map("", sweep, parts)), strict=True):
            self._swept, self._settled = (
                self._swept + found.centres_done,
                self._settled + found.work,
            )
            yield found
            if found.centres_done < part.stop - part.start:
                return

    def _forest_pays(self, centres_left: int) -> bool:
        entries = self.engine.facts.vertices * self._most
        cost = entries * (FOREST_COST + FOREST_COST_PER_ENTRY * self._most)
        sweeps = self._settled * (1 + centres_left / max(self._swept, 1)) / self.work.threads
        return sweeps > cost and entries * BYTES_PER_ENTRY < usable_memory() / 4

    def _grow_forest(self, others: memoryview) -> NearestForest:
        self.engine.expect(self.engine.facts.vertices)
        forest = NearestForest(self.engine.graph, self.inbound, others, self._most, self._radius)
        while forest.grow(WORK_PER_TASK):
            pass
        return forest


def _in_stored_units(radius: float | None, scale: int) -> float:
    """The longest stored distance that is printed as at most the radius."""
    limit = math.inf if radius is None else float(radius) * scale
    if radius is None or scale == 1 or limit >= EXACT_BELOW:
        return limit
    return max(units for units in range(int(limit) - 1, int(limit) + 2) if units / scale <= radius)
