"""Turns blocks of pairs into rows of text: in order, on several threads, in bounded memory."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from pathoracle_cli.errors import quoted
from pathoracle_cli.kernels.outputs.printer import Printer
from pathoracle_cli.kernels.search.kept import KeptColumn
from pathoracle_cli.kernels.search.router import Detail, Router
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.readers.pairs import Block, Fault
from pathoracle_cli.work import Spares

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

# Rows are written in pieces of about this size, which are still in the processor's cache.
PIECE_BYTES = 1 << 19
# A thread's task should outweigh handing it over, and still be soon done and small.
TASK_SECONDS = 0.01
TASK_BYTES = 1 << 22
FIRST_TASK_PAIRS = 16

_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\r": "\\r", "\n": "\\n"})


@dataclass(frozen=True)
class RowStyle:
    detail: Detail = Detail.PATH
    stretch: float = math.inf
    as_json: bool = False
    sums: tuple[KeptColumn, ...] = ()
    lists: tuple[KeptColumn, ...] = ()
    """The kept columns of --sum and of --along."""


@dataclass
class _Task:
    """The rows of a block from `start` to `stop`. `start` moves on as they are printed."""

    block: Block
    start: int
    stop: int
    printer: Printer
    complaints: list[str] = field(default_factory=list)
    pairs_per_task: int = FIRST_TASK_PAIRS


def escaped(label: str) -> str:
    """As a field of a row."""
    return label.translate(_ESCAPES)


def not_held(engine: Engine, u: int, v: int) -> Fault:
    source, target = engine.labels.text_of([u, v])
    return Fault(
        (source, target),
        f"the index does not hold the pair {quoted(source)} to {quoted(target)}. "
        "Add it to --pairs and build again.",
    )


def edge_rows(engine: Engine) -> Iterator[memoryview]:
    """The stored edges as text. Each piece is good until the next is asked for."""
    printer, done = Printer(engine.labels, RowStyle()), 0
    while done < engine.facts.vertices:
        printer.clear()
        done = printer.add_edges(engine.graph, done, PIECE_BYTES)
        yield printer.view()


class RowWriter:
    """Gives rows to `write`, and a message to `complain` for each that has no answer."""

    def __init__(
        self,
        engine: Engine,
        style: RowStyle,
        threads: int,
        write: Callable[[memoryview], None],
        complain: Callable[[str], None],
    ) -> None:
        self.engine, self.style, self.threads = engine, style, threads
        self.write, self.complain = write, complain
        self.faults = 0
        self.routers: Spares[Router] = Spares(engine.new_router)
        if style.detail == Detail.PATH:
            engine.once_warm(engine.labels.add_json if style.as_json else engine.labels.add_mirror)
        self._pairs_per_task = FIRST_TASK_PAIRS
        self._running: deque[Future[_Task]] = deque()
        self._spare_printers: list[Printer] = []
        self._pool: ThreadPoolExecutor | None = None

    def add(self, block: Block) -> None:
        start, count = 0, len(block.columns[0])
        self.engine.expect(count)
        while start < count:
            stop = min(start + self._pairs_per_task, count)
            task = _Task(block, start, stop, self._printer())
            if self.threads == 1 or (stop - start == count and not self._running):
                self._finish(task)
            else:
                self._submit(task)
            start = stop

    def flush(self) -> None:
        """Write the rows of all blocks added so far."""
        while self._running:
            self._finish(self._running.popleft().result())

    def report(self, complaint: str) -> None:
        self.complain(complaint)
        self.faults += 1

    def _printer(self) -> Printer:
        if self._spare_printers:
            return self._spare_printers.pop()
        return Printer(self.engine.labels, self.style)

    def _submit(self, task: _Task) -> None:
        if self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self.threads)
        self._running.append(self._pool.submit(self._print, task, 2 * TASK_BYTES))
        if len(self._running) > 2 * self.threads:
            self._finish(self._running.popleft().result())

    def _finish(self, task: _Task) -> None:
        """Write what the task has printed, and print and write what it has not."""
        while True:
            if task.printer.size:
                self.write(task.printer.view())
                task.printer.clear()
            if task.start == task.stop:
                break
            self._print(task, PIECE_BYTES)
        for complaint in task.complaints:
            self.report(complaint)
        self._pairs_per_task = min(task.pairs_per_task, 4 * self._pairs_per_task)
        self._spare_printers.append(task.printer)

    def _print(self, task: _Task, full: int) -> _Task:
        """Print until the task is done or its buffer is full."""
        with self.routers.borrow() as router:
            return self._print_with(router, task, full)

    def _print_with(self, router: Router, task: _Task, full: int) -> _Task:
        (sources, targets), printer = task.block.columns, task.printer
        began, first = time.perf_counter(), task.start
        while task.start < task.stop and printer.size < full:
            row = task.start = printer.add_answers(
                router, sources, targets, task.block.distances, task.start, task.stop, full
            )
            if row < task.stop and printer.size < full:
                fault = task.block.faults.get(row)
                if not fault and sources[row] >= 0:
                    fault = not_held(self.engine, sources[row], targets[row])
                if fault:
                    printer.add_text(self._row_without_answer(fault).encode(errors="replace"))
                    task.complaints.append(f"{task.block.where(row)}: {fault.message}")
                task.start += 1
        share = max((time.perf_counter() - began) / TASK_SECONDS, printer.size / TASK_BYTES, 1e-6)
        task.pairs_per_task = max(1, int((task.start - first) / share))
        return task

    def _row_without_answer(self, fault: Fault) -> str:
        style = self.style
        if style.as_json:
            import json

            source, target = (label or None for label in fault.labels)
            row: dict[str, object] = {"source": source, "target": target, "distance": None}
            row |= {"path": None, "lower_bound": None}
            for key, columns in ("sum", style.sums), ("along", style.lists):
                row |= {key: dict.fromkeys(x.about.name for x in columns)} if columns else {}
            row["error"] = fault.message
            return json.dumps(row, ensure_ascii=False) + "\n"
        fields = [escaped(label) for label in fault.labels]
        fields += ["nan", ""] if style.detail == Detail.PATH else ["nan"]
        return "\t".join(fields + ["nan"] * len(style.sums) + [""] * len(style.lists)) + "\n"
