"""The graph that an index stores, and its edges as they were given."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.layout.snapping.pieces import ORIGIN
from pathoracle_cli.model.arrays import Ints, Reals, ints, positions_in
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.model.geodesy import FULL_CIRCLE
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Multigraph, Sequences, Shapes, TurnRules
from pathoracle_cli.restoring.columns import read_column, read_numbers_of, read_starts, read_whole
from pathoracle_cli.system.limits import HEAVIEST_GRAPH, LONGEST_BAN


@dataclass(frozen=True, eq=False, kw_only=True)
class Originals:
    """The vertices of the stored graph that are no copies, numbered from 0 in their order."""

    vertices: Ints
    """The stored vertex of each."""
    number: Ints
    """For each stored vertex, the number of the original that it stands for."""


def read_stored_graph(file: IndexFile, facts: Facts) -> Graph:
    n = facts.routing_vertices
    head = read_numbers_of(file, "graph.head", n)
    first_out = read_starts(file, "graph.first_out", len(head))
    if len(first_out) != n + 1:
        raise file.damaged("the section graph.first_out does not fit the number of vertices")
    weight = np.broadcast_to(1 / facts.weight_scale, len(head))
    if "graph.weight" in file:
        weight = read_weights(file, "graph.weight", len(head)) / facts.weight_scale
    graph = Graph(ints(first_out), head, weight, facts.directed)
    if not graph.directed and not graph.is_symmetric:
        raise file.damaged("an edge of its graph goes one way only")
    return graph


def read_weights(file: IndexFile, name: str, count: int) -> Reals:
    weights = read_column(file, name)
    if len(weights) != count or not ((weights >= 0) & (weights <= HEAVIEST_GRAPH)).all():
        raise file.damaged(f"the section {name} does not fit the edges")
    return weights


def read_originals(file: IndexFile, facts: Facts) -> Originals:
    original = _original_of_each(file, facts)
    vertices = ints(np.flatnonzero(original == np.arange(len(original))))
    if len(vertices) != facts.vertices:
        raise file.damaged("it has another number of copies than it says")
    return Originals(vertices=vertices, number=positions_in(vertices, len(original))[original])


def _original_of_each(file: IndexFile, facts: Facts) -> Ints:
    """For each vertex of the stored graph: itself, or that of which it is a copy."""
    n = facts.routing_vertices
    original = np.arange(n, dtype=np.int32)
    if n == facts.vertices:
        return original
    members = read_numbers_of(file, "copies.member", n)
    first = read_starts(file, "copies.first", len(members), least=2)
    group = np.zeros(n, np.int64)
    group[members] = np.repeat(np.arange(1, len(first)), np.diff(first))
    if np.count_nonzero(group) < len(members) or not np.array_equal(
        group, read_column(file, "copies.group")
    ):
        raise file.damaged("the section copies.group differs from copies.member")
    original[members] = members[first[group[members] - 1]]
    return original


def read_multigraph(file: IndexFile, facts: Facts, number: Ints) -> Multigraph:
    """Vertex v of the stored graph stands for its vertex number[v]."""
    about = facts.multigraph
    assert about is not None
    darts = 2 * about.edges
    tail = number[read_numbers_of(file, "edges.end", len(number), darts)]
    is_open = read_whole(file, "edges.open", 2, darts) == 1
    weight = read_weights(file, "edges.weight", darts) / about.weight_scale
    rules = TurnRules(
        edge_bans=_bans(file, "dart", darts, shortest=2),
        vertex_bans=_bans(file, "vertex", len(number), shortest=3).renumbered(number),
        barriers=np.unique(number[read_numbers_of(file, "rules.barrier", len(number))]),
        local_darts=np.unique(read_numbers_of(file, "rules.local_dart", darts)),
        turns_round_anywhere=about.turns_round_anywhere,
    )
    return Multigraph(
        n=facts.vertices,
        tail=tail,
        weight=np.where(is_open, weight, np.inf),
        directed=facts.directed,
        rules=rules,
        shapes=_read_shapes(file, facts, number) if "shapes.vertex" in file else None,
    )


def _bans(file: IndexFile, kind: str, count: int, shortest: int) -> Sequences:
    items = read_numbers_of(file, f"rules.ban_{kind}", count)
    first = read_starts(file, f"rules.first_ban_{kind}", len(items), shortest)
    if np.diff(first).max(initial=0) > LONGEST_BAN:
        raise file.damaged(f"the section rules.ban_{kind} has a ban that is too long")
    return Sequences(first, items)


def _read_shapes(file: IndexFile, facts: Facts, number: Ints) -> Shapes:
    about = facts.multigraph
    assert about is not None
    bend_count = len(file["shapes.bend"]) // 2
    first_bend = read_starts(file, "shapes.first_bend", bend_count)
    if len(first_bend) != about.edges + 1:
        raise file.damaged("the section shapes.first_bend does not fit the edges")
    stored = _points(file, "shapes.vertex", len(number))
    vertices = np.zeros((facts.vertices, 2), np.int32)
    vertices[number] = stored
    if not np.array_equal(vertices[number], stored):
        raise file.damaged("the section shapes.vertex has a copy away from its vertex")
    return Shapes(
        vertices=vertices,
        first_bend=first_bend,
        bends=_points(file, "shapes.bend", bend_count),
        is_non_stop=read_whole(file, "shapes.non_stop", 2, about.edges) == 1,
    )


def _points(file: IndexFile, name: str, count: int) -> Ints:
    points = read_whole(file, name, FULL_CIRCLE + 1, 2 * count).reshape(-1, 2)
    if points[:, 1].max(initial=0) > FULL_CIRCLE // 2:
        raise file.damaged(f"the section {name} has a point beyond the pole")
    return ints(points - ORIGIN)


def read_listed_pairs(file: IndexFile, facts: Facts) -> tuple[Ints, Ints]:
    """The sources and the targets that a `pairs` index holds."""
    targets = read_numbers_of(file, "level1.pair_end", facts.vertices)
    first_pair = read_starts(file, "level1.first_pair", len(targets))
    if len(first_pair) != facts.vertices + 1:
        raise file.damaged("it holds a pair outside its graph")
    return np.arange(facts.vertices, dtype=np.int32).repeat(np.diff(first_pair)), targets
