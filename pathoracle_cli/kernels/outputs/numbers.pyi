from pathoracle_cli.kernels.search.batch import Sink
from pathoracle_cli.kernels.search.kept import KeptColumn

class DistanceSink(Sink):
    def __init__(self, cells: memoryview[float]) -> None: ...

class SumSink(Sink):
    def __init__(self, cells: memoryview[float], column: KeptColumn) -> None: ...
