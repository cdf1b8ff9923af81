"""The distance-preserving oracle (Elkin and Pettie, §3): home paths and branching events.

Each vertex on a stored path has a position on one home path. A walk follows its home path until an
event makes it jump to another. Paths come from trees, so all those towards one root share their
events, and each event can name the next: a walk looks nothing up.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.paper.building import count_paths, find_events
from pathoracle_cli.model.arrays import Ints, Longs, keys_of, running_total
from pathoracle_cli.oracles.paper.parts.model import PathTrees
from pathoracle_cli.system.work import Work


def preserve_paths(
    paths: PathTrees, position: Ints, landmark_id: Ints, work: Work
) -> dict[str, NDArray[Any]]:
    """Return the columns of the pairs and their events. Vertex v has position[v] on the home paths,
    and landmark a is stored as landmark_id[a]."""

    def find(piece: PathTrees) -> tuple[Longs, Longs, Ints]:
        vertex, parent = piece.nodes["vertex"], piece.nodes["parent"]
        used = count_paths(piece.nodes, piece.pairs["node"]) > 0
        first_event, at = find_events(piece.nodes, used.view(np.uint8), position)
        following = first_event[parent[at]]
        jump = keys_of(position[vertex[at]], position[vertex[parent[at]]])
        back = np.where(following > 0, np.arange(1, len(at) + 1) - following, 0)
        return jump, back, first_event[piece.pairs["node"]]

    nothing = np.empty(0, np.int64)
    event_jumps, event_next, pair_event, events = [nothing], [nothing], [nothing], 0
    for jump, back, first in paths.map(work, find, position):
        event_jumps.append(jump)
        event_next.append(back)
        pair_event.append(np.where(first > 0, first.astype(np.int64) + events, 0))
        events += len(jump)
    # Many roots share a jump, so an event only names it.
    jumps, event_jump = np.unique(np.concatenate(event_jumps), return_inverse=True)

    root, end = landmark_id[paths.pairs["root"]], landmark_id[paths.pairs["end"]]
    order = np.argsort(keys_of(root, end))
    return {
        "first_pair": running_total(np.bincount(root, None, len(landmark_id))),
        "pair_end": end[order],
        "pair_distance": paths.pairs["distance"][order],
        "pair_event": np.concatenate(pair_event)[order],
        "event_turn": event_jump,
        "event_next": np.concatenate(event_next),
        "turn": np.column_stack((jumps >> 32, jumps & 0xFFFFFFFF)),
    }
