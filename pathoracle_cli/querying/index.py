"""The Python interface to an index."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, cast

from pathoracle_cli.errors import OptionError, PathOracleWarning, printable
from pathoracle_cli.kernels.search.kept import KeptColumn
from pathoracle_cli.kernels.search.router import Detail
from pathoracle_cli.kernels.text.label_objects import PathList
from pathoracle_cli.limits import require_memory
from pathoracle_cli.options import FilePath, Label
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.lookup import Lookup
from pathoracle_cli.querying.matrices import Matrix, Measure
from pathoracle_cli.querying.nearby import Nearby, Nearness
from pathoracle_cli.querying.results import Paths
from pathoracle_cli.querying.results import Route as Route
from pathoracle_cli.work import Work, slices, thread_count

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from pathoracle_cli.arrays import Reals

Names = str | Iterable[str]
_KINDS: dict[str, Callable[[str], Any]] = {"integer": int, "number": float, "text": str}
# Below this many bytes, an answer is not worth asking the system whether it fits.
_SURELY_FITS = 1 << 26
_BYTES_PER_ROW = 56


def open_index(path: FilePath) -> Index:
    """Open an index. This reads only its directory, so it is quick at any size."""
    return Index(path)


def _reopen(path: str, identity: int) -> Index:
    index = Index(path)
    if index.engine.file.identity != identity:
        warnings.warn(
            f"{printable(path)} has been replaced since this index was opened, so its answers may "
            "differ from those of other processes. Give each build a name of its own.",
            PathOracleWarning,
            stacklevel=2,
        )
    return index


class Index:
    """An open index. It is safe to share between threads, and pickles as its path.

    Labels go in as `str` or `int`. They come back as `int` if all of the index's labels are plain
    integers. An unknown one raises UnknownVertexError.

    With `max_stretch`, a query searches on until its answer is proven within that factor of the
    shortest. `exact=True` is `max_stretch=1`. `along` and `sum` name columns of `keep`.
    `threads=None` uses all cores.
    """

    def __init__(self, path: FilePath) -> None:
        self.path = os.path.abspath(path)
        self._open: Lookup | None = Lookup(Engine(os.fspath(path)), self.path)
        self._identity = self.engine.file.identity

    def route(
        self,
        source: Label,
        target: Label,
        *,
        max_stretch: float | None = None,
        exact: bool = False,
        along: Names = (),
        sum: Names = (),
    ) -> Route:
        """A path between two vertices."""
        lookup = self._lookup
        lookup.engine.expect(1)
        stretch = lookup.engine.stretch_to_prove(max_stretch, exact)
        lists, sums = self._kept(along, False), self._kept(sum, True)
        return _route(lookup, lookup.vertex(source), lookup.vertex(target), stretch, lists, sums)

    def routes(
        self,
        sources: Iterable[Label],
        targets: Iterable[Label],
        *,
        max_stretch: float | None = None,
        exact: bool = False,
        along: Names = (),
        sum: Names = (),
    ) -> list[Route]:
        """A route from each source to the target in the same place. `paths` is faster."""
        lookup = self._fresh_lookup()
        stretch = lookup.engine.stretch_to_prove(max_stretch, exact)
        lists, sums = self._kept(along, False), self._kept(sum, True)
        lookup.expect_pairs(tails := lookup.vertices(sources), heads := lookup.vertices(targets))
        return [
            _route(lookup, u, v, stretch, lists, sums) for u, v in zip(tails, heads, strict=True)
        ]

    def paths(
        self,
        sources: Iterable[Label],
        targets: Iterable[Label],
        *,
        max_stretch: float | None = None,
        exact: bool = False,
    ) -> Paths:
        """The same paths as `routes`, in flat arrays."""
        import numpy as np

        lookup, found = self._fresh_lookup(), PathList()
        engine, measure = lookup.engine, self._measure(False, max_stretch, exact, None)
        lookup.expect_pairs(tails := lookup.vertices(sources), heads := lookup.vertices(targets))
        distances, offsets = np.empty(len(tails)), np.zeros(len(tails) + 1, np.int64)
        for part in slices(len(tails), measure.pairs_per_task(engine)):
            ends = offsets[1:][part].data
            found.add(
                engine.router,
                tails[part],
                heads[part],
                measure.stretch,
                _flat(distances[part]),
                ends,
            )
        for i in np.flatnonzero(np.isnan(distances)):
            raise lookup.not_held(tails[i], heads[i])
        _require_room(
            8 * found.size, f"the {found.size:,} labels of these paths", "Ask for fewer at a time."
        )
        found.spell(engine.names, labels := lookup.empty_labels(found.size))
        return Paths(distances, offsets, labels)

    def distances(
        self,
        sources: Iterable[Label],
        targets: Iterable[Label],
        *,
        estimate: bool = False,
        max_stretch: float | None = None,
        exact: bool = False,
        threads: int | None = 1,
        sum: str | None = None,
        unknown: str = "raise",
    ) -> Reals:
        """The lengths of the paths that `routes` gives, or their sums, computed without the GIL.

        An `estimate` is faster, at least as long, and within the guarantee too.
        With `unknown="nan"`, a pair without an answer gets NaN.
        """
        import numpy as np

        lookup, measure = self._fresh_lookup(), self._measure(estimate, max_stretch, exact, sum)
        (tails, no_tail), (heads, no_head) = (
            lookup.find(sources, unknown),
            lookup.find(targets, unknown),
        )
        lookup.expect_pairs(tails, heads)
        lengths = np.empty(len(tails))

        def fill(part: slice) -> None:
            measure.fill(lookup.engine.router, tails[part], heads[part], _flat(lengths[part]))

        tasks = slices(len(tails), measure.pairs_per_task(lookup.engine))
        list(Work(thread_count(threads)).map("", fill, tasks))
        for i in np.flatnonzero(np.isnan(lengths)) if self._may_lack_pairs(unknown) else ():
            raise lookup.not_held(tails[i], heads[i])
        lengths[no_tail + no_head] = np.nan
        return lengths

    def matrix(
        self,
        sources: Iterable[Label],
        targets: Iterable[Label],
        *,
        estimate: bool = False,
        max_stretch: float | None = None,
        exact: bool = False,
        threads: int | None = 1,
        sum: str | None = None,
        unknown: str = "raise",
    ) -> Reals:
        """What `distances` gives, for each source (a row) with each target (a column)."""
        import numpy as np

        lookup, measure = self._fresh_lookup(), self._measure(estimate, max_stretch, exact, sum)
        (tails, no_tail), (heads, no_head) = (
            lookup.find(sources, unknown),
            lookup.find(targets, unknown),
        )
        _require_room(
            8 * len(tails) * len(heads),
            f"a matrix of {len(tails):,} × {len(heads):,}",
            "Ask for some of the sources at a time, use nearest or within, or stream it with "
            "pathoracle query --output-format matrix.",
        )
        cells = np.empty((len(tails), len(heads)))
        Matrix(lookup.engine, heads, measure, Work(thread_count(threads))).fill(tails, _flat(cells))
        for i, j in np.argwhere(np.isnan(cells)) if self._may_lack_pairs(unknown) else ():
            raise lookup.not_held(tails[i], heads[j])
        cells[no_tail], cells[:, no_head] = np.nan, np.nan
        return cells

    def nearest(
        self,
        sources: Iterable[Label],
        targets: Iterable[Label],
        k: int = 1,
        within: float | None = None,
        inbound: bool = False,
        *,
        threads: int | None = 1,
    ) -> dict[str, NDArray[Any]]:
        """Each source's k nearest targets or, `inbound`, each target's k nearest sources.

        The arrays `source`, `target` and `distance` have a row for each, nearest first.
        """
        centres, others = (targets, sources) if inbound else (sources, targets)
        return self._around(centres, others, Nearness(k, within, inbound), threads)

    def within(
        self,
        vertices: Iterable[Label],
        radius: float,
        among: Iterable[Label] | None = None,
        inbound: bool = False,
        *,
        threads: int | None = 1,
    ) -> dict[str, NDArray[Any]]:
        """All that each vertex reaches within the radius or, `inbound`, all that reach it."""
        return self._around(vertices, among, Nearness(None, radius, inbound), threads)

    def inspect(self) -> dict[str, Any]:
        """What `pathoracle inspect --json` prints."""
        return self.engine.describe()

    def labels(self) -> list[Label]:
        """The labels of all vertices, in no particular order."""
        return list(map(self._fresh_lookup().engine.names.name, range(len(self))))

    def close(self) -> None:
        """Let go of the file, once the queries that other threads have begun are done."""
        self._open = None

    @property
    def engine(self) -> Engine:
        """The kernels' view of the index. It is not part of the stable interface."""
        return self._lookup.engine

    def __len__(self) -> int:
        return self.engine.facts.vertices

    def __contains__(self, label: object) -> bool:
        return self._fresh_lookup().engine.names.vertex(label) >= 0

    def __enter__(self) -> Index:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Callable[..., Index], tuple[object, ...]]:
        return _reopen, (self.path, self._identity)

    def __repr__(self) -> str:
        return f"Index({self.path!r})"

    @property
    def _lookup(self) -> Lookup:
        if (lookup := self._open) is None:
            raise OptionError(f"{printable(self.path)} is closed. Open it again with open_index.")
        return lookup

    def _fresh_lookup(self) -> Lookup:
        """For a call that will read the file."""
        lookup = self._lookup
        lookup.engine.file.require_unchanged()
        return lookup

    def _kept(self, names: Names, to_sum: bool) -> list[KeptColumn]:
        if not names:
            return []
        return [self.engine.kept(x, to_sum) for x in ([names] if isinstance(names, str) else names)]

    def _measure(
        self, estimate: bool, max_stretch: float | None, exact: bool, summed: str | None
    ) -> Measure:
        return Measure(
            Detail.ESTIMATE if estimate else Detail.DISTANCE,
            self.engine.stretch_to_prove(max_stretch, exact),
            None if summed is None else self.engine.kept(summed, to_sum=True),
        )

    def _may_lack_pairs(self, unknown: str) -> bool:
        return unknown == "raise" and self.engine.rule.lists_pairs

    def _around(
        self,
        centres: Iterable[Label],
        others: Iterable[Label] | None,
        nearness: Nearness,
        threads: int | None,
    ) -> dict[str, NDArray[Any]]:
        import numpy as np

        lookup, count = self._fresh_lookup(), 0
        among = None if others is None else lookup.vertices(others)
        nearby = Nearby(lookup.engine, among, nearness, Work(thread_count(threads)))
        parts: list[list[Any]] = [[np.empty(0, kind)] for kind in (np.int32, np.int32, float)]
        for rows in nearby.around(lookup.vertices(centres)):
            count += len(rows[0])
            _require_room(
                _BYTES_PER_ROW * count, f"over {count:,} rows", "Ask for fewer at a time."
            )
            for part, column in zip(parts, rows, strict=True):
                part.append(column)
        sources, targets, distances = map(np.concatenate, parts)
        return {
            "source": lookup.labels(sources.data),
            "target": lookup.labels(targets.data),
            "distance": distances,
        }


def _route(
    lookup: Lookup, u: int, v: int, stretch: float, lists: list[KeptColumn], sums: list[KeptColumn]
) -> Route:
    names, router = lookup.engine.names, lookup.engine.router
    path = names.path(router, u, v, stretch)
    if math.isnan(router.distance):
        raise lookup.not_held(u, v)
    route = Route(names.name(u), names.name(v), router.distance, path, router.lower_bound, {}, {})
    for column in lists:
        try:
            route.along[column.about.name] = list(
                map(_KINDS[column.about.kind], column.texts_of(router))
            )
        except ValueError:
            raise lookup.engine.file.damaged(
                "a kept value is not the number that it should be"
            ) from None
    for column in sums:
        route.sum[column.about.name] = column.total_of(router)
    return route


def _flat(cells: Reals) -> memoryview[float]:
    return cast("memoryview[float]", cells.reshape(-1).data)


def _require_room(size: int, what: str, advice: str) -> None:
    if size > _SURELY_FITS:
        require_memory(size, what, advice)
