from pathoracle_cli.kernels.outputs.text_sink import TextSink
from pathoracle_cli.kernels.search.graph import StoredGraph
from pathoracle_cli.kernels.text.texts import Texts

class EdgeSink(TextSink):
    def __init__(self, graph: StoredGraph, labels: Texts) -> None: ...
    def add_edges(self, start: int, full: int) -> int: ...
