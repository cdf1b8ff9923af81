"""The class `Index`, through which Python queries an index file."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from pathoracle_cli.api.opened import OpenIndex
from pathoracle_cli.errors import OptionError, warn
from pathoracle_cli.kernels.outputs import RouteSink
from pathoracle_cli.kernels.search import Detail
from pathoracle_cli.model.options import (
    USUAL_MAX_SNAP,
    FilePath,
    Label,
    Role,
    require_limit,
    require_whole,
)
from pathoracle_cli.outputs.numbers import NumberOutput
from pathoracle_cli.outputs.routes import RouteOutput
from pathoracle_cli.querying.answering import answer
from pathoracle_cli.querying.driver import answer_batch, answer_one_pair
from pathoracle_cli.querying.ends import End, Ends
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.querying.python_lists import FoundPlaces, Lookup
from pathoracle_cli.querying.question import Question, QuestionKind, QuestionLists, stretch_limit
from pathoracle_cli.querying.results import Paths, Route
from pathoracle_cli.system.limits import require_room_for_answer
from pathoracle_cli.system.messages import printable
from pathoracle_cli.system.work import Work

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from pathoracle_cli.model.arrays import Reals

ColumnNames = str | Iterable[str]


def open_index(path: FilePath) -> Index:
    """Open an index. This reads only its directory, so it is quick at any size."""
    return Index(path)


def _reopen(path: str, identity: int) -> Index:
    index = Index(path)
    if index.engine.file.identity != identity:
        warn(
            f"{printable(path)} has been replaced since this index was opened, so its answers may "
            "differ from those of other processes. Give each build a name of its own."
        )
    return index


class Index:
    """An open index. It is safe to share between threads, and pickles as its path.

    Labels go in as `str` or `int`. They come back as `int` if all of the index's labels are plain
    integers. An unknown one raises UnknownVertexError. A `Place` goes wherever a label does.
    So does a point, if the index has coordinates, and a table of points goes wherever a list does.
    One that is over `max_snap` metres from every edge counts as unknown.

    With `max_stretch`, a query searches on until its answer is proven within that factor of the
    shortest. `exact=True` is `max_stretch=1`. `along` and `sum` name columns of `keep`.
    `threads=None` uses all cores. `plot` is a PNG, SVG or PDF file to draw the result in.
    """

    def __init__(self, path: FilePath) -> None:
        self.path = os.path.abspath(path)
        self._open: OpenIndex | None = OpenIndex(Engine(os.fspath(path)), printable(self.path))
        self._identity = self.engine.file.identity

    def route(
        self,
        source: End,
        target: End,
        *,
        max_stretch: float | None = None,
        exact: bool = False,
        along: ColumnNames = (),
        sum: ColumnNames = (),
        max_snap: float = USUAL_MAX_SNAP,
        plot: FilePath | None = None,
    ) -> Route:
        """Return a route from the source to the target."""
        # This is written out, since each call of a Python function adds a fiftieth to its time.
        index = self._open or self._require_open()
        if max_stretch is None and not (exact or along or sum):
            plan = index.usual_plan_for_paths
        else:
            along, sum = _as_tuple(along), _as_tuple(sum)
            plan = index.plan_for_pairs(Detail.PATH, max_stretch, exact, along, sum)
        index.engine.expect(1)
        labels = index.engine.label_objects
        u, v = labels.ends(source, target)
        sink = RouteSink(labels, plan.fields, Route)
        if u >= 0 and v >= 0 and plot is None and answer_one_pair(plan, u, v, sink):
            route: Route = sink.routes[0]
            return route
        # `routes` deals with the other cases: a place, a point, a plot, or an error.
        [route] = self.routes(
            [source],
            [target],
            max_stretch=max_stretch,
            exact=exact,
            along=along,
            sum=sum,
            max_snap=max_snap,
            plot=plot,
        )
        return route

    def routes(
        self,
        sources: Ends,
        targets: Ends,
        *,
        max_stretch: float | None = None,
        exact: bool = False,
        along: ColumnNames = (),
        sum: ColumnNames = (),
        max_snap: float = USUAL_MAX_SNAP,
        plot: FilePath | None = None,
    ) -> list[Route]:
        """Return a route from each source to the target in its position. `paths` is faster."""
        index = self._require_unchanged()
        along, sum = _as_tuple(along), _as_tuple(sum)
        plan = index.plan_for_pairs(Detail.PATH, max_stretch, exact, along, sum)
        output = RouteOutput(plan.fields, index.engine.label_objects, Route, index.refuse)
        plotter, pairs = index.plotter(plot, warn), index.lookup(max_snap).pairs(sources, targets)
        index.answer(plan, pairs, output, Work(), plotter)
        return output.routes

    def paths(
        self,
        sources: Ends,
        targets: Ends,
        *,
        max_stretch: float | None = None,
        exact: bool = False,
        max_snap: float = USUAL_MAX_SNAP,
    ) -> Paths:
        """Return the same paths as `routes`, but in flat arrays."""
        from pathoracle_cli.outputs.paths import PathOutput

        index = self._require_unchanged()
        plan = index.plan_for_pairs(Detail.PATH, max_stretch, exact)
        pairs = index.lookup(max_snap).pairs(sources, targets)
        output = PathOutput(len(pairs), index.refuse)
        answer_batch(plan, pairs, output, Work())
        return Paths(*output.arrays(index.engine.label_objects))

    def distances(
        self,
        sources: Ends,
        targets: Ends,
        *,
        estimate: bool = False,
        max_stretch: float | None = None,
        exact: bool = False,
        threads: int | None = 1,
        sum: str | None = None,
        unknown: str = "raise",
        max_snap: float = USUAL_MAX_SNAP,
    ) -> Reals:
        """Return the length of each pair's route, or its total of the kept column `sum`.

        The work is done without the GIL. An `estimate` is faster, at least as long, and within the
        guarantee too. With `unknown="nan"`, a pair without an answer gets NaN.
        """
        index = self._require_unchanged()
        detail = Detail.ESTIMATE if estimate else Detail.DISTANCE
        plan = index.plan_for_pairs(detail, max_stretch, exact, sums=_one_name(sum))
        lookup = index.lookup(max_snap, unknown, threads)
        pairs = lookup.pairs(sources, targets)
        numbers, cells = _empty_cells(len(pairs))
        output = NumberOutput(plan.fields, cells, index.refusal(unknown))
        answer_batch(plan, pairs, output, lookup.work)
        return numbers

    def matrix(
        self,
        sources: Ends,
        targets: Ends,
        *,
        estimate: bool = False,
        max_stretch: float | None = None,
        exact: bool = False,
        threads: int | None = 1,
        sum: str | None = None,
        unknown: str = "raise",
        max_snap: float = USUAL_MAX_SNAP,
    ) -> Reals:
        """Return what `distances` gives for each source (a row) with each target (a column)."""
        from pathoracle_cli.querying.matrices import Matrix

        index = self._require_unchanged()
        lookup = index.lookup(max_snap, unknown, threads)
        rows, columns = lookup.places(sources, "source"), lookup.places(targets, "target")
        question = Question(
            kind=QuestionKind.MATRIX,
            detail=Detail.ESTIMATE if estimate else Detail.DISTANCE,
            max_stretch=stretch_limit(max_stretch, exact),
            sums=_one_name(sum),
        )
        require_room_for_answer(
            8 * len(rows) * len(columns),
            f"a matrix of {len(rows):,} × {len(columns):,}",
            "Ask for some of the sources at a time, use nearest or within, or stream it with "
            "pathoracle query --output-format matrix.",
        )
        numbers, cells = _empty_cells(len(rows) * len(columns))
        plan, refuse = Plan(index.engine, question), index.refusal(unknown)
        Matrix(plan, columns, lookup.work, refuse).fill(rows, cells)
        return numbers.reshape(len(rows), len(columns))

    def nearest(
        self,
        sources: Ends,
        targets: Ends,
        k: int = 1,
        within: float | None = None,
        inbound: bool = False,
        *,
        threads: int | None = 1,
        sum: str | None = None,
        max_snap: float = USUAL_MAX_SNAP,
    ) -> dict[str, NDArray[Any]]:
        """Return each source's k nearest targets or, if `inbound`, each target's k nearest sources.

        The arrays `source`, `target` and `distance` have a row for each such pair, nearest first.
        """
        require_whole("k", k, 1, 2**63 - 1)
        require_limit("within", within)
        question = Question(
            kind=QuestionKind.NEARBY, nearest=k, within=within, inbound=bool(inbound)
        )
        lookup = self._require_unchanged().lookup(max_snap, threads=threads)
        return _nearby(question, lookup, sources, targets, sum)

    def within(
        self,
        vertices: Ends,
        radius: float,
        among: Ends | None = None,
        inbound: bool = False,
        *,
        threads: int | None = 1,
        sum: str | None = None,
        max_snap: float = USUAL_MAX_SNAP,
    ) -> dict[str, NDArray[Any]]:
        """Return all that each vertex reaches within the radius, or is reached by if `inbound`."""
        require_limit("radius", radius)
        question = Question(kind=QuestionKind.NEARBY, within=radius, inbound=bool(inbound))
        lookup = self._require_unchanged().lookup(max_snap, threads=threads)
        sources, targets = (among, vertices) if inbound else (vertices, among)
        return _nearby(question, lookup, sources, targets, sum)

    def areas(
        self,
        centres: Ends,
        radii: float | Iterable[float],
        inbound: bool = False,
        *,
        threads: int | None = 1,
        max_snap: float = USUAL_MAX_SNAP,
        plot: FilePath | None = None,
    ) -> list[dict[str, Any]]:
        """Return the area around the streets in reach, for each centre and each radius.

        Each area is a GeoJSON feature, as `geopandas.GeoDataFrame.from_features` takes them.
        """
        from pathoracle_cli.querying.areas import area_features

        index = self._require_unchanged()
        plotter, lookup = index.plotter(plot, warn), index.lookup(max_snap, threads=threads)
        listed = tuple(radii) if isinstance(radii, Iterable) else (radii,)
        if not listed or None in listed:
            raise OptionError("an area takes one radius or more.")
        for radius in listed:
            require_limit("radii", radius)
        question = Question(kind=QuestionKind.AREAS, radii=listed, inbound=bool(inbound))
        parts = [lookup.places(centres, question.centre_role)]
        find = plotter.areas if plotter else partial(area_features, index.engine)
        return list(find(question, parts, lookup.work, None))

    def flows(
        self,
        sources: Ends,
        targets: Ends,
        amounts: Iterable[float] | None = None,
        *,
        along: ColumnNames = (),
        max_stretch: float | None = None,
        exact: bool = False,
        threads: int | None = 1,
        unknown: str = "raise",
        max_snap: float = USUAL_MAX_SNAP,
        plot: FilePath | None = None,
    ) -> dict[str, NDArray[Any]]:
        """Add up the trips of these pairs along the paths that `routes` gives.

        The arrays `source`, `target`, `flow` and those of `along` have a row for each edge and
        direction that carries any, the busiest first. Without `amounts` a pair is one trip.
        """
        from pathoracle_cli.outputs.flows import FlowOutput
        from pathoracle_cli.outputs.records import flow_arrays

        index = self._require_unchanged()
        plan = index.plan_for_pairs(Detail.PATH, max_stretch, exact, _as_tuple(along))
        plotter, lookup = index.plotter(plot, warn), index.lookup(max_snap, unknown, threads)
        pairs = lookup.trips(sources, targets, amounts)
        output = FlowOutput(index.engine.graph, index.refusal(unknown), warn)
        index.answer(plan, pairs, output, lookup.work, plotter)
        return flow_arrays(output.flows.table, plan.fields, index.engine.label_objects)

    def snap(
        self, points: Ends, *, threads: int | None = 1, max_snap: float = USUAL_MAX_SNAP
    ) -> dict[str, Reals]:
        """Return the arrays `lat` and `lon` of each point's spot on an edge, and `metres` to it.

        A point that is too far has NaN for its spot. An impossible point has NaN for `metres` too.
        """
        import numpy as np

        lookup = self._require_unchanged().lookup(max_snap, threads=threads)
        given = lookup.points(points)
        lookup.engine.expect(len(given.lats))
        spots = lookup.engine.snapper.snap(given, lookup.snapping)
        found = {name: np.empty(spots.count) for name in ("lat", "lon", "metres")}
        spots.fill(*found.values())
        return found

    def inspect(self) -> dict[str, Any]:
        """Return the facts that `pathoracle inspect --json` prints."""
        return self.engine.describe()

    def labels(self) -> list[Label]:
        """Return the labels of all vertices, in no particular order."""
        engine = self._require_unchanged().engine
        return list(map(engine.label_objects.label_of, engine.graph.copies.originals()))

    def close(self) -> None:
        """Let go of the file, once the queries that other threads have begun are done."""
        self._open = None

    @property
    def engine(self) -> Engine:
        """The kernels' view of the index. It is not part of the stable interface."""
        return self._require_open().engine

    def __len__(self) -> int:
        return self.engine.facts.vertices

    def __contains__(self, label: object) -> bool:
        return self._require_unchanged().engine.label_objects.vertex(label) >= 0

    def __enter__(self) -> Index:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Callable[..., Index], tuple[object, ...]]:
        return _reopen, (self.path, self._identity)

    def __repr__(self) -> str:
        return f"Index({self.path!r})"

    def _require_open(self) -> OpenIndex:
        if (index := self._open) is None:
            raise OptionError(f"{printable(self.path)} is closed. Open it again with open_index.")
        return index

    def _require_unchanged(self) -> OpenIndex:
        """Return the open index for a call that reads it. Raise if its mapped file changed."""
        index = self._require_open()
        index.engine.file.require_unchanged()
        return index


def _nearby(
    question: Question, lookup: Lookup, sources: Ends | None, targets: Ends | None, sum: str | None
) -> dict[str, NDArray[Any]]:
    """Complete the question with its lists and sum, and answer it. Centres cannot be None."""
    from pathoracle_cli.outputs.records import RecordOutput

    def found(ends: Ends | None, role: Role) -> FoundPlaces | None:
        is_everyone = ends is None and role != question.centre_role
        return None if is_everyone else FoundPlaces(lookup.places(ends, role))

    engine = lookup.engine
    lists = found(sources, "source"), found(targets, "target")
    question = question._replace(detail=Detail.DISTANCE, sums=_one_name(sum))
    plan = Plan(engine, question, QuestionLists(sources=lists[0], targets=lists[1]))
    output = RecordOutput(plan.fields, engine.label_objects)
    answer(plan, output, lookup.work)
    return output.arrays(*(engine.only_vertices if x is None else x.places.table for x in lists))


def _empty_cells(count: int) -> tuple[Reals, memoryview[float]]:
    """Return a new array, and the view through which the kernels fill it."""
    import numpy as np

    numbers = np.empty(count)
    return numbers, cast("memoryview[float]", numbers.data)


def _one_name(name: str | None) -> tuple[str, ...]:
    return () if name is None else (str(name),)


def _as_tuple(names: ColumnNames) -> tuple[str, ...]:
    if not names:
        return ()
    return (names,) if isinstance(names, str) else tuple(map(str, names))
