from collections.abc import Mapping

from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.kernels.maps.shapes import StoredShapes
from pathoracle_cli.model.facts import Facts

class StoredDarts:
    def __init__(
        self, shapes: StoredShapes, facts: Facts, columns: Mapping[str, Column]
    ) -> None: ...
