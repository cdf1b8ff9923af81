"""The sections of the exact oracle: its links, the steps of each, and its top metric."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.index.columns import read_numbers_of, read_starts
from pathoracle_cli.index.packing import WIDEST_INTEGER, Packed, Packer
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.copies import read_originals
from pathoracle_cli.index.sections.graph import Arrays, Layout, graph_columns
from pathoracle_cli.index.sections.home_paths import home_path_order
from pathoracle_cli.kernels.base import return_freed_memory
from pathoracle_cli.kernels.exact.building import StepWriter, number_jumps, place_links
from pathoracle_cli.kernels.graphs import busiest_edges, longest_chains, spread_usage
from pathoracle_cli.model.arrays import Ints, Usage, inverse
from pathoracle_cli.model.facts import Facts, HierarchyFacts
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.exact.hierarchy import (
    ContractedGraph,
    DistanceTable,
    ExactOracle,
    Hierarchy,
    HubLabels,
    Links,
    Part,
    Sides,
)
from pathoracle_cli.oracles.model import NEVER, Ranks

# A shortcut of more steps names its halves, which is slower to walk and keeps the size linear.
MOST_STEPS = 24
_GATEWAY_COLUMNS = "first_gateway", "gateway", "gateway_distance", "gateway_slot"


@dataclass(frozen=True, eq=False)
class _Part:
    """Some of the columns, and what the facts say of them."""

    columns: dict[str, Packed]
    shortcuts: int = 0
    gateways: int = 0
    hub_entries: int = 0
    no_path: float = math.inf
    """The distance that stands for no path in these columns."""


def lay_out_exact(oracle: ExactOracle, packer: Packer) -> Layout:
    """Lay out the oracle. This uses up its hierarchy: each part is freed once it is packed."""
    graph = oracle.graph
    if oracle.hierarchy is None:
        return Layout(graph_columns(graph, graph.vertices, graph), graph.vertices, graph)
    return _lay_out_hierarchy(graph, oracle.hierarchy, packer)


def _lay_out_hierarchy(graph: Graph, hierarchy: Hierarchy, packer: Packer) -> Layout:
    contracted, work = hierarchy.contracted, packer.work
    work.report("Numbering vertices")
    del contracted.rounds
    order, is_symmetric = _order_along_busy_edges(graph, hierarchy), contracted.up.is_symmetric

    work.report("Writing out shortcuts")
    laying_out_links = work.meanwhile(partial(_link_columns, graph, contracted, order, packer))
    top = _top_columns(hierarchy, order, packer)
    return_freed_memory()
    new_id = inverse(order)
    stored = graph.renumbered(new_id)
    landmarks = {"landmarks.vertex": new_id[contracted.landmarks]}
    columns = packer.packed(graph_columns(graph, order, stored) | landmarks)
    links = laying_out_links()
    facts = HierarchyFacts(
        landmarks=len(contracted.landmarks),
        symmetric=is_symmetric,
        shortcuts=links.shortcuts,
        gateways=top.gateways,
        label_entries=top.hub_entries,
        no_path=top.no_path,
        # A loop in a shortest path must weigh nothing, or vanish in rounding.
        has_loops=not graph.has_strict_sums,
    )
    return Layout(columns | links.columns | top.columns, order, stored, hierarchy=facts)


def _named(sides: Sides[Part]) -> Iterator[tuple[str, Part]]:
    """Return each side that is stored, with the name that its columns start with."""
    return zip(("out", "in"), sides, strict=False)


def _order_along_busy_edges(graph: Graph, hierarchy: Hierarchy) -> Ints:
    """Order the vertices along home paths. Memory peaks here, so each step first returns some."""
    return_freed_memory()
    usage = _usage_of_arcs(graph, hierarchy)
    return_freed_memory()
    busiest = busiest_edges(graph, usage)
    del usage
    return_freed_memory()
    return home_path_order(graph, busiest)


def _usage_of_arcs(graph: Graph, hierarchy: Hierarchy) -> Usage:
    """Return how many paths use each of the graph's arcs, by itself or within a shortcut."""
    contracted = hierarchy.contracted
    # NO_LINK falls into the spare counter at the end.
    usage = np.zeros(len(graph.head) + len(contracted.halves) + 1, np.float32)
    for links in *contracted.up, *contracted.core:
        np.add.at(usage, links.link_id >> 1, hierarchy.usage.pop(0))
    spread_usage(contracted.halves, usage[:-1], flag_bits=1)
    return usage[: len(graph.head)].copy()


def _link_columns(graph: Graph, contracted: ContractedGraph, order: Ints, packer: Packer) -> _Part:
    columns: dict[str, Packed] = {}
    new_id, link_ids = inverse(order), np.empty(0, np.int32)
    for side, (up, core) in _named(contracted.up.paired_with(contracted.core)):
        links = _stored_links(up, core, order, new_id)
        own: Arrays = {"first_arc": links.first_out, "head": links.head, "weight": links.weight}
        columns |= packer.packed(_of_side(side, own))
        link_ids = np.concatenate((link_ids, links.link_id))
        del links, own
    ends, jump_of_arc = number_jumps(graph, order, new_id, contracted.up.is_symmetric)
    del contracted.up, up
    writer = StepWriter(link_ids, contracted.halves, jump_of_arc, len(ends), MOST_STEPS)
    first_step, step = writer.columns()
    columns |= packer.packed({"ways.first_step": first_step, "ways.step": step, "ways.turn": ends})
    return _Part(columns, shortcuts=int((link_ids >= 2 * len(graph.head)).sum()))


def _of_side(side: str, columns: Arrays) -> Arrays:
    return {f"{side}.{name}": values for name, values in columns.items()}


def _stored_links(up: Links, core: Links, order: Ints, new_id: Ints) -> Links:
    """Return one side's links in the index's numbering: the vertices', then the landmarks'."""
    n, landmark_nodes = len(order), np.arange(len(order), up.n, dtype=np.int32)
    stored = Links.with_room_for(np.concatenate((up.degree[order], core.degree)))
    node = np.concatenate((new_id, landmark_nodes))
    place_links(new_id, (up.degree, up.head, up.weight, up.link_id), node, n, stored)
    of_core = core.degree, core.head, core.weight, core.link_id
    place_links(landmark_nodes, of_core, landmark_nodes, n, stored)
    return stored


def _top_columns(hierarchy: Hierarchy, order: Ints, packer: Packer) -> _Part:
    top, hierarchy.top = hierarchy.top, None
    if top is None:
        return _Part({})
    if isinstance(top, DistanceTable):
        return _table_columns(top, order, packer)
    return _hub_label_columns(top, packer)


def _hub_label_columns(sides: Sides[HubLabels], packer: Packer) -> _Part:
    columns: Arrays = {}
    for side, hub_labels in _named(sides):
        columns[f"{side}.first_hub"] = hub_labels.first
        columns[f"{side}.hub"] = hub_labels.hub
        columns[f"{side}.hub_distance"] = hub_labels.distance
        columns[f"{side}.hub_slot"] = hub_labels.slot
    return _Part(packer.packed(columns), hub_entries=sum(len(own.hub) for own in sides))


def _table_columns(table: DistanceTable, order: Ints, packer: Packer) -> _Part:
    columns: dict[str, Packed] = {}
    gateway_count, longest_leg = 0, 0.0
    for side, (gateways, regions) in _named(table.gateways.paired_with(table.regions)):
        return_freed_memory()
        own = dict(zip(_GATEWAY_COLUMNS, gateways.take_columns(order), strict=True))
        own |= {"cell_set": regions.set_of[order], "cells": regions.sets}
        columns |= packer.packed(_of_side(side, own))
        del own
        legs = columns[f"{side}.gateway_distance"]
        gateway_count, longest_leg = (
            gateway_count + legs.length,
            max(longest_leg, legs.section.maximum),
        )
    distance, no_path = _without_infinity(table.distance.reshape(-1), longest_leg)
    columns |= packer.packed({"table.distance": distance, "table.slot": table.slot.reshape(-1)})
    return _Part(columns, gateways=gateway_count, no_path=no_path)


def _without_infinity(distances: NDArray[Any], longest_leg: float) -> tuple[NDArray[Any], float]:
    """Replace infinity by a length that no route has, if one fits. Return what means no path too.

    Whole numbers take less room than doubles, and have no infinity. The array may be changed.
    """
    infinity = math.inf if distances.dtype.kind == "f" else np.iinfo(distances.dtype).max
    if distances.max() < infinity:
        return distances, math.inf
    is_cut_off = distances == infinity
    longest_middle = float(distances.max(where=~is_cut_off, initial=0))
    no_path = math.ceil(2 * longest_leg + longest_middle) + 1
    if no_path >= WIDEST_INTEGER:
        return distances, math.inf
    if no_path > infinity:
        distances = distances.astype(np.float64)
    distances[is_cut_off] = no_path
    return distances, no_path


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
