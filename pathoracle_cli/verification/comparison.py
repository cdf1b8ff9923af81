"""Comparing an index with the input from which it should have been built."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.index.columns import read_column
from pathoracle_cli.index.sections.copies import Numbering
from pathoracle_cli.index.sections.edges import lay_out_edges
from pathoracle_cli.index.sections.graph import Arrays, EdgeLayout
from pathoracle_cli.index.sections.kept import lay_out_kept_of_arcs
from pathoracle_cli.model.arrays import MISSING, Ints, Mask, ints, inverse
from pathoracle_cli.model.graph import fingerprint
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Network, Shapes
from pathoracle_cli.model.turns.copies import routing_graph_of
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.system.messages import counted, quoted
from pathoracle_cli.system.work import Work
from pathoracle_cli.verification import differences
from pathoracle_cli.verification.differences import Difference
from pathoracle_cli.verification.structure import HeldGraph


class Comparison:
    def __init__(self, engine: Engine, held: HeldGraph, given: Network) -> None:
        self.engine, self.held, self.given = engine, held, given
        found = (engine.labels.find(given.labels[v]) for v in range(given.n))
        self._stored_id = np.array([MISSING if v is None else v for v in found], np.int32)
        is_new = self._stored_id == MISSING
        self.new_id: Ints = np.where(is_new, self._stored_id, held.number[self._stored_id])
        """The vertex of `held.graph` for each vertex of the input, or MISSING."""

    def difference(self, work: Work) -> str | None:
        """Return a message if the input would not give the index again, and else None."""
        in_the_graph = self._in_the_graph()
        if (found := in_the_graph or self._in_the_edges(work)) is None:
            return None
        sentences = [
            f"{self.given.provenance.name} has changed since {self.engine.name} was built, or is "
            f"another graph: {found.first}.",
            *([f"Compared with the index: {found.counts}."] if found.counts else []),
            *(self._caveats() if in_the_graph else []),
            "Build the index again.",
        ]
        return " ".join(sentences)

    @cached_property
    def network(self) -> Network | None:
        """The input's network, plus what only the index has: --turns' bans, and --coordinates."""
        own, held = self.given, self.held.network
        if not own.is_multigraph or held is None:
            return None
        listed = held.rules.vertex_bans.renumbered(inverse(self.new_id))
        shapes = own.shapes
        if self.engine.facts.has_listed_coordinates and held.shapes:
            shapes = Shapes.straight(held.shapes.vertices[self.new_id], own.edge_count)
        return replace(own, rules=replace(own.rules, vertex_bans=listed), shapes=shapes)

    def _name(self, *vertices: int) -> str:
        """Return the words for a vertex of `held.graph`, or for the edge between two."""
        stored = self.held.originals[list(vertices)].tolist()
        return " to ".join(map(quoted, self.engine.labels.text_of(stored)))

    def _in_the_graph(self) -> Difference | None:
        facts, graph, labels = self.engine.facts, self.given.graph, self.given.labels
        if (
            (graph.n, graph.edge_count) == (facts.vertices, facts.edges)
            and MISSING not in self.new_id
            and fingerprint(graph, labels) == facts.graph_fingerprint
        ):
            return None
        is_whole = facts.stored_edges == facts.edges
        return differences.between_graphs(
            graph, labels, self.held.graph, self.new_id, self._name, is_whole
        )

    def _caveats(self) -> Iterator[str]:
        """Yield what else a reader needs to know about a difference in the graph."""
        facts, graph = self.engine.facts, self.given.graph
        if (graph.n, graph.edge_count) != (facts.vertices, facts.edges):
            edges = counted(graph.edge_count, "arc" if facts.directed else "edge")
            yield (
                f"It has {counted(graph.n, 'vertex', 'vertices')} and {edges}, "
                f"and had {facts.vertices:,} and {facts.edges:,}."
            )
        if facts.stored_edges < facts.edges:
            yield f"Only the {facts.stored_edges:,} edges that the index holds were compared."
        if facts.made_up_labels:
            yield "Its lines number its vertices in turn, so one change may renumber many."

    def _in_the_edges(self, work: Work) -> Difference | None:
        """Return the first difference in the sections other than the graph's, if there is one."""
        engine, held = self.engine, self.held.network
        if self.given.is_multigraph and not held:
            return Difference("it is a map, and the index has none of its turns and shapes")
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
            if given is None or held is None:
                return Difference("it has none of the parallel edges and shapes of the index")
            return differences.between_edges(given, held, self._name)
        if given and held and differs("shapes"):
            return differences.between_shapes(given, held, self._name)
        if differs("rules") or layout.multigraph != engine.facts.multigraph:
            return Difference(
                "its turn restrictions, barriers or rules of access differ",
                "no vertex or edge added or removed",
            )
        return self._in_the_kept_columns(layout) if engine.facts.kept else None

    def _in_the_kept_columns(self, layout: EdgeLayout) -> Difference | None:
        graph, network = self.held.stored, self.held.network
        # The kept values of an edge stand at one of its arcs, or at both of its darts.
        if network:
            ends = network.tail.reshape(-1, 2)
            positions = np.arange(ends.size, dtype=np.int32).reshape(-1, 2)
        else:
            positions = graph.edge_arcs.reshape(-1, 1)
            ends = np.hstack((graph.tail[positions], graph.head[positions]))
        columns: dict[str, Mask] = {}
        for i, about in enumerate(self.engine.facts.kept, 1):
            differs = self._where_values_differ(layout, i)
            if differs.any() or about not in layout.kept:
                columns[about.name] = np.logical_or.reduce(differs[positions], axis=1)
        return differences.between_values(columns, ends, self._name) if columns else None

    def _where_values_differ(self, layout: EdgeLayout, i: int) -> Mask:
        """Return which arcs or darts differ in kept column i. One text may have several codes."""
        file, owner, network = self.engine.file, f"kept{i}", self.held.network
        stored = {x: read_column(file, x) for x in file if x.startswith(f"{owner}.")}
        differs = np.zeros(len(network.tail if network else self.held.stored.head), bool)
        if i > len(layout.kept):
            return ~differs
        try:
            own = _values_by_arc(stored, owner, self.engine.facts.kept[i - 1].scale)
            other = _values_by_arc(layout.columns, owner, layout.kept[i - 1].scale)
            # Where just one of the two columns is all numbers, only their texts are compared.
            for values, other_values in zip(own, other, strict=False):
                differs |= values != other_values
        except (IndexError, ValueError):
            raise file.damaged(f"the section {owner}.code does not fit the others") from None
        return differs

    def _laid_out_again(self, work: Work) -> tuple[EdgeLayout, Network | None]:
        """Return the input's columns, and its network if edges are stored, in the index's order."""
        facts, stored, network = self.engine.facts, self.held.stored, self.network
        input_vertex = inverse(self.new_id)[self.held.number]
        if network is None:
            return lay_out_kept_of_arcs(self.given, stored, input_vertex), None
        edges = network.open_edges
        if facts.stored_edges < facts.edges:
            ends = input_vertex[stored.tail], input_vertex[stored.head]
            edges = np.unique(routing_graph_of(network, work).darts_between(*ends) >> 1)
        held, renumbered = self.held.network, network.renumbered(self.new_id)
        assert held is not None
        if len(edges) == held.edge_count:
            # The rows of the input may have been shuffled since, parallel ones too.
            stored_edges = _by_ends_and_weights(held, np.arange(len(edges), dtype=np.int32))
            edges = _by_ends_and_weights(renumbered, edges)[inverse(stored_edges)]
        numbering = Numbering(input_vertex, self._stored_id)
        layout = lay_out_edges(network.only(edges), numbering)
        return layout, renumbered.only(edges)


def _by_ends_and_weights(network: Network, edges: Ints) -> Ints:
    ends, weights = network.tail.reshape(-1, 2), network.weight.reshape(-1, 2)
    return edges[np.lexsort((*weights[edges].T, *ends[edges].T))]


def _values_by_arc(columns: Arrays, owner: str, scale: int) -> list[NDArray[Any]]:
    """Return the hash of each arc's text in a kept column, and its number if it has one."""
    text, first_byte = columns[f"{owner}.text"], columns[f"{owner}.first_byte"]
    hashes = LabelList(text.astype(np.uint8), first_byte.astype(np.int64)).hashes
    codes = ints(columns[f"{owner}.code"].reshape(-1))
    if f"{owner}.size" not in columns:
        return [hashes[codes]]
    signs = 1 - 2.0 * columns.get(f"{owner}.negative", 0)
    return [hashes[codes], (signs * columns[f"{owner}.size"] / scale)[codes]]
