"""Answers batches into an output: in the order of their rows, on threads, in bounded memory."""

from __future__ import annotations

import sys
import time
from collections import deque
from collections.abc import Iterable
from typing import TYPE_CHECKING, Generic

from pathoracle_cli.kernels.search import Sink, answer_pairs, answer_vertices
from pathoracle_cli.model.places import MatrixRows, Pairs, RowError
from pathoracle_cli.outputs.base import CellOutput, Output, OwnSink
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.system.work import ObjectPool, Work

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

Batch = Pairs | MatrixRows

# A task should outweigh the cost of handing it to a thread, yet be small and short enough that
# Ctrl-C is heard. Its number of rows follows from how long the last task took.
TASK_SECONDS = 0.01
TASK_BYTES = 1 << 22
FIRST_TASK_ROWS = 16
MOST_TASK_ROWS = 1 << 15
MOST_GROWTH = 4
# Where no row is shown before the last and none needs a long search, the first task is this large.
# Starting small would cost a short batch more than its answers do.
ROWS_AT_ONCE = 4096
# This many tasks for each thread run ahead of the one that is delivered next.
TASKS_AHEAD = 2


class _Task(Generic[OwnSink]):
    """The rows of a batch from `start` to `stop`. `start` moves on as the sink takes them."""

    def __init__(self, batch: Batch, start: int, stop: int, sink: OwnSink) -> None:
        self.batch, self.start, self.stop, self.sink = batch, start, stop, sink
        self.errors: list[RowError] = []
        self.rows_that_fit = FIRST_TASK_ROWS

    def answer(self, pairs: Pairs, plan: Plan, output: Output[OwnSink], full: int) -> None:
        """Answer rows of `pairs`, the task's batch, until done or the sink has `full` bytes."""
        router, sink = plan.routers.take(), self.sink
        sink.stops_at_errors = output.complain is not None
        while True:
            self.start = answer_pairs(router, plan, pairs, self.start, self.stop, sink, full)
            if self.start == self.stop or sink.size >= full:
                break
            self._add_error(pairs, plan, output)
        plan.routers.give_back(router)

    def _add_error(self, pairs: Pairs, plan: Plan, output: Output[OwnSink]) -> None:
        """Record the error of the row at which the kernel has stopped, and step past that row."""
        row = self.start
        has_both_ends = min(pairs.sources.ids[row], pairs.targets.ids[row]) >= 0
        error = plan.not_held(pairs, row) if has_both_ends else pairs.error_in(row)
        if error is not None:
            output.add_error(self.sink, pairs.first_row + row, error)
            self.errors.append(error)
        self.start += 1


class Driver(Generic[OwnSink]):
    """The loop that answers batches. After a failure, it has delivered a prefix of the output."""

    def __init__(
        self,
        plan: Plan,
        output: Output[OwnSink],
        work: Work,
        first_task_rows: int = FIRST_TASK_ROWS,
    ) -> None:
        self.plan, self.output, self.work = plan, output, work
        self._sinks = ObjectPool(output.new_sink)
        self._rows_per_task = first_task_rows
        self._is_warm = False
        self._running: deque[Future[_Task[OwnSink]]] = deque()
        self._pool: ThreadPoolExecutor | None = None

    def run(self, batches: Iterable[Batch]) -> None:
        try:
            self._add_all(batches)
        finally:
            if self._pool is not None:
                self._pool.shutdown(cancel_futures=True)

    def flush(self) -> None:
        """Deliver the rows of all batches so far."""
        while self._running:
            self._finish_oldest()

    def _add_all(self, batches: Iterable[Batch]) -> None:
        try:
            for batch in batches:
                self._add(batch)
        except Exception:
            # The rows above an unreadable part of the input are still owed.
            self.flush()
            raise
        self.flush()

    def _add(self, batch: Batch) -> None:
        start, count = 0, len(batch)
        self._expect(count)
        if isinstance(batch, Pairs):
            self.output.prepare_for(batch)
        while start < count:
            stop = min(start + self._rows_per_task, count)
            task = _Task(batch, start, stop, self._sinks.take())
            is_all_there_is = stop - start == count and not self._running
            if self.work.threads == 1 or is_all_there_is:
                self._finish(task)
            else:
                self._submit(task)
            start = stop

    def _expect(self, rows: int) -> None:
        self.plan.engine.expect(rows)
        if self.plan.engine.is_warm and not self._is_warm:
            self._is_warm = True
            self.output.warm_up()

    def _submit(self, task: _Task[OwnSink]) -> None:
        if self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self.work.threads)
        self._running.append(self._pool.submit(self._fill, task, 2 * TASK_BYTES))
        if len(self._running) > TASKS_AHEAD * self.work.threads:
            self._finish_oldest()

    def _finish_oldest(self) -> None:
        try:
            self._finish(self._running.popleft().result())
        except BaseException:
            # Drop the later tasks, whose rows would follow a hole in the output.
            self._running.clear()
            raise

    def _finish(self, task: _Task[OwnSink]) -> None:
        """Deliver what the task's sink has taken, and answer its other rows on this thread."""
        self.output.deliver(task.sink)
        while task.start < task.stop:
            self._fill(task, self.output.piece_bytes)
            self.output.deliver(task.sink)
        self.output.complain_of(task.errors)
        most = min(MOST_GROWTH * self._rows_per_task, MOST_TASK_ROWS)
        self._rows_per_task = min(task.rows_that_fit, most)
        self._sinks.give_back(task.sink)

    def _fill(self, task: _Task[OwnSink], full: int) -> _Task[OwnSink]:
        """Answer the task's rows until it is done, or its sink has `full` bytes."""
        began, first = time.perf_counter(), task.start
        if isinstance(task.batch, Pairs):
            task.answer(task.batch, self.plan, self.output, full)
        else:
            assert isinstance(self.output, CellOutput)
            rows = slice(task.start, task.stop)
            task.start = self.output.add_rows(task.sink, task.batch, rows, full)
        seconds = max(time.perf_counter() - began, 1e-9)
        tasks_worth = max(seconds / TASK_SECONDS, task.sink.size / TASK_BYTES)
        task.rows_that_fit = max(1, int((task.start - first) / tasks_worth))
        return task


def answer_batch(plan: Plan, pairs: Pairs, output: Output[OwnSink], work: Work) -> None:
    """Answer pairs whose results all stay in memory. A few make one task, and need no `Driver`."""
    rows = FIRST_TASK_ROWS if plan.searches else ROWS_AT_ONCE
    if len(pairs) > rows:
        Driver(plan, output, work, first_task_rows=rows).run([pairs])
        return
    plan.engine.expect(len(pairs))
    task = _Task(pairs, 0, len(pairs), output.new_sink())
    task.answer(pairs, plan, output, full=sys.maxsize)
    output.deliver(task.sink)
    output.complain_of(task.errors)


def answer_one_pair(plan: Plan, u: int, v: int, sink: Sink) -> bool:
    """Answer two vertices without the cost of making a batch. Return False for a row error."""
    router = plan.routers.take()
    is_answered = answer_vertices(router, plan, u, v, sink)
    plan.routers.give_back(router)
    return is_answered
