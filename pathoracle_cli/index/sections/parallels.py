"""The sections `parallel.*`: the parallel edges that lost to a lighter one.

A change may close the lighter one, and then one of these takes its place.
"""

from __future__ import annotations

import numpy as np

from pathoracle_cli.index.columns import read_numbers_of, read_whole
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.graph import Arrays, read_weights
from pathoracle_cli.index.sections.texts import lay_out_texts, read_dictionary
from pathoracle_cli.model.arrays import Ints, ints
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.parallels import distinct_edges, with_edges


def lay_out_parallels(network: Network, new_id: Ints) -> Arrays:
    """Lay out the edges for which no arc stands, where an index does not store every edge."""
    edges, lightest = distinct_edges(network)
    spare = np.flatnonzero(lightest != np.arange(len(lightest)))
    if not len(spare):
        return {}
    columns: Arrays = {
        "parallel.end": new_id[edges.tail.reshape(-1, 2)[spare]],
        "parallel.weight": edges.forward_weight[spare],
        "parallel.earlier": (spare < lightest[spare]).astype(np.uint8),
    }
    for i, column in enumerate(edges.columns.values(), 1):
        columns |= lay_out_texts(f"parallel.kept{i}", column.at(2 * spare))
    return columns


def with_parallels(network: Network, file: IndexFile) -> Network:
    """Add the stored edges, each before or after the edge of its arc, as it stood in the input."""
    is_earlier = read_whole(file, "parallel.earlier", 2) == 1
    count = len(is_earlier)
    ends = read_numbers_of(file, "parallel.end", network.n, 2 * count)
    columns = {
        name: column.at(slice(0, None, 2)).followed_by(
            read_dictionary(file, f"parallel.kept{i}", count)
        )
        for i, (name, column) in enumerate(network.columns.items(), 1)
    }
    both = with_edges(
        network,
        np.concatenate((network.first_end, ends[::2])),
        np.concatenate((network.second_end, ends[1::2])),
        np.concatenate((network.forward_weight, read_weights(file, "parallel.weight", count))),
        columns,
    )
    ranks = np.concatenate((np.zeros(network.edge_count), np.where(is_earlier, -1, 1)))
    return both.only(ints(np.argsort(ranks, kind="stable")))
