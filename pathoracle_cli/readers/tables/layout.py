"""Works out from an edge list's first rows where its data starts, and which column is which."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from pathoracle_cli.errors import quoted
from pathoracle_cli.options import SEPARATORS, ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.names import find_ends, find_weights, words
from pathoracle_cli.readers.tables.preamble import Konect, Preamble
from pathoracle_cli.readers.tables.separators import Line, Sample, is_number, sample_table

_NOT_WEIGHTS = {"time", "timestamp", "ts", "date", "year", "id", "key", "type", "label", "sign"}
# In these kinds of KONECT file, a third column counts repeats. A fourth is always a time.
_KONECT_UNWEIGHTED = "unweighted", "positive"
_KONECT_WIDTH = 4


@dataclass
class Layout:
    dialect: Dialect
    start: Line
    """The first line below the title and the header."""
    width: int
    """The most fields that a row may have."""
    count_lines: list[Line]
    source: int = 0
    target: int = 1
    weight: int | None = None
    names: list[str] | None = None
    exact_width: bool = True
    dictionaries: bool = False
    dictionary_key: str | None = None
    hashtags: bool = False
    """Whether a row may start with `#`."""
    bipartite: bool = False
    one_way: bool | None = None
    notices: list[str] = field(default_factory=list)

    @property
    def columns(self) -> list[int]:
        return [self.source, self.target] + ([] if self.weight is None else [self.weight])

    def describe(self) -> str:
        separator = next((k for k, v in SEPARATORS.items() if v == self.dialect.separator), None)
        roles = zip(("source", "target", "weight"), self.columns, strict=False)
        columns = ", ".join(f"{role} = {self.column_name(column)}" for role, column in roles)
        return f"edge list, {separator or quoted(self.dialect.separator)}-separated; {columns}"

    def column_name(self, column: int) -> str:
        named = self.names and column < len(self.names) and self.names[column]
        return quoted(named) if named else f"column {column + 1}"


def find_layout(text: Text, options: ReadOptions) -> Layout:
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
        self.text, self.options, top = text, options, Preamble(sample, options)
        self.rows = [line.fields for line in top.data]
        start = next((line for line in sample.lines if line.number > top.last_line), None)
        if start is None:
            raise text.error(top.last_line, "there are no edges below the header. Add some.")
        self.layout = layout = Layout(sample.dialect, start, sample.width, top.count_lines)
        layout.notices += top.notices
        self._refuse_brackets(top.data)

        if top.header:
            self._take_header(top.header)
        elif top.comments and not top.konect and options.header is not False:
            layout.names = self._commented_header(top.comments[-1])
        layout.dictionaries = layout.width == 3 and any(r[-1][:1] == "{" for r in self.rows[:1])
        if kind := re.search(r"\b(un)?directed\b", " ".join(top.comments).lower()):
            layout.one_way = not kind[1]
        if top.konect:
            self._take_konect(top.konect)
        if options.columns:
            self._take_given_columns()
        elif layout.names and (ends := find_ends(layout.names)):
            layout.source, layout.target = ends
            self._choose_weight(layout.names)
        elif not top.konect:
            self._take_columns_in_order()
        if options.unweighted:
            self._ignore_weights()
        labels = [row[c] for row in self.rows for c in layout.columns[:2] if c < len(row)]
        if twin := next((x for x in labels if x.endswith(".0") and x[:-2] in labels), None):
            layout.notices.append(f"labels are text: {quoted(twin)} is not {quoted(twin[:-2])}")
        layout.hashtags = bool(top.header) and not (labels and all(map(is_number, labels)))

    def _take_header(self, header: Line) -> None:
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
        layout.names, layout.width = names, len(names)
        # Between spaces, a missing field would shift the others.
        layout.exact_width = layout.dialect.separator == " "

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

    def _take_konect(self, konect: Konect) -> None:
        layout = self.layout
        layout.bipartite, layout.one_way = konect.kind == "bip", konect.kind == "asym"
        if konect.weights not in _KONECT_UNWEIGHTED and layout.width > 2:
            layout.weight = 2
        layout.exact_width, layout.width = False, _KONECT_WIDTH

    def _take_given_columns(self) -> None:
        layout, names = self.layout, self.options.column_names
        if layout.dictionaries and len(names) == 3 and not names[2].isdecimal():
            layout.dictionary_key, names = names[2], [*names[:2], "3"]
        if not layout.names and layout.dialect.separator != " ":
            layout.exact_width, layout.width = False, max(map(len, self.rows), default=0)
        columns = [self._column_called(name) for name in names]
        if len(set(columns)) < len(columns):
            raise self.text.error(None, "--columns names one column twice.")
        layout.source, layout.target = columns[:2]
        layout.weight = columns[2] if len(columns) == 3 else None

    def _column_called(self, name: str) -> int:
        names = self.layout.names or []
        if name.isdecimal() and 1 <= int(name) <= self.layout.width:
            return int(name) - 1
        for wanted, among in (name, names), (name.lower(), [other.lower() for other in names]):
            if wanted in among:
                return among.index(wanted)
        have = f"columns {', '.join(map(quoted, names[:20]))}" if names else "no header"
        raise self.text.error(
            None,
            f"there is no column {quoted(name)}. The table has {have}, "
            f"so give --columns such names, or numbers from 1 to {self.layout.width}.",
        )

    def _choose_weight(self, names: list[str]) -> None:
        layout, lowered = self.layout, [name.lower() for name in names]
        others = [i for i in range(len(names)) if i not in layout.columns]
        named = [2] if layout.dictionaries else [i for i in find_weights(names) if i in others]
        layout.weight = named[0] if named else None
        for column in layout.columns:
            if lowered.count(lowered[column]) > 1:
                raise self.text.error(
                    None,
                    f"two columns are called {quoted(names[column])}. "
                    "Choose by number, with --columns.",
                )
        self._note_unused(named[1:] if named else [i for i in others if self._is_numeric(i)])
        if "type" in lowered and "directed" in map(str.lower, self._values(lowered.index("type"))):
            layout.one_way = True

    def _take_columns_in_order(self) -> None:
        layout, names = self.layout, self.layout.names
        if names:
            columns = [i for i, name in enumerate(names) if name and name[:8] != "Unnamed:"]
        else:
            # A spreadsheet's table need not start in its first column.
            columns = [i for i in range(layout.width) if any(self._values(i))]
        named = [i for i in find_weights(names or []) if i in columns]
        if len(columns) == 3 and named:
            columns = [*(i for i in columns if i != named[0]), named[0]]
        if not 2 <= len(columns) <= 3:
            raise self.text.error(
                layout.start.number,
                f"the table has {len(columns)} columns, and nothing says which hold the edges. "
                "Choose them with --columns SOURCE,TARGET[,WEIGHT], by name or by number from 1."
                + ("" if names else " If it is a METIS file, pass --format metis."),
            )
        layout.source, layout.target, *third = columns
        if (
            third
            and names
            and not named
            and (_NOT_WEIGHTS & set(words(names[third[0]])) or not self._is_numeric(third[0]))
        ):
            self._note_unused(third)
        elif third:
            layout.weight = third[0]

    def _ignore_weights(self) -> None:
        """Without weights, it does not matter that some rows lack theirs."""
        layout = self.layout
        if (layout.weight == 2 or self._is_numeric(2)) and not layout.names and layout.width <= 3:
            layout.exact_width, layout.width = False, 3
        layout.weight = None

    def _note_unused(self, columns: list[int]) -> None:
        layout = self.layout
        named = [layout.column_name(i) for i in columns if layout.names and layout.names[i]]
        if named and not self.options.unweighted:
            layout.notices.append(
                f"not used as the weight: {', '.join(named[:8])} "
                "(--columns SOURCE,TARGET,WEIGHT chooses one)"
            )

    def _values(self, column: int) -> list[str]:
        return [row[column] for row in self.rows if column < len(row)]

    def _is_numeric(self, column: int) -> bool:
        return any(map(is_number, self._values(column)))

    def _refuse_brackets(self, lines: list[Line]) -> None:
        if lines and all(
            re.fullmatch(r"[(\[][^)\]]*", row[0]) and re.fullmatch(r"[^(\[]*[)\]]", row[-1])
            for row in self.rows
        ):
            raise self.text.error(
                lines[0].number,
                f"{quoted(lines[0].written)} is in brackets, which would become part of the "
                "labels. Remove them.",
            )
