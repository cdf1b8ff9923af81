"""The rows for lists of vertices: every combination, a matrix, or the nearest of them.

One list is held in memory, and the other streams through.
"""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from pathoracle_cli.kernels.outputs.printer import Printer
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.matrices import Matrix, Measure
from pathoracle_cli.querying.nearby import Nearby
from pathoracle_cli.querying.requests import Listed, Unknown
from pathoracle_cli.querying.rows import RowStyle, RowWriter, escaped, not_held
from pathoracle_cli.readers.pairs import SKIPPED, Block, Fault
from pathoracle_cli.work import Work, slices

# So many cells of a matrix are in memory at a time, and so many of them are printed in one task.
CELLS_AT_A_TIME = 1 << 21
CELLS_PER_TASK = 1 << 16
# Cells that share no work come in smaller lots, so that progress shows.
SEPARATE_CELLS_AT_A_TIME = 1 << 17
COMBINATIONS_PER_BLOCK = 1 << 14


def _lots(matrix: Matrix, parts: Iterable[Listed]) -> Iterator[tuple[Listed, array[float]]]:
    """Some of the sources at a time, and their cells."""
    width, is_shared = len(matrix.targets), matrix.measure.is_shared(matrix.engine)
    rows = (CELLS_AT_A_TIME if is_shared else SEPARATE_CELLS_AT_A_TIME) // max(width, 1) + 1
    for part in parts:
        for sources in map(part.__getitem__, slices(len(part), rows)):
            cells = array("d", [0]) * (len(sources) * width)
            matrix.fill(memoryview(sources.vertices), memoryview(cells))
            yield sources, cells


def combinations(
    engine: Engine, sources: Iterable[Listed], targets: Listed, matrix: Matrix | None
) -> Iterator[Block]:
    """Each source with all targets in turn. With a `matrix`, their distances come from that."""
    width = len(targets)
    lots = _lots(matrix, sources) if matrix else ((part, None) for part in sources)
    for lot, cells in lots:
        for rows in slices(len(lot), COMBINATIONS_PER_BLOCK // max(width, 1) + 1):
            part = slice(rows.start * width, rows.stop * width)
            known: Any = None if cells is None else memoryview(cells)[part]
            yield _combine(engine, lot[rows], targets, known)


def _combine(
    engine: Engine, sources: Listed, targets: Listed, known: memoryview[float] | None
) -> Block:
    def label(listed: Listed, i: int) -> str:
        unknown = listed.unknown.get(i)
        return unknown.label if unknown else engine.labels.text_of([listed.vertices[i]])[0]

    tails, faults, places = array("i"), {}, {}
    for i, u in enumerate(sources.vertices):
        tails += array("i", [u]) * len(targets)
        for j in range(len(targets)) if i in sources.unknown else targets.unknown:
            row, unknown = i * len(targets) + j, sources.unknown.get(i) or targets.unknown[j]
            faults[row] = Fault((label(sources, i), label(targets, j)), unknown.message)
            tails[row], places[row] = SKIPPED, unknown.where
    columns = [memoryview(tails), memoryview(targets.vertices * len(sources))]
    return Block(columns, lambda row: places.get(row, engine.file.damaged.name), faults, known)


def write_matrix(
    writer: RowWriter, sources: Iterable[Listed], targets: Listed, measure: Measure, work: Work
) -> None:
    """A row for each source, under one of the targets. Each unknown label is reported once."""
    engine, width, done = writer.engine, len(targets), 0
    scale = measure.summed.scale if measure.summed else engine.facts.weight_scale

    def printed(labels: list[str], cells: memoryview[float], rows: slice) -> Printer:
        printer = Printer(engine.labels, RowStyle())
        for i in range(rows.start, rows.stop):
            printer.add_text(escaped(labels[i]).encode(errors="replace"))
            printer.add_cells(cells[i * width : (i + 1) * width], scale)
        return printer

    header = "".join(f"\t{escaped(label)}" for label in targets.labels(engine)) + "\n"
    writer.write(memoryview(header.encode(errors="replace")))
    for unknown in targets.unknown.values():
        writer.report(str(unknown))
    matrix = Matrix(engine, memoryview(targets.vertices), measure, work.quiet)
    for lot, cells in _lots(matrix, sources):
        for complaint in _blank_out(engine, lot, targets, cells):
            writer.report(complaint)
        task = partial(printed, lot.labels(engine), memoryview(cells))
        for printer in work.quiet.map(
            "", task, slices(len(lot), CELLS_PER_TASK // (width + 1) + 1)
        ):
            writer.write(printer.view())
        work.report("Rows written", done := done + len(lot))


def _blank_out(engine: Engine, sources: Listed, targets: Listed, cells: array[float]) -> list[str]:
    """Put NaN in the rows and columns of unknown labels, and say what has no answer."""
    width, complaints = len(targets), list(map(str, sources.unknown.values()))
    if engine.rule.lists_pairs:
        for i, j in (divmod(k, width) for k, cell in enumerate(cells) if math.isnan(cell)):
            if i not in sources.unknown and j not in targets.unknown:
                fault = not_held(engine, sources.vertices[i], targets.vertices[j])
                complaints.append(f"{engine.file.damaged.name}: {fault.message}")
    for i in sources.unknown:
        cells[i * width : (i + 1) * width] = array("d", [math.nan]) * width
    for j in targets.unknown:
        cells[j::width] = array("d", [math.nan]) * len(sources)
    return complaints


def nearby_rows(nearby: Nearby, centres: Iterable[Listed]) -> Iterator[Block]:
    """An unknown centre keeps one row."""
    name = nearby.engine.file.damaged.name
    for part in centres:
        start = 0
        for stop in [*part.unknown, len(part)]:
            for sources, targets, distances in nearby.around(memoryview(part.vertices)[start:stop]):
                yield Block([sources, targets], lambda _: name, {}, distances)
            if unknown := part.unknown.get(stop):
                yield _row_of(unknown, nearby.inbound)
            start = stop + 1


def _row_of(unknown: Unknown, is_target: bool) -> Block:
    labels = ("", unknown.label) if is_target else (unknown.label, "")
    skipped = memoryview(array("i", [SKIPPED]))
    return Block([skipped, skipped], lambda _: unknown.where, {0: Fault(labels, unknown.message)})
