from collections.abc import Mapping

from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.kernels.search.copies import Copies
from pathoracle_cli.model.facts import Facts

class StoredGraph:
    scale: float
    copies: Copies
    def __init__(self, facts: Facts, columns: Mapping[str, Column]) -> None: ...
    def weight_range(self) -> tuple[float, float]: ...
