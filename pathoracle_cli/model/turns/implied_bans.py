"""The bans that follow from barriers, and from the rule on turning round."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from pathoracle_cli.model.arrays import Mask
from pathoracle_cli.model.network import Multigraph, darts_of

Ban = tuple[int, int]


def bans_at_barriers(multigraph: Multigraph) -> Iterator[Ban]:
    """A path that comes to one can only go back."""
    darts = multigraph.open_darts
    for dart in darts[np.isin(multigraph.head[darts], multigraph.rules.barriers)].tolist():
        exits = multigraph.exits[multigraph.head[dart]]
        yield from ((dart, following) for following in exits if following != dart ^ 1)


def bans_on_turning_round(multigraph: Multigraph) -> Iterator[Ban]:
    """Where just two edges join, but only where a shortest path could want to.

    A path that goes along an edge and straight back is shorter without that, unless the detour gets
    it past a ban. Such a detour starts inside a ban, which may be one of these.
    """
    if multigraph.rules.turns_round_anywhere:
        return
    may_only_go_on, seen = _arrives_at_a_join(multigraph), set[int]()
    waiting = [dart for v in _vertices_inside_bans(multigraph) for dart in multigraph.exits[v]]
    while waiting:
        dart = waiting.pop()
        if dart not in seen and may_only_go_on[dart]:
            seen.add(dart)
            yield dart, dart ^ 1
            waiting += [x for x in multigraph.exits[multigraph.head[dart]] if x != dart ^ 1]


def _arrives_at_a_join(multigraph: Multigraph) -> Mask:
    """For each dart, whether it ends where just two edges meet, and both lead away."""
    edge_ends = multigraph.tail[darts_of(multigraph.open_edges)]
    has_two_edges = np.bincount(edge_ends, minlength=multigraph.n) == 2
    is_join: Mask = has_two_edges & (np.diff(multigraph.exits.first) == 2)
    is_join[multigraph.rules.barriers] = False
    return is_join[multigraph.head]


def _vertices_inside_bans(multigraph: Multigraph) -> list[int]:
    rules = multigraph.rules
    after_darts = [dart for ban in rules.edge_bans for dart in ban[:-1]]
    inside = {v for ban in rules.vertex_bans for v in ban[1:-1]}
    return sorted(inside.union(multigraph.head[after_darts].tolist()))
