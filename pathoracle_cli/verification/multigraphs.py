"""Proves that the stored graph is the one that an index's multigraph gives."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.arrays import Ints
from pathoracle_cli.graph import Graph, keys_of
from pathoracle_cli.multigraph import Multigraph
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.restoring.columns import read_numbers_of
from pathoracle_cli.turns.copies import RoutingGraph, routing_graph_of
from pathoracle_cli.work import Work


def check_copies(
    engine: Engine, stored: Graph, multigraph: Multigraph, originals: Ints, number: Ints, work: Work
) -> tuple[RoutingGraph, Ints]:
    """Makes the copies afresh, and pairs them with the stored ones by following the same darts.

    Returns the fresh graph, and its vertex for each stored one.
    """
    fresh = routing_graph_of(multigraph, work)
    darts = read_numbers_of(engine.file, "graph.dart", len(multigraph.tail), len(stored.head))
    partner = _partners(stored, darts, fresh, originals)
    is_same = (
        partner is not None
        and np.array_equal(np.sort(partner), fresh.graph.vertices)
        and np.array_equal(fresh.original[partner], number)
        and np.array_equal(multigraph.weight[darts], stored.weight)
        and len(stored.head) == len(fresh.graph.head)
        and not len(fresh.graph.arcs_missing_from(stored.renumbered(partner)))
    )
    if partner is None or not is_same:
        raise engine.file.damaged("its graph is not the one that its edges and their rules give")
    return fresh, partner


def _partners(stored: Graph, darts: Ints, fresh: RoutingGraph, originals: Ints) -> Ints | None:
    """For each stored vertex, the fresh one or -1. None if an arc has no counterpart."""
    keys = keys_of(fresh.tails, fresh.darts)
    order = np.argsort(keys)
    keys, heads = np.append(keys[order], np.iinfo(np.int64).max), np.append(fresh.heads[order], -1)
    partner = np.full(stored.n, -1, np.int32)
    partner[originals] = np.arange(len(originals))
    waiting = np.arange(len(darts))
    while (is_ready := partner[stored.tail[waiting]] >= 0).any():
        arcs, waiting = waiting[is_ready], waiting[~is_ready]
        wanted, reached = keys_of(partner[stored.tail[arcs]], darts[arcs]), stored.head[arcs]
        positions = np.searchsorted(keys, wanted)
        partner[reached] = np.where(partner[reached] < 0, heads[positions], partner[reached])
        if (keys[positions] != wanted).any() or (partner[reached] != heads[positions]).any():
            return None
    return partner
