"""The columns whose names start with `snapping.`."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.index.sections.graph import Arrays
from pathoracle_cli.index.sections.snapping.box_tree import nodes_over, packing_order
from pathoracle_cli.index.sections.snapping.edges import (
    edges_to_snap_to,
    geometry_ids,
    representatives,
)
from pathoracle_cli.index.sections.snapping.pieces import Pieces, pieces_of
from pathoracle_cli.model.arrays import Ints, all_found, positions_in, running_total
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.turns.copies import RoutingGraph


def snapping_of(
    network: Network, routing: RoutingGraph, new_id: Ints, members: Ints
) -> tuple[Pieces, Arrays]:
    """Return the pieces for the tree, and the other columns. Edges are in the index's order.

    Vertex v of `routing` is vertex new_id[v] of the index, and `members` is `copies.member`.
    """
    shapes = network.shapes
    assert shapes is not None
    geometry = geometry_ids(network, shapes)
    offsets = representatives(network, geometry) - np.arange(len(geometry))
    columns: Arrays = {"snapping.stand_in": 2 * np.abs(offsets) - (offsets < 0)}
    if len(members):
        columns |= _turn_columns(network, routing, new_id, members)
    edges = edges_to_snap_to(network, shapes, routing, geometry)
    return pieces_of(network, edges), columns


def tree_columns(pieces: Pieces, order: Ints | None = None) -> Arrays:
    """Lay out the tree, with the pieces in `order` or else in their `packing_order`."""
    chosen = packing_order(pieces.boxes) if order is None else order
    nodes = nodes_over(pieces.boxes[chosen])
    return {
        "snapping.edge": pieces.edge[chosen],
        "snapping.piece": pieces.number[chosen],
        "snapping.frame": nodes.frames,
        "snapping.side": nodes.sides,
    }


def _turn_columns(network: Network, routing: RoutingGraph, new_id: Ints, members: Ints) -> Arrays:
    """Lay out which darts enter and leave each copy. A point may be on a dart that is no arc."""
    leaves_copy = routing.tails >= network.n
    enters_copy = ~leaves_copy & (routing.heads >= network.n)
    arrival = np.zeros(len(network.tail), np.int32)
    arrival[routing.darts[enters_copy]] = new_id[routing.heads[enters_copy]] + 1
    owners = positions_in(members, len(new_id))[new_id[routing.tails[leaves_copy]]]
    owners = all_found(owners, "a copy of a vertex is in no group")
    exits = routing.darts[leaves_copy]
    return {
        "snapping.arrival": arrival,
        "snapping.first_exit": running_total(np.bincount(owners, minlength=len(members))),
        "snapping.exit": exits[np.lexsort((exits, owners))],
    }
