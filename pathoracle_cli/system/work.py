"""Threads and progress, for every long piece of work."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Generic, NamedTuple, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

Progress = Callable[[str, int, int | None], None]
"""A callback that gets the phase's name, the steps done, and their total if it is known."""


def slices(count: int, size: int) -> list[slice]:
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


class ObjectPool(Generic[Result]):
    """A pool of scratch objects. It makes only as many as are in use at once."""

    def __init__(self, make: Callable[[], Result]) -> None:
        self._make, self._idle = make, list[Result]()

    def take(self) -> Result:
        try:
            return self._idle.pop()
        except IndexError:
            return self._make()

    def give_back(self, own: Result) -> None:
        self._idle.append(own)

    @contextmanager
    def borrow(self) -> Iterator[Result]:
        """Lend an object. If the task fails, the object may be in any state and is dropped."""
        own = self.take()
        yield own
        self.give_back(own)


class Work(NamedTuple):
    """How many threads a piece of work may use, and where it reports its progress."""

    threads: int = 1
    progress: Progress | None = None

    @property
    def quiet(self) -> Work:
        """The same threads without progress reports, for the steps within a phase."""
        return Work(self.threads)

    def report(self, phase: str, done: int = 0, total: int | None = None) -> None:
        if self.progress:
            self.progress(phase, done, total)

    def map(
        self, phase: str, function: Callable[[Task], Result], tasks: Sequence[Task]
    ) -> Iterator[Result]:
        """Yield each task's result, in the order of the tasks whatever the number of threads."""
        self.report(phase, 0, len(tasks))
        serial = self.threads == 1 or len(tasks) < 2
        for done, result in enumerate(
            map(function, tasks) if serial else self._in_threads(function, tasks), 1
        ):
            self.report(phase, done, len(tasks))
            yield result

    def meanwhile(self, function: Callable[[], Result]) -> Callable[[], Result]:
        """Start a piece of work beside what follows. Call the result to wait for its value."""
        if self.threads == 1:
            return function
        from concurrent.futures import ThreadPoolExecutor

        pool = ThreadPoolExecutor(1)
        future = pool.submit(function)
        pool.shutdown(wait=False)
        return future.result

    def _in_threads(
        self, function: Callable[[Task], Result], tasks: Sequence[Task]
    ) -> Iterator[Result]:
        from concurrent.futures import Future, ThreadPoolExecutor

        # Only a few tasks run ahead, so that results do not pile up and Ctrl-C is not kept waiting.
        running: deque[Future[Result]] = deque()
        with ThreadPoolExecutor(self.threads) as pool:
            for task in tasks:
                running.append(pool.submit(function, task))
                if len(running) > 2 * self.threads:
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()


class ThreadPool:
    """Threads that stay for many short bursts of tasks, for which starting them would take longer.

    The caller is one of the threads. The others end when the pool is garbage collected.
    """

    def __init__(self, threads: int) -> None:
        from concurrent.futures import ThreadPoolExecutor

        self.threads = threads
        self._helpers = ThreadPoolExecutor(max(threads - 1, 1))

    def map(self, function: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
        waiting, results = deque(enumerate(tasks)), dict[int, Result]()

        def take_tasks() -> None:
            try:
                while (task := _first_of(waiting)) is not None:
                    results[task[0]] = function(task[1])
            finally:
                waiting.clear()

        helping = [self._helpers.submit(take_tasks) for _ in tasks[1 : self.threads]]
        take_tasks()
        for helper in helping:
            if not helper.cancel():
                helper.result()
        return [results[i] for i in range(len(tasks))]


def _first_of(waiting: deque[Task]) -> Task | None:
    """Pop the first task, or return None. Another thread may take the last at any time."""
    try:
        return waiting.popleft()
    except IndexError:
        return None


class ProgressCounter:
    """A counter that reports the steps of a phase, whose total may become known on the way."""

    def __init__(self, work: Work, phase: str) -> None:
        self._work, self._phase = work, phase
        self._done = 0.0
        self.total: int | None = None

    def add(self, steps: float) -> None:
        self._done += steps
        self._work.report(self._phase, round(self._done), self.total)
