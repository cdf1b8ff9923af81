"""The order in which an exact index contracted its vertices. Its arcs lead up, and so tell it."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.kernels.base.adjacency import longest_chains
from pathoracle_cli.model.facts import Facts, HierarchyFacts
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.model import NEVER, Ranks
from pathoracle_cli.restoring.columns import read_numbers_of, read_starts
from pathoracle_cli.restoring.graphs import read_originals


def read_ranks(file: IndexFile, facts: Facts, hierarchy: HierarchyFacts) -> Ranks:
    n, nodes = facts.routing_vertices, facts.routing_vertices + hierarchy.landmarks
    tails, heads = [], []
    for side in ["out"] if hierarchy.symmetric else ["out", "in"]:
        head = read_numbers_of(file, f"{side}.head", nodes)
        first = read_starts(file, f"{side}.first_arc", len(head))
        if len(first) != nodes + 1:
            raise file.damaged(f"the section {side}.first_arc does not fit the nodes")
        tail = np.arange(nodes, dtype=np.int32).repeat(np.diff(first))
        between_vertices = np.maximum(tail, head) < n
        tails.append(tail[between_vertices])
        heads.append(head[between_vertices])
    tail, head = np.concatenate(tails), np.concatenate(heads)
    ranks = longest_chains(Graph.of(n, tail, head, np.ones(len(tail)), directed=True))
    ranks[read_numbers_of(file, "landmarks.vertex", n)] = NEVER

    originals = read_originals(file, facts)
    copies = np.flatnonzero(originals.vertices[originals.number] != np.arange(n))
    of_copies = ranks[originals.vertices]
    of_copies[originals.number[copies]] = 0
    np.maximum.at(of_copies, originals.number[copies], ranks[copies])
    return Ranks(of_originals=ranks[originals.vertices], of_copies=of_copies)
