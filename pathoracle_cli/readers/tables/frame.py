"""A table that is already in columns: a data frame, a Parquet file, or rows of Python values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from pathoracle_cli.errors import InputError
from pathoracle_cli.limits import require_graph_size
from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.direction import directions_from_costs, directions_from_marks
from pathoracle_cli.readers.edge_tables.columns import Chooser, EdgeColumns
from pathoracle_cli.readers.edge_tables.id_spaces import split_id_spaces
from pathoracle_cli.readers.edges import Edges
from pathoracle_cli.readers.lookalikes import doubt_labels, doubt_weights
from pathoracle_cli.readers.tables.separators import SAMPLE_ROWS
from pathoracle_cli.readers.values import Values, code_texts, number_ends, text_of, weights_of


@dataclass(frozen=True)
class Frame:
    name: str
    """The input's, for messages."""
    kind: str
    names: list[str] | None
    length: int
    width: int
    column: Callable[[int, int], Values]
    """Gives the first so many values of a column."""

    def chooser(self) -> Chooser:
        if not self.length:
            raise InputError(f"{self.name} has no edges and no vertices.")
        require_graph_size(self.name, 0, self.length)
        sample = [map(text_of, self.column(i, SAMPLE_ROWS)) for i in range(self.width)]
        rows = list(map(list, zip(*sample, strict=True)))
        return Chooser(self.names, rows, self.width, lambda why: InputError(f"{self.name}: {why}"))

    def read(self, options: ReadOptions) -> Edges:
        return self.edges(self.chooser().choose(options))

    def edges(self, columns: EdgeColumns) -> Edges:
        def values(column: int) -> Values:
            return self.column(column, self.length)

        def where(row: int) -> str:
            return f"{self.name}, edge {row + 1}"

        labels, (tails, heads) = number_ends([values(c) for c in columns.used[:2]], where)
        notices, weights, directions = columns.notices + doubt_labels(labels), None, None
        if (weight := columns.weight) is not None:
            weights = weights_of(values(weight), where, signed=weight in (columns.costs or ()))
            notices += doubt_weights(
                weights if columns.weight_by_position else None, columns.name(weight)
            )
        if columns.costs:
            there, back = (weights_of(values(c), where, signed=True) for c in columns.costs)
            name = columns.name(columns.costs[1])
            directions = directions_from_costs(there, back, name, columns.costs[0] == weight)
        elif columns.marks is not None:
            marks = code_texts(values(columns.marks))
            directions = directions_from_marks(
                marks, columns.name(columns.marks), columns.marks_are_oneway
            )
        kept = {name: code_texts(values(column)) for name, column in columns.kept.items()}
        layout = f"{self.kind}; {columns.describe()}"
        edges = Edges(
            labels, tails, heads, weights, layout, columns.one_way, notices, directions, kept
        )
        return split_id_spaces(edges, columns)
