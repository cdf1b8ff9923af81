"""Reads the attributes of a layer's rows as those of any table of edges."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.model.arrays import Longs, Reals, ints
from pathoracle_cli.model.column_names import find_weights, words
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.gis.layer import Layer
from pathoracle_cli.readers.graphs.edge_tables.chosen import EdgeColumns
from pathoracle_cli.readers.graphs.edge_tables.columns import ROW, Chooser, unused_notice
from pathoracle_cli.readers.graphs.edge_tables.reading import finish_edges, read_edges
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.direction_names import is_reverse, is_way_back
from pathoracle_cli.readers.tables.frame import Frame, FrameTable
from pathoracle_cli.readers.tables.roles import EDGE
from pathoracle_cli.readers.tables.values import Values

METRES = "metres"
"""The name for an edge's length on the ground, unless the layer has a column of that name."""


class Attributes(FrameTable):
    """Some rows of a layer as a table of edges. `options` are the user's, with the weight settled.

    Without `has_ends`, the table gets two dummy columns in place of the ends.
    """

    def __init__(
        self, name: str, frame: Frame, rows: Longs, options: ReadOptions, has_ends: bool
    ) -> None:
        self._rows, self._has_ends, self.options = rows, has_ends, replace(options, crs=None)
        names = frame.names or [""] * frame.width
        asked = {x.lower() for x in (*options.keep, options.weight_name or "")}
        adds_metres = METRES in asked and METRES not in map(str.lower, names)
        added = ([METRES] if adds_metres else []) + ([] if has_ends else ["", ""])
        self._metres = frame.width if adds_metres else None

        def column(i: int, count: int) -> Values:
            own = rows[:count]
            if i >= frame.width:
                return np.zeros(len(own), np.int64)
            values = frame.column(i, int(own.max(initial=-1)) + 1)
            return values[own] if isinstance(values, np.ndarray) else [values[x] for x in own]

        width = frame.width + len(added)
        whole = replace(frame, names=names + added, length=len(rows), width=width, column=column)
        super().__init__(whole, EDGE, name)
        self.columns = self._choose()

    def where(self, row: int) -> str:
        return f"{self.name}, row {self._rows[row] + 1}"

    def read_rows(self) -> Edges:
        """Read an edge from each row. Call `with_metres` afterwards if `needs_metres` is true."""
        columns = self.columns
        edges = read_edges(self, columns, self.options)
        if ROW in self.options.keep and ROW not in edges.kept:
            edges.kept[ROW] = DictionaryColumn(
                ints(self._rows), LabelList.numbered(0, int(self._rows[-1]) + 1)
            )
        ends = (
            replace(columns, weight=None).describe() if self._has_ends else "joined where they meet"
        )
        weight = "" if columns.weight is None else f", weight = {columns.name(columns.weight)}"
        if columns.weight is not None and columns.weight == self._metres:
            weight = ", weight = metres on the ground"
        edges = replace(edges, description=f"{self.kind}; lines, {ends}{weight}")
        return finish_edges(edges, columns) if self._has_ends else edges

    def with_metres(self, edges: Edges, metres: Reals) -> Edges:
        """Fill in the edges' lengths on the ground, for a table that `needs_metres`."""
        names = [name for name, column in self.columns.kept.items() if column == self._metres]
        is_weight = self.columns.weight == self._metres
        column = replace(DictionaryColumn.of_thousandths(metres), is_weight=is_weight)
        kept = edges.kept | dict.fromkeys(names, column)
        return replace(edges, weights=metres if is_weight else edges.weights, kept=kept)

    @property
    def needs_metres(self) -> bool:
        return self._metres is not None

    def _choose(self) -> EdgeColumns:
        chooser = Chooser(self)
        if self._has_ends:
            return chooser.choose(self.options)
        chooser.columns.source, chooser.columns.target = self.width - 2, self.width - 1
        return chooser.finish(self.options)

    def unused_notices(self, given: ReadOptions) -> list[str]:
        """Name other likely weights, if `with_usual_weight` chose one and `given` did not."""
        if self.options.weight == given.weight:
            return []
        columns, names = self.columns, self.names or []
        taken = *columns.used, *columns.numbers, columns.marks, self._metres
        others = [i for i in range(self.width) if i not in taken]
        named = [i for i in find_weights(names) if i in others]
        is_ground = columns.weight == self._metres
        unused = [names[i] for i in (filter(self.is_numeric, others) if is_ground else named)]
        return unused_notice(
            [x for x in unused if not (is_reverse(x) or is_way_back(x, names))], True
        )


def with_usual_weight(layer: Layer, options: ReadOptions) -> ReadOptions:
    """Choose a column with a weight's name, or else metres, unless the options settle the weight.

    A column such as `Shape_Length` is skipped. A GIS adds it, in degrees or a projection's units.
    """
    if options.unweighted or options.weight_name is not None:
        return options
    names = layer.attributes.names or []
    named = (names[i] for i in find_weights(names))
    weight = next((x for x in named if {"shape", "st", "geom"}.isdisjoint(words(x))), METRES)
    return replace(options, weight=weight)
