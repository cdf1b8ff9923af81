"""Choosing the edges to which points are snapped, and the darts by which paths leave them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.kernels.graphs import first_lightest
from pathoracle_cli.model.arrays import Ints, Longs, Mask, ints, keys_of, mix, pair_keys
from pathoracle_cli.model.network import Network, Shapes
from pathoracle_cli.model.turns.copies import RoutingGraph, routing_graph_of
from pathoracle_cli.system.work import Work

# A strong component of this many vertices is a network of its own, and not an island beside one.
LARGE_COMPONENT = 1000


def edges_to_snap_to(
    network: Network, shapes: Shapes, routing: RoutingGraph, geometry: Longs
) -> Ints:
    """Return the edges to snap points to. Of those that lie on each other, keep the first."""
    if len(network.rules.local_darts):
        # Copies make a local road lead either out or in, and so into no strong component.
        rules = replace(network.rules, local_darts=np.empty(0, np.int32))
        routing = routing_graph_of(replace(network, rules=rules), Work())
    is_inside, takes_points = _in_large_components(network, routing), ~shapes.takes_no_points
    choices = is_inside & takes_points, takes_points, is_inside
    edges = np.flatnonzero(next(filter(np.any, choices), np.ones(len(takes_points), bool)))
    return ints(np.sort(edges[np.unique(geometry[2 * edges] >> 1, return_index=True)[1]]))


def _in_large_components(network: Network, routing: RoutingGraph) -> Mask:
    """Return whether each edge lies within the largest strong component, or within a large one."""
    component = routing.graph.strong_component
    # A vertex counts once, however many of its copies are in the component.
    members = np.sort(keys_of(component, routing.original))
    sizes = np.bincount(members[np.diff(members, prepend=-1) > 0] >> 32)
    is_large = sizes >= min(LARGE_COMPONENT, sizes.max())
    own = component[routing.tails]
    is_inside = np.zeros(network.edge_count, bool)
    is_inside[routing.darts[is_large[own] & (own == component[routing.heads])] >> 1] = True
    return is_inside


def geometry_ids(network: Network, shapes: Shapes) -> Longs:
    """Return a number for each dart, which it shares with those that have the same ends and bends.

    The numbers of an edge's two darts differ in the lowest bit. Darts share a number where a table
    lists each direction as a row, and where parallel edges are straight.
    """
    tails, heads, first = network.tail[::2], network.tail[1::2], shapes.first_bend
    bends = mix(np.ascontiguousarray(shapes.bends, np.int32).view(np.uint64).reshape(-1))
    totals = np.concatenate((np.zeros(1, np.uint64), np.cumsum(bends)))
    ends = pair_keys(tails, heads).view(np.uint64)
    hashes = mix(2 * ends + shapes.takes_no_points) + totals[first[1:]] - totals[first[:-1]]
    is_turned = tails > heads
    loops = np.flatnonzero((tails == heads) & (np.diff(first) > 0))
    is_turned[loops] = bends[first[loops]] > bends[first[loops + 1] - 1]
    forward = 2 * np.unique(hashes, return_inverse=True)[1] + is_turned
    return np.column_stack((forward, forward ^ 1)).reshape(-1)


def representatives(network: Network, geometry: Longs) -> Longs:
    """Return for each dart the first of the lightest darts that have its geometry."""
    return first_lightest(geometry, network.weight, np.arange(len(geometry)), geometry)
