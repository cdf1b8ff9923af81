"""Distances from many sources to many targets, by the fastest method that the index allows."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from pathoracle_cli.kernels.search.kept import KeptColumn
from pathoracle_cli.kernels.search.one_to_all import OneToAll, no_places, number_distinct
from pathoracle_cli.kernels.search.router import Detail, Router
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.work import Spares, Work, slices

# Each task is some milliseconds' worth, so that Ctrl-C is heard between them.
PAIRS_PER_TASK = 4096
SEARCHES_PER_TASK = 16
CELLS_PER_TASK = 1 << 19
# For fewer cells than this, searches from both ends beat one sweep.
CELLS_PER_SWEEP = 8


@dataclass(frozen=True)
class Measure:
    """What a cell holds: a distance, or the sum of a kept column along the path."""

    detail: Detail = Detail.DISTANCE
    stretch: float = math.inf
    summed: KeptColumn | None = None

    def searches(self, engine: Engine) -> bool:
        return self.stretch < math.inf or engine.rule.always_searches

    def is_shared(self, engine: Engine) -> bool:
        """Whether cells are shortest distances, so that they can share their work."""
        return self.summed is None and (self.stretch == 1 or engine.rule.is_exact)

    def pairs_per_task(self, engine: Engine) -> int:
        return SEARCHES_PER_TASK if self.searches(engine) else PAIRS_PER_TASK

    def fill(
        self, router: Router, sources: memoryview, targets: memoryview, out: memoryview[float]
    ) -> None:
        """Pair by pair."""
        if self.summed:
            self.summed.totals(router, sources, targets, out, self.stretch)
        else:
            router.distances(sources, targets, out, self.detail, self.stretch)


class Matrix:
    """The columns of a matrix, for any number of rows."""

    def __init__(self, engine: Engine, targets: memoryview, measure: Measure, work: Work) -> None:
        self.engine, self.targets, self.measure, self.work = engine, targets, measure, work
        self._routers = Spares(engine.new_router)
        self._sweeps = [
            Spares(partial(OneToAll, engine.graph, inbound)) for inbound in (False, True)
        ]
        self._buckets = None
        if measure.is_shared(engine) and not measure.searches(engine):
            engine.expect(len(targets))
            self._buckets = engine.rule.many_to_many(engine.router, targets)

    def fill(self, sources: memoryview, out: memoryview[float]) -> None:
        """`out` has the cells row by row."""
        height, width = len(sources), len(self.targets)
        self.engine.expect(height * width)
        if not len(out):
            return
        if self._buckets:
            rows = 8 * max(CELLS_PER_TASK // (8 * max(width, 512)), 1)
            self._run(partial(self._by_buckets, self._buckets, sources, out), height, rows)
        elif self.measure.is_shared(self.engine) and max(height, width) >= CELLS_PER_SWEEP:
            self._by_sweeps(sources, out)
        else:
            size = self.measure.pairs_per_task(self.engine)
            self._run(partial(self._by_pairs, sources, out), height * width, size)

    def _run(self, task: Callable[[slice], None], count: int, size: int) -> None:
        list(self.work.map("", task, slices(count, size)))

    def _by_buckets(
        self, buckets: Any, sources: memoryview, out: memoryview[float], rows: slice
    ) -> None:
        width = len(self.targets)
        with self._routers.borrow() as router:
            buckets.fill(router, sources[rows], out[rows.start * width : rows.stop * width])

    def _by_sweeps(self, sources: memoryview, out: memoryview[float]) -> None:
        """One for each vertex of the shorter side."""
        width, inbound = len(self.targets), len(self.targets) < len(sources)
        centres, others = (self.targets, sources) if inbound else (sources, self.targets)
        distinct = len(number_distinct(others, places := no_places(self.engine.graph)))

        def sweep(part: slice) -> None:
            i = part.start
            cells = out[i::width] if inbound else out[i * width : (i + 1) * width]
            with self._sweeps[inbound].borrow() as own:
                own.fill(centres[i], others, places, distinct, cells)

        self._run(sweep, len(centres), 1)

    def _by_pairs(self, sources: memoryview, out: memoryview[float], cells: slice) -> None:
        width, tails, heads = len(self.targets), array("i"), array("i")
        for row in range(cells.start // width, -(-cells.stop // width)):
            columns = self.targets[max(cells.start - row * width, 0) : cells.stop - row * width]
            heads.frombytes(columns.cast("B"))
            tails += array("i", [sources[row]]) * len(columns)
        with self._routers.borrow() as router:
            self.measure.fill(router, memoryview(tails), memoryview(heads), out[cells])
