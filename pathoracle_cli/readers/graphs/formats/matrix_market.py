"""Matrix Market: a square matrix, whose entry (i, j) is an edge."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from pathoracle_cli.kernels.parsing import parse_reals
from pathoracle_cli.model.arrays import Ints, Reals, ints
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.rows import (
    Collector,
    Declared,
    TextRows,
    data_rows,
    whole_numbers,
)
from pathoracle_cli.readers.tables.weights import WeightReader, bad_weight_advice
from pathoracle_cli.system.messages import option, quoted

DIALECT = Dialect(quote="\0")
_BANNER = re.compile(rb"\s*%+ ?MatrixMarket([^\r\n]*)", re.IGNORECASE)
_VALUES = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}
_SYMMETRIES = "general", "symmetric", "skew-symmetric", "hermitian"


@dataclass(frozen=True)
class _Banner:
    dense: bool
    values: int | None
    """The number of values in an entry beside its row and column. If None, the first decides."""
    symmetry: str


def recognise(text: Text) -> bool:
    return _BANNER.match(text.head) is not None


def claims_name(text: Text, suffix: str) -> bool:
    # Some collections drop the banner, and keep the line of sizes.
    sizes = re.match(rb"(?:\s*+%[^\r\n]*+)*+\s*+(\d+)[ \t]+\1[ \t]+\d+\s", text.head)
    return suffix in (".mtx", ".mm") and sizes is not None


def read(text: Text, options: ReadOptions) -> Edges:
    banner = _read_banner(text, options)
    collector, numbers = Collector(text), WeightReader(text, options)
    declared, values, found = None, banner.values, 0
    for table in data_rows(text, DIALECT):
        if not declared:
            declared, table = _read_sizes(table, banner), table[1:]
        if not len(table):
            continue
        first = 0 if banner.dense else 2
        values = min(max(int(table.width[0]) - first, 0), 1) if values is None else values
        table.require(table.width >= first, "{} does not have a row and a column. Fix the line.")
        if not options.unweighted:
            table.require(
                table.width <= first + values,
                f"{{}} has more numbers than the banner allows. {bad_weight_advice()}",
            )
        weighted = values and not options.unweighted
        weights = numbers.read_column(table, first) if weighted else None
        if banner.dense:
            collector.add(*_dense_entries(table, declared, banner, found, weights))
        else:
            ends = [table.numbered_vertices(table.column(i), declared.vertices) for i in (0, 1)]
            collector.add(ends[0], ends[1], weights)
        found += len(table)
    if not declared:
        raise text.error(None, "there are no edges, and no line with the matrix's size.")
    notices = declared.compare(found, "entries") + numbers.finish()
    if banner.dense:
        notices.append("in a dense matrix, a zero is read as no edge")
    labels, layout = LabelList.numbered(1, declared.vertices), f"Matrix Market ({banner.symmetry})"
    return Edges(labels, *collector.arrays(), layout, banner.symmetry == "general", notices)


def _read_banner(text: Text, options: ReadOptions) -> _Banner:
    if not (match := _BANNER.match(text.head)):
        return _Banner(False, None, "general")
    words = match[1].decode().lower().split()
    kind, layout, values, symmetry = [*words, "general", "", "", ""][:4]
    if not (
        kind == "matrix"
        and layout in ("coordinate", "array")
        and values in _VALUES
        and symmetry in _SYMMETRIES
    ):
        raise text.error(
            1,
            f"the banner {quoted(' '.join(words))} is not that of a matrix. It should read like "
            '"%%MatrixMarket matrix coordinate real symmetric".',
        )
    if not options.unweighted and (values == "complex" or symmetry == "skew-symmetric"):
        fault = "complex" if values == "complex" else "skew-symmetric, so half of them are negative"
        raise text.error(
            1, f"the weights are {fault}. Pass {option('unweighted', True)} to ignore weights."
        )
    return _Banner(layout == "array", _VALUES[values], symmetry)


def _read_sizes(table: TextRows, banner: _Banner) -> Declared:
    sizes, line = whole_numbers(table.fields(0)), table.line(0)
    if not sizes or len(sizes) != (2 if banner.dense else 3):
        expected = "ROWS COLUMNS" + ("" if banner.dense else " ENTRIES")
        raise table.text.error(line, f'{table.shown(0)} should be "{expected}". Fix the line.')
    if (n := sizes[0]) != sizes[1]:
        raise table.text.error(
            line,
            f"the matrix has {n} rows and {sizes[1]} columns, and that of a graph is square. "
            "For a bipartite graph, write an edge list with other labels on each side.",
        )
    stored = {"general": n * n, "skew-symmetric": n * (n - 1) // 2}.get(banner.symmetry)
    dense_entries = n * (n + 1) // 2 if stored is None else stored
    return Declared(table.text, line, n, dense_entries if banner.dense else sizes[2])


def _dense_entries(
    table: TextRows, declared: Declared, banner: _Banner, done: int, weights: Reals | None
) -> tuple[Ints, Ints, Reals | None]:
    """Return the non-zero entries. Values go by column, and if symmetric from the diagonal on."""
    n, position = declared.vertices, done + np.arange(len(table))
    table.require(position < declared.entries, "{} is past the end of the matrix. Fix its size.")
    if banner.symmetry == "general":
        column, row = np.divmod(position, n)
    else:
        heights = np.arange(n, 0, -1) - (banner.symmetry == "skew-symmetric")
        ends = np.cumsum(heights)
        column = np.searchsorted(ends, position, side="right")
        row = n - (ends[column] - position)
    present = parse_reals(table.rows, table.column(0))[0] != 0
    for_complex = table.width > 1
    present[for_complex] |= parse_reals(table.rows, table.column(1)[for_complex])[0] != 0
    return ints(row[present]), ints(column[present]), None if weights is None else weights[present]
