"""Holds an index against the input from which it should have been built."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import MISSING, Ints, ints, inverse
from pathoracle_cli.errors import quoted
from pathoracle_cli.graph import LabelList, fingerprint
from pathoracle_cli.layout.graph_columns import Arrays
from pathoracle_cli.layout.kept_columns import lay_out_kept
from pathoracle_cli.layout.multigraph_columns import (
    EdgeLayout,
    Numbering,
    lay_out_multigraph,
)
from pathoracle_cli.multigraph import Multigraph, Shapes
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.readers.graphs import Dataset
from pathoracle_cli.restoring.columns import read_column
from pathoracle_cli.turns.copies import routing_graph_of
from pathoracle_cli.units import counted
from pathoracle_cli.verification.differences import (
    GraphDifference,
    other_edges_in_words,
    other_shapes_in_words,
)
from pathoracle_cli.verification.structure import HeldGraph
from pathoracle_cli.work import Work

_EDGES_DIFFER = "its edges or weights differ"
_RULES_DIFFER = "its turn restrictions, barriers or rules of access differ"
_NO_EDGE_DIFFERS = "no vertex or edge added or removed"


class _Change(NamedTuple):
    first: str
    """The first difference that was found."""
    counts: str
    """How many vertices and edges differ."""


class Comparison:
    def __init__(self, engine: Engine, held: HeldGraph, dataset: Dataset) -> None:
        self.engine, self.held, self.dataset = engine, held, dataset
        found = (engine.labels.find(dataset.labels[v]) for v in range(dataset.graph.n))
        self._stored_id = np.array([MISSING if v is None else v for v in found], np.int32)
        is_new = self._stored_id == MISSING
        self.new_id: Ints = np.where(is_new, self._stored_id, held.number[self._stored_id])
        """For each vertex of the input, that of `held.graph`, or MISSING."""

    def difference(self, work: Work) -> str | None:
        """A message, if the input would not give the index again."""
        change = self._in_the_graph() or self._in_the_edges(work)
        if change is None:
            return None
        return (
            f"{self.dataset.name} has changed since {self.engine.name} was built, or is another "
            f"graph: {change.first}. In all: {change.counts or _NO_EDGE_DIFFERS}. "
            "Build the index again."
        )

    @cached_property
    def multigraph(self) -> Multigraph | None:
        """The input's, with what only the index has: the bans of --turns, and --coordinates."""
        own, held = self.dataset.multigraph, self.held.multigraph
        if own is None or held is None:
            return None
        listed = held.rules.vertex_bans.renumbered(inverse(self.new_id))
        shapes = own.shapes
        if self.engine.facts.has_listed_coordinates and held.shapes:
            shapes = Shapes.straight(held.shapes.vertices[self.new_id], len(own.tail) // 2)
        return replace(own, rules=replace(own.rules, vertex_bans=listed), shapes=shapes)

    def _in_the_graph(self) -> _Change | None:
        facts, graph = self.engine.facts, self.dataset.graph
        has_same_size = (graph.n, graph.edge_count) == (facts.vertices, facts.edges)
        if (
            has_same_size
            and MISSING not in self.new_id
            and fingerprint(graph, self.dataset.labels) == facts.graph_fingerprint
        ):
            return None
        found = GraphDifference.between(graph, self.held.graph, self.new_id)
        is_whole = facts.stored_edges == facts.edges
        counts = found.in_words(is_whole)
        if not is_whole:
            held = counted(facts.stored_edges, "edge")
            counts = (
                f"{counts or 'no change'} among its vertices and the {held} that the index holds"
            )
        if not has_same_size:
            counts += (
                f"; it has {graph.n:,} vertices and {graph.edge_count:,} edges, "
                f"and had {facts.vertices:,} and {facts.edges:,}"
            )
        return _Change(self._first_of(found, is_whole), counts)

    def _first_of(self, found: GraphDifference, is_whole: bool) -> str:
        graph, held, labels = self.dataset.graph, self.held.graph, self.dataset.labels

        def held_labels(*vertices: int) -> str:
            stored = self.held.originals[list(vertices)].tolist()
            return " to ".join(map(quoted, self.engine.labels.text_of(stored)))

        for v in found.new_vertices[:1].tolist():
            return f"it has a vertex {quoted(labels[v])} that the index lacks"
        for v in found.lost_vertices[:1].tolist():
            return f"the vertex {held_labels(v)} is gone"
        for arc in found.lost_edges[:1]:
            return f"the edge {held_labels(held.tail[arc], held.head[arc])} is gone"
        for arc in found.reweighed_edges[:1]:
            return f"the edge {held_labels(held.tail[arc], held.head[arc])} has another weight"
        for arc in found.new_edges[:1] if is_whole else ():
            edge = held_labels(self.new_id[graph.tail[arc]], self.new_id[graph.head[arc]])
            return f"it has an edge {edge} that the index lacks"
        return _EDGES_DIFFER

    def _in_the_edges(self, work: Work) -> _Change | None:
        """In the first of its sections, beside the graph, that the input would not give again."""
        engine, held = self.engine, self.held.multigraph
        if self.dataset.multigraph and not held:
            return _Change("it is a map, and the index has none of its turns and shapes", "")
        try:
            layout, given = self._laid_out_again(work)
        except IndexError:
            raise engine.file.damaged("it has an edge that its graph lacks") from None

        def differs(start: str) -> bool:
            return not all(
                np.array_equal(
                    np.ravel(layout.columns.get(name, ())), read_column(engine.file, name)
                )
                for name in engine.file
                if name.startswith(f"{start}.")
            )

        if differs("edges"):
            return _Change(
                _EDGES_DIFFER, other_edges_in_words(given, held) if given and held else ""
            )
        if differs("shapes"):
            own, other = given and given.shapes, held and held.shapes
            counts = other_shapes_in_words(own, other) if own and other else ""
            return _Change("the shapes of its edges differ", counts)
        if differs("rules") or layout.multigraph != engine.facts.multigraph:
            return _Change(_RULES_DIFFER, "")
        for i, about in enumerate(engine.facts.kept, 1):
            count = self._edges_with_other_values(layout, i)
            if count or about not in layout.kept:
                counts = f"{counted(count, 'edge')} with another value" if count else ""
                return _Change(f"the values of {quoted(about.name)} differ", counts)
        return None

    def _edges_with_other_values(self, layout: EdgeLayout, i: int) -> int:
        """In the i-th kept column. After a change, one text may have several codes."""
        file, owner = self.engine.file, f"kept{i}"
        stored = {x: read_column(file, x) for x in file if x.startswith(f"{owner}.")}
        if f"{owner}.code" not in layout.columns:
            return self.engine.facts.stored_edges
        try:
            own = _values_by_arc(stored, owner, self.engine.facts.kept[i - 1].scale)
            other = _values_by_arc(layout.columns, owner, layout.kept[i - 1].scale)
            # Where just one of the two columns is all numbers, only their texts are compared.
            differs = np.any([x != y for x, y in zip(own, other, strict=False)], axis=0)
        except (IndexError, ValueError):
            raise file.damaged(f"the section {owner}.code does not fit the others") from None
        if self.held.multigraph:
            return int(differs.reshape(-1, 2).any(axis=1).sum())
        return -(-int(differs.sum()) // (1 if self.engine.facts.directed else 2))

    def _laid_out_again(self, work: Work) -> tuple[EdgeLayout, Multigraph | None]:
        """The input's columns, and its multigraph if it has one, in the order of the index."""
        facts, stored, multigraph = self.engine.facts, self.held.stored, self.multigraph
        input_vertex = inverse(self.new_id)[self.held.number]
        if multigraph is None:
            return EdgeLayout(*lay_out_kept(self.dataset.kept, stored, input_vertex)), None
        edges = multigraph.open_edges
        if facts.stored_edges < facts.edges:
            ends = input_vertex[stored.tail], input_vertex[stored.head]
            edges = np.unique(routing_graph_of(multigraph, work).darts_between(*ends) >> 1)
        held, renumbered = self.held.multigraph, multigraph.renumbered(self.new_id)
        assert held is not None
        if len(edges) == len(held.tail) // 2:
            # The rows of the input may have been shuffled since, parallel ones too.
            stored_edges = _by_ends_and_weights(held, np.arange(len(edges), dtype=np.int32))
            edges = _by_ends_and_weights(renumbered, edges)[inverse(stored_edges)]
        numbering = Numbering(input_vertex, self._stored_id)
        layout = lay_out_multigraph(multigraph, self.dataset.kept, edges, numbering)
        return layout, renumbered.only(edges)


def _by_ends_and_weights(multigraph: Multigraph, edges: Ints) -> Ints:
    ends, weights = multigraph.tail.reshape(-1, 2), multigraph.weight.reshape(-1, 2)
    return edges[np.lexsort((*weights[edges].T, *ends[edges].T))]


def _values_by_arc(columns: Arrays, owner: str, scale: int) -> list[NDArray[Any]]:
    """Of a kept column's sections: the hash of each arc's text, and its number if it has one."""
    text, first_byte = columns[f"{owner}.text"], columns[f"{owner}.first_byte"]
    hashes = LabelList(text.astype(np.uint8), first_byte.astype(np.int64)).hashes
    codes = ints(columns[f"{owner}.code"].reshape(-1))
    if f"{owner}.size" not in columns:
        return [hashes[codes]]
    signs = 1 - 2.0 * columns.get(f"{owner}.negative", 0)
    return [hashes[codes], (signs * columns[f"{owner}.size"] / scale)[codes]]
