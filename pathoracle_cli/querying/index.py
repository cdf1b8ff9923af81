"""The Python interface to an index."""

from __future__ import annotations

import math
import os
from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pathoracle_cli.errors import OptionError, UnknownPairError, UnknownVertexError, printable
from pathoracle_cli.kernels.querying.router import Detail
from pathoracle_cli.options import FilePath, Label
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.rows import not_held
from pathoracle_cli.readers.pairs import unknown_vertices
from pathoracle_cli.work import Work, slices, thread_count

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Pairs to a call of the kernel: some milliseconds' worth, so that Ctrl-C is heard between calls.
PAIRS_PER_TASK = 4096
SEARCHES_PER_TASK = 16


@dataclass(frozen=True)
class Route:
    """A path from `source` to `target`. Where there is none, it is empty and infinitely long."""

    source: Label
    target: Label
    distance: float
    """The length of the path."""
    path: list[Label]
    lower_bound: float
    """No path is shorter than this. If it equals `distance`, the path is a shortest one."""


def open_index(path: FilePath) -> Index:
    """Open an index. This reads only its directory, so it is quick at any size."""
    return Index(path)


class Index:
    """An open index. It is safe to share between threads, and pickles as its path.

    Labels go in as `str` or `int`. They come back as `int` if all of the index's labels are plain
    integers. An unknown one raises UnknownVertexError.

    With `max_stretch`, a query searches on until its answer is proven within that factor of the
    shortest. `exact=True` is `max_stretch=1`.
    """

    def __init__(self, path: FilePath) -> None:
        self._engine: Engine | None = Engine(os.fspath(path))
        self.path = os.path.abspath(path)

    def route(
        self, source: Label, target: Label, *, max_stretch: float | None = None, exact: bool = False
    ) -> Route:
        """A path between two vertices."""
        return self.routes([source], [target], max_stretch=max_stretch, exact=exact)[0]

    def routes(
        self,
        sources: Iterable[Label],
        targets: Iterable[Label],
        *,
        max_stretch: float | None = None,
        exact: bool = False,
    ) -> list[Route]:
        """A route from each source to the target in the same place."""
        engine = self.engine
        stretch, router = engine.stretch_to_prove(max_stretch, exact), engine.router
        routes = []
        for u, v in zip(*self._find_pairs(sources, targets), strict=True):
            source, target, *path = self._labels([u, v, *router.path(u, v, stretch)])
            if math.isnan(router.distance):
                raise self._not_held(u, v)
            routes.append(Route(source, target, router.distance, path, router.lower_bound))
        return routes

    def distances(
        self,
        sources: Iterable[Label],
        targets: Iterable[Label],
        *,
        estimate: bool = False,
        max_stretch: float | None = None,
        exact: bool = False,
        threads: int | None = 1,
    ) -> NDArray[np.float64]:
        """The lengths of the paths that `routes` gives, computed without the GIL.

        An `estimate` is faster, at least as long, and within the guarantee too.
        `threads=None` uses all cores.
        """
        import numpy as np

        engine = self.engine
        stretch = engine.stretch_to_prove(max_stretch, exact)
        tails, heads = self._find_pairs(sources, targets)
        lengths, detail = np.empty(len(tails)), Detail.ESTIMATE if estimate else Detail.DISTANCE

        def fill(part: slice) -> None:
            engine.router.distances(tails[part], heads[part], lengths[part], detail, stretch)

        tasks = slices(len(tails), SEARCHES_PER_TASK if stretch < math.inf else PAIRS_PER_TASK)
        list(Work(thread_count(threads)).map("", fill, tasks))
        for i in np.flatnonzero(np.isnan(lengths)):
            raise self._not_held(tails[i], heads[i])
        return lengths

    def inspect(self) -> dict[str, Any]:
        """What `pathoracle inspect --json` prints."""
        return self.engine.describe()

    def labels(self) -> list[Label]:
        """The labels of all vertices, in no particular order."""
        return self._labels(range(len(self)))

    def close(self) -> None:
        """Let go of the file, once the queries that other threads have begun are done."""
        self._engine = None

    @property
    def engine(self) -> Engine:
        """The kernels' view of the index. It is not part of the stable interface."""
        if (engine := self._engine) is None:
            raise OptionError(f"{printable(self.path)} is closed. Open it again with open_index.")
        return engine

    def __len__(self) -> int:
        return self.engine.facts.vertices

    def __contains__(self, label: object) -> bool:
        return self.engine.labels.find(str(label)) is not None

    def __enter__(self) -> Index:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[Index], tuple[str]]:
        return Index, (self.path,)

    def __repr__(self) -> str:
        return f"Index({self.path!r})"

    def _find_pairs(
        self, sources: Iterable[Label], targets: Iterable[Label]
    ) -> tuple[memoryview, memoryview]:
        tails, heads = self._find(sources), self._find(targets)
        if len(tails) != len(heads):
            raise OptionError(
                f"there are {len(tails):,} sources and {len(heads):,} targets. "
                "They are taken pair by pair, so give as many of each."
            )
        self.engine.expect(len(tails))
        return tails, heads

    def _find(self, labels: Iterable[Label]) -> memoryview:
        if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
            raise OptionError("sources and targets are sequences of labels. For one, use route.")
        finder, dtype = self.engine.labels, getattr(labels, "dtype", None)
        if hasattr(labels, "__array__") and getattr(dtype, "kind", "") == "i":
            import numpy as np

            numbers = np.asarray(labels)
            if numbers.ndim == 1 and numbers.dtype.kind == "i":
                found = np.empty(len(numbers), np.int32)
                finder.find_numbers(np.ascontiguousarray(numbers, np.int64), found)
                if found.min(initial=0) >= 0:
                    return found.data
        vertices = array("i")
        for label in map(str, labels):
            if (v := finder.find(label)) is None:
                raise UnknownVertexError(f"{printable(self.path)}: {unknown_vertices([label])}")
            vertices.append(v)
        return memoryview(vertices)

    def _labels(self, vertices: Iterable[int]) -> list[Label]:
        engine = self.engine
        texts = engine.labels.text_of(vertices)
        try:
            return list(map(int, texts)) if engine.facts.integer_labels else list(texts)
        except ValueError:
            raise engine.file.damaged("a label is not the number that it should be") from None

    def _not_held(self, u: int, v: int) -> UnknownPairError:
        return UnknownPairError(f"{printable(self.path)}: {not_held(self.engine, u, v).message}")
