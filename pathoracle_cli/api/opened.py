"""The state that an `Index` holds while it is open."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any

from pathoracle_cli.errors import UnknownPairError
from pathoracle_cli.kernels.search import Detail
from pathoracle_cli.model.options import USUAL_MAX_SNAP, FilePath, require_limit, thread_count
from pathoracle_cli.model.places import Pairs, RowError, Snapping
from pathoracle_cli.outputs.base import Complain, Output
from pathoracle_cli.querying.driver import answer_batch
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.querying.python_lists import FoundPairs, Lookup
from pathoracle_cli.querying.question import Question, QuestionLists, stretch_limit
from pathoracle_cli.system.work import Work

if TYPE_CHECKING:
    from pathoracle_cli.querying.plotting import Plotter

# The plans for pairs are kept for this many sets of options. Making one takes as long as a query.
PLANS_KEPT = 32


class OpenIndex:
    """Everything that `Index.close` lets go of. A running call holds on to it until it is done."""

    def __init__(self, engine: Engine, name: str) -> None:
        self.engine, self.name = engine, name
        self._usual_lookup = Lookup(engine, name)
        self._kept_plan = lru_cache(PLANS_KEPT)(partial(_plan_for_pairs, engine))

    def lookup(self, max_snap: float, unknown: str = "raise", threads: int | None = 1) -> Lookup:
        if max_snap is USUAL_MAX_SNAP and unknown == "raise" and threads == 1:
            return self._usual_lookup
        require_limit("max_snap", math.nan if max_snap is None else max_snap)
        snapping = Snapping(float(max_snap), Work(thread_count(threads)))
        return Lookup(self.engine, self.name, unknown, snapping)

    def plan_for_pairs(
        self,
        detail: Detail,
        max_stretch: float | None,
        exact: bool,
        along: tuple[str, ...] = (),
        sums: tuple[str, ...] = (),
    ) -> Plan:
        if max_stretch is not None or exact:
            max_stretch = stretch_limit(max_stretch, exact)
        return self._kept_plan(detail, max_stretch, along, sums)

    @cached_property
    def usual_plan_for_paths(self) -> Plan:
        return self.plan_for_pairs(Detail.PATH, max_stretch=None, exact=False)

    def answer(
        self, plan: Plan, pairs: Pairs, output: Output[Any], work: Work, plotter: Plotter | None
    ) -> None:
        """Answer the pairs by a plan from `plan_for_pairs`, and draw them if there is a plotter."""
        if plotter is None:
            answer_batch(plan, pairs, output, work)
            output.finish()
        else:
            plotter.answer(
                Plan(self.engine, plan.question, QuestionLists(FoundPairs(pairs))), output, work
            )

    def plotter(self, path: FilePath | None, notify: Callable[[str], None]) -> Plotter | None:
        if path is None:
            return None
        from pathoracle_cli.outputs.plots.files import require_plotting

        require_plotting(os.fspath(path), self.name)
        from pathoracle_cli.querying.plotting import Plotter

        return Plotter(os.fspath(path), self.engine, notify)

    def refusal(self, unknown: str) -> Complain | None:
        """Return the callback for a pair without an answer, or None if NaN is to stand for it."""
        return self.refuse if unknown == "raise" else None

    def refuse(self, error: RowError) -> None:
        """Raise for a pair that the index does not hold. Unknown labels were refused earlier."""
        raise UnknownPairError(f"{self.name}: {error.message}")


def _plan_for_pairs(
    engine: Engine,
    detail: Detail,
    max_stretch: float | None,
    along: tuple[str, ...],
    sums: tuple[str, ...],
) -> Plan:
    question = Question(detail=detail, max_stretch=max_stretch, along=along, sums=sums)
    return Plan(engine, question)
