"""The sections `parallel.*`: the parallel edges that lost to a lighter one.

A change may close the lighter one, and then one of these takes its place.
"""

from __future__ import annotations

import numpy as np

from pathoracle_cli.index.columns import read_numbers_of, read_whole
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.graph import Arrays, read_weights
from pathoracle_cli.index.sections.texts import lay_out_texts, read_coded
from pathoracle_cli.model.arrays import Ints
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.readers.graphs.kept import Kept
from pathoracle_cli.readers.parallels import PlainEdges, plain_edges_of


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
        columns |= lay_out_texts(f"parallel.kept{i}", column)
    return columns


def with_parallels(edges: PlainEdges, file: IndexFile, facts: Facts) -> PlainEdges:
    """Each comes before or after the edge of its arc, as it did in the input."""
    is_earlier = read_whole(file, "parallel.earlier", 2) == 1
    count = len(is_earlier)
    tails, heads = read_numbers_of(file, "parallel.end", facts.vertices, 2 * count).reshape(-1, 2).T
    columns = {
        name: column.followed_by(read_coded(file, f"parallel.kept{i}", count))
        for i, (name, column) in enumerate(edges.columns.items(), 1)
    }
    both = PlainEdges(
        tails=np.concatenate((edges.tails, tails)),
        heads=np.concatenate((edges.heads, heads)),
        weights=np.concatenate((edges.weights, read_weights(file, "parallel.weight", count))),
        columns=columns,
    )
    ranks = np.concatenate((np.zeros(len(edges.tails)), np.where(is_earlier, -1, 1)))
    return both.only(np.argsort(ranks, kind="stable"))
