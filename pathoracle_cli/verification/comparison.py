"""Holds an index against the input from which it should have been built."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Ints, ints, inverse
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
from pathoracle_cli.verification.structure import HeldGraph
from pathoracle_cli.work import Work

# What differs if a section does, by the start of its name.
_PARTS = {
    "edges": "its edges or weights differ",
    "shapes": "the shapes of its edges differ",
    "rules": "its turn restrictions, barriers or rules of access differ",
}


class Comparison:
    def __init__(self, engine: Engine, held: HeldGraph, dataset: Dataset) -> None:
        self.engine, self.held, self.dataset = engine, held, dataset
        found = (engine.labels.find(dataset.labels[v]) for v in range(dataset.graph.n))
        self._stored_id = np.array([-1 if v is None else v for v in found], np.int32)
        self.new_id: Ints = held.number[self._stored_id]
        """For each vertex of the input, that of `held.graph`. It is good if nothing differs."""

    def difference(self, work: Work) -> str | None:
        """A message, if the input would not give the index again."""
        change = self._in_the_graph() or self._in_the_edges(work)
        return change and (
            f"{self.dataset.name} has changed since {self.engine.name} was built, or is another "
            f"graph: {change}. Build the index again."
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

    def _in_the_graph(self) -> str | None:
        facts, graph, labels = self.engine.facts, self.dataset.graph, self.dataset.labels
        if len(unknown := np.flatnonzero(self._stored_id < 0)):
            return f"it has a vertex {quoted(labels[int(unknown[0])])} that the index lacks"
        if (graph.n, graph.edge_count) != (facts.vertices, facts.edges):
            return (
                f"it has {graph.n:,} vertices and {graph.edge_count:,} edges, "
                f"and had {facts.vertices:,} and {facts.edges:,}"
            )
        if fingerprint(graph, labels) == facts.graph_fingerprint:
            return None
        own = self.held.graph
        if len(lost := own.arcs_missing_from(graph.renumbered(self.new_id))):
            ends = self.held.originals[[own.tail[lost[0]], own.head[lost[0]]]].tolist()
            edge = " to ".join(map(quoted, self.engine.labels.text_of(ends)))
            return f"the edge {edge} is gone or has another weight"
        return _PARTS["edges"]

    def _in_the_edges(self, work: Work) -> str | None:
        """In the first of its sections, beside the graph, that the input would not give again."""
        engine = self.engine
        if self.dataset.multigraph and not self.held.multigraph:
            return "it is a map, and the index has none of its turns and shapes"
        try:
            layout = self._laid_out_again(work)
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

        for start, change in _PARTS.items():
            if differs(start):
                return change
        if layout.multigraph != engine.facts.multigraph:
            return _PARTS["rules"]
        for i, about in enumerate(engine.facts.kept, 1):
            if about not in layout.kept or not self._has_the_same_values(layout, f"kept{i}"):
                return f"the values of {quoted(about.name)} differ"
        return None

    def _has_the_same_values(self, layout: EdgeLayout, owner: str) -> bool:
        """Arc by arc, since after a change one text may have several codes."""
        file = self.engine.file
        stored = {x: read_column(file, x) for x in file if x.startswith(f"{owner}.")}
        fresh = {x: values for x, values in layout.columns.items() if x.startswith(f"{owner}.")}
        if stored.keys() != fresh.keys():
            return False
        try:
            both = zip(_values_by_arc(stored, owner), _values_by_arc(fresh, owner), strict=True)
        except IndexError:
            raise file.damaged(f"the section {owner}.code does not fit the others") from None
        return all(np.array_equal(*columns) for columns in both)

    def _laid_out_again(self, work: Work) -> EdgeLayout:
        facts, stored, multigraph = self.engine.facts, self.held.stored, self.multigraph
        input_vertex = inverse(self.new_id)[self.held.number]
        if multigraph is None:
            return EdgeLayout(*lay_out_kept(self.dataset.kept, stored, input_vertex))
        edges = multigraph.open_edges
        if facts.stored_edges < facts.edges:
            ends = input_vertex[stored.tail], input_vertex[stored.head]
            edges = np.unique(routing_graph_of(multigraph, work).darts_between(*ends) >> 1)
        held = self.held.multigraph
        assert held is not None
        if len(edges) == len(held.tail) // 2:
            # The rows of the input may have been shuffled since, parallel ones too.
            stored_edges = _by_ends_and_weights(held, np.arange(len(edges), dtype=np.int32))
            edges = _by_ends_and_weights(multigraph.renumbered(self.new_id), edges)
            edges = edges[inverse(stored_edges)]
        numbering = Numbering(input_vertex, self._stored_id)
        return lay_out_multigraph(multigraph, self.dataset.kept, edges, numbering)


def _by_ends_and_weights(multigraph: Multigraph, edges: Ints) -> Ints:
    ends, weights = multigraph.tail.reshape(-1, 2), multigraph.weight.reshape(-1, 2)
    return edges[np.lexsort((*weights[edges].T, *ends[edges].T))]


def _values_by_arc(columns: Arrays, owner: str) -> list[NDArray[Any]]:
    """Of a kept column's sections: the hash of each arc's text, and its number if it has one."""
    text, first_byte = columns[f"{owner}.text"], columns[f"{owner}.first_byte"]
    hashes = LabelList(text.astype(np.uint8), first_byte.astype(np.int64)).hashes
    numbers = [columns[x] for x in (f"{owner}.size", f"{owner}.negative") if x in columns]
    codes = ints(columns[f"{owner}.code"].reshape(-1))
    return [values[codes] for values in (hashes, *numbers)]
