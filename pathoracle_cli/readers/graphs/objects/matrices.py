"""SciPy's sparse matrices, and dense ones: NumPy's, and pandas' with names on both sides."""

from __future__ import annotations

from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError, OptionError, WarningText
from pathoracle_cli.model.arrays import ints
from pathoracle_cli.model.label_text import label_text
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.graphs.lookalikes import warnings_of_labels
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.values import number_ends, weights_of
from pathoracle_cli.system.limits import require_graph_size
from pathoracle_cli.system.messages import counted

# A square array up to this size may be rows of (u, v[, weight]), and is read as those.
WIDEST_ROWS = 3


def recognise(graph: Any, options: ReadOptions) -> bool:
    if hasattr(graph, "tocoo"):
        return True
    shape: tuple[int, ...] = getattr(graph, "shape", ())
    if not (isinstance(graph, np.ndarray) or hasattr(graph, "iloc")) or len(shape) != 2:
        return False
    if options.format == "matrix" or shape[0] != shape[1] or options.columns:
        return options.format == "matrix"
    if isinstance(graph, np.ndarray):
        return bool(shape[0] > WIDEST_ROWS and graph.dtype.kind in "biuf")
    names = list(graph.columns)
    return _has_names_on_both_sides(graph) and (
        shape[0] > WIDEST_ROWS or set(names) != set(range(shape[0]))
    )


def _has_names_on_both_sides(table: Any) -> bool:
    # The order may differ. `read_csv` makes numbers of the rows' names, but not of the columns'.
    return sorted(map(label_text, table.columns)) == sorted(map(label_text, table.index))


def _in_the_order_of_the_columns(table: Any) -> Any:
    row = {label_text(name): i for i, name in enumerate(table.index)}
    return table.iloc[[row[label_text(name)] for name in table.columns]]


def read(matrix: Any, options: ReadOptions) -> Edges:
    if options.columns or options.weight:
        raise OptionError("columns and weight do not apply to a matrix, whose entries are weights.")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.shape[0]:
        raise InputError(f"the matrix has the shape {matrix.shape}, and that of a graph is square.")
    n, notices = matrix.shape[0], list[str]()
    require_graph_size("the matrix", n, getattr(matrix, "nnz", 0))
    labels = LabelList.numbered(0, n)
    if hasattr(matrix, "tocoo"):
        # Each stored entry is an edge, a stored zero too, as in scipy.sparse.csgraph.
        entries, description = matrix.tocoo(), "SciPy matrix"
        tails, heads, values = ints(entries.row), ints(entries.col), entries.data
        if repeats := 0 if entries.has_canonical_format else entries.nnz - entries.tocsr().nnz:
            said = counted(repeats, "repeated entry", "repeated entries")
            notices.append(
                WarningText(
                    f"{said}: the lightest counts, where SciPy adds them (see sum_duplicates)"
                )
            )
    else:
        if hasattr(matrix, "iloc") and _has_names_on_both_sides(matrix):
            matrix = _in_the_order_of_the_columns(matrix)
        cells, description = np.asarray(matrix), "dense matrix"
        tails, heads = map(ints, np.nonzero((cells != 0) & (cells == cells)))
        values = cells[tails, heads]
        notices.append("in a dense matrix, a zero or NaN is read as no edge")
        if hasattr(matrix, "iloc"):
            labels = number_ends([list(matrix.columns)], lambda i: f"column {i + 1}")[0]
            if len(labels) < n:
                raise InputError("two columns of the matrix have one name. Rename one.")
            notices += warnings_of_labels(labels)

    def where(i: int) -> str:
        return f"entry ({tails[i]}, {heads[i]}) of the matrix"

    missing = options.missing_weight is not None
    weights = None if options.unweighted else weights_of(values, where, allows_missing=missing)
    return Edges(labels, tails, heads, weights, description, True, notices)
