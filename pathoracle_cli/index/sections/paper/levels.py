"""The sections `level1.*` and so on, which hold the levels of the paper's oracles."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from pathoracle_cli.index.columns import read_numbers_of, read_starts
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.graph import Arrays, Layout, graph_columns
from pathoracle_cli.index.sections.home_paths import busy_vertices, home_path_order
from pathoracle_cli.index.sections.paper.preserver import preserve_paths
from pathoracle_cli.kernels.graphs import busiest_edges
from pathoracle_cli.kernels.paper.building import encode_forest, prefer_home_paths
from pathoracle_cli.model.arrays import (
    MISSING,
    Ints,
    Mask,
    Usage,
    inverse,
    narrowed,
    positions_in,
    running_total,
)
from pathoracle_cli.model.facts import Facts, LevelFacts
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.paper.parts.forests import Forest
from pathoracle_cli.oracles.paper.parts.model import Clusters, Level, PaperOracle
from pathoracle_cli.system.work import Work


@dataclass(frozen=True, eq=False)
class _Numbering:
    kept: Graph
    """The edges that the index will have, in the old numbering."""
    order: Ints
    new_id: Ints


def lay_out_levels(oracle: PaperOracle, work: Work) -> Layout:
    graph, levels = oracle.graph, oracle.levels
    work.report("Numbering vertices")
    finding_homes = work.meanwhile(lambda: [_home_of(graph, level) for level in levels[:-1]])
    kept = graph if oracle.keeps_graph else graph.subgraph(_used_arcs(graph, levels))
    order = _vertex_order(graph, kept, levels[-1])
    numbering, homes = _Numbering(kept, order, inverse(order)), [*finding_homes(), None]
    renumbering = work.meanwhile(partial(kept.renumbered, numbering.new_id))

    def lay_out(i: int) -> Arrays:
        return _level_columns(levels[i], numbering, homes[i], work.quiet)

    columns: Arrays = {}
    facts = []
    for i, arrays in enumerate(work.map("Finding branching events", lay_out, range(len(levels)))):
        columns |= {f"level{i + 1}.{name}": values for name, values in arrays.items()}
        facts.append(_level_facts(levels[i], arrays))
    stored = renumbering()
    return Layout(graph_columns(graph, order, stored) | columns, order, stored, facts)


def _home_of(graph: Graph, level: Level) -> Ints:
    """Return the vertices on the paths of a lower level, home path by home path."""
    return busy_vertices(graph.n, busiest_edges(graph, level.paths.usage(graph)))


def _used_arcs(graph: Graph, levels: list[Level]) -> Mask:
    used = np.zeros(len(graph.head), bool)
    for level in levels:
        used |= level.paths.usage(graph) > 0
        if level.forest:
            used |= level.forest.usage(graph) > 0
    return used


def _vertex_order(graph: Graph, kept: Graph, top: Level) -> Ints:
    """Order the vertices along the top level's home paths, so that its walks are runs."""
    if isinstance(top.paths, Clusters):
        return graph.vertices
    return home_path_order(kept, busiest_edges(graph, _usage_with_legs(graph, top)))


def _usage_with_legs(graph: Graph, top: Level) -> Usage:
    """Return the arcs' usage by the pairs. The legs break ties, and fill in where no pair runs."""
    usage = top.paths.usage(graph)
    if top.forest:
        legs = top.forest.usage(graph)
        legs /= 2 * legs.max(initial=0) + 1
        usage += legs
    return usage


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
        position = positions_in(home, len(position))
        # A landmark that no path passes gets a place past the end, which no reader can mistake.
        place = np.where(position[landmarks] == MISSING, len(home), position[landmarks])
        columns |= {"home": numbering.new_id[home], "home_place": place}
    return columns | preserve_paths(paths, position, landmark_id, work)


def _forest_columns(forest: Forest, numbering: _Numbering) -> Arrays:
    landmark, distance, hop = columns = encode_forest(forest, numbering.new_id)
    if numbering.kept.has_strict_sums:
        prefer_home_paths(numbering.kept, numbering.new_id, columns)
    return {
        "vertex": numbering.new_id[forest.landmarks],
        "gateway": narrowed(landmark),
        "gateway_distance": narrowed(distance),
        "gateway_hop": narrowed(hop),
    }


def _level_facts(level: Level, columns: Arrays) -> LevelFacts:
    return LevelFacts(
        landmarks=len(columns["first_pair"]) - 1,
        pairs=len(columns["pair_end"]),
        branching_events=len(columns.get("event_turn", ())),
        gateways=level.forest.width if level.forest else 0,
        pivots=0 if level.pivots is None else level.pivots.shape[1],
        complete=level.complete,
    )


def read_listed_pairs(file: IndexFile, facts: Facts) -> tuple[Ints, Ints]:
    """Read the sources and the targets that a `pairs` index holds."""
    targets = read_numbers_of(file, "level1.pair_end", facts.vertices)
    first_pair = read_starts(file, "level1.first_pair", len(targets))
    if len(first_pair) != facts.vertices + 1:
        raise file.damaged("it holds a pair outside its graph")
    return np.arange(facts.vertices, dtype=np.int32).repeat(np.diff(first_pair)), targets
