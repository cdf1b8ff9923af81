from pathoracle_cli.kernels.outputs.flow_table import FlowTable
from pathoracle_cli.kernels.search.batch import Sink
from pathoracle_cli.kernels.search.graph import StoredGraph

class FlowTotals:
    all_trips: float
    routed_trips: float
    left_out: tuple[int, float, int]
    def __init__(self, graph: StoredGraph) -> None: ...
    def add(self, sink: FlowSink) -> None: ...
    def finish(self) -> FlowTable: ...

class FlowSink(Sink):
    def add_fault(self) -> None: ...
