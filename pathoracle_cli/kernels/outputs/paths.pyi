from typing import Any

from numpy.typing import NDArray

from pathoracle_cli.kernels.search.batch import Sink
from pathoracle_cli.kernels.text.label_objects import LabelObjects
from pathoracle_cli.model.arrays import Longs, Reals

class RunList:
    def spell(self, labels: LabelObjects, out: NDArray[Any], start: int) -> int: ...

class PathSink(Sink):
    def __init__(self, distances: Reals, sizes: Longs) -> None: ...
    def hand_over(self) -> RunList: ...
