"""Holds an index against the input from which it should have been built."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from pathoracle_cli.arrays import Ints, inverse
from pathoracle_cli.errors import quoted
from pathoracle_cli.graph import fingerprint
from pathoracle_cli.layout.kept_columns import lay_out_kept
from pathoracle_cli.layout.multigraph_columns import (
    EdgeLayout,
    Numbering,
    in_stored_order,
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
        if self.engine.facts.read_options.coordinates and held.shapes:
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
            if about not in layout.kept or differs(f"kept{i}"):
                return f"the values of {quoted(about.name)} differ"
        return None

    def _laid_out_again(self, work: Work) -> EdgeLayout:
        facts, stored, multigraph = self.engine.facts, self.held.stored, self.multigraph
        input_vertex = inverse(self.new_id)[self.held.number]
        if multigraph is None:
            return EdgeLayout(*lay_out_kept(self.dataset.kept, stored, input_vertex))
        edges = multigraph.open_edges
        if facts.stored_edges < facts.edges:
            ends = input_vertex[stored.tail], input_vertex[stored.head]
            edges = np.unique(routing_graph_of(multigraph, work).darts_between(*ends) >> 1)
        edges = in_stored_order(multigraph, edges, self._stored_id)
        numbering = Numbering(input_vertex, self._stored_id)
        return lay_out_multigraph(multigraph, self.dataset.kept, edges, numbering)
