"""Lays out the exact oracle: its links, the steps of each, and its top metric."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pathoracle_cli.arrays import Ints, Reals, Usage, ints, inverse, ranges
from pathoracle_cli.facts import HierarchyFacts
from pathoracle_cli.graph import Graph
from pathoracle_cli.index.writer import WIDEST_INTEGER
from pathoracle_cli.kernels.base.home_paths import spread_usage
from pathoracle_cli.kernels.exact.building.steps import StepWriter
from pathoracle_cli.layout.graph_columns import Arrays, Layout, graph_columns
from pathoracle_cli.layout.home_paths import busiest_edges, home_path_order
from pathoracle_cli.oracles.exact.hierarchy import (
    NO_LINK,
    ContractedGraph,
    DistanceTable,
    ExactOracle,
    Hierarchy,
    HubLabels,
    Links,
    Part,
    Sides,
)
from pathoracle_cli.work import Work

# A shortcut of more steps names its halves, which is slower to walk and keeps the size linear.
MOST_STEPS = 24


@dataclass(frozen=True, eq=False)
class _TopColumns:
    columns: Arrays
    gateways: int = 0
    hub_entries: int = 0
    no_path: float = math.inf
    """The distance that stands for no path in them."""


def lay_out_exact(oracle: ExactOracle, work: Work) -> Layout:
    graph = oracle.graph
    if oracle.hierarchy is None:
        return Layout(graph_columns(graph, graph.vertices, graph), graph.vertices, graph)
    return _lay_out_hierarchy(graph, oracle.hierarchy, work)


def _lay_out_hierarchy(graph: Graph, hierarchy: Hierarchy, work: Work) -> Layout:
    contracted = hierarchy.contracted
    work.report("Numbering vertices")
    order = home_path_order(graph, busiest_edges(graph, _usage_of_arcs(graph, hierarchy)))
    new_id = inverse(order)
    laying_out_top = work.meanwhile(lambda: _top_columns(hierarchy, order))
    stored = graph.renumbered(new_id)
    columns = graph_columns(graph, order, stored)
    columns["landmarks.vertex"] = new_id[contracted.landmarks]

    work.report("Writing out shortcuts")
    up_and_core = contracted.up.paired_with(contracted.core)
    links = up_and_core.map(lambda side: _stored_links(*side, order))
    link_ids = np.concatenate([side.link_id for side in links])
    columns |= _link_columns(links)
    columns |= _step_columns(graph, contracted, link_ids, new_id)
    top = laying_out_top()
    facts = HierarchyFacts(
        landmarks=len(contracted.landmarks),
        symmetric=links.is_symmetric,
        shortcuts=int((link_ids >> 1 >= len(graph.head)).sum()),
        gateways=top.gateways,
        label_entries=top.hub_entries,
        no_path=top.no_path,
        # A loop in a shortest path must weigh nothing, or vanish in rounding.
        has_loops=not graph.has_strict_sums,
    )
    return Layout(columns | top.columns, order, stored, hierarchy=facts)


def _named(sides: Sides[Part]) -> Iterator[tuple[str, Part]]:
    """Each side that is stored, with the name that its columns start with."""
    return zip(("out", "in"), sides, strict=False)


def _usage_of_arcs(graph: Graph, hierarchy: Hierarchy) -> Usage:
    """How many paths use each of the graph's arcs, by itself or within a shortcut."""
    contracted = hierarchy.contracted
    link_ids = np.concatenate([links.link_id for links in (*contracted.up, *contracted.core)])
    of_stored_links = np.concatenate([*hierarchy.up_usage, *hierarchy.core_usage])
    has_id, count = link_ids != NO_LINK, len(graph.head) + len(contracted.halves)
    totals = np.bincount(link_ids[has_id] >> 1, of_stored_links[has_id], count)
    usage = totals.astype(np.float32)
    spread_usage(contracted.halves >> 1, usage)
    return usage[: len(graph.head)]


def _arcs_with_ids(graph: Graph, contracted: ContractedGraph) -> Ints:
    """The arcs that link ids name. In a symmetric graph the first of two opposite ones is."""
    if contracted.up.is_symmetric:
        return ints(np.flatnonzero(graph.tail < graph.head))
    return np.arange(len(graph.head), dtype=np.int32)


def _stored_links(up: Links, core: Links, order: Ints) -> Links:
    """One side's links in the index's numbering: those of the vertices, then of the landmarks."""
    n, (first, in_new_order) = len(order), ranges(up.first_out, order)
    new_node = np.concatenate((inverse(order), np.arange(n, up.n, dtype=np.int32)))
    return Links(
        first_out=ints(np.concatenate((first[:-1], first[-1] + core.first_out))),
        head=np.concatenate((new_node[up.head[in_new_order]], core.head + np.int32(n))),
        weight=np.concatenate((up.weight[in_new_order], core.weight)),
        link_id=np.concatenate((up.link_id[in_new_order], core.link_id)),
    )


def _link_columns(sides: Sides[Links]) -> Arrays:
    columns: Arrays = {}
    for side, links in _named(sides):
        columns[f"{side}.first_arc"] = links.first_out
        columns[f"{side}.head"] = links.head
        columns[f"{side}.weight"] = links.weight
    return columns


def _step_columns(
    graph: Graph, contracted: ContractedGraph, link_ids: Ints, new_id: Ints
) -> Arrays:
    """A jump is an arc between vertices whose numbers are not consecutive."""
    arcs = _arcs_with_ids(graph, contracted)
    ends = np.column_stack((new_id[graph.tail[arcs]], new_id[graph.head[arcs]]))
    jumps = np.flatnonzero(np.abs(ends[:, 0] - ends[:, 1]) != 1)
    jumps = jumps[np.argsort(ends[jumps, 0], kind="stable")]
    jump_of_arc = np.full(len(graph.head), -1, np.int32)
    jump_of_arc[arcs[jumps]] = np.arange(len(jumps))
    writer = StepWriter(link_ids, contracted.halves, jump_of_arc, len(jumps), MOST_STEPS)
    first_step, step = writer.columns()
    return {"ways.first_step": first_step, "ways.step": step, "ways.turn": ends[jumps]}


def _top_columns(hierarchy: Hierarchy, order: Ints) -> _TopColumns:
    if hierarchy.top is None:
        return _TopColumns({})
    if isinstance(hierarchy.top, DistanceTable):
        return _table_columns(hierarchy.top, order)
    return _hub_label_columns(hierarchy.top)


def _hub_label_columns(sides: Sides[HubLabels]) -> _TopColumns:
    columns: Arrays = {}
    for side, hub_labels in _named(sides):
        columns[f"{side}.first_hub"] = hub_labels.first
        columns[f"{side}.hub"] = hub_labels.hub
        columns[f"{side}.hub_distance"] = hub_labels.distance
        columns[f"{side}.hub_slot"] = hub_labels.slot
    return _TopColumns(columns, hub_entries=sum(len(hub_labels.hub) for hub_labels in sides))


def _table_columns(table: DistanceTable, order: Ints) -> _TopColumns:
    columns: Arrays = {}
    gateway_count, longest_leg = 0, 0.0
    for side, (gateways, regions) in _named(table.gateways.paired_with(table.regions)):
        first, landmark, distance, slot = gateways.columns(order)
        columns[f"{side}.first_gateway"] = first
        columns[f"{side}.gateway"] = landmark
        columns[f"{side}.gateway_distance"] = distance
        columns[f"{side}.gateway_slot"] = slot
        columns[f"{side}.cell_set"] = regions.set_of[order]
        columns[f"{side}.cells"] = regions.sets
        gateway_count += len(landmark)
        longest_leg = max(longest_leg, distance.max())
    columns["table.distance"] = table.distance.reshape(-1)
    columns["table.slot"] = table.slot.reshape(-1)
    no_path = _replace_infinity(columns["table.distance"], longest_leg)
    return _TopColumns(columns, gateways=gateway_count, no_path=no_path)


def _replace_infinity(distances: Reals, longest_leg: float) -> float:
    """Put a length that no route has in its stead, if one fits. Returns what now means no path.

    Whole numbers take less room than doubles, and have no infinity.
    """
    is_cut_off = distances == math.inf
    if not is_cut_off.any():
        return math.inf
    longest_middle = float(distances.max(where=~is_cut_off, initial=0))
    no_path = math.ceil(2 * longest_leg + longest_middle) + 1
    if no_path >= WIDEST_INTEGER:
        return math.inf
    distances[is_cut_off] = no_path
    return no_path
