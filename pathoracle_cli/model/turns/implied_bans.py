"""The bans that follow from barriers, and from the rule on turning round."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from pathoracle_cli.model.arrays import Mask
from pathoracle_cli.model.network import Network, darts_of

Ban = tuple[int, int]


def bans_at_barriers(network: Network) -> Iterator[Ban]:
    """Yield the bans that leave a path at a barrier no way but back."""
    darts = network.open_darts
    for dart in darts[np.isin(network.head[darts], network.rules.barriers)].tolist():
        exits = network.exits[network.head[dart]]
        yield from ((dart, following) for following in exits if following != dart ^ 1)


def bans_on_turning_round(network: Network) -> Iterator[Ban]:
    """Yield bans on turning round where just two edges join, if a shortest path could want to.

    A path that goes along an edge and straight back is shorter without that, unless the detour gets
    it past a ban. Such a detour starts inside a ban, which may be one of these.
    """
    if network.rules.turns_round_anywhere:
        return
    may_only_go_on, seen = _arrives_at_a_join(network), set[int]()
    waiting = [dart for v in _vertices_inside_bans(network) for dart in network.exits[v]]
    while waiting:
        dart = waiting.pop()
        if dart not in seen and may_only_go_on[dart]:
            seen.add(dart)
            yield dart, dart ^ 1
            waiting += [x for x in network.exits[network.head[dart]] if x != dart ^ 1]


def _arrives_at_a_join(network: Network) -> Mask:
    """Mark the darts that end where just two edges meet, both of which lead away."""
    edge_ends = network.tail[darts_of(network.open_edges)]
    has_two_edges = np.bincount(edge_ends, minlength=network.n) == 2
    is_join: Mask = has_two_edges & (np.diff(network.exits.first) == 2)
    is_join[network.rules.barriers] = False
    return is_join[network.head]


def _vertices_inside_bans(network: Network) -> list[int]:
    rules = network.rules
    after_darts = [dart for ban in rules.edge_bans for dart in ban[:-1]]
    inside = {v for ban in rules.vertex_bans for v in ban[1:-1]}
    return sorted(inside.union(network.head[after_darts].tolist()))
