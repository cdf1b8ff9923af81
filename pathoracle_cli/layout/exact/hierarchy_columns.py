"""Lays out the exact oracle: its arcs, the steps of each, and its top metric."""

from __future__ import annotations

import math

import numpy as np

from pathoracle_cli.arrays import Ints, ints, inverse
from pathoracle_cli.facts import HierarchyFacts
from pathoracle_cli.graph import Graph
from pathoracle_cli.index.writer import WIDEST_INTEGER
from pathoracle_cli.kernels.base.home_paths import lay_home_paths
from pathoracle_cli.kernels.exact.building.steps import StepWriter, spread_usage
from pathoracle_cli.layout.graph_columns import Arrays, Layout, graph_columns
from pathoracle_cli.layout.weights import is_whole, longest_path_bound
from pathoracle_cli.limits import EXACT_BELOW
from pathoracle_cli.oracles.exact.hierarchy import (
    NO_LINK,
    ContractedGraph,
    DistanceTable,
    ExactOracle,
    Hierarchy,
    HubLabel,
    Links,
)
from pathoracle_cli.work import Work

SIDES = "out", "in"
# A shortcut of more steps names its halves, which is slower to walk and keeps the size linear.
MOST_STEPS = 24


def lay_out_exact(oracle: ExactOracle, work: Work) -> Layout:
    graph, hierarchy = oracle.graph, oracle.hierarchy
    if hierarchy is None:
        return Layout(graph_columns(graph, graph.vertices, graph), graph.vertices, graph)
    contracted, top = hierarchy.contracted, hierarchy.top
    work.report("Numbering vertices")
    order = _along_busy_edges(graph, hierarchy)
    new_id = inverse(order)
    top_columns = work.meanwhile(lambda: _top_columns(top, order))
    stored = graph.renumbered(new_id)
    columns = graph_columns(graph, order, stored) | {
        "landmarks.vertex": new_id[contracted.landmarks]
    }
    work.report("Writing out shortcuts")
    sides = [
        _arcs(up, core, order) for up, core in zip(contracted.up, contracted.core, strict=True)
    ]
    for name, links in zip(SIDES, sides, strict=False):
        columns[f"{name}.first_arc"], columns[f"{name}.head"] = links.first_out, links.head
        columns[f"{name}.weight"] = links.weight
    link_ids = np.concatenate([links.link_id for links in sides])
    columns |= _step_columns(graph, contracted, link_ids, new_id)
    more, no_path = top_columns()
    columns |= more
    sums_exactly = is_whole(graph.weight) and longest_path_bound(graph) < EXACT_BELOW
    facts = HierarchyFacts(
        landmarks=len(contracted.landmarks),
        symmetric=len(sides) == 1,
        shortcuts=int((link_ids >> 1 >= len(graph.head)).sum()),
        gateways=sum(len(columns.get(f"{name}.gateway", ())) for name in SIDES),
        label_entries=sum(len(columns.get(f"{name}.hub", ())) for name in SIDES),
        no_path=no_path,
        has_loops=not (sums_exactly and graph.weight.all()),
    )
    return Layout(columns, order, stored, hierarchy=facts)


def _along_busy_edges(graph: Graph, hierarchy: Hierarchy) -> Ints:
    contracted = hierarchy.contracted
    link_ids = np.concatenate([links.link_id for links in contracted.up + contracted.core])
    use = np.concatenate(hierarchy.up_usage + hierarchy.core_usage)
    size, real = len(graph.head) + len(contracted.halves), link_ids != NO_LINK
    usage = np.bincount(link_ids[real] >> 1, use[real], size).astype(np.float64, copy=False)
    spread_usage(contracted.halves, usage)
    arcs = _numbered_arcs(graph, contracted)
    busiest = arcs[np.argsort(-usage[arcs].astype(np.float32), kind="stable")]
    return lay_home_paths(graph.n, graph.tail[busiest], graph.head[busiest])


def _numbered_arcs(graph: Graph, contracted: ContractedGraph) -> Ints:
    """The arcs that ways name. Of two that are each other's reverse, that is the first."""
    return ints(np.flatnonzero((len(contracted.up) == 2) | (graph.tail < graph.head)))


def _arcs(up: Links, core: Links, order: Ints) -> Links:
    """One side's arcs in the index's numbering: those of the vertices, then of the landmarks."""
    n, counts = len(order), np.diff(up.first_out)[order]
    first = np.concatenate(([0], np.cumsum(counts)))
    arcs = np.repeat(up.first_out[order] - first[:-1], counts) + np.arange(first[-1])
    node = np.concatenate((inverse(order), np.arange(n, up.n, dtype=np.int32)))
    return Links(
        ints(np.concatenate((first[:-1], first[-1] + core.first_out))),
        np.concatenate((node[up.head[arcs]], core.head + np.int32(n))),
        np.concatenate((up.weight[arcs], core.weight)),
        np.concatenate((up.link_id[arcs], core.link_id)),
    )


def _step_columns(
    graph: Graph, contracted: ContractedGraph, link_ids: Ints, new_id: Ints
) -> Arrays:
    arcs = _numbered_arcs(graph, contracted)
    ends = np.column_stack((new_id[graph.tail[arcs]], new_id[graph.head[arcs]]))
    jumps = np.flatnonzero(np.abs(ends[:, 0] - ends[:, 1]) != 1)
    jumps = jumps[np.argsort(ends[jumps, 0], kind="stable")]
    jump = np.full(len(graph.head), -1, np.int32)
    jump[arcs[jumps]] = np.arange(len(jumps))
    first_step, step = StepWriter(
        link_ids, contracted.halves, jump, len(jumps), MOST_STEPS
    ).columns()
    return {"ways.first_step": first_step, "ways.step": step, "ways.turn": ends[jumps]}


def _top_columns(top: DistanceTable | list[HubLabel] | None, order: Ints) -> tuple[Arrays, float]:
    """The columns, and the distance that stands for no path in them."""
    if isinstance(top, DistanceTable):
        return _table_columns(top, order)
    columns: Arrays = {}
    for name, hub_label in zip(SIDES, top or [], strict=False):
        columns |= {f"{name}.first_hub": hub_label.first, f"{name}.hub": hub_label.hub}
        columns |= {f"{name}.hub_distance": hub_label.distance, f"{name}.hub_slot": hub_label.slot}
    return columns, math.inf


def _table_columns(table: DistanceTable, order: Ints) -> tuple[Arrays, float]:
    columns: Arrays = {}
    farthest = 0.0
    for name, gateways, (set_of, sets) in zip(
        SIDES, table.gateways, table.region_sets, strict=False
    ):
        first, landmark, distance, slot = gateways.columns(order)
        columns |= {f"{name}.first_gateway": first, f"{name}.gateway": landmark}
        columns |= {f"{name}.gateway_distance": distance, f"{name}.gateway_slot": slot}
        columns |= {f"{name}.cell_set": set_of[order], f"{name}.cells": sets}
        farthest = max(farthest, distance.max())
    distances, no_path = table.distance.reshape(-1), math.inf
    if (cut_off := distances == math.inf).any():
        # Whole numbers take less room than doubles, and have no infinity.
        beyond = math.ceil(2 * farthest + distances.max(where=~cut_off, initial=0)) + 1
        if beyond < WIDEST_INTEGER:
            distances[cut_off] = no_path = beyond
    return columns | {"table.distance": distances, "table.slot": table.slot.reshape(-1)}, no_path
