from collections.abc import Iterable, Mapping
from typing import Any

from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.kernels.search.graph import StoredGraph
from pathoracle_cli.kernels.text.texts import Texts
from pathoracle_cli.model.facts import KeptFacts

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
    ) -> None: ...
    def add_prefixes(self) -> None: ...
    def python_values(self, codes: Iterable[int]) -> list[Any]: ...
