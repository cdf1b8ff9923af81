"""Reads a layer of lines as edges: between the ends that its columns name, or where lines meet."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import InputError, OptionError, WarningText
from pathoracle_cli.model.arrays import Geometries, Ints, Longs
from pathoracle_cli.model.geodesy import UNITS_PER_DEGREE, to_thousandths
from pathoracle_cli.model.points import uri_of
from pathoracle_cli.readers.gis.attributes import Attributes, with_usual_weight
from pathoracle_cli.readers.gis.junctions import Junctions, Lines
from pathoracle_cli.readers.gis.layer import Layer, line_parts, load_shapely
from pathoracle_cli.readers.gis.named_ends import has_named_ends, read_between_ends
from pathoracle_cli.readers.gis.near_misses import mend
from pathoracle_cli.readers.gis.pieces import cut_into_pieces
from pathoracle_cli.readers.gis.projection import Projection
from pathoracle_cli.readers.graphs.edge_tables.reading import read_frame
from pathoracle_cli.readers.graphs.edges import Edges, with_missing_weights
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.names import find_ends
from pathoracle_cli.system.limits import require_graph_size
from pathoracle_cli.system.messages import counted, option

# An end that misses a line by less than this many metres was surely meant to meet it.
NEAR_MISS = 1.0
# The longest component of a sound layer has at least this share of its length.
USUAL_SHARE = 0.9


def read_layer(layer: Layer, options: ReadOptions) -> Edges:
    if layer.as_table is not None:
        if options.layer is not None:
            raise OptionError(f"{layer.name} has only one layer. Leave out {option('layer')}.")
        if not (options.own_coordinates or options.takes_own_coordinates):
            return read_frame(layer.as_table, layer.name, options)
    is_named = options.tolerance is None and has_named_ends(layer, options)
    edges = read_between_ends(layer, options) if is_named else _read_by_shapes(layer, options)
    return replace(edges, notices=layer.notices + edges.notices)


def _read_by_shapes(layer: Layer, options: ReadOptions) -> Edges:
    name, geometries = layer.name, layer.read_geometries()
    if options.coordinates:
        raise OptionError(
            f"{name} has no ends that {option('coordinates')} could name. Leave it out."
        )
    projection, shapely = Projection.of_input(name, layer.crs, options.crs), load_shapely(name)
    lines, row_of_line = _lines_of(name, geometries, projection)
    mended = mend(Junctions(lines), options.tolerance or 0, shapely)
    junctions = mended.junctions
    require_graph_size(name, junctions.n, len(junctions.tails))

    rows, row_of_edge = np.unique(row_of_line[junctions.line_of_edge], return_inverse=True)
    table = Attributes(name, layer.attributes, rows, with_usual_weight(layer, options), False)
    whole = with_missing_weights(table.read_rows(), options.missing_weight)
    edges = cut_into_pieces(whole, junctions, row_of_edge)
    if table.needs_metres:
        edges = table.with_metres(edges, to_thousandths(junctions.metres))

    notices = projection.notices + table.unused_notices(options)
    if options.tolerance is not None and find_ends(layer.attributes.names or []):
        notices.append(f"with {option('tolerance')}, its columns of ends are not used")
    if without := len(geometries) - len(rows):
        first = int(np.setdiff1d(np.arange(len(rows) + 1), rows)[0]) + 1
        notices.append(f"{counted(without, 'row')} without a line left out, such as row {first}")
    if options.tolerance:
        notices.append(
            f"{option('tolerance')} joined {counted(len(mended.moved), 'end')} to other lines"
        )
    is_mended = (options.tolerance or 0) >= NEAR_MISS
    misses = mend(junctions, 0 if is_mended else NEAR_MISS, shapely).moved
    return replace(
        edges, notices=edges.notices + notices + _break_notices(junctions, misses, options)
    )


def _lines_of(name: str, geometries: Geometries, projection: Projection) -> tuple[Lines, Longs]:
    """Return a line for each part of each geometry, and the row of each line."""
    parts, rows = line_parts(name, geometries)
    points, line = load_shapely(name).get_coordinates(parts, return_index=True)
    units = projection.to_units(points, lambda i: f"{name}, row {rows[line[i]] + 1}")
    lines = Lines.of(units, line)
    if not len(lines.line):
        raise InputError(f"{name} has no line of any length.")
    return lines, rows


def _break_notices(junctions: Junctions, misses: Ints, options: ReadOptions) -> list[str]:
    metres = np.bincount(junctions.graph.component[junctions.tails], junctions.metres)
    share = min(metres.max() / metres.sum(), 0.999)
    broken = (
        f"the lines fall apart into {len(metres):,} networks, the longest with {share:.1%} of them"
    )
    if len(misses):
        lon, lat = misses[0] / UNITS_PER_DEGREE
        verb = "misses" if len(misses) == 1 else "miss"
        said = (
            f"{counted(len(misses), 'end')} {verb} another line by under a metre, as at "
            f"{uri_of(lat, lon)}: pass {option('tolerance', int(NEAR_MISS))} to join those"
        )
        return [WarningText(f"{broken}, and {said}" if len(metres) > 1 else said)]
    if len(metres) > 1:
        wider = (
            f"a wider {option('tolerance')}" if options.tolerance else option("tolerance", "METRES")
        )
        said = f"{broken}: lines that only cross do not meet, and {wider} joins ends across gaps"
        return [WarningText(said) if share < USUAL_SHARE else said]
    return []
