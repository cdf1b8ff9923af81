"""Adds the bans of `--turns` to a multigraph."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import Doubt
from pathoracle_cli.model.arrays import keys_of
from pathoracle_cli.model.network import Multigraph, Sequences
from pathoracle_cli.readers.lists.turns import TurnList
from pathoracle_cli.system.messages import counted


def with_listed_turns(multigraph: Multigraph, turns: TurnList) -> tuple[Multigraph, list[str]]:
    """Also gives the notices."""
    bans = Sequences.of(turns.bans)
    notices = [type(notice)(f"{turns.name}: {notice}") for notice in turns.notices]
    if idle := _those_without_a_path(multigraph, bans):
        first = next(where for ban, where in turns.bans.items() if ban in idle)
        said = f"no path could make {counted(len(idle), 'turn')} anyway, such as that in {first}"
        notices.append(Doubt(f"{turns.name}: {said}. A row has vertices in the order of travel"))
    if not len(bans):
        notices.append(Doubt(f"{turns.name}: there is no row, so no turn is banned"))
    return replace(multigraph, rules=replace(multigraph.rules, vertex_bans=bans)), notices


def _those_without_a_path(multigraph: Multigraph, bans: Sequences) -> set[tuple[int, ...]]:
    darts = multigraph.open_darts
    steps = keys_of(bans.items[:-1], bans.items[1:])
    is_lacking = ~np.isin(steps, keys_of(multigraph.tail[darts], multigraph.head[darts]))
    # From the end of one ban to the start of the next is no step.
    is_lacking[bans.first[1:-1] - 1] = False
    owners = np.searchsorted(bans.first, np.flatnonzero(is_lacking), side="right") - 1
    return {tuple(bans[i]) for i in owners.tolist()}
