from typing import Any

from pathoracle_cli.kernels.search.copies import Copies
from pathoracle_cli.kernels.text.texts import Texts

class PlaceTable:
    n: int
    count: int
    highest_cost: float
    least_cost: float
    names: list[Any]
    def __init__(
        self, labels: Texts, copies: Copies, names: list[Any], costs: list[dict[int, float]]
    ) -> None: ...
