"""Pairs each source with each target, as rows or as a matrix, by the fastest method allowed.

The targets are held in memory, and the sources stream through.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from pathoracle_cli.kernels.search import Destinations, OneToAll, SpotsByEdge, each_with_each
from pathoracle_cli.model.places import MatrixRows, Pairs, Places, RowError, filled_cells
from pathoracle_cli.outputs.base import CellOutput, Complain
from pathoracle_cli.outputs.numbers import NumberOutput
from pathoracle_cli.querying.driver import Driver
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.system.work import ObjectPool, ProgressCounter, Work, slices

PHASE = "Sources answered"
# This many cells are in memory at a time, but fewer if they share no work, so that progress shows.
CELLS_AT_A_TIME = 1 << 21
SEPARATE_CELLS_AT_A_TIME = 1 << 17
PAIRS_PER_BATCH = 1 << 15
# A task of buckets is some milliseconds' worth, so that Ctrl-C is heard between tasks. Its rows go
# through the table in groups, and each row costs as much as LEAST_CELLS_PER_ROW cells or more.
CELLS_PER_TASK = 1 << 19
ROWS_PER_GROUP = 8
LEAST_CELLS_PER_ROW = 512
# For fewer cells than this, a search from both ends of each beats one search for them all.
LEAST_CELLS_PER_SEARCH = 8


def combination_batches(
    plan: Plan, sources: Iterable[Places], targets: Places, work: Work
) -> Iterator[Pairs]:
    """Yield each source with all targets. If they can share work, a matrix gives the distances."""
    if not plan.can_share_work:
        counter = ProgressCounter(work, PHASE)
        for part in sources:
            counter.total = part.total
            yield from _counted(_combinations(plan, part, targets), counter, len(targets))
        return
    matrix = Matrix(plan, targets, work)
    for part in matrix.in_memory_at_a_time(sources):
        cells = filled_cells(len(part) * len(targets))
        matrix.fill(part, cells)
        yield from _combinations(plan, part, targets, cells)


def matrix_batches(
    plan: Plan, sources: Iterable[Places], targets: Places, output: CellOutput[Any], work: Work
) -> Iterator[MatrixRows]:
    """Yield the rows of a matrix. An unknown label is reported once, not for each of its cells."""
    output.begin(targets)
    output.complain_of(targets.unknown.values())
    matrix = Matrix(plan, targets, work, output.complain)
    for part in matrix.in_memory_at_a_time(sources):
        output.complain_of(part.unknown.values())
        cells = filled_cells(len(part) * len(targets))
        matrix.fill(part, cells)
        yield MatrixRows(part, cells)


class Matrix:
    """A matrix with fixed targets, for any sources. `complain` hears of pairs the index lacks."""

    def __init__(
        self, plan: Plan, targets: Places, work: Work, complain: Complain | None = None
    ) -> None:
        self.plan, self.targets, self.work = plan, targets, work.quiet
        self._counter = ProgressCounter(work, PHASE)
        self._by_edge = (
            SpotsByEdge(targets.table, targets.ids) if targets.table.has_points else None
        )
        self._complain = complain if plan.engine.rule.lists_pairs else None
        self._many_to_many = None
        if plan.can_share_work:
            plan.engine.expect(len(targets))
            with plan.routers.borrow() as router:
                self._many_to_many = plan.engine.rule.many_to_many(router, targets)

    def in_memory_at_a_time(self, sources: Iterable[Places]) -> Iterator[Places]:
        cells = CELLS_AT_A_TIME if self.plan.can_share_work else SEPARATE_CELLS_AT_A_TIME
        rows = cells // max(len(self.targets), 1) + 1
        for part in sources:
            self._counter.total = part.total
            for some in slices(len(part), rows):
                yield part[some]

    def fill(self, sources: Places, cells: memoryview[float]) -> None:
        """Fill the cells row by row, with NaN for an unknown label or a pair that is not held."""
        self.plan.engine.expect(len(cells))
        if not len(cells):
            return
        if self._many_to_many is not None:
            self._fill_by_buckets(sources, cells)
        elif self.plan.can_share_work and not self._suits_pairs(sources):
            self._fill_by_searches(sources, cells)
        else:
            self._fill_pair_by_pair(sources, cells)
        if self._by_edge is not None and self.plan.can_share_work:
            self._by_edge.shorten(sources, cells)
        _blank_out_unknown(sources, self.targets, cells)

    def _suits_pairs(self, sources: Places) -> bool:
        """Return whether the matrix is small enough to fill pair by pair, and no sum is rounded.

        Pairs round differently from searches, and a row must not depend on the other sources.
        """
        is_small = max(len(sources), len(self.targets)) < LEAST_CELLS_PER_SEARCH
        return is_small and not self.plan.engine.may_round(sources.table, self.targets.table)

    def _fill_by_buckets(self, sources: Places, cells: memoryview[float]) -> None:
        width, many_to_many = len(self.targets), self._many_to_many
        assert many_to_many is not None

        def fill(rows: slice) -> None:
            with self.plan.routers.borrow() as router:
                own_cells = cells[rows.start * width : rows.stop * width]
                many_to_many.fill(router, sources[rows], own_cells)

        groups = CELLS_PER_TASK // (ROWS_PER_GROUP * max(width, LEAST_CELLS_PER_ROW))
        self._run(fill, slices(len(sources), ROWS_PER_GROUP * max(groups, 1)), len(sources))

    def _fill_by_searches(self, sources: Places, cells: memoryview[float]) -> None:
        """Fill a row or a column by one search from each place of the shorter side."""
        width, tables = len(self.targets), (sources.table, self.targets.table)
        inbound = width < len(sources) and self.plan.engine.sums_in_any_order(*tables)
        centres, others = (self.targets, sources) if inbound else (sources, self.targets)
        destinations = Destinations(others.table, others.ids)
        searches = ObjectPool(partial(OneToAll, self.plan.engine.graph, inbound, destinations))

        def fill(one: slice) -> None:
            i = one.start
            own_cells = cells[i::width] if inbound else cells[i * width : (i + 1) * width]
            with searches.borrow() as search:
                search.fill(centres.table, centres.ids[i], others.ids, own_cells)

        self._run(fill, slices(len(centres), 1), len(sources))

    def _fill_pair_by_pair(self, sources: Places, cells: memoryview[float]) -> None:
        output = NumberOutput(self.plan.fields, cells, self._complain)
        # These copies have no row errors, so the cells of unknown labels are passed over.
        known = sources.with_ids(sources.ids), self.targets.with_ids(self.targets.ids)
        Driver(self.plan, output, self.work).run(
            _counted(_combinations(self.plan, *known), self._counter, len(self.targets))
        )

    def _run(self, task: Callable[[slice], None], parts: list[slice], rows: int) -> None:
        """Run the task on each part. The parts together count as `rows` rows of progress."""
        for _ in self.work.map("", task, parts):
            self._counter.add(rows / len(parts))


def _counted(batches: Iterable[Pairs], counter: ProgressCounter, width: int) -> Iterator[Pairs]:
    for pairs in batches:
        yield pairs
        counter.add(len(pairs) / width)


def _combinations(
    plan: Plan, sources: Places, targets: Places, distances: memoryview[float] | None = None
) -> Iterator[Pairs]:
    for rows in slices(len(sources) * len(targets), PAIRS_PER_BATCH):
        source_ids, target_ids = each_with_each(sources.ids, targets.ids, rows.start, rows.stop)
        yield Pairs(
            sources=sources.with_ids(source_ids),
            targets=targets.with_ids(target_ids),
            where=plan.engine.where,
            error_in=partial(_error_of_combination, plan, sources, targets, rows.start),
            distances=None if distances is None else distances[rows],
            first_row=rows.start,
        )


def _error_of_combination(
    plan: Plan, sources: Places, targets: Places, first_row: int, row: int
) -> RowError | None:
    i, j = divmod(first_row + row, len(targets))
    error = sources.unknown.get(i) or targets.unknown.get(j)
    if error is None:
        return None
    labels = plan.engine.labels
    return error._replace(labels=(sources.name(labels, i), targets.name(labels, j)))


def _blank_out_unknown(sources: Places, targets: Places, cells: memoryview[float]) -> None:
    width = len(targets)
    for i in sources.unknown:
        cells[i * width : (i + 1) * width] = filled_cells(width, math.nan)
    for j in targets.unknown:
        cells[j::width] = filled_cells(len(sources), math.nan)
