"""The sections `edges.*`, `rules.*` and `shapes.*`, which hold all the edges of a network."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.index.columns import read_numbers_of, read_starts, read_whole
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.copies import Numbering, Originals, lay_out_copies
from pathoracle_cli.index.sections.graph import Arrays, EdgeLayout, read_weights
from pathoracle_cli.index.sections.kept import lay_out_kept_of_darts
from pathoracle_cli.index.sections.labels import read_vertices
from pathoracle_cli.index.sections.snapping.columns import snapping_of, tree_columns
from pathoracle_cli.index.sections.snapping.pieces import ORIGIN
from pathoracle_cli.model.arrays import (
    Ints,
    all_found,
    ints,
    inverse,
    pair_keys,
    positions_in,
)
from pathoracle_cli.model.facts import Facts, MultigraphFacts
from pathoracle_cli.model.geodesy import FULL_CIRCLE
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Network, Sequences, Shapes, TurnRules, darts_of
from pathoracle_cli.model.turns.copies import RoutingGraph
from pathoracle_cli.model.weights import scale_of
from pathoracle_cli.system.limits import LONGEST_BAN

_NO_EDGE = "an arc stands for an edge that is not stored"


def lay_out_with_copies(
    network: Network, routing: RoutingGraph, stored: Graph, order: Ints
) -> EdgeLayout:
    """Lay out the edges and the copies. Vertex v of `stored` is vertex order[v] of `routing`.

    An index that has only some arcs gets only their edges.
    """
    numbering = Numbering(routing.original[order], inverse(order)[: network.n])
    darts = routing.darts_between(order[stored.tail], order[stored.head])
    is_whole = stored.edge_count == routing.graph.edge_count
    edges = network.open_edges if is_whole else np.unique(darts >> 1)
    edges = _in_stored_order(network, edges, numbering.new_id)
    layout = lay_out_edges(held := network.only(edges), numbering)
    new_dart = positions_in(darts_of(edges), len(network.tail))
    columns = {"graph.dart": all_found(new_dart[darts], _NO_EDGE), **lay_out_copies(numbering)}
    columns |= layout.columns
    if network.shapes and is_whole and len(edges):
        renumbered = replace(routing, darts=all_found(new_dart[routing.darts], _NO_EDGE))
        members = ints(columns.get("copies.member", np.empty(0)))
        pieces, others = snapping_of(held, renumbered, inverse(order), members)
        columns |= tree_columns(pieces) | others
    return replace(layout, columns=columns)


def lay_out_edges(held: Network, numbering: Numbering) -> EdgeLayout:
    """Lay out the edges in their order, with all that does not depend on how copies were made."""
    weights = np.where(held.is_open, held.weight, 0)
    scale = scale_of(weights, float(weights.max(initial=0)))
    columns: Arrays = {
        "edges.end": numbering.new_id[held.tail].reshape(-1, 2),
        "edges.open": held.is_open.astype(np.uint8),
        "edges.weight": (np.round(weights * scale) if scale else weights).reshape(-1, 2),
        **_rule_columns(held, numbering.new_id),
        **(_shape_columns(held.shapes, numbering) if held.shapes else {}),
    }
    most_arcs = np.bincount(numbering.input_vertex)[held.tail] * held.is_open
    kept = lay_out_kept_of_darts(held, most_arcs)
    facts = MultigraphFacts(
        edges=held.edge_count,
        weight_scale=scale or 1,
        copies=len(numbering.input_vertex) - held.n,
        bans=len(held.rules.edge_bans) + len(held.rules.vertex_bans),
        turns_round_anywhere=held.rules.turns_round_anywhere,
    )
    return EdgeLayout(columns | kept.columns, kept.kept, facts)


def _in_stored_order(network: Network, edges: Ints, new_id: Ints) -> Ints:
    """Sort the edges by their ends, so that those of a run of vertices lie together. Parallel ones
    keep their order, by which a later build from the index breaks ties too."""
    tails, heads = new_id[network.first_end[edges]], new_id[network.second_end[edges]]
    ends = pair_keys(tails, heads)
    return edges[np.argsort(ends, kind="stable")]


def _rule_columns(network: Network, new_id: Ints) -> Arrays:
    rules, vertex_bans = network.rules, network.rules.vertex_bans.renumbered(new_id)
    return {
        "rules.first_ban_dart": rules.edge_bans.first,
        "rules.ban_dart": rules.edge_bans.items,
        "rules.first_ban_vertex": vertex_bans.first,
        "rules.ban_vertex": vertex_bans.items,
        "rules.barrier": np.sort(new_id[rules.barriers]),
        "rules.local_dart": rules.local_darts,
    }


def _shape_columns(shapes: Shapes, numbering: Numbering) -> Arrays:
    return {
        "shapes.vertex": shapes.vertices[numbering.input_vertex] + ORIGIN,
        "shapes.first_bend": shapes.first_bend,
        "shapes.bend": shapes.bends + ORIGIN,
        "shapes.non_stop": shapes.takes_no_points.astype(np.uint8),
    }


def read_given_edges(file: IndexFile, facts: Facts, originals: Originals) -> Network:
    """Read the network of an index that has `facts.multigraph`, without its kept columns."""
    about, number = facts.multigraph, originals.number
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
    return replace(
        read_vertices(file, facts, originals).with_weights(np.where(is_open, weight, np.inf)),
        first_end=tail[::2],
        second_end=tail[1::2],
        is_multigraph=True,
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
        takes_no_points=read_whole(file, "shapes.non_stop", 2, about.edges) == 1,
    )


def _points(file: IndexFile, name: str, count: int) -> Ints:
    points = read_whole(file, name, FULL_CIRCLE + 1, 2 * count).reshape(-1, 2)
    if points[:, 1].max(initial=0) > FULL_CIRCLE // 2:
        raise file.damaged(f"the section {name} has a point beyond the pole")
    return ints(points - ORIGIN)
