"""Describing where an input first differs from what an index holds, and counting what differs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from pathoracle_cli.model.arrays import MISSING, Ints, Mask, keys_of, ranges
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Network, darts_of
from pathoracle_cli.system.messages import counted, quoted

Namer = Callable[..., str]
"""A function that gives the words for one vertex of the index, or for the edge between two."""

_VERTEX, _EDGE, _ARC = ("vertex", "vertices"), ("edge", "edges"), ("arc", "arcs")


@dataclass(frozen=True)
class Difference:
    first: str
    counts: str = ""
    """The counts of what differs, in words. It is empty if nothing can be counted."""

    @classmethod
    def of(cls, kinds: list[_Kind], otherwise: str) -> Difference:
        found = [kind for kind in kinds if kind.count]
        if not found:
            return cls(otherwise)
        counts = (f"{counted(kind.count, *kind.noun)} {kind.how}" for kind in found)
        return cls(found[0].describe_first(), ", ".join(counts))


@dataclass(frozen=True)
class _Kind:
    """The things that differ in one way. `describe_first` may be called only if there are any."""

    count: int
    noun: tuple[str, str]
    how: str
    describe_first: Callable[[], str]


def between_graphs(
    given: Graph, labels: LabelList, held: Graph, held_vertex: Ints, name: Namer, is_whole: bool
) -> Difference:
    """Describe how the input's graph differs from the index's.

    Vertex v of `given` has labels[v], and is vertex held_vertex[v] of `held` or else MISSING.
    Unless `held` is the whole graph, nothing tells which of the edges that it lacks are new.
    """
    new_vertices = given.vertices[held_vertex == MISSING]
    lost_vertices = held.vertices[~np.isin(held.vertices, held_vertex)]
    number = held_vertex.copy()
    number[new_vertices] = held.n + np.arange(len(new_vertices))
    tails, heads = number[given.tail], number[given.head]
    _, in_given, in_held = np.intersect1d(
        keys_of(tails, heads), keys_of(held.tail, held.head), True, return_indices=True
    )
    held_edges = held.edge_arcs
    new, lost = np.setdiff1d(given.edge_arcs, in_given), np.setdiff1d(held_edges, in_held)
    changed = np.intersect1d(held_edges, in_held[given.weight[in_given] != held.weight[in_held]])
    edge = _ARC if held.directed else _EDGE

    def name_arc(arc: int) -> str:
        return name(held.tail[arc], held.head[arc])

    # A new vertex comes first, so a new edge is described only if the index has both its ends.
    kinds = [
        _Kind(
            len(new_vertices),
            _VERTEX,
            "added",
            lambda: _is_new(f"a vertex {quoted(labels[new_vertices[0]])}"),
        ),
        _Kind(
            len(lost_vertices),
            _VERTEX,
            "removed",
            lambda: f"the vertex {name(lost_vertices[0])} is gone",
        ),
        _Kind(
            len(new) if is_whole else 0,
            edge,
            "added",
            lambda: _is_new(f"an edge {name(tails[new[0]], heads[new[0]])}"),
        ),
        _Kind(len(lost), edge, "removed", lambda: f"the edge {name_arc(lost[0])} is gone"),
        _Kind(
            len(changed),
            edge,
            "with another weight",
            lambda: f"the edge {name_arc(changed[0])} has another weight",
        ),
    ]
    return Difference.of(kinds, "its edges or weights differ")


def between_edges(given: Network, held: Network, name: Namer) -> Difference:
    """Compare all edges, loops and parallel ones too. A changed one counts as added and removed."""
    own, other = (Counter(_edges_of(network)) for network in (given, held))

    def kind(edges: Counter[tuple[int, int, float, float]], how: str) -> _Kind:
        def describe_first() -> str:
            return f"its edges or weights differ, first from {name(*next(iter(edges))[:2])}"

        return _Kind(edges.total(), _EDGE, how, describe_first)

    kinds = [kind(own - other, "added"), kind(other - own, "removed")]
    return Difference.of(kinds, "its edges or weights differ")


def _edges_of(network: Network) -> Iterator[tuple[int, int, float, float]]:
    """Return the two ends of each open edge, and its weights in both directions."""
    darts = darts_of(network.open_edges)
    ends, weights = network.tail[darts].tolist(), network.weight[darts].tolist()
    return zip(ends[::2], ends[1::2], weights[::2], weights[1::2], strict=True)


def between_shapes(given: Network, held: Network, name: Namer) -> Difference:
    """Compare the shapes of two networks with the same vertices and edges, in the same order."""
    own, other, differ = given.shapes, held.shapes, "the shapes of its edges differ"
    if own is None or other is None:
        return Difference(differ)
    moved = np.flatnonzero((own.vertices != other.vertices).any(axis=1))
    sizes = np.diff(own.first_bend)
    is_bent = (sizes != np.diff(other.first_bend)) | (own.takes_no_points != other.takes_no_points)
    alike = np.flatnonzero(~is_bent)
    bends, other_bends = (x.bends[ranges(x.first_bend, alike)[1]] for x in (own, other))
    is_bent[alike.repeat(sizes[alike])[(bends != other_bends).any(axis=1)]] = True
    bent = held.tail.reshape(-1, 2)[is_bent]
    kinds = [
        _Kind(len(moved), _VERTEX, "moved", lambda: f"{differ}, first at {name(moved[0])}"),
        _Kind(
            len(bent), _EDGE, "with another shape", lambda: f"{differ}, first from {name(*bent[0])}"
        ),
    ]
    return Difference.of(kinds, differ)


def between_values(columns: dict[str, Mask], ends: Ints, name: Namer) -> Difference:
    """Describe the kept columns that differ. Each mask marks edges, the rows of `ends`."""

    def kind(column: str, differs: Mask) -> _Kind:
        def describe_first() -> str:
            edge = name(*ends[differs.argmax()])
            return f"the values of {quoted(column)} differ, first from {edge}"

        return _Kind(int(differs.sum()), _EDGE, f"with another {quoted(column)}", describe_first)

    kinds = [kind(column, differs) for column, differs in columns.items()]
    return Difference.of(kinds, f"the values of {quoted(next(iter(columns)))} differ")


def _is_new(what: str) -> str:
    return f"it has {what} that the index lacks"
