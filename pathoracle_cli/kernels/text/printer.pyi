from pathoracle_cli.kernels.querying.graph import StoredGraph
from pathoracle_cli.kernels.querying.router import Detail, Router
from pathoracle_cli.kernels.text.labels import Labels

class Printer:
    size: int
    def __init__(self, labels: Labels, detail: Detail, stretch: float, as_json: bool) -> None: ...
    def view(self) -> memoryview: ...
    def clear(self) -> None: ...
    def add_text(self, text: bytes) -> None: ...
    def add_answers(
        self,
        router: Router,
        sources: memoryview,
        targets: memoryview,
        start: int,
        stop: int,
        full: int,
    ) -> int: ...
    def add_edges(self, graph: StoredGraph, start: int, full: int) -> int: ...
