"""What the shell asks about: pairs, and lists of vertices."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.readers.pairs import (
    SKIPPED,
    Block,
    Fault,
    read_pairs,
    read_vertices,
    unknown_vertices,
)
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Text


@dataclass(frozen=True)
class Unknown:
    label: str
    where: str
    message: str

    def __str__(self) -> str:
        return f"{self.where}: {self.message}"


@dataclass
class Listed:
    """Some vertices in order. Vertex 0 stands in for each label that is unknown."""

    vertices: array[int] = field(default_factory=lambda: array("i"))
    unknown: dict[int, Unknown] = field(default_factory=dict)

    @classmethod
    def of(cls, block: Block) -> Listed:
        listed, found = cls(), block.columns[0]
        if min(found, default=0) >= 0:
            listed.vertices.frombytes(found.cast("B"))
            return listed
        for row, v in enumerate(found):
            if fault := block.faults.get(row):
                listed.unknown[len(listed)] = Unknown(
                    fault.labels[0], block.where(row), fault.message
                )
            if fault or v >= 0:
                listed.vertices.append(max(v, 0))
        return listed

    @classmethod
    def joined(cls, parts: Iterable[Listed]) -> Listed:
        whole = cls()
        for part in parts:
            whole.unknown |= {len(whole) + i: unknown for i, unknown in part.unknown.items()}
            whole.vertices += part.vertices
        return whole

    def __len__(self) -> int:
        return len(self.vertices)

    def __getitem__(self, part: slice) -> Listed:
        places = range(part.start, part.stop) if self.unknown else ()
        unknown = {i - part.start: self.unknown[i] for i in places if i in self.unknown}
        return Listed(self.vertices[part], unknown)

    def labels(self, engine: Engine) -> list[str]:
        labels = engine.labels.text_of(self.vertices)
        for i, unknown in self.unknown.items():
            labels[i] = unknown.label
        return labels


def given(engine: Engine, labels: list[str]) -> Block:
    """One row, from the command line."""
    found = [engine.labels.find(label) for label in labels]
    missing = [label for label, v in zip(labels, found, strict=True) if v is None]
    columns = [memoryview(array("i", [SKIPPED if missing or v is None else v])) for v in found]
    faults = {0: Fault(tuple(labels), unknown_vertices(missing))} if missing else {}
    return Block(columns, lambda _: engine.file.damaged.name, faults)


@dataclass(frozen=True)
class Inputs:
    """Reads what is asked of an index. `on_idle` is called whenever the input pauses."""

    engine: Engine
    encoding: str | None
    on_idle: Callable[[], None]

    def batch(self) -> Iterator[Block]:
        """The pairs on standard input."""
        with self._open("-") as text:
            yield from read_pairs(text, self.engine.labels)

    def vertices(self, path: str) -> Iterator[Listed]:
        with self._open(path) as text:
            yield from map(Listed.of, read_vertices(text, self.engine.labels))

    @contextmanager
    def _open(self, path: str) -> Iterator[Text]:
        with Source(path, self.on_idle) as source:
            text = Text(source, self.encoding, lenient=True)
            text.decoder.fallback = self.engine.facts.read_options.encoding or text.decoder.fallback
            yield text
