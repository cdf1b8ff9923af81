from pathoracle_cli.kernels.outputs.text_sink import TextSink
from pathoracle_cli.kernels.search.graph import StoredGraph

class EdgeSink(TextSink):
    def add_edges(self, graph: StoredGraph, start: int, full: int) -> int: ...
