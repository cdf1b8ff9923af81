"""What an index holds only for the sake of changes: parallel edges, and the changes so far."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pathoracle_cli.layout.graph_columns import Arrays
from pathoracle_cli.layout.kept_columns import lay_out_texts
from pathoracle_cli.model.arrays import Ints
from pathoracle_cli.model.columns import Coded
from pathoracle_cli.model.revisions import Revision
from pathoracle_cli.readers.graphs.kept import Kept
from pathoracle_cli.readers.parallels import plain_edges_of


def lay_out_parallels(kept: Kept, directed: bool, new_id: Ints) -> Arrays:
    """Of a graph without a multigraph: the edges for which no arc stands."""
    edges, lightest = plain_edges_of(kept, directed)
    spare = np.flatnonzero(lightest != np.arange(len(lightest)))
    if not len(spare):
        return {}
    edges = edges.only(spare)
    columns: Arrays = {
        "parallel.end": new_id[np.column_stack((edges.tails, edges.heads))],
        "parallel.weight": edges.weights,
        "parallel.earlier": (spare < lightest[spare]).astype(np.uint8),
    }
    for i, column in enumerate(edges.columns.values(), 1):
        columns |= _text_columns(f"parallel.kept{i}", column)
    return columns


def lay_out_revisions(revisions: Sequence[Revision]) -> Arrays:
    columns: Arrays = {}
    for i, revision in enumerate(revisions, 1):
        if revision.changes is not None:
            columns[f"changes{i}.value"] = revision.changes.values
            for j, column in enumerate(revision.changes.columns, 1):
                columns |= _text_columns(f"changes{i}.key{j}", column)
    return columns


def _text_columns(name: str, column: Coded) -> Arrays:
    return {f"{name}.{part}": values for part, values in lay_out_texts(column).items()}
