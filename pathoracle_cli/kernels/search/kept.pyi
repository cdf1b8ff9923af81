from collections.abc import Mapping

from pathoracle_cli.facts import KeptFacts
from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.kernels.search.graph import StoredGraph
from pathoracle_cli.kernels.search.router import Router
from pathoracle_cli.kernels.text.texts import Texts

class KeptColumn:
    about: KeptFacts
    values: Texts
    scale: float
    def __init__(
        self,
        graph: StoredGraph,
        about: KeptFacts,
        columns: Mapping[str, Column],
        name: str,
        json_key: bytes,
    ) -> None: ...
    def add_prefixes(self) -> None: ...
    def totals(
        self,
        router: Router,
        sources: memoryview,
        targets: memoryview,
        out: memoryview[float],
        stretch: float,
    ) -> None: ...
    def total_of(self, router: Router) -> float: ...
    def texts_of(self, router: Router) -> list[str]: ...
