"""Exact paths from near to far, beside a contraction hierarchy."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import ours
from benchmarks.graphs import Pairs
from benchmarks.ours import Row
from benchmarks.peers import Peer, contraction_hierarchy
from benchmarks.subjects import Subject

SOURCES = 100
TARGETS = 20
# The pairs are repeated this often, so that they take far longer than start-up varies by.
ROUNDS = 200


def ranks(subjects: list[Subject], scratch: Path) -> Iterator[Row]:
    """On roads: the targets of rank r are among the r-th to 2r-th nearest to their source."""
    index, batch = scratch / "index", scratch / "batch"
    for subject in [subject for subject in subjects if subject.roads]:
        ours.build(subject.path, index, "--oracle", "exact", *subject.options)
        peer = contraction_hierarchy(subject.arrays())()
        for rank, pairs in _pairs_by_rank(subject).items():
            # The time that further rounds of the same pairs add has no start-up or inflating in it.
            seconds = []
            for rounds in ROUNDS // 4, ROUNDS // 4 + ROUNDS:
                batch.write_bytes(subject.as_text(pairs) * rounds)
                seconds.append(ours.query(index, batch).seconds)
            theirs = ours.best_seconds(partial(_ask, peer, pairs.tolist()))
            yield {
                "graph": subject.name,
                "dijkstra_rank": rank,
                "path_us": (seconds[1] - seconds[0]) / ROUNDS / len(pairs) * 1e6,
                "peer_us": theirs / len(pairs) * 1e6,
            }


def _ask(peer: Peer, pairs: list[list[int]]) -> None:
    assert peer.path
    for u, v in pairs:
        peer.path(u, v)


def _pairs_by_rank(subject: Subject) -> dict[int, Pairs]:
    random, found = np.random.default_rng(4), defaultdict(list)
    for u in random.choice(subject.members, SOURCES):
        settled = np.argsort(subject.truth.distances(u))[: len(subject.members)]
        for rank in 2 ** np.arange(1, len(settled).bit_length()):
            found[int(rank)] += [(u, v) for v in random.choice(settled[rank : 2 * rank], TARGETS)]
    return {rank: random.permutation(pairs) for rank, pairs in found.items()}
