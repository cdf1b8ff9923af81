from typing import Any

from pathoracle_cli.kernels.search.batch import Sink
from pathoracle_cli.kernels.text.label_objects import LabelObjects

class RouteSink(Sink):
    routes: list[Any]
    def __init__(self, labels: LabelObjects, fields: object, route_class: type) -> None: ...
