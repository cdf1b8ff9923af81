"""Splits id spaces: where sources and targets are numbered apart, source 1 is not target 1."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.model.arrays import ints
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.graphs.edge_tables.chosen import EdgeColumns
from pathoracle_cli.readers.graphs.edges import Edges


def split_id_spaces(edges: Edges, columns: EdgeColumns) -> Edges:
    """Prefix each label with its id space, unless a header names spaces that share no id."""
    if not columns.id_spaces:
        return edges
    left, tails = np.unique(edges.tails, return_inverse=True)
    right, heads = np.unique(edges.heads, return_inverse=True)
    if columns.names and len(left) + len(right) == len(edges.labels):
        return edges
    labels = [
        f"{space}:{edges.labels[v]}".encode()
        for space, vertices in zip(columns.id_spaces, (left, right), strict=True)
        for v in vertices
    ]
    called = " and ".join(f"{space}:ID" for space in columns.id_spaces)
    edges.notices.append(
        f"the graph is bipartite, with two sets of ids: its vertices are called {called}"
    )
    return replace(
        edges, labels=LabelList.of(labels), tails=ints(tails), heads=ints(heads + len(left))
    )
