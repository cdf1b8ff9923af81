"""Checking the columns for snapping points against the edges and the shapes of the same index."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.index.columns import read_column, read_numbers_of
from pathoracle_cli.index.sections.snapping.columns import snapping_of, tree_columns
from pathoracle_cli.model.arrays import Ints, ints, inverse, keys_of
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.turns.copies import RoutingGraph
from pathoracle_cli.querying.engine import Engine


def check_snapping(engine: Engine, network: Network, fresh: RoutingGraph, partner: Ints) -> None:
    """Raise unless the snapping columns fit the edges, with the pieces in any order. Stored vertex
    v is vertex partner[v] of `fresh`."""
    facts = engine.facts
    if network.shapes is None or facts.stored_edges < facts.edges or not len(network.tail):
        return
    members = np.empty(0, np.int32)
    if facts.routing_vertices > facts.vertices:
        members = read_numbers_of(engine.file, "copies.member", facts.routing_vertices)
    pieces, columns = snapping_of(network, fresh, inverse(partner), members)

    count = len(pieces.edge)
    edges = read_numbers_of(engine.file, "snapping.edge", network.edge_count, count)
    stored = keys_of(edges, read_numbers_of(engine.file, "snapping.piece", count, count))
    if not np.array_equal(np.sort(stored), keys_of(pieces.edge, ints(pieces.number))):
        raise engine.file.damaged("the section snapping.edge has other pieces than its edges give")
    columns |= tree_columns(pieces, inverse(ints(np.argsort(stored))))
    for name, values in columns.items():
        if not np.array_equal(np.ravel(values), read_column(engine.file, name)):
            raise engine.file.damaged(f"the section {name} does not fit its edges and their shapes")
