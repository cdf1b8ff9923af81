"""Lays out the levels of the paper's oracles as the columns of formats/index.md."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from pathoracle_cli.arrays import Ints, Reals, inverse, narrowed, running_total
from pathoracle_cli.facts import LevelFacts
from pathoracle_cli.graph import Graph
from pathoracle_cli.kernels.paper.building.forests import encode_forest
from pathoracle_cli.layout.graph_columns import Arrays, Layout, graph_columns
from pathoracle_cli.layout.paper.preserver import (
    busy_vertices,
    home_path_order,
    path_usage,
    preserve_paths,
)
from pathoracle_cli.oracles.paper.parts.model import Clusters, Forest, Level, PaperOracle
from pathoracle_cli.work import Work


@dataclass(frozen=True, eq=False)
class _Numbering:
    graph: Graph
    order: Ints
    new_id: Ints
    stored: Graph


def lay_out_levels(oracle: PaperOracle, work: Work) -> Layout:
    levels, within = oracle.levels, work.quiet
    count = partial(_usage, oracle.graph, work=within)
    usage = list(work.map("Counting paths", count, levels))
    work.report("Numbering vertices")
    numbering = _number_vertices(oracle, levels, usage)
    homes = [*(busy_vertices(oracle.graph, counts) for counts in usage[:-1]), None]
    del usage
    columns = graph_columns(oracle.graph, numbering.order, numbering.stored)

    def lay_out(i: int) -> Arrays:
        return _level_columns(levels[i], numbering, homes[i], within)

    facts = []
    for i, arrays in enumerate(work.map("Finding branching events", lay_out, range(len(levels)))):
        columns |= {f"level{i + 1}.{name}": values for name, values in arrays.items()}
        facts.append(_level_facts(levels[i], arrays))
    return Layout(columns, numbering.order, numbering.stored, facts)


def _usage(graph: Graph, level: Level, work: Work) -> Reals:
    if isinstance(level.paths, Clusters):
        return level.paths.used_arcs.astype(np.float64)
    return path_usage(graph, level.paths, work)


def _number_vertices(oracle: PaperOracle, levels: list[Level], usage: list[Reals]) -> _Numbering:
    """The top level's home paths become the numbering, so that its walks are runs of vertices."""
    graph, top = oracle.graph, levels[-1]
    kept, arcs = graph, graph.edge_arcs
    if not oracle.keeps_graph:
        forests = [level.forest.usage for level in levels if level.forest]
        used = np.logical_or.reduce([counts > 0 for counts in usage + forests])
        kept, arcs = graph.subgraph(used), arcs[used[arcs] | used[graph.twin[arcs]]]
    if isinstance(top.paths, Clusters):
        return _Numbering(graph, graph.vertices, graph.vertices, kept)
    # The legs to the gateways break ties, and fill in where no pair's path runs.
    legs = top.forest.usage / (2 * top.forest.usage.max(initial=0) + 1) if top.forest else 0
    order = home_path_order(graph, usage[-1] + legs, arcs)
    new_id = inverse(order)
    return _Numbering(graph, order, new_id, kept.renumbered(new_id))


def _level_columns(level: Level, numbering: _Numbering, home: Ints | None, work: Work) -> Arrays:
    forest, paths = level.forest, level.paths
    columns = _forest_columns(forest, numbering) if forest else {}
    if level.pivots is not None:
        columns["pivot"] = level.pivots.reshape(-1)
    if isinstance(paths, Clusters):
        return columns | {
            "first_pair": running_total(paths.size),
            "pair_end": paths.member,
            "pair_distance": paths.distance,
            "pair_next": paths.towards_root,
        }
    # Where every vertex is a landmark, a landmark's number is its vertex's.
    landmarks = forest.landmarks if forest else numbering.order
    landmark_id = np.arange(len(landmarks), dtype=np.int32) if forest else numbering.new_id
    position = numbering.new_id
    if home is not None:
        position = inverse(home, numbering.graph.n)
        columns |= {"home": numbering.new_id[home], "home_place": position[landmarks]}
    return columns | preserve_paths(paths, position, landmark_id, work)


def _forest_columns(forest: Forest, numbering: _Numbering) -> Arrays:
    new_id, count = numbering.new_id, len(forest.landmarks)
    arrays = encode_forest(forest.gateways, count, numbering.graph.tail, new_id)
    landmark, distance, hop = (narrowed(array).reshape(forest.gateways.shape) for array in arrays)
    return {
        "vertex": new_id[forest.landmarks],
        "gateway": landmark,
        "gateway_distance": distance,
        "gateway_hop": hop,
    }


def _level_facts(level: Level, columns: Arrays) -> LevelFacts:
    return LevelFacts(
        landmarks=len(columns["first_pair"]) - 1,
        pairs=len(columns["pair_end"]),
        branching_events=len(columns.get("event_turn", ())),
        gateways=level.forest.gateways.shape[1] if level.forest else 0,
        pivots=0 if level.pivots is None else level.pivots.shape[1],
        complete=level.complete,
    )
