"""Gathers what a plot shows while another output writes the rows, in bounded memory."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from pathoracle_cli.kernels.outputs import PlotSink
from pathoracle_cli.model.arrays import Reals
from pathoracle_cli.model.places import Pairs, RowError
from pathoracle_cli.outputs.base import Fields, Output
from pathoracle_cli.outputs.flows import FlowOutput
from pathoracle_cli.outputs.plots.ground import unpacked

# Up to this many routes are drawn one by one. With more, the plot shows the edges that they use.
MOST_ROUTES = 2000
# More marks would hide the map.
MOST_ENDS = 5000


class PlottedRoute(NamedTuple):
    source: str
    target: str
    distance: float
    line: Reals


class Marks:
    """The distinct positions of the sources, or of the targets, until there are too many."""

    def __init__(self) -> None:
        self._positions = np.empty(0, np.int64)

    @property
    def are_too_many(self) -> bool:
        return len(self._positions) > MOST_ENDS

    @property
    def points(self) -> Reals:
        return unpacked([] if self.are_too_many else self._positions)

    def add(self, positions: bytes) -> None:
        if positions and not self.are_too_many:
            self._positions = np.union1d(self._positions, np.frombuffer(positions, np.int64))


class PlotData(Output[PlotSink]):
    """An output that wraps `own`, and notes the ends to plot. With `edges`, it notes routes too."""

    def __init__(self, own: Output[Any], fields: Fields, edges: FlowOutput | None) -> None:
        super().__init__(own.complain, own.notify)
        self._own, self._fields, self.edges = own, fields, edges
        self.sources, self.targets = Marks(), Marks()
        self.count = 0
        """The number of pairs with an answer."""
        self.routes: list[PlottedRoute] = []
        """All the routes, or none if there are more than MOST_ROUTES."""

    def prepare_for(self, pairs: Pairs) -> None:
        self._own.prepare_for(pairs)

    def new_sink(self) -> PlotSink:
        edges = None if self.edges is None else self.edges.new_sink()
        sink = PlotSink(self._own.new_sink(), edges, self._fields)
        self._tell_what_is_wanted(sink)
        return sink

    def add_error(self, sink: PlotSink, row: int, error: RowError) -> None:
        self._own.add_error(sink.own, row, error)

    def deliver(self, sink: PlotSink) -> None:
        self._own.deliver(sink.own)
        if self.edges is not None:
            self.edges.deliver(sink.edges)
        count, sources, targets = sink.hand_over()
        self.count += count
        self.sources.add(sources)
        self.targets.add(targets)
        if self.count <= MOST_ROUTES:
            self.routes += [PlottedRoute(*x[:3], unpacked(x[3])) for x in sink.routes]
        else:
            self.routes = []
        sink.routes = []
        self._tell_what_is_wanted(sink)

    def warm_up(self) -> None:
        self._own.warm_up()

    def finish(self) -> None:
        self._own.finish()
        if self.edges is not None:
            self.edges.finish()

    def _tell_what_is_wanted(self, sink: PlotSink) -> None:
        sink.room_for_routes = 0 if self.edges is None else MOST_ROUTES - self.count
        sink.notes_sources = not self.sources.are_too_many
        sink.notes_targets = not self.targets.are_too_many
