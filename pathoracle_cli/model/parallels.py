"""The edges that an index holds of a network, when it does not store every edge.

The stored graph has the lightest of parallel edges. If columns are kept, the index also holds the
others that the columns tell apart, since a change may close the lightest.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.kernels.graphs import first_lightest
from pathoracle_cli.model.arrays import Ints, Longs, Reals, ints, keys_of
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.network import Network, closed


def distinct_edges(network: Network) -> tuple[Network, Longs]:
    """Return the open edges without loops, and for each the first of its lightest parallels.

    In a directed network, each direction becomes an edge of its own. An edge that is just like that
    lightest one is left out, since nothing could ever tell the two apart.
    """
    darts = network.open_darts if network.directed else network.open_darts[::2]
    darts = darts[network.tail[darts] != network.head[darts]]
    tails, heads, weights = network.tail[darts], network.head[darts], network.weight[darts]
    if not network.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    keys, numbers = keys_of(tails, heads), np.arange(len(darts))
    lightest = first_lightest(keys, weights, numbers, keys)
    others = np.flatnonzero(lightest != numbers)
    is_alike = weights[others] == weights[lightest[others]]
    for column in network.columns.values() if len(others) else ():
        own, best = (column.codes[darts[x]] for x in (others, lightest[others]))
        is_alike &= column.texts.hashes[own] == column.texts.hashes[best]
    stays = np.ones(len(darts), bool)
    stays[others[is_alike]] = False
    darts = darts[stays]
    columns = {name: column.at(darts) for name, column in network.columns.items()}
    edges = with_edges(network, network.tail[darts], network.head[darts], weights[stays], columns)
    return edges, (np.cumsum(stays) - 1)[lightest[stays]]


def with_edges(
    network: Network, tails: Ints, heads: Ints, weights: Reals, columns: dict[str, DictionaryColumn]
) -> Network:
    """Replace all edges by these, which are one-way if the network is directed.

    The columns have an entry for each edge.
    """
    return replace(
        network,
        first_end=tails,
        second_end=heads,
        forward_weight=weights,
        backward_weight=closed(len(weights)) if network.directed else weights,
        columns={name: replace(x, codes=x.codes.repeat(2)) for name, x in columns.items()},
    )


def as_indexed(network: Network) -> Network:
    """Return just the edges that an index of the network would hold.

    A graph from its file and the same graph from its index are then changed to the same edges, with
    their ties broken alike. `verify` relies on that.
    """
    if network.is_multigraph:
        return network
    if not network.columns:
        graph, arcs = network.graph, network.graph.edge_arcs
        ends = graph.tail[arcs], graph.head[arcs]
        return in_label_order(with_edges(network, *ends, graph.weight[arcs], {}))
    edges, lightest = distinct_edges(network)
    if not network.provenance.has_parallels:
        edges = edges.only(ints(np.unique(lightest)))
    return in_label_order(edges)


def in_label_order(edges: Network) -> Network:
    """Let the labels decide which end or direction comes first, since an index forgets that."""
    first, second = edges.first_end, edges.second_end
    is_turned = edges.labels.hashes[first] > edges.labels.hashes[second]
    if edges.directed:
        return edges.only(ints(np.argsort(is_turned, kind="stable")))
    return replace(
        edges,
        first_end=np.where(is_turned, second, first),
        second_end=np.where(is_turned, first, second),
    )
