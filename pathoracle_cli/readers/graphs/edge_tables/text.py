"""What an edge list in a text file has beyond any table: KONECT's and NetworkX's additions."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from pathoracle_cli.errors import WarningText
from pathoracle_cli.readers.graphs.edge_tables.chosen import EdgeColumns
from pathoracle_cli.readers.graphs.edge_tables.columns import ROW, Chooser
from pathoracle_cli.readers.graphs.edge_tables.dictionaries import COLUMN, DictionaryReader
from pathoracle_cli.readers.graphs.edge_tables.other_tables import (
    adjacency_advice,
    may_be_adjacency,
    refuse_other_tables,
    warnings_of_matrix,
)
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.roles import EDGE
from pathoracle_cli.readers.tables.rows import TextRows
from pathoracle_cli.readers.tables.table import Contents, Wanted
from pathoracle_cli.readers.tables.text_table import TextTable
from pathoracle_cli.system.messages import option

# In these kinds of KONECT file, a third column counts repeats. A fourth is always a time.
_KONECT_UNWEIGHTED = "unweighted", "positive"
_KONECT_WIDTH = 4


class EdgeText(TextTable):
    """An edge list that chooses its `columns`. `dictionaries` reads any NetworkX attributes."""

    def __init__(self, text: Text, options: ReadOptions) -> None:
        super().__init__(text, EDGE, options)
        has_dictionaries = self.width == 3 and any(row[-1][:1] == "{" for row in self.sample[:1])
        self._may_be_adjacency = False
        if not (options.columns or self.preamble.konect):
            refuse_other_tables(text, self.first_lines, has_header=bool(self.names))
            self._may_be_adjacency = not self.names and may_be_adjacency(self.sample)
        self._allow_further_fields()
        self.columns = self._choose_beside_dictionaries() if has_dictionaries else self._choose()
        self._allow_missing_weights()
        self._add_what_stands_above()
        self.dictionaries = None
        if has_dictionaries:
            self.dictionaries = DictionaryReader(text, options, self.columns.weight is not None)
        self.first_row: tuple[int, list[str]] | None = None
        """The line number and the fields of the first row, once the table has been read."""

    def read(self, wanted: Wanted) -> Contents:
        if self.dictionaries is None:
            return super().read(wanted)
        contents = super().read(replace(wanted, numbers=(), signed=(), may_be_missing=()))
        weights = self.dictionaries.weights()
        return replace(
            contents,
            numbers={} if weights is None else {COLUMN: weights},
            notices=contents.notices + self.dictionaries.notices(),
        )

    def data_rows(self, wanted: Wanted) -> Iterator[TextRows]:
        for rows in super().data_rows(wanted):
            self.first_row = self.first_row or (rows.line(0), rows.fields(0))
            yield rows
            if self.dictionaries is not None:
                self.dictionaries.add(rows)

    def numbers_in_each_row(self, wanted: Wanted) -> tuple[int, ...]:
        if self.dictionaries is not None and self.dictionaries.weighted:
            return (COLUMN,) if self.options.missing_weight is None else ()
        return super().numbers_in_each_row(wanted)

    def describe_width(self, width: int, wanted: Wanted) -> str:
        fault, _, remedy = super().describe_width(width, wanted).partition(". ")
        if (width, self.width) == (3, 2) and not self.names:
            remedy += f" If only some edges have a weight, pass {option('missing_weight')}."
        if self._may_be_adjacency:
            return f"{fault}. {adjacency_advice()} If not: {remedy}"
        return f"{fault}. {remedy}"

    def _allow_further_fields(self) -> None:
        if self.options.columns and not self.names and self.dialect.separator != " ":
            self.exact_width, self.width = False, max(map(len, self.sample), default=0)
        elif self.preamble.konect:
            self.exact_width, self.width = False, _KONECT_WIDTH

    def _choose(self) -> EdgeColumns:
        chooser, konect = Chooser(self), self.preamble.konect
        if konect is None or self.options.columns:
            return chooser.choose(self.options)
        has_third = max(map(len, self.sample), default=0) > 2
        chooser.columns.weight = (
            2 if has_third and konect.weights not in _KONECT_UNWEIGHTED else None
        )
        return chooser.finish(self.options)

    def _choose_beside_dictionaries(self) -> EdgeColumns:
        """Choose the columns, and leave options that name keys to the `DictionaryReader`."""
        options = self.options
        ends = options.columns[:2] or ("1", "2")
        keep = tuple(name for name in options.keep if name.isdecimal()) or (ROW,)
        columns = Chooser(self).choose(replace(options, columns=ends, weight=None, keep=keep))
        wants_weights = len(options.columns) != 2 or options.weight
        columns.weight = COLUMN if wants_weights and not options.unweighted else None
        return columns

    def _allow_missing_weights(self) -> None:
        """Let rows lack a weight, if weights are ignored or the options give a default."""
        is_plain = not self.names and self.width <= 3 and self.columns.target < 2
        if self.options.unweighted and is_plain:
            self.exact_width, self.width = False, 3 if self.is_numeric(2) else max(self.width, 2)
        elif self.options.missing_weight is not None and is_plain and not self.preamble.konect:
            self.exact_width, self.width = False, 3
            self.columns.weight = self.columns.weight if self.options.columns else 2

    def _add_what_stands_above(self) -> None:
        """Add to `columns` the preamble's notices, and what it says of direction and id spaces."""
        columns, above, options = self.columns, self.preamble, self.options
        columns.notices[:0] = above.notices
        if self.text.is_all_in_head and options.format == "auto" and not options.columns:
            columns.notices += map(WarningText, warnings_of_matrix(self.sample, self.names))
        if above.konect:
            columns.one_way = above.konect.kind == "asym"
            columns.id_spaces = ("left", "right") if above.konect.kind == "bip" else None
        elif said := re.search(r"\b(un)?directed\b", " ".join(above.comments).lower()):
            columns.one_way = not said[1]
