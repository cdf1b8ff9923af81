"""Counts by how much an input differs from what an index holds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pathoracle_cli.arrays import MISSING, Ints, ranges
from pathoracle_cli.graph import Graph, keys_of
from pathoracle_cli.multigraph import Multigraph, Shapes, darts_of
from pathoracle_cli.units import counted

_VERTEX, _EDGE = ("vertex", "vertices"), ("edge", "edges")


@dataclass(frozen=True, eq=False, kw_only=True)
class GraphDifference:
    """Edges are given by one of their arcs: of the input if they are new, and else of the index."""

    new_vertices: Ints
    lost_vertices: Ints
    new_edges: Ints
    lost_edges: Ints
    reweighed_edges: Ints

    @classmethod
    def between(cls, given: Graph, held: Graph, held_vertex: Ints) -> GraphDifference:
        """Vertex v of `given` is vertex held_vertex[v] of `held`, or else that is MISSING."""
        new_vertices = given.vertices[held_vertex == MISSING]
        number = held_vertex.copy()
        number[new_vertices] = held.n + np.arange(len(new_vertices))
        given_keys = keys_of(number[given.tail], number[given.head])
        _, in_given, in_held = np.intersect1d(
            given_keys, keys_of(held.tail, held.head), assume_unique=True, return_indices=True
        )
        reweighed = in_held[given.weight[in_given] != held.weight[in_held]]
        return cls(
            new_vertices=new_vertices,
            lost_vertices=held.vertices[~np.isin(held.vertices, held_vertex)],
            new_edges=given.edge_arcs[~np.isin(given.edge_arcs, in_given)],
            lost_edges=held.edge_arcs[~np.isin(held.edge_arcs, in_held)],
            reweighed_edges=held.edge_arcs[np.isin(held.edge_arcs, reweighed)],
        )

    def in_words(self, is_held_whole: bool) -> str:
        """If the index holds only some edges, it cannot tell which of the others are new."""
        return _listed(
            _some(len(self.new_vertices), _VERTEX, "added"),
            _some(len(self.lost_vertices), _VERTEX, "removed"),
            _some(len(self.new_edges) if is_held_whole else 0, _EDGE, "added"),
            _some(len(self.lost_edges), _EDGE, "removed"),
            _some(len(self.reweighed_edges), _EDGE, "with another weight"),
        )


def other_edges_in_words(given: Multigraph, held: Multigraph) -> str:
    """Loops and parallel edges count too. One that has changed is both removed and added."""
    own, other = (Counter(_edges_of(multigraph)) for multigraph in (given, held))
    return _listed(
        _some((own - other).total(), _EDGE, "added"), _some((other - own).total(), _EDGE, "removed")
    )


def _edges_of(multigraph: Multigraph) -> Iterator[tuple[tuple[int, float], ...]]:
    darts = darts_of(multigraph.open_edges)
    ends = list(
        zip(multigraph.tail[darts].tolist(), multigraph.weight[darts].tolist(), strict=True)
    )
    return zip(ends[::2], ends[1::2], strict=True)


def other_shapes_in_words(given: Shapes, held: Shapes) -> str:
    """For the shapes of the same vertices and edges, in the same order."""
    sizes = np.diff(given.first_bend), np.diff(held.first_bend)
    differs = (sizes[0] != sizes[1]) | (given.is_non_stop != held.is_non_stop)
    alike = np.flatnonzero(~differs)
    own, other = (shapes.bends[ranges(shapes.first_bend, alike)[1]] for shapes in (given, held))
    differs[alike.repeat(sizes[0][alike])[(own != other).any(axis=1)]] = True
    return _listed(
        _some(int((given.vertices != held.vertices).any(axis=1).sum()), _VERTEX, "moved"),
        _some(int(differs.sum()), _EDGE, "with another shape"),
    )


def _some(count: int, names: tuple[str, str], how: str) -> str:
    return f"{counted(count, *names)} {how}" if count else ""


def _listed(*parts: str) -> str:
    return ", ".join(filter(None, parts))
