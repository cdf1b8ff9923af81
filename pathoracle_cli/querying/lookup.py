"""Python's labels as an index's vertices, and back."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pathoracle_cli.errors import OptionError, UnknownPairError, UnknownVertexError, printable
from pathoracle_cli.options import Label, require_choice
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.rows import not_held
from pathoracle_cli.readers.pairs import unknown_vertices

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Lookup:
    engine: Engine
    path: str

    def vertex(self, label: Label) -> int:
        if (v := self.engine.names.vertex(label)) < 0:
            raise UnknownVertexError(f"{printable(self.path)}: {unknown_vertices([str(label)])}")
        return v

    def vertices(self, labels: Iterable[Label]) -> memoryview:
        return self.find(labels, "raise")[0]

    def find(self, labels: Iterable[Label], unknown: str) -> tuple[memoryview, list[int]]:
        """The vertices, and where labels are unknown. Vertex 0 stands in for those."""
        require_choice("unknown", unknown or "", ("raise", "nan"))
        if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
            raise OptionError(
                "sources and targets are sequences of labels. For one, use a list of one, or route."
            )
        if (numbers := _as_integers(labels)) is not None:
            given: Any = numbers
            found = memoryview(array("i", [0]) * len(numbers))
            self.engine.labels.find_numbers(numbers, found)
        else:
            given = labels.tolist() if hasattr(labels, "tolist") else list(labels)
            found = memoryview(array("i", [0]) * len(given))
            self.engine.names.find_all(given, found)
        # Only a negative number has this for its highest byte.
        if 255 not in bytes(found)[3::4]:
            return found, []
        missing = [i for i, v in enumerate(found) if v < 0]
        if unknown == "raise":
            self.vertex(given[missing[0]])
        for i in missing:
            found[i] = 0
        return found, missing

    def expect_pairs(self, sources: memoryview, targets: memoryview) -> None:
        """Get ready to answer them pair by pair."""
        if len(sources) != len(targets):
            raise OptionError(
                f"there are {len(sources):,} sources and {len(targets):,} targets. They are taken "
                "pair by pair, so give as many of each. For all combinations, use matrix."
            )
        self.engine.expect(len(sources))

    def empty_labels(self, count: int) -> NDArray[Any]:
        import numpy as np

        return np.empty(count, np.int64 if self.engine.names.are_numbers() else object)

    def labels(self, vertices: memoryview) -> NDArray[Any]:
        self.engine.names.spell(vertices, labels := self.empty_labels(len(vertices)))
        return labels

    def not_held(self, u: int, v: int) -> UnknownPairError:
        return UnknownPairError(f"{printable(self.path)}: {not_held(self.engine, u, v).message}")


def _as_integers(labels: Any) -> NDArray[Any] | None:
    if not (
        hasattr(labels, "__array__") and getattr(getattr(labels, "dtype", 0), "kind", "") == "i"
    ):
        return None
    import numpy as np

    numbers = np.asarray(labels)
    return (
        np.ascontiguousarray(numbers, np.int64)
        if numbers.ndim == 1 and numbers.dtype.kind == "i"
        else None
    )
