"""The three ways to ask: one pair, a batch, and every combination of two lists."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager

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

# Combinations are handed on in blocks of at least this many.
COMBINATIONS_PER_BLOCK = 1 << 14


def one_pair(engine: Engine, source: str, target: str) -> Iterator[Block]:
    labels = source, target
    found = [engine.labels.find(label) for label in labels]
    missing = [label for label, v in zip(labels, found, strict=True) if v is None]
    columns = [memoryview(array("i", [SKIPPED if missing or v is None else v])) for v in found]
    faults = {0: Fault(labels, unknown_vertices(missing))} if missing else {}
    yield Block(columns, lambda _: engine.file.damaged.name, faults)


def batch(engine: Engine, encoding: str | None, on_idle: Callable[[], None]) -> Iterator[Block]:
    """The pairs on standard input. `on_idle` is called whenever it pauses."""
    with _open(engine, "-", encoding, on_idle) as text:
        yield from read_pairs(text, engine.labels)


def combinations(
    engine: Engine, sources: str, targets: str, encoding: str | None, on_idle: Callable[[], None]
) -> Iterator[Block]:
    """Each source with all targets in turn. Only the targets are held in memory."""
    heads, bad_heads = array("i"), {}
    with _open(engine, targets, encoding, on_idle) as text:
        for block in read_vertices(text, engine.labels):
            for v, fault in _entries(block):
                if fault:
                    bad_heads[len(heads)] = fault
                heads.append(v)
    with _open(engine, sources, encoding, on_idle) as text:
        for block in read_vertices(text, engine.labels):
            entries = list(_entries(block))
            step = COMBINATIONS_PER_BLOCK // max(len(heads), 1) + 1
            for start in range(0, len(entries), step):
                yield _combine(engine, entries[start : start + step], heads, bad_heads)


_Bad = tuple[Fault, str]


def _entries(block: Block) -> Iterator[tuple[int, _Bad | None]]:
    for row, v in enumerate(block.columns[0]):
        if fault := block.faults.get(row):
            yield SKIPPED, (fault, block.where(row))
        elif v >= 0:
            yield v, None


def _combine(
    engine: Engine,
    tails: list[tuple[int, _Bad | None]],
    heads: array[int],
    bad_heads: dict[int, _Bad],
) -> Block:
    def label(v: int, bad: _Bad | None) -> str:
        return bad[0].labels[0] if bad else engine.labels.text_of([v])[0]

    sources, faults, places = array("i"), {}, {}
    for u, bad_tail in tails:
        for i in range(len(heads)) if bad_tail else bad_heads:
            row, (fault, place) = len(sources) + i, bad_tail or bad_heads[i]
            labels = label(u, bad_tail), label(heads[i], bad_heads.get(i))
            faults[row], places[row] = Fault(labels, fault.message), place
        sources += array("i", [u]) * len(heads)
    columns = [memoryview(sources), memoryview(heads * len(tails))]
    return Block(columns, lambda row: places.get(row, engine.file.damaged.name), faults)


@contextmanager
def _open(
    engine: Engine, path: str, encoding: str | None, on_idle: Callable[[], None]
) -> Iterator[Text]:
    with Source(path, on_idle) as source:
        text = Text(source, encoding, lenient=True)
        text.decoder.fallback = engine.facts.read_options.encoding or text.decoder.fallback
        yield text
