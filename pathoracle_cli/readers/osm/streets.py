"""Cuts ways into edges at the vertices: the ends of ways, the nodes that they share, and barriers.

A *node ref* is one node of one way, and a *segment* joins two node refs in a row.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.model.arrays import Ints, Longs, Mask, Reals, ints, running_total
from pathoracle_cli.model.geodesy import metres_between
from pathoracle_cli.readers.osm.nodes import Nodes
from pathoracle_cli.readers.osm.ways import Ways


@dataclass(frozen=True, eq=False, kw_only=True)
class Streets:
    """The edges that the ways are cut into. Those of one way are consecutive, in its direction."""

    vertex_nodes: Longs
    """For each vertex, its position among the nodes."""
    tails: Ints
    heads: Ints
    way: Ints
    metres: Reals
    first_bend: Longs
    bends: Ints
    lacks_nodes: Mask
    is_empty: Mask
    """For each way, `lacks_nodes` says if a node is missing, and `is_empty` if all segments are."""


def cut_into_streets(ways: Ways, nodes: Nodes, node_of_ref: Longs, directed: bool) -> Streets:
    """Cut the ways into edges. `node_of_ref` has the position in `nodes` of each node ref."""
    way = np.repeat(np.arange(len(ways.ids), dtype=np.int32), np.diff(ways.first_node))
    is_repeat = np.zeros(len(way), bool)
    is_repeat[1:] = (node_of_ref[1:] == node_of_ref[:-1]) & (way[1:] == way[:-1])
    node, way = node_of_ref[~is_repeat], way[~is_repeat]

    is_present = nodes.is_present[node]
    segments = np.flatnonzero(is_present[:-1] & is_present[1:] & (way[:-1] == way[1:]))
    is_empty = np.bincount(way[segments], minlength=len(ways.ids)) == 0
    is_vertex = _is_end_or_shared(node, segments, len(nodes.ids))
    is_vertex[node[segments]] |= nodes.is_barrier[node[segments]]
    if not directed:
        segments = _parted_at_barriers(node, segments, nodes.is_barrier)
        is_vertex |= _is_end_or_shared(node, segments, len(nodes.ids))

    starts, ends = node[segments], node[segments + 1]
    opens_edge, closes_edge = is_vertex[starts], is_vertex[ends]
    edge, edge_count = np.cumsum(opens_edge) - 1, int(opens_edge.sum())
    lengths = metres_between(nodes.points[starts], nodes.points[ends])
    vertex = ints(np.cumsum(is_vertex) - 1)
    return Streets(
        vertex_nodes=np.flatnonzero(is_vertex),
        tails=vertex[starts[opens_edge]],
        heads=vertex[ends[closes_edge]],
        way=way[segments[opens_edge]],
        metres=np.bincount(edge, lengths, edge_count).astype(np.float64),
        first_bend=running_total(np.bincount(edge, minlength=edge_count) - 1),
        bends=nodes.points[ends[~closes_edge]],
        lacks_nodes=np.bincount(way[~is_present], minlength=len(ways.ids)) > 0,
        is_empty=is_empty,
    )


def _is_end_or_shared(node: Longs, segments: Longs, node_count: int) -> Mask:
    """Mark the nodes at which ways end or meet. A segment is given by its first node ref."""
    touches = np.bincount(np.concatenate((segments, segments + 1)), minlength=len(node))
    found: Mask = np.bincount(node[touches > 0], minlength=node_count) > 1
    found[node[touches == 1]] = True
    return found


def _parted_at_barriers(node: Longs, segments: Longs, is_barrier: Mask) -> Longs:
    """Keep only the first segment at each barrier, since an undirected graph can ban no turn."""
    ends = np.column_stack((node[segments], node[segments + 1])).reshape(-1)
    is_surplus = is_barrier[ends]
    is_surplus[np.unique(ends, return_index=True)[1]] = False
    return segments[~is_surplus.reshape(-1, 2).any(axis=1)]
