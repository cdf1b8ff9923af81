"""A graph's own coordinates: its nodes' x and y, and its edges' lines, whose ends are *tips*."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.arrays import (
    Geometries,
    Ints,
    Longs,
    Mask,
    Reals,
    ints,
    keys_of,
    running_total,
)
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.geodesy import the_short_way
from pathoracle_cli.model.network import Shapes
from pathoracle_cli.readers.gis.projection import Projection
from pathoracle_cli.readers.graphs.edges import LINES, Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.separators import is_line
from pathoracle_cli.system.extras import load_library
from pathoracle_cli.system.messages import option, quoted

# A line fits the vertices that it joins if its tips miss them by less than this share of its span.
CLOSE_ENOUGH = 0.2


class Drawn(NamedTuple):
    """The edges' lines as drawn. Edge e has points[first[e]:first[e + 1]], which may be empty."""

    first: Longs
    points: Ints


def with_own_shapes(name: str, edges: Edges, options: ReadOptions) -> Edges:
    """Give the edges the input's own coordinates. Without --crs, bad ones are just left out."""
    if not options.takes_own_coordinates and not (options.may_take_own_coordinates and edges.crs):
        return edges
    try:
        projection, lines = Projection.of_input(name, edges.crs, options.crs), edges.kept.get(LINES)
        if edges.positions is None and lines is None:
            raise InputError(
                f"{name} has no coordinates for a system to apply to: neither x and y for its "
                "nodes, nor a column of lines as WKT. Give a table of them with "
                f"{option('coordinates')}."
            )
        drawn = None
        if lines is not None:
            drawn = lines_of_edges(name, edges, _from_wkt(name, edges, lines), projection)
        shapes = shapes_of(name, edges, drawn, projection)
    except InputError as error:
        if options.takes_own_coordinates:
            raise
        return without_shapes(edges, error)
    return replace(edges, shapes=shapes, notices=edges.notices + projection.notices)


def without_shapes(edges: Edges, why: InputError) -> Edges:
    notice = f"its coordinates were left out, so it takes no points: {str(why).removesuffix('.')}"
    return replace(edges, notices=[*edges.notices, notice])


def shapes_of(name: str, edges: Edges, drawn: Drawn | None, projection: Projection) -> Shapes:
    """Place the vertices and the bends of the edges. An edge without a line is straight."""
    n = len(edges.labels)
    vertices, is_known = np.zeros((n, 2), np.int32), np.zeros(n, bool)
    if edges.positions is not None:
        is_known[:] = ~np.isnan(edges.positions).any(axis=1)
        known = np.flatnonzero(is_known)
        vertices[known] = projection.to_units(
            edges.positions[known], lambda i: f"{name}, the node {quoted(edges.labels[known[i]])}"
        )
    shapes = Shapes.straight(vertices, len(edges.tails))
    if drawn is not None:
        shapes = _along_lines(edges, drawn, vertices, is_known)
        has_line = np.diff(drawn.first) > 0
        is_known[edges.tails[has_line]] = is_known[edges.heads[has_line]] = True
    if not is_known.all():
        raise InputError(
            f"{name}: the vertex {quoted(edges.labels[int(is_known.argmin())])} has no "
            "coordinates. Each needs an x and a y that are numbers, or an edge with a line."
        )
    return shapes


def _from_wkt(name: str, edges: Edges, lines: DictionaryColumn) -> Geometries:
    shapely = load_library("shapely", name, "a graph with lines as WKT", "maps")
    texts = [lines.texts[code].strip() for code in range(len(lines.texts))]
    # PostGIS writes the system's number before a line. Other text does not go to Shapely at all,
    # which would fail on a curve, and run out of stack on collections in collections.
    written = [re.sub(r"(?i)^SRID=\d+;", "", text) if is_line(text) else None for text in texts]
    with np.errstate(all="ignore"):
        shapes: Geometries = shapely.from_wkt(np.array(written, object), on_invalid="ignore")
    points, owners = shapely.get_coordinates(shapes, return_index=True)
    shapes[owners[~np.isfinite(points).all(axis=1)]] = None
    is_bad = (shapely.is_missing(shapes) & np.fromiter(map(bool, texts), bool))[lines.codes]
    if is_bad.any():
        i = int(is_bad.argmax())
        raise InputError(
            f"{name}, {edges.describe_entry(i)}: {quoted(texts[lines.codes[i]])} is no line of "
            "WKT, such as LINESTRING (1 2, 3 4). Fix it, or leave it empty for a straight edge."
        )
    return shapes[lines.codes]


def lines_of_edges(name: str, edges: Edges, lines: Geometries, projection: Projection) -> Drawn:
    """Convert each edge's Shapely line, or None, to points. A line's parts follow each other."""
    shapely, lines = load_library("shapely", name, "a graph with lines", "maps"), lines.copy()
    has_parts = shapely.get_num_geometries(lines) > 1
    with np.errstate(all="ignore"):
        lines[has_parts] = shapely.line_merge(lines[has_parts])
    first = running_total(shapely.get_num_coordinates(lines))

    def where(point: int) -> str:
        return f"{name}, {edges.describe_entry(int(np.searchsorted(first, point, 'right')) - 1)}"

    return Drawn(first, projection.to_units(shapely.get_coordinates(lines), where))


def share_that_fit(edges: Edges, drawn: Drawn) -> float:
    """Return the share of lines that end about where the other lines of their vertices do."""
    _, ends, tips = _tips_of(edges, drawn)
    likely, _ = _meeting_points(ends, tips, len(edges.labels))
    is_shared = np.bincount(ends.reshape(-1), minlength=len(likely)) > 1
    misses = (_misfit(own, likely[ends], is_shared[ends]) for own in (tips, tips[:, ::-1]))
    spans = _misfit(tips[:, :1], tips[:, 1:], np.ones((len(tips), 1), bool))
    return float((np.minimum(*misses) <= CLOSE_ENOUGH * spans).mean()) if len(tips) else 1


def _tips_of(edges: Edges, drawn: Drawn) -> tuple[Longs, Ints, Ints]:
    """Return the edges with a line, their two vertices, and their lines' first and last points."""
    (first, points), own = drawn, np.flatnonzero(np.diff(drawn.first))
    ends = np.column_stack((edges.tails[own], edges.heads[own]))
    return own, ends, np.stack((points[first[own]], points[first[own + 1] - 1]), axis=1)


def _misfit(tips: Ints, vertices: Ints, counts: Mask) -> Reals:
    """Return each line's summed distance from its tips to `vertices`, for the tips in `counts`."""
    steps = tips.astype(np.int64) - vertices
    totals: Reals = (np.hypot(the_short_way(steps[..., 0]), steps[..., 1]) * counts).sum(axis=1)
    return totals


def _along_lines(edges: Edges, lines: Drawn, given: Ints, is_given: Mask) -> Shapes:
    """Make shapes of the lines, turning round any that is drawn from target to source."""
    (first, points), (drawn, ends, tips) = lines, _tips_of(edges, lines)
    likely, is_sure = _meeting_points(ends, tips, len(given))
    likely[is_given], is_sure[is_given] = given[is_given], True

    is_turned = np.zeros(len(first) - 1, bool)
    back, forth = (_misfit(own, likely[ends], is_sure[ends]) for own in (tips[:, ::-1], tips))
    is_turned[drawn] = back < forth
    edge, position = np.repeat(np.arange(len(is_turned)), np.diff(first)), np.arange(len(points))
    points = points[
        np.where(is_turned[edge], first[edge] + first[edge + 1] - 1 - position, position)
    ]

    vertices, is_bend = likely.copy(), np.ones(len(points), bool)
    tip_positions = np.column_stack((first[drawn], first[drawn + 1] - 1))
    vertices[ends[~is_sure[ends]]] = points[tip_positions[~is_sure[ends]]]
    # A tip that misses its vertex is one more bend.
    is_bend[tip_positions] = (points[tip_positions] != vertices[ends]).any(axis=2)
    return Shapes(
        vertices=vertices,
        first_bend=running_total(np.bincount(edge[is_bend], minlength=len(is_turned))),
        bends=points[is_bend],
        takes_no_points=np.zeros(len(is_turned), bool),
    )


def _meeting_points(ends: Ints, tips: Ints, n: int) -> tuple[Ints, Mask]:
    """Return the commonest tip among each vertex's lines, and whether no other is as common."""
    distinct, numbers = np.unique(tips.reshape(-1, 2), axis=0, return_inverse=True)
    tip = ints(numbers).reshape(-1, 2)
    offers = keys_of(np.repeat(ends, 2, axis=1), np.tile(tip, 2)).reshape(-1)
    keys, votes = np.unique(offers, return_counts=True)
    vertex, most = keys >> 32, np.zeros(n, np.int64)
    np.maximum.at(most, vertex, votes)
    wins, points = votes == most[vertex], np.zeros((n, 2), np.int32)
    points[vertex[wins]] = distinct[keys[wins] & 0xFFFFFFFF]
    return points, np.bincount(vertex[wins], minlength=n) == 1
