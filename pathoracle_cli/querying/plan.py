"""How an index will answer a question. A plan goes by what the rule can do, never by its name."""

from __future__ import annotations

import math
from collections.abc import Callable

from pathoracle_cli.kernels.search import Detail, Router
from pathoracle_cli.model.options import as_written
from pathoracle_cli.model.places import Pairs, RowError
from pathoracle_cli.outputs.base import Fields
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.question import Question, QuestionKind, QuestionLists
from pathoracle_cli.system.messages import option, quoted
from pathoracle_cli.system.work import ObjectPool

# A radius is widened by this share, so that 0.1 + 0.2 is within 0.3.
RADIUS_TOLERANCE = 1e-12
NO_LISTS = QuestionLists()


class Plan:
    """How an index will answer a question. Making one refuses what the index cannot answer.

    `detail` and `stretch` are what the routers are asked for, and `fields` what the rows show.
    If `searches` is true, a pair may take a search of much of the graph. Threads may share a plan.
    """

    def __init__(self, engine: Engine, question: Question, lists: QuestionLists = NO_LISTS) -> None:
        self.engine, self.question, self.lists = engine, question, lists
        ends = lists.sources, lists.targets
        self.centres, self.destinations = reversed(ends) if question.inbound else ends
        """The nearest destinations are looked for around each centre."""
        self.stretch = _stretch_to_prove(engine, question)
        self.searches = self.stretch < math.inf or engine.rule.always_searches
        self.fields = Fields(
            labels=engine.labels,
            scale=engine.facts.weight_scale,
            shows_path=question.detail == Detail.PATH,
            sums=tuple(engine.kept(name, to_sum=True) for name in question.sums),
            lists=tuple(engine.kept(name) for name in question.along),
            shapes=engine.require_shapes("GeoJSON and areas") if question.draws else engine.shapes,
        )
        # Kept columns and lines describe the path, whether or not that is shown.
        needs_path = question.sums or question.along or question.draws
        self.detail = Detail.PATH if needs_path else question.detail
        self.routers = engine.routers
        if self._walks_trees:
            self.routers = ObjectPool(self._tree_router_maker())
        elif self._may_repeat_paths:
            self.routers = ObjectPool(self._new_caching_router)

    @property
    def can_share_work(self) -> bool:
        """Whether only shortest distances are wanted, which any exact method gives alike."""
        return self.detail != Detail.PATH and (self.stretch == 1 or self.engine.rule.is_exact)

    @property
    def radius(self) -> float:
        """The question's radius in the units of the stored weights, or infinity if it has none."""
        within = self.question.within
        return math.inf if within is None else stored_radius(self.engine, within)

    def not_held(self, pairs: Pairs, row: int) -> RowError:
        """Return the error for a pair that the index does not hold, whose answer was NaN."""
        source = pairs.sources.name(self.engine.labels, row)
        target = pairs.targets.name(self.engine.labels, row)
        message = (
            f"the index does not hold the pair {quoted(source)} to {quoted(target)}. Add it to "
            f"{option('pairs')} and build again."
        )
        return RowError((source, target), pairs.where(row), message)

    @property
    def _walks_trees(self) -> bool:
        """Whether each centre wants paths to all in its reach, which one search then gives."""
        question = self.question
        if question.kind is not QuestionKind.NEARBY or self.destinations is not None:
            return False
        keeps_all = question.nearest is None or question.nearest >= self.engine.facts.vertices
        return keeps_all and self.detail == Detail.PATH

    @property
    def _may_repeat_paths(self) -> bool:
        """Whether centres may be points, which share entrances and mostly their nearest too."""
        is_nearby = self.question.kind is QuestionKind.NEARBY
        return is_nearby and self.detail == Detail.PATH and self.engine.has_coordinates

    def _new_caching_router(self) -> Router:
        from pathoracle_cli.kernels.search import CachingRouter

        engine = self.engine
        return CachingRouter(engine.rule.new_router(), engine.facts, self.question.inbound)

    def _tree_router_maker(self) -> Callable[[], Router]:
        from pathoracle_cli.kernels.search import Destinations, OneToAll, TreeRouter

        engine, inbound, radius = self.engine, self.question.inbound, self.radius
        everyone = Destinations(engine.only_vertices, None)
        return lambda: TreeRouter(OneToAll(engine.graph, inbound, everyone), engine.facts, radius)


def stored_radius(engine: Engine, within: float) -> float:
    return as_written(within) * (1 + RADIUS_TOLERANCE) * engine.facts.weight_scale


def _stretch_to_prove(engine: Engine, question: Question) -> float:
    """Return the stretch that a query must prove, or infinity if the guarantee is enough."""
    if question.kind is QuestionKind.NEARBY:
        engine.require_whole_graph(f"{option('nearest')} and {option('within')}")
    wanted = 1 if question.kind is QuestionKind.NEARBY else question.max_stretch
    if wanted is None or wanted >= _guaranteed_stretch(engine):
        return math.inf
    engine.require_whole_graph(f"{option('exact', True)} and a lower {option('max_stretch')}")
    return float(wanted)


def _guaranteed_stretch(engine: Engine) -> float:
    guarantee = engine.facts.guarantee
    # Only without weights is every distance at least 1, so that an added length is a factor too.
    if guarantee.additive and engine.facts.weighted:
        return math.inf
    return guarantee.multiplicative + guarantee.additive
