"""The proof that the stored graph is the one that an index's network gives."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from pathoracle_cli.index.columns import read_numbers_of
from pathoracle_cli.model.arrays import MISSING, Ints, keys_of, positions_in
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.turns.copies import RoutingGraph, routing_graph_of
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.system.work import Work


def check_copies(
    engine: Engine, stored: Graph, network: Network, originals: Ints, number: Ints, work: Work
) -> tuple[RoutingGraph, Ints]:
    """Make the copies afresh, and pair them with the stored ones by following the same darts.
    Return the fresh graph, and its vertex for each stored one."""
    fresh = routing_graph_of(network, work)
    darts = read_numbers_of(engine.file, "graph.dart", len(network.tail), len(stored.head))
    partner = _partners(stored, darts, fresh, originals)
    is_same = (
        partner is not None
        and np.array_equal(np.sort(partner), fresh.graph.vertices)
        and np.array_equal(fresh.original[partner], number)
        and np.array_equal(network.weight[darts], stored.weight)
        and len(stored.head) == len(fresh.graph.head)
        and not len(fresh.graph.arcs_missing_from(stored.renumbered(partner)))
    )
    if partner is None or not is_same:
        raise engine.file.damaged("its graph is not the one that its edges and their rules give")
    return fresh, partner


def _partners(stored: Graph, darts: Ints, fresh: RoutingGraph, originals: Ints) -> Ints | None:
    """Return each stored vertex's fresh one, or None if a vertex or an arc has no counterpart."""
    partner = _partners_by_first_arcs(stored, darts, fresh, originals)
    if (partner == MISSING).any():
        return None
    keys = keys_of(fresh.tails, fresh.darts)
    order = np.argsort(keys)
    keys = np.append(keys[order], np.iinfo(np.int64).max)
    heads = np.append(fresh.heads[order], MISSING)
    wanted = keys_of(partner[stored.tail], darts)
    positions = np.searchsorted(keys, wanted)
    is_same = (keys[positions] == wanted) & (heads[positions] == partner[stored.head])
    return partner if is_same.all() else None


def _partners_by_first_arcs(
    stored: Graph, darts: Ints, fresh: RoutingGraph, originals: Ints
) -> Ints:
    """Search from the originals, and give each copy the partner that the same darts reach."""
    partner = positions_in(originals, stored.n)
    to_copy = fresh.heads >= len(originals)
    keys = keys_of(fresh.tails[to_copy], fresh.darts[to_copy])
    fresh_head = dict(zip(keys.tolist(), fresh.heads[to_copy].tolist(), strict=True))
    arcs = np.flatnonzero(partner[stored.head] == MISSING)
    exits: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for u, dart, v in np.column_stack((stored.tail[arcs], darts[arcs], stored.head[arcs])).tolist():
        exits[u].append((dart, v))

    waiting = [u for u in exits if partner[u] != MISSING]
    while waiting:
        u = waiting.pop()
        for dart, v in exits[u]:
            key = int(partner[u]) << 32 | dart
            if partner[v] == MISSING and key in fresh_head:
                partner[v] = fresh_head[key]
                waiting.append(v)
    return partner
