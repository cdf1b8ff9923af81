"""Which darts a route may use only at its start and at its end.

A road that is closed to through traffic must not cut anything off. So in each strong component, the
*main* darts are the largest part in which all can reach each other without such roads, and all its
other darts are *local*: those roads, and whatever lies behind them. A route takes no main dart
after it has gone from a main one to a local one. A dart between two components is neither, and
lets the route begin afresh.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.model.arrays import Ints, Longs, Mask, ints
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Network


@dataclass(frozen=True, eq=False)
class RoadClasses:
    """Which darts are main, and which local. Without local darts, none needs to be main."""

    is_main: Mask
    is_local: Mask


def classify_roads(network: Network) -> RoadClasses:
    darts = np.arange(len(network.tail), dtype=np.int32)
    is_marked = np.isin(darts, network.rules.local_darts)
    if not is_marked.any():
        return RoadClasses(is_main=is_marked, is_local=is_marked)
    # Nothing passes a barrier, so each edge has an end of its own there.
    at_barrier = np.isin(network.tail, network.rules.barriers)
    tail = ints(np.where(at_barrier, network.n + np.cumsum(at_barrier) - 1, network.tail))
    head, n = tail[darts ^ 1], network.n + int(at_barrier.sum())

    def components(among: Mask) -> tuple[Ints, Mask]:
        """Return the strong components of these darts, and the darts that stay within one."""
        graph = Graph.of(n, tail[among], head[among], np.ones(among.sum()), directed=True)
        component = graph.strong_component
        return component, among & (component[tail] == component[head])

    whole, is_in_whole = components(network.is_open)
    part, is_in_part = components(network.is_open & ~is_marked)
    part_sizes = np.bincount(part[tail[is_in_part]], minlength=n)
    whole_of_part = np.zeros(n, np.int32)
    whole_of_part[part] = whole
    is_main = is_in_part & _is_the_largest(part_sizes, whole_of_part)[part[tail]]
    return RoadClasses(is_main=is_main, is_local=is_in_whole & ~is_main)


def _is_the_largest(sizes: Longs, owners: Ints) -> Mask:
    """Mark each owner's largest part. In a tie none is marked, so numbering decides nothing."""
    largest = np.zeros(len(sizes), np.int64)
    np.maximum.at(largest, owners, sizes)
    is_as_large = (sizes == largest[owners]) & (sizes > 0)
    is_alone = np.bincount(owners[is_as_large], minlength=len(sizes))[owners] == 1
    is_the_largest: Mask = is_as_large & is_alone
    return is_the_largest
