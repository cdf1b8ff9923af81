"""Flows: for each edge and direction, the trips of all pairs whose paths use it."""

from __future__ import annotations

from typing import NamedTuple

from pathoracle_cli.errors import TooLargeError
from pathoracle_cli.kernels.outputs import FlowSink, FlowTable, FlowTotals
from pathoracle_cli.kernels.search import StoredGraph
from pathoracle_cli.model.places import RowError
from pathoracle_cli.outputs.base import Complain, Notify, Output
from pathoracle_cli.system.limits import MOST_TRIPS
from pathoracle_cli.system.messages import counted

FLOW_NAMES = "source", "target", "flow"


class Flows(NamedTuple):
    table: FlowTable
    routed_trips: float


class FlowOutput(Output[FlowSink]):
    """An output that adds up trips by edge. `flows` has the result after `finish`."""

    flows: Flows

    def __init__(self, graph: StoredGraph, complain: Complain | None, notify: Notify) -> None:
        super().__init__(complain, notify)
        self._totals = FlowTotals(graph)

    def new_sink(self) -> FlowSink:
        return FlowSink()

    def add_error(self, sink: FlowSink, row: int, error: RowError) -> None:
        sink.add_error()

    def deliver(self, sink: FlowSink) -> None:
        self._totals.add(sink)
        if self._totals.all_trips > MOST_TRIPS:
            raise TooLargeError(
                f"the trips add up to more than the limit of {MOST_TRIPS:.0e}. Give them in a "
                "larger unit."
            )

    def finish(self) -> None:
        self.flows = Flows(self._totals.finish(), self._totals.routed_trips)
        (without_path, trips, errors), reasons = self._totals.left_out, []
        if without_path:
            amount = "" if trips == without_path else f" (trips: {trips:,.15g})"
            reasons.append(f"{counted(without_path, 'pair')} with no path{amount}")
        if errors:
            reasons.append(f"{counted(errors, 'pair')} with no answer")
        if reasons:
            self.notify(f"the flows leave out {', and '.join(reasons)}")
