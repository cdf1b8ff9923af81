"""Makes edges of a table and its chosen columns, for files and frames alike."""

from __future__ import annotations

from dataclasses import replace

from pathoracle_cli.errors import InputError
from pathoracle_cli.readers.graphs.direction import (
    directions_from_costs,
    directions_from_marks,
    directions_from_reverses,
)
from pathoracle_cli.readers.graphs.edge_tables.chosen import EdgeColumns
from pathoracle_cli.readers.graphs.edge_tables.columns import Chooser
from pathoracle_cli.readers.graphs.edge_tables.id_spaces import split_id_spaces
from pathoracle_cli.readers.graphs.edges import Directions, Edges
from pathoracle_cli.readers.graphs.lookalikes import warnings_of_labels, warnings_of_weights
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.frame import Frame, FrameTable
from pathoracle_cli.readers.tables.missing import missing_weight_advice
from pathoracle_cli.readers.tables.roles import EDGE
from pathoracle_cli.readers.tables.table import Contents, Table, Wanted


def read_frame(frame: Frame, name: str, options: ReadOptions) -> Edges:
    if not frame.length:
        raise InputError(f"{name} has no edges and no vertices.")
    table = FrameTable(frame, EDGE, name)
    columns = Chooser(table).choose(options)
    return finish_edges(read_edges(table, columns, options), columns)


def read_edges(table: Table, columns: EdgeColumns, options: ReadOptions) -> Edges:
    """Return an edge for each row of the table. The caller must then call `finish_edges`."""
    contents = table.read(_wanted(columns, options))
    edges = Edges(
        labels=contents.labels,
        tails=contents.vertices[columns.source],
        heads=contents.vertices[columns.target],
        weights=None if columns.weight is None else contents.numbers.get(columns.weight),
        description=f"{table.kind}; {columns.describe()}",
        one_way=columns.one_way,
        notices=columns.notices + contents.notices,
        directions=_directions(contents, columns),
        kept={
            name: replace(contents.texts[column], is_weight=column == columns.weight)
            for name, column in columns.kept.items()
        },
        kept_back={name: contents.texts[column] for name, column in columns.kept_reverses.items()},
        weight_name=columns.weight_name,
    )
    if columns.back_weight is not None:
        _require_both_weights(table, columns, edges, options.missing_weight is not None)
    return edges


def finish_edges(edges: Edges, columns: EdgeColumns) -> Edges:
    """Add warnings and split the id spaces, once it is settled which rows are edges."""
    edges.notices.extend(warnings_of_labels(edges.labels))
    if columns.weight is not None and columns.weight_by_position:
        edges.notices.extend(warnings_of_weights(edges.weights, columns.name(columns.weight)))
    return split_id_spaces(edges, columns)


def _wanted(columns: EdgeColumns, options: ReadOptions) -> Wanted:
    # Only the directions tell which values of a weight and its reverse column are needed.
    reverses = () if columns.back_weight is None else columns.numbers
    return Wanted(
        labels=(columns.source, columns.target),
        numbers=columns.numbers,
        signed=columns.costs or reverses,
        may_be_missing=reverses if options.missing_weight is None else columns.numbers,
        texts=columns.texts,
    )


def _directions(contents: Contents, columns: EdgeColumns) -> Directions | None:
    if columns.costs:
        forward, backward = columns.costs
        costs = contents.numbers[forward], contents.numbers[backward]
        return directions_from_costs(*costs, columns.name(backward), forward == columns.weight)
    marked = None
    if columns.marks is not None:
        marks, name = contents.texts[columns.marks], columns.name(columns.marks)
        marked = directions_from_marks(marks, name, columns.marks_are_oneway)
    if columns.weight is None or columns.back_weight is None:
        return marked
    weights, back_weights = contents.numbers[columns.weight], contents.numbers[columns.back_weight]
    if marked is None:
        return directions_from_reverses(weights, back_weights, columns.name(columns.back_weight))
    return replace(marked, back_weights=back_weights, may_be_listed=False)


def _require_both_weights(
    table: Table, columns: EdgeColumns, edges: Edges, allows_missing: bool
) -> None:
    """Raise if a weight or its reverse is negative or missing where its direction is open."""
    directions = edges.directions
    assert directions is not None
    sides = (
        (columns.weight, edges.weights, directions.forward),
        (columns.back_weight, directions.back_weights, directions.backward),
    )
    for column, weights, is_open in sides:
        assert column is not None and weights is not None
        is_bad = (weights < 0) if allows_missing else ~(weights >= 0)
        if (is_open & is_bad).any():
            row = int((is_open & is_bad).argmax())
            fault = (
                "negative. Fix it." if weights[row] < 0 else f"missing. {missing_weight_advice()}"
            )
            raise InputError(
                f"{table.name}, {edges.describe_entry(row)}: {directions.decider} opens the "
                f"direction of {columns.name(column)}, and that weight is {fault}"
            )
