"""Which roads are main and which local, for the truth about turns.

model/turns/local_roads.py finds the same for the copies. This file is written apart from it on
purpose, so that a bug in either shows as a wrong answer.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from pathoracle_cli.model.arrays import Longs, Mask
from pathoracle_cli.model.network import Network

_NOWHERE = -1


def main_and_local_darts(network: Network) -> tuple[Mask, Mask]:
    """Return the main and the local darts (docs/maps.md). Without local roads there are neither."""
    is_marked = np.zeros(len(network.tail), bool)
    is_marked[network.rules.local_darts] = True
    if not is_marked.any():
        return is_marked, is_marked
    whole = _component_of_each_dart(network, network.is_open)
    part = _component_of_each_dart(network, network.is_open & ~is_marked)

    rivals: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for number, dart, size in zip(
        *np.unique(part, return_index=True, return_counts=True), strict=True
    ):
        if number != _NOWHERE:
            rivals[whole[dart]].append((size, number))
    ranked = (sorted(parts, reverse=True) for parts in rivals.values())
    winners = [first[1] for first, *others in ranked if not others or first[0] > others[0][0]]
    is_main = np.isin(part, winners)
    return is_main, (whole != _NOWHERE) & ~is_main


def _component_of_each_dart(network: Network, is_usable: Mask) -> Longs:
    """Return each usable dart's strong component, or _NOWHERE. Barriers split components."""
    darts = np.arange(len(network.tail))
    is_at_barrier = np.isin(network.tail, network.rules.barriers)
    start = np.where(is_at_barrier, network.n + darts, network.tail)
    end, size = start[darts ^ 1], network.n + len(darts)
    arcs = csr_array((np.ones(is_usable.sum()), (start[is_usable], end[is_usable])), (size, size))
    component = connected_components(arcs, connection="strong")[1].astype(np.int64)
    return np.where(is_usable & (component[start] == component[end]), component[start], _NOWHERE)
