"""A Python object for each pair, with its path as a list."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pathoracle_cli.kernels.outputs.routes import RouteSink
from pathoracle_cli.kernels.text.label_objects import LabelObjects
from pathoracle_cli.outputs.base import Complain, Fields, Output


class RouteOutput(Output[RouteSink]):
    """`make_route` takes the fields of a `Route`, in their order."""

    def __init__(
        self,
        fields: Fields,
        labels: LabelObjects,
        make_route: Callable[..., object],
        complain: Complain,
    ) -> None:
        super().__init__(complain)
        self._fields, self._labels, self._make_route = fields, labels, make_route
        self.routes: list[Any] = []

    def new_sink(self) -> RouteSink:
        return RouteSink(self._labels, self._fields, self._make_route)

    def deliver(self, sink: RouteSink) -> None:
        self.routes += sink.routes
        sink.routes = []
