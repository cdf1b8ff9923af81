"""Carries out a plan: the method for the question's kind makes batches for the driver to answer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from pathoracle_cli.model.places import Pairs
from pathoracle_cli.outputs.base import CellOutput, Output
from pathoracle_cli.querying.driver import Batch, Driver
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.querying.question import OnIdle, QuestionKind
from pathoracle_cli.system.work import ProgressCounter, Work


def answer(plan: Plan, output: Output[Any], work: Work) -> None:
    driver = Driver(plan, output, work)
    driver.run(_batches(plan, output, work, on_idle=driver.flush))
    output.finish()


def _batches(plan: Plan, output: Output[Any], work: Work, on_idle: OnIdle) -> Iterable[Batch]:
    """Return the question's batches. Imports are late, so that a single query starts sooner."""
    engine, question, lists = plan.engine, plan.question, plan.lists
    if question.kind is QuestionKind.PAIRS:
        assert lists.pairs is not None
        return _counted(
            lists.pairs.batches(engine, on_idle), ProgressCounter(work, "Pairs answered")
        )
    if question.kind is QuestionKind.NEARBY:
        from pathoracle_cli.querying.nearby import nearby_batches

        return nearby_batches(plan, output, work, on_idle)

    from pathoracle_cli.querying.matrices import combination_batches, matrix_batches

    assert lists.sources is not None and lists.targets is not None
    sources, targets = lists.sources.parts(engine, on_idle), lists.targets.whole(engine)
    if question.kind is QuestionKind.COMBINATIONS:
        return combination_batches(plan, sources, targets, work)
    assert isinstance(output, CellOutput)
    return matrix_batches(plan, sources, targets, output, work)


def _counted(batches: Iterable[Pairs], counter: ProgressCounter) -> Iterator[Pairs]:
    for pairs in batches:
        yield pairs
        counter.total = pairs.sources.total
        counter.add(len(pairs))
