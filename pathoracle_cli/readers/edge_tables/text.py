"""Works out from an edge list's first rows where its data starts, and what shape its rows have."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from pathoracle_cli.errors import Doubt, quoted
from pathoracle_cli.kernels.text.tokenizer import count_lines
from pathoracle_cli.options import SEPARATORS, ReadOptions
from pathoracle_cli.readers.edge_tables.columns import ROW, Chooser, EdgeColumns
from pathoracle_cli.readers.edge_tables.other_shapes import (
    doubt_matrix,
    may_be_adjacency,
    refuse_other_shapes,
)
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.names import find_ends, find_weights
from pathoracle_cli.readers.tables.preamble import Konect, Preamble
from pathoracle_cli.readers.tables.roles import EDGE
from pathoracle_cli.readers.tables.separators import Line, Sample, is_number, sample_table

# In these kinds of KONECT file, a third column counts repeats. A fourth is always a time.
_KONECT_UNWEIGHTED = "unweighted", "positive"
_KONECT_WIDTH = 4


@dataclass
class TextLayout:
    dialect: Dialect
    start: Line
    """The first line below the title and the header."""
    width: int
    """The most fields that a row may have."""
    count_lines: list[Line]
    columns: EdgeColumns
    exact_width: bool = True
    dictionaries: bool = False
    """Whether the third field is a dictionary of attributes, as NetworkX writes."""
    hashtags: bool = False
    """Whether a row may start with `#`."""
    may_be_adjacency: bool = False

    def describe(self) -> str:
        separator = next((k for k, v in SEPARATORS.items() if v == self.dialect.separator), None)
        separated = f"{separator or quoted(self.dialect.separator)}-separated"
        return f"edge list, {separated}; {self.columns.describe()}"


def find_layout(text: Text, options: ReadOptions) -> TextLayout:
    numbers = [int(name) for name in options.column_names[:2] if name.isdecimal()]
    sample = sample_table(text, options.separator, max([2, *numbers]))
    if not sample.data:
        raise text.error(None, "there are no edges. Check that this is the right file.")
    if not sample.width:
        raise text.error(
            sample.data[0].number,
            f"{quoted(sample.data[0].written)} has one field, and an edge needs two. "
            "Separate them with spaces, tabs, commas, semicolons or |.",
        )
    return _Finder(text, options, sample).layout


class _Finder:
    def __init__(self, text: Text, options: ReadOptions, sample: Sample) -> None:
        self.text, self.options, top = text, options, Preamble(sample, EDGE, options)
        self.rows = [line.fields for line in top.data]
        start = self._start(sample, top.last_line)
        self.layout = layout = TextLayout(
            sample.dialect, start, sample.width, top.count_lines, EdgeColumns(None)
        )
        names = None
        if top.header:
            names = self._take_header(top.header)
        elif top.comments and not top.konect and options.header is not False:
            names = self._commented_header(top.comments[-1])
        layout.dictionaries = layout.width == 3 and any(r[-1][:1] == "{" for r in self.rows[:1])
        if not (options.columns or top.konect):
            refuse_other_shapes(text, sample, has_header=bool(names))
            layout.may_be_adjacency = not names and may_be_adjacency(self.rows)

        layout.columns = columns = self._choose(names, top.konect)
        columns.notices[:0] = top.notices
        if text.is_all_in_head and options.format == "auto" and not options.columns:
            columns.notices += map(Doubt, doubt_matrix(self.rows, names))
        if not top.konect and (
            kind := re.search(r"\b(un)?directed\b", " ".join(top.comments).lower())
        ):
            columns.one_way = not kind[1]
        labels = [row[c] for row in self.rows for c in columns.used[:2] if c < len(row)]
        layout.hashtags = bool(top.header) and not (labels and all(map(is_number, labels)))

    def _start(self, sample: Sample, last_line: int) -> Line:
        if start := next((line for line in sample.lines if line.number > last_line), None):
            return start
        if self.text.is_all_in_head and len(self.text.sample) == len(self.text.head):
            raise self.text.error(last_line, "there are no edges below the header. Add some.")
        seen = self.text.sample
        return Line(self.text.first_line + count_lines(seen), len(seen), "", [], False)

    def _choose(self, names: list[str] | None, konect: Konect | None) -> EdgeColumns:
        layout, options = self.layout, self.options
        if konect:
            layout.exact_width, layout.width = False, _KONECT_WIDTH
        if options.columns and not names and layout.dialect.separator != " ":
            layout.exact_width, layout.width = False, max(map(len, self.rows), default=0)
        line = None if options.columns or options.weight or options.keep else layout.start.number
        chooser = Chooser(names, self.rows, layout.width, lambda why: self.text.error(line, why))
        if layout.dictionaries:
            columns = chooser.choose(self._without_attributes())
            wanted = len(options.column_names) != 2 or options.weight
            columns.weight = 2 if wanted and not options.unweighted else None
        elif konect and not options.columns:
            weighted = (
                konect.weights not in _KONECT_UNWEIGHTED and max(map(len, self.rows), default=0) > 2
            )
            chooser.columns.weight = 2 if weighted else None
            columns = chooser.finish(options)
        else:
            columns = chooser.choose(options)
        if konect:
            columns.one_way = konect.kind == "asym"
            columns.id_spaces = ("left", "right") if konect.kind == "bip" else None
        # Without weights, it does not matter that some rows lack theirs.
        if options.unweighted and not names and layout.width <= 3 and columns.target < 2:
            layout.exact_width, layout.width = False, max(layout.width, 2 + chooser.is_numeric(2))
        return columns

    def _without_attributes(self) -> ReadOptions:
        """The options, but for what they say of the keys of the dictionaries."""
        options = self.options
        ends = ",".join(options.column_names[:2]) or "1,2"
        keep = ",".join(name for name in options.kept_names if name.isdecimal()) or ROW
        return replace(options, columns=ends, weight=None, keep=keep)

    def _take_header(self, header: Line) -> list[str]:
        layout, names = self.layout, header.fields
        # R writes the names of the rows, 1, 2, 3..., in a column without a name.
        if (
            header.written.startswith('"')
            and self.rows
            and all(
                len(row) == len(names) + 1 and row[0] == str(i)
                for i, row in enumerate(self.rows, 1)
            )
        ):
            names = ["", *names]
        # Between spaces, a missing field would shift the others.
        layout.width, layout.exact_width = len(names), layout.dialect.separator == " "
        return names

    def _commented_header(self, comment: str) -> list[str] | None:
        """Names in the last comment above the data, as SNAP and numpy.savetxt write them."""
        written, separator = comment.lstrip("#% \t").rstrip(), self.layout.dialect.separator
        for parts in written.split(separator.strip(" ") or None), re.split(r"[\s,]+", written):
            names = [name.strip() for name in parts]
            ends = find_ends(names) if len(names) == self.layout.width else None
            # Three words may be prose, as in "edges from to".
            if ends and (len(names) != 3 or max(ends) == 1 or find_weights(names)):
                return names
        return None
