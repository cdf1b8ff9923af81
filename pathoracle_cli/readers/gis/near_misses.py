"""Joins the ends of lines that nearly meet: first to vertices, and then to the sides of lines.

An end is moved, with all the lines that it has. Vertices between which there already is a way of
very short edges form a *cluster*, and are never joined, so short lines survive.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from pathoracle_cli.model.arrays import Ints, Longs, Mask, Reals, ints, keys_of
from pathoracle_cli.model.geodesy import (
    FULL_CIRCLE,
    RADIANS_PER_UNIT,
    in_space,
    radii_at,
    the_short_way,
)
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.readers.gis.junctions import Junctions, Lines, place_keys
from pathoracle_cli.system.work import slices

# An edge is very short up to this many times the tolerance.
SHORT = 2
# This many of an end's nearest vertices are tried, which is more than any junction has lines.
NEIGHBOURS = 16
# This many ends are looked up at a time, which bounds the memory for what lies near them.
ENDS_AT_A_TIME = 1 << 12


@dataclass(frozen=True, eq=False)
class Mended:
    junctions: Junctions
    moved: Ints
    """Where each end that was moved had been."""


def mend(junctions: Junctions, tolerance: float, shapely: Any) -> Mended:
    if not tolerance:
        return Mended(junctions, np.empty((0, 2), np.int32))
    vertices, is_loose = junctions.shapes.vertices, _is_loose(junctions)
    goal = _goals_among_ends(junctions, tolerance)
    moved = vertices[goal != np.arange(junctions.n)]
    if len(moved):
        junctions = Junctions(
            Lines.of(_with_vertices_at(junctions, vertices[goal]), junctions.lines.line)
        )
        # Two side streets that have been joined may still both miss the main one.
        is_loose = np.isin(
            place_keys(junctions.shapes.vertices), place_keys(vertices[goal[is_loose]])
        )
    ends, segments, spots = _goals_on_sides(junctions, is_loose, tolerance, shapely)
    if len(ends):
        moved = np.concatenate((moved, junctions.shapes.vertices[ends]))
        junctions = Junctions(_with_ends_on_sides(junctions, ends, segments, spots))
    return Mended(junctions, moved)


def _ends_of(junctions: Junctions) -> Ints:
    return np.unique(junctions.vertex_of_point[junctions.lines.is_end])


def _is_loose(junctions: Junctions) -> Mask:
    """Mark the vertices whose edges all lead to one other vertex. A street may be drawn twice."""
    return junctions.graph.degree <= 1


def _clusters(junctions: Junctions, tolerance: float) -> Ints:
    is_short = junctions.metres <= SHORT * tolerance
    tails, heads = junctions.tails[is_short], junctions.heads[is_short]
    return Graph.of(junctions.n, tails, heads, np.ones(len(tails))).component


def _goals_among_ends(junctions: Junctions, tolerance: float) -> Ints:
    """Return the vertex to which each one moves: of those joined, the one with the most edges.

    The nearest pairs are joined first, unless they are in one cluster by then.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import minimum_spanning_tree
    from scipy.spatial import KDTree

    n, ends = junctions.n, _ends_of(junctions)
    cluster = _clusters(junctions, tolerance)
    points = in_space(junctions.shapes.vertices)
    tree, found = KDTree(points), []
    for some in slices(len(ends), ENDS_AT_A_TIME):
        metres, near = tree.query(
            points[ends[some]], NEIGHBOURS, distance_upper_bound=tolerance * (1 + 1e-9)
        )
        own, rank = np.nonzero(np.asarray(near) < n)
        found.append((ends[some][own], np.asarray(near)[own, rank], np.asarray(metres)[own, rank]))
    tails, heads, gaps = map(np.concatenate, zip(*found, strict=True))

    # Of the pairs between two clusters, only the nearest matters.
    low, high = np.sort([cluster[tails], cluster[heads]], axis=0)
    order = np.lexsort((heads, tails, gaps))
    order = order[(low != high)[order]]
    pairs = order[np.sort(np.unique(keys_of(low, high)[order], return_index=True)[1])]
    ranks = csr_array((np.arange(1.0, len(pairs) + 1), (low[pairs], high[pairs])), (n, n))
    pairs = pairs[minimum_spanning_tree(ranks).data.astype(np.int64) - 1]

    group = Graph.of(n, tails[pairs], heads[pairs], np.ones(len(pairs))).component
    degree = np.bincount(np.concatenate((junctions.tails, junctions.heads)), minlength=n)
    by_degree = np.argsort(-degree, kind="stable")
    return ints(by_degree[np.unique(group[by_degree], return_index=True)[1]][group])


def _with_vertices_at(junctions: Junctions, positions: Ints) -> Ints:
    vertex = junctions.vertex_of_point
    return np.where((vertex >= 0)[:, None], positions[vertex], junctions.lines.points)


def _goals_on_sides(
    junctions: Junctions, is_loose: Mask, tolerance: float, shapely: Any
) -> tuple[Ints, Longs, Ints]:
    """Return the ends that move onto a line, the segment of each, and its point there.

    An end where lines go on is likely to be on a bridge. It moves only to reach another component.
    """
    points, segments = junctions.lines.points.astype(np.int64), junctions.lines.segments
    cluster = _clusters(junctions, tolerance)
    component = junctions.graph.component
    starts, steps = points[segments], points[segments + 1] - points[segments]
    steps[:, 0] = the_short_way(steps[:, 0])
    tree = shapely.STRtree(shapely.linestrings(np.stack((starts, starts + steps), axis=1)))

    all_ends, found = _ends_of(junctions), []
    for some in slices(len(all_ends), ENDS_AT_A_TIME):
        ends = all_ends[some]
        where = junctions.shapes.vertices[ends].astype(np.int64)
        scale = _metres_per_unit(where)
        reach = np.minimum(tolerance / scale + 1, FULL_CIRCLE)
        own, near = tree.query(shapely.box(*(where - reach).T, *(where + reach).T))
        end, edge = ends[own], junctions.edge_of_segment[near]
        tail, head = junctions.tails[edge], junctions.heads[edge]
        is_other = (cluster[end] != cluster[tail]) & (cluster[end] != cluster[head])
        is_other &= is_loose[end] | (component[end] != component[tail])
        own, near = own[is_other], near[is_other]

        offset, step = (where[own] - starts[near]) * scale[own], steps[near] * scale[own]
        share = np.clip((offset * step).sum(axis=1) / (step * step).sum(axis=1), 0, 1)
        gaps = np.hypot(*(offset - share[:, None] * step).T)
        order = np.lexsort((near, gaps))
        order = order[gaps[order] <= tolerance]
        best = order[np.unique(own[order], return_index=True)[1]]
        along = np.round(share[best, None] * steps[near[best]]).astype(np.int64)
        spots = starts[near[best]] + along
        spots[:, 0] = the_short_way(spots[:, 0])
        found.append((ends[own[best]], segments[near[best]], ints(spots)))
    moving, on, spots = map(np.concatenate, zip(*found, strict=True))
    return moving, on, ints(spots)


def _metres_per_unit(points: Longs) -> Reals:
    """Return the metres in one unit of longitude and in one of latitude, at each point."""
    latitudes = points[:, 1].astype(np.float64) * RADIANS_PER_UNIT
    east, north = radii_at(latitudes)
    return np.column_stack((east * np.cos(latitudes), north)) * RADIANS_PER_UNIT


def _with_ends_on_sides(junctions: Junctions, ends: Ints, segments: Longs, spots: Ints) -> Lines:
    """Move the ends to their spots, and insert the spots into their segments, in order."""
    lines, positions = junctions.lines, junctions.shapes.vertices.copy()
    positions[ends] = spots
    steps = spots.astype(np.int64) - lines.points[segments]
    order = np.lexsort((np.abs(the_short_way(steps[:, 0])) + np.abs(steps[:, 1]), segments))
    after, points = segments[order] + 1, _with_vertices_at(junctions, positions)
    return Lines.of(
        np.insert(points, after, spots[order], axis=0),
        np.insert(lines.line, after, lines.line[after]),
    )
