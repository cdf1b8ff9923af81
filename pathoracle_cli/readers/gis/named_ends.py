"""Reads a layer whose columns name the ends of its edges, as a table with lines for shapes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import InputError, WarningText
from pathoracle_cli.model.arrays import Geometries, Longs, Reals, ints
from pathoracle_cli.model.column_names import find_weights
from pathoracle_cli.model.geodesy import metres_between, to_thousandths
from pathoracle_cli.model.label_text import label_text
from pathoracle_cli.readers.gis.attributes import METRES, Attributes, with_usual_weight
from pathoracle_cli.readers.gis.layer import Layer, line_parts, load_shapely
from pathoracle_cli.readers.gis.own_shapes import (
    Drawn,
    lines_of_edges,
    shapes_of,
    share_that_fit,
    without_shapes,
)
from pathoracle_cli.readers.gis.projection import Projection
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.names import find_ends
from pathoracle_cli.readers.tables.values import is_missing
from pathoracle_cli.system.messages import counted, option

# Columns without the usual names count as ends if a CONVINCING share of the lines fit them. If
# the share is below WARNING_SHARE, even columns with the usual names get a warning.
CONVINCING, WARNING_SHARE = 0.9, 0.5


def has_named_ends(layer: Layer, options: ReadOptions) -> bool:
    if options.columns or find_ends(layer.attributes.names or []):
        return True
    return layer.as_table is not None and _has_ends_by_position(layer, options)


def _has_ends_by_position(layer: Layer, options: ReadOptions) -> bool:
    """Tell whether columns that lack the usual names are ends, by how well the lines fit them."""
    assert layer.as_table is not None
    try:
        table = Attributes(layer.name, layer.as_table, _all_rows(layer), options, True)
        names = [(table.names or [])[i] for i in table.columns.used[:2]]
        if find_weights(names) or not set(names) <= set(layer.attributes.names or []):
            return False
        edges = table.read_rows()
    except InputError:
        return False
    try:
        drawn, _ = _drawn(layer, edges, _lines_by_row(layer), options)
    except InputError:
        return True
    return (
        bool(np.isin(edges.tails, edges.heads).any()) and share_that_fit(edges, drawn) >= CONVINCING
    )


def read_between_ends(layer: Layer, options: ReadOptions) -> Edges:
    if layer.as_table is not None:
        return _read_as_table(layer, options)
    lines, settled = _lines_by_row(layer), with_usual_weight(layer, options)
    table = Attributes(layer.name, layer.attributes, _all_rows(layer), settled, True)
    rows = _rows_with_a_place(table, lines)
    table = Attributes(layer.name, layer.attributes, rows, settled, True)
    try:
        edges = table.read_rows()
    except InputError as error:
        is_about_an_end = "cannot be a label" in str(error) and not options.columns
        advice = (
            f" If the columns are no ends, {_advice_to_join_by_shapes()}."
            if is_about_an_end
            else ""
        )
        raise InputError(f"{error}{advice}") from None
    edges.notices.extend(table.unused_notices(options))
    if left_out := len(lines) - len(rows):
        said = f"{counted(left_out, 'row')} without a line left out, since no line has its ends"
        edges.notices.append(WarningText(said))
    return _with_shapes(layer, table, edges, lines[rows], options)


def _read_as_table(layer: Layer, options: ReadOptions) -> Edges:
    """Read the graph that a layer gives without the `maps` extra, and add shapes if possible."""
    assert layer.as_table is not None
    table = Attributes(layer.name, layer.as_table, _all_rows(layer), options, True)
    edges = table.read_rows()
    try:
        edges = _with_shapes(layer, table, edges, _lines_by_row(layer), options)
    except InputError as error:
        if options.takes_own_coordinates or table.needs_metres:
            raise
        return without_shapes(edges, error)
    if edges.weights is None and not options.unweighted:
        edges.notices.append(
            f"every edge counts as 1 ({option('weight', METRES)} is its line's length)"
        )
    return edges


def _all_rows(layer: Layer) -> Longs:
    if not layer.attributes.length:
        raise InputError(f"{layer.name} has no edges and no vertices.")
    return np.arange(layer.attributes.length)


def _lines_by_row(layer: Layer) -> Geometries:
    """Return all the lines of each row as one geometry, or None for a row without any."""
    geometries = layer.read_geometries()
    parts, rows = line_parts(layer.name, geometries)
    lines, is_alone = np.full(len(geometries), None, object), np.bincount(rows)[rows] == 1
    lines[rows[is_alone]] = parts[is_alone]
    if not is_alone.all():
        load_shapely(layer.name).multilinestrings(
            parts[~is_alone], indices=rows[~is_alone], out=lines
        )
    return lines


def _rows_with_a_place(table: Attributes, lines: Geometries) -> Longs:
    """Return the rows both of whose ends are ends of some row that has a line."""
    has_line = np.not_equal(lines, np.array(None))
    if has_line.all():
        return np.arange(len(lines))
    sources, targets = (
        np.array(["" if is_missing(x) else label_text(x) for x in table.values(column)], object)
        for column in table.columns.used[:2]
    )
    placed = {*sources[has_line], *targets[has_line]}
    return np.flatnonzero(
        [u in placed and v in placed for u, v in zip(sources, targets, strict=True)]
    )


def _drawn(
    layer: Layer, edges: Edges, lines: Geometries, options: ReadOptions
) -> tuple[Drawn, Projection]:
    projection = Projection.of_input(layer.name, layer.crs, options.crs)
    return lines_of_edges(layer.name, edges, lines, projection), projection


def _with_shapes(
    layer: Layer, table: Attributes, edges: Edges, lines: Geometries, options: ReadOptions
) -> Edges:
    """Add shapes and lengths. With --coordinates, the lines give only lengths, and ignore --crs."""
    if options.coordinates and not table.needs_metres:
        return edges
    own = replace(options, crs=None) if options.coordinates else options
    drawn, projection = _drawn(layer, edges, lines, own)
    shapes, notices = shapes_of(layer.name, edges, drawn, projection), projection.notices
    if straight := int((np.diff(drawn.first) == 0).sum()):
        notices.append(f"{counted(straight, 'row')} without a line drawn straight")
    if share_that_fit(edges, drawn) < WARNING_SHARE:
        ends = " and ".join(map(table.columns.name, table.columns.used[:2]))
        notices.append(
            WarningText(
                f"most lines do not meet where {ends} say: if those are no ends, "
                f"{_advice_to_join_by_shapes()}"
            )
        )
    edges = replace(edges, shapes=shapes, notices=edges.notices + notices)
    return table.with_metres(edges, _metres_of(edges)) if table.needs_metres else edges


def _metres_of(edges: Edges) -> Reals:
    assert edges.shapes is not None
    everything = np.arange(len(edges.tails), dtype=np.int32)
    first, points = edges.shapes.lines(everything, edges.tails, edges.heads)
    lengths = metres_between(ints(points[:-1]), ints(points[1:]))
    # From the end of one line to the start of the next is no segment.
    lengths[first[1:-1] - 1] = 0
    return to_thousandths(np.add.reduceat(lengths, first[:-1]))


def _advice_to_join_by_shapes() -> str:
    return f"pass {option('tolerance', 0)} to join the lines by their shapes"
