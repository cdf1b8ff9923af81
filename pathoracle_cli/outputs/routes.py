"""A Python object for each pair, with its path as a list."""

from __future__ import annotations

from typing import Any

from pathoracle_cli.kernels.outputs import RouteSink
from pathoracle_cli.kernels.text import LabelObjects
from pathoracle_cli.outputs.base import Complain, Fields, Output


class RouteOutput(Output[RouteSink]):
    """An output of `Route` objects. Their class is passed in, since it lies in a higher layer."""

    def __init__(
        self,
        fields: Fields,
        labels: LabelObjects,
        route_class: type,
        complain: Complain,
    ) -> None:
        super().__init__(complain)
        self._fields, self._labels, self._route_class = fields, labels, route_class
        self.routes: list[Any] = []

    def new_sink(self) -> RouteSink:
        return RouteSink(self._labels, self._fields, self._route_class)

    def deliver(self, sink: RouteSink) -> None:
        self.routes += sink.routes
        sink.routes = []
