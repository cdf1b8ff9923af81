"""Answers a question as usual, and draws the answers too."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from pathoracle_cli.kernels.outputs import positions_of
from pathoracle_cli.model.places import Places
from pathoracle_cli.outputs.base import Complain, Output
from pathoracle_cli.outputs.flows import FlowOutput
from pathoracle_cli.outputs.plots.data import PlotData
from pathoracle_cli.outputs.plots.drawings import draw_areas, draw_flows, draw_routes
from pathoracle_cli.outputs.plots.ground import unpacked
from pathoracle_cli.outputs.plots.subject import Plot
from pathoracle_cli.querying.answering import answer
from pathoracle_cli.querying.areas import Feature, area_features
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.querying.question import Question
from pathoracle_cli.system.work import Work


class Plotter:
    """A plotter of answers into the file `path`, which must have passed `require_plotting`."""

    def __init__(self, path: str, engine: Engine, notify: Callable[[str], None]) -> None:
        self._engine, self._shapes = engine, engine.require_shapes("Plots")
        self._plot = Plot(path, engine.file, engine.facts, notify)

    def answer(self, plan: Plan, output: Output[Any], work: Work) -> None:
        """Answer as `answering.answer` does, then draw the routes, or a FlowOutput's flows."""
        is_flows = isinstance(output, FlowOutput)
        edges = None if is_flows else FlowOutput(self._engine.graph, None, lambda notice: None)
        data = PlotData(output, plan.fields, edges)
        answer(plan, data, work)
        work.report("Drawing")
        if isinstance(output, FlowOutput):
            draw_flows(self._plot, output.flows, data)
        else:
            draw_routes(self._plot, data)

    def areas(
        self, question: Question, parts: Iterable[Places], work: Work, complain: Complain | None
    ) -> Iterator[Feature]:
        """Yield the features of `area_features`, and draw them after the last."""
        centres, names, features = list[int](), list[str](), list[Feature]()

        def noted(part: Places) -> Places:
            centres.extend(positions_of(self._shapes, part))
            own = enumerate(part.names(self._engine.labels))
            names.extend(name for i, name in own if i not in part.unknown)
            return part

        for feature in area_features(self._engine, question, map(noted, parts), work, complain):
            features.append(feature)
            yield feature
        work.report("Drawing")
        draw_areas(self._plot, features, unpacked(centres), names, question.centre_role)
