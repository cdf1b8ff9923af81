"""The proof that an exact index is exact for all pairs, which no sample of answers can show.

kernels/exact/completeness.pyx has the argument. It rests on the structure of the hierarchy, which
is checked here first.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from pathoracle_cli.errors import DamagedIndexError
from pathoracle_cli.index.columns import read_column
from pathoracle_cli.kernels.exact import MissedPath
from pathoracle_cli.model.arrays import Ints, Reals, ints
from pathoracle_cli.model.facts import HierarchyFacts
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.system.messages import quoted
from pathoracle_cli.system.work import Work
from pathoracle_cli.verification.structure import run_audits


@dataclass(frozen=True, eq=False)
class _NodeArcs:
    """The arcs of one side of the hierarchy, from node to node."""

    tail: Ints
    head: Ints
    weight: Reals

    def in_core(self, n: int, turned: bool) -> Reals:
        """Return the arcs between landmarks, reversed if `turned`, as sorted columns."""
        ends = (self.head, self.tail) if turned else (self.tail, self.head)
        arcs = np.array([*ends, self.weight], np.float64)[:, self.tail >= n]
        return arcs[:, np.lexsort(arcs)]


def disprove_exactness(engine: Engine, graph: Graph, work: Work) -> str | None:
    """Return what keeps the index from being exact, or None. Its audits must have passed."""
    try:
        if engine.facts.hierarchy is not None:
            _check_hierarchy(engine, graph, engine.facts.hierarchy)
        run_audits("Proving exactness", engine.rule.proofs(), work)
    except MissedPath as missed:
        u, v, length = missed.args
        ends = " to ".join(map(quoted, engine.labels.text_of([u, v])))
        fault = f"it misses a path of length {length:.15g} from {ends}, and so lacks a shortcut"
        return str(engine.file.damaged(fault))
    except DamagedIndexError as error:
        return str(error)
    return None


def _check_hierarchy(engine: Engine, graph: Graph, about: HierarchyFacts) -> None:
    damaged, n = engine.file.damaged, graph.n
    out = _side(engine, about, "out")
    into = out if about.symmetric else _side(engine, about, "in")
    if about.symmetric and not graph.is_symmetric:
        raise damaged("its hierarchy has one side for a graph with one-way arcs")
    if _has_a_cycle([out, into], n, n + about.landmarks):
        raise damaged("the arcs of its hierarchy do not all lead up")
    if "table.distance" in engine.file:
        _check_no_path(engine, about)
    elif not np.array_equal(out.in_core(n, turned=False), into.in_core(n, turned=True)):
        raise damaged("an arc between two landmarks is there for one side only")


def _side(engine: Engine, about: HierarchyFacts, side: str) -> _NodeArcs:
    damaged, n = engine.file.damaged, engine.facts.routing_vertices
    first, head, weight = (
        read_column(engine.file, f"{side}.{x}") for x in ("first_arc", "head", "weight")
    )
    counts = np.diff(first).astype(np.int64)
    if (
        len(counts) != n + about.landmarks
        or counts.min() < 0
        or not (first[0] == 0 and first[-1] == len(head) == len(weight))
    ):
        raise damaged(f"the section {side}.first_arc does not fit the nodes and their arcs")
    arcs = _NodeArcs(np.repeat(np.arange(len(counts), dtype=np.int32), counts), ints(head), weight)

    to_landmark = arcs.head >= n
    comes_after_landmark = to_landmark[:-1] & ~to_landmark[1:] & (arcs.tail[:-1] == arcs.tail[1:])
    if comes_after_landmark.any() or not to_landmark[arcs.tail >= n].all():
        raise damaged(f"the section {side}.head is out of order")
    vertices = ints(read_column(engine.file, "landmarks.vertex"))
    if (counts[vertices] != 1).any() or not np.array_equal(
        arcs.head[ints(first[vertices])], n + np.arange(about.landmarks)
    ):
        raise damaged(f"in the section {side}.head, a landmark's vertex does not lead to its node")
    return arcs


def _has_a_cycle(sides: list[_NodeArcs], n: int, nodes: int) -> bool:
    """Return whether the arcs that leave vertices, of both sides together, form a cycle."""
    tails = np.concatenate([side.tail[side.tail < n] for side in sides])
    heads = np.concatenate([side.head[side.tail < n] for side in sides])
    arcs = csr_array((np.ones(len(tails), bool), (tails, heads)), (nodes, nodes))
    return bool(
        (tails == heads).any() or connected_components(arcs, connection="strong")[0] < nodes
    )


def _check_no_path(engine: Engine, about: HierarchyFacts) -> None:
    """Raise if a route through the table could be as long as the length that stands for none."""
    if about.no_path == np.inf:
        return
    sides = ("out", "out") if about.symmetric else ("out", "in")
    legs = sum(
        read_column(engine.file, f"{side}.gateway_distance").max(initial=0) for side in sides
    )
    table = read_column(engine.file, "table.distance")
    if legs + table.max(where=table < about.no_path, initial=0) >= about.no_path:
        raise engine.file.damaged("the length that stands for no path is that of a route")
