"""Graphs that are already in Python: SciPy matrices, NetworkX graphs, and tuples."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np

from pathoracle_cli.arrays import ints
from pathoracle_cli.errors import InputError, OptionError, quoted
from pathoracle_cli.graph import LabelList
from pathoracle_cli.limits import LONGEST_LABEL, require_graph_size
from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.edges import Edges
from pathoracle_cli.readers.tables.names import find_weights

_WAY_OUT = "Fix it, or pass unweighted=True to ignore weights."


def read(graph: Any, options: ReadOptions) -> Edges:
    if hasattr(graph, "tocoo"):
        return _read_matrix(graph, options)
    if hasattr(graph, "is_directed") and hasattr(graph, "adj"):
        return _read_networkx(graph, options)
    if hasattr(graph, "itertuples") or isinstance(graph, bytes | dict) or hasattr(graph, "read"):
        graph = None
    if not isinstance(graph, Iterable):
        raise OptionError(
            "a graph must be a path, a SciPy sparse matrix, a NetworkX graph, or "
            "(u, v[, weight]) tuples. For a DataFrame, pass its itertuples(index=False)."
        )
    return _read_tuples(graph, (), "tuples", None, options)


def _read_matrix(matrix: Any, options: ReadOptions) -> Edges:
    """Each stored entry is an edge, a stored zero too, as in scipy.sparse.csgraph."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.shape[0]:
        raise InputError(f"the matrix has the shape {matrix.shape}, and that of a graph is square.")
    require_graph_size("the matrix", matrix.shape[0], matrix.nnz)
    entries = matrix.tocoo()
    weights = None
    if not options.unweighted:
        weights = entries.data.real.astype(np.float64) + 0.0
        if (bad := ~(weights >= 0) | (entries.data.imag != 0)).any():
            i = bad.argmax()
            where = f"entry ({entries.row[i]}, {entries.col[i]}) of the matrix"
            raise _bad_weight(where, entries.data[i].item())
    labels = LabelList.numbered(0, matrix.shape[0])
    return Edges(labels, ints(entries.row), ints(entries.col), weights, "SciPy matrix", True)


def _read_networkx(graph: Any, options: ReadOptions) -> Edges:
    """The weight is the attribute that `columns` names last, or else one with a usual name."""
    names = list({str(name): None for *_, data in graph.edges(data=True) for name in data})
    usual = [names[i] for i in find_weights(names)]
    key = next(iter(options.column_names[2:] if options.columns else usual), None)
    if len({str(node) for node in graph}) < len(graph):
        raise InputError("two nodes of the graph are written alike, as 1 and '1' are. Rename one.")
    if key is None or options.unweighted:
        rows, layout = graph.edges(), "NetworkX graph"
    else:
        rows, layout = graph.edges(data=key), f"NetworkX graph; weight = {quoted(key)}"
    return _read_tuples(rows, graph.nodes, layout, graph.is_directed(), options)


def _read_tuples(
    rows: Iterable[Any],
    nodes: Iterable[object],
    layout: str,
    one_way: bool | None,
    options: ReadOptions,
) -> Edges:
    vertex = {_label(node, "a node"): i for i, node in enumerate(nodes)}
    ends, weights, width = [], [], 0
    for count, row in enumerate(rows, 1):
        size = len(row) if hasattr(row, "__len__") and not isinstance(row, str | bytes) else 0
        if size not in (2, 3) or (size != (width := width or size) and not options.unweighted):
            raise InputError(
                f"edge {count}: {quoted(repr(row))} is not (u, v) or (u, v, weight), "
                "like all the others."
            )
        u, v, *rest = row
        ends += [vertex.setdefault(_label(end, f"edge {count}"), len(vertex)) for end in (u, v)]
        if rest and not options.unweighted:
            try:
                weights.append(float(rest[0]) + 0.0)
            except (TypeError, ValueError, OverflowError):
                weights.append(np.nan)
            if not weights[-1] >= 0:
                raise _bad_weight(f"edge {count}, {quoted(f'{u} to {v}')}", rest[0])
    if not vertex:
        raise InputError("the graph has no edges and no vertices.")
    pairs = np.array(ends, np.int32)
    array = np.array(weights) if weights else None
    return Edges(
        LabelList.of(list(vertex)), ints(pairs[0::2]), ints(pairs[1::2]), array, layout, one_way
    )


def _label(value: object, where: str) -> bytes:
    # An array of edges with weights makes floats of its vertices.
    if isinstance(value, Real) and not isinstance(value, Integral) and float(value).is_integer():
        value = int(float(value))
    text = "" if value is None or value != value else str(value)
    label = text.encode(errors="ignore")
    if not 0 < len(label) <= LONGEST_LABEL or "\0" in text or label.decode() != text:
        raise InputError(
            f"{where}: {quoted(repr(value))} cannot be a label. "
            f"A label is text of 1 to {LONGEST_LABEL:,} bytes, none of them zero."
        )
    return label


def _bad_weight(where: str, weight: object) -> InputError:
    negative = isinstance(weight, Real) and float(weight) < 0
    fault = "missing" if weight is None else "negative" if negative else "not a real number"
    return InputError(f"{where}: the weight {quoted(str(weight))} is {fault}. {_WAY_OUT}")
