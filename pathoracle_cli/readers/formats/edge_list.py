"""Edge lists: one edge to a row, as SNAP, KONECT, pandas, NetworkX and spreadsheets write them."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NoReturn

import numpy as np

from pathoracle_cli.arrays import Ints, Mask, Reals, ints
from pathoracle_cli.errors import Doubt, TooLargeError, quoted
from pathoracle_cli.graph import LabelList
from pathoracle_cli.kernels.text.interner import Interner
from pathoracle_cli.kernels.text.labels import number_labels
from pathoracle_cli.kernels.text.numbers import parse_reals
from pathoracle_cli.kernels.text.tokenizer import Kind
from pathoracle_cli.limits import LONGEST_LABEL
from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.direction import directions_from_costs, directions_from_marks
from pathoracle_cli.readers.edge_tables.dictionaries import DictionaryReader
from pathoracle_cli.readers.edge_tables.id_spaces import split_id_spaces
from pathoracle_cli.readers.edge_tables.other_shapes import ADJACENCY
from pathoracle_cli.readers.edge_tables.text import TextLayout, find_layout
from pathoracle_cli.readers.edges import Directions, Edges
from pathoracle_cli.readers.lookalikes import doubt_labels, doubt_weights
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.rows import Collector, TextRows, ValueCollector, whole_numbers
from pathoracle_cli.readers.tables.separators import Line
from pathoracle_cli.readers.tables.weights import ADVICE, WeightReader
from pathoracle_cli.units import counted

MOST_STRAY_WORDS = 4


def read(text: Text, options: ReadOptions) -> Edges:
    layout = find_layout(text, options)
    columns, reader = layout.columns, _RowReader(text, options, layout)
    for rows in text.rows(layout.dialect, layout.start.offset, layout.start.number):
        reader.add(TextRows.of(text, rows))
    edges = reader.finish()
    for line in layout.count_lines:
        edges.notices.append(_check_count_line(text, line, edges))
    if not (columns.names or layout.count_lines or options.header is False or options.columns):
        edges = _without_count_row(edges, reader.first_row)
    _check_declared_size(text, edges)
    _check_labels(edges, layout)
    edges.notices.extend(doubt_labels(edges.labels))
    if columns.weight is not None and columns.weight_by_position:
        edges.notices.extend(doubt_weights(edges.weights, columns.name(columns.weight)))
    return split_id_spaces(edges, columns)


class _RowReader:
    def __init__(self, text: Text, options: ReadOptions, layout: TextLayout) -> None:
        self.text, self.options, self.layout, self.columns = text, options, layout, layout.columns
        self.interner, self.collector = Interner(), Collector(text)
        columns = self.columns
        self.dictionaries = DictionaryReader(text, options, columns.weight is not None)
        numeric = {*columns.used[2 : 2 if layout.dictionaries else 3], *(columns.costs or ())}
        self.numbers = {
            c: WeightReader(text, options, layout.dialect.separator) for c in sorted(numeric)
        }
        for reader in self.numbers.values():
            reader.settles_thousands = options.decimal is None
        self.costs = {column: bytearray() for column in columns.costs or ()}
        wanted = {*columns.kept.values(), columns.marks}
        self.values = {column: ValueCollector(column) for column in wanted if column is not None}
        self.first_row: tuple[int, list[str]] | None = None
        self.hashtag_rows = self.edge_like_comments = 0

    def add(self, table: TextRows) -> None:
        if np.asarray(table.rows.kind)[: len(table)].any():
            table.require(
                table.kind != Kind.OPEN_QUOTE,
                "a quote in {} is never closed. Close it, or double it inside quotes.",
            )
            table = table[(table.kind == Kind.DATA) | self._is_hashtag_row(table)]
        if not len(table):
            return
        self._check_widths(table)
        self.first_row = self.first_row or (table.line(0), table.fields(0))
        fields = np.empty((len(table), 2), np.int32)
        fields[:, 0], fields[:, 1] = (
            table.column(self.columns.source),
            table.column(self.columns.target),
        )
        ends = self.interner.intern(table.rows, fields.ravel(), LONGEST_LABEL)
        if ends is None:
            self._refuse_label(table, fields.ravel())
        self.collector.add(ends[0::2], ends[1::2], self._weights(table), self.interner.count)
        for values in self.values.values():
            values.add(table)

    def finish(self) -> Edges:
        layout, notices = self.layout, list(self.columns.notices)
        if not self.collector.count:
            raise self.text.error(None, "there are no edges. Check that this is the right file.")
        if self.hashtag_rows:
            notices.append(f"{counted(self.hashtag_rows, 'row')} starting with # read as edges")
        if self.edge_like_comments:
            notices.append(
                Doubt(
                    f"{counted(self.edge_like_comments, 'comment')} with the shape of an edge "
                    "skipped (put a label that starts with # or % in quotes)"
                )
            )
        tails, heads, weights = self.collector.arrays()
        numbers = {column: np.frombuffer(data) for column, data in self.costs.items()}
        for column, reader in self.numbers.items():
            if (read := numbers.get(column, weights)) is not None:
                reader.settle(read)
            notices += [notice for notice in reader.finish() if notice not in notices]
        decimal = self.options.decimal or ("comma" if layout.dialect.separator == ";" else None)
        kept = {name: self.values[c].finish(decimal) for name, c in self.columns.kept.items()}
        described = layout.describe()
        if layout.dictionaries:
            notices, kept = notices + self.dictionaries.notices(), kept | self.dictionaries.kept()
        if layout.dictionaries and self.columns.weight is not None:
            key = self.dictionaries.key
            described += f", under {quoted(key)}" if key else ", which has none"
        labels = LabelList(*self.interner.labels())
        weights = (
            numbers.get(self.columns.weight, weights) if self.columns.weight is not None else None
        )
        one_way, directions = self.columns.one_way, self._directions(numbers)
        return Edges(labels, tails, heads, weights, described, one_way, notices, directions, kept)

    def _directions(self, costs: dict[int, Reals]) -> Directions | None:
        columns = self.columns
        if columns.costs:
            there, back = columns.costs
            return directions_from_costs(
                costs[there], costs[back], columns.name(back), there == columns.weight
            )
        if columns.marks is None:
            return None
        marks = self.values[columns.marks].finish()
        return directions_from_marks(marks, columns.name(columns.marks), columns.marks_are_oneway)

    def _is_hashtag_row(self, table: TextRows) -> Mask:
        """Comments that have the table's shape, and no blank after the #, may be rows."""
        layout, first = self.layout, table.first_field
        fits = (table.kind == Kind.COMMENT) & (table.width > max(self.columns.used))
        fits &= table.width == layout.width if layout.exact_width else table.width <= layout.width
        fits &= (table.sizes(first) > 1) & ~np.isin(table.letters(first, 1), list(b" \t#%"))
        if (weight := self.columns.weight) is not None and not layout.dictionaries:
            fits[fits] = ~np.isnan(parse_reals(table.rows, table.column(weight)[fits])[0])
        is_row: Mask = fits & (table.letters(first) == ord("#")) & layout.hashtags
        is_row &= 0 in self.columns.used[:2]
        self.hashtag_rows += int(is_row.sum())
        self.edge_like_comments += int(fits.sum() - is_row.sum())
        return is_row

    def _check_widths(self, table: TextRows) -> None:
        layout, columns = self.layout, self.columns
        least = layout.width if layout.exact_width else max([*columns.used, *self.numbers]) + 1
        good = (table.width >= least) & (table.width <= layout.width)
        if good.all():
            return
        i = int(good.argmin())
        width = int(table.width[i])
        if width > layout.width:
            fault = (
                f"has {width} fields, and the table has {layout.width}. "
                "Put a label that holds the separator in quotes."
            )
        elif width <= max(columns.source, columns.target):
            fault = "does not have both a source and a target. Fix the line, or start it with #."
        elif width <= max([*columns.used, *self.numbers]):
            fault = f"has no weight. {ADVICE}"
        else:
            fault = f"has {width} fields, and the table has {layout.width}. Fix the line."
        if layout.may_be_adjacency:
            fault = f"{fault.partition('. ')[0]}. {ADJACENCY} If not: {fault.partition('. ')[2]}"
        raise self.text.error(table.line(i), f"{table.shown(i)} {fault}")

    def _refuse_label(self, table: TextRows, fields: Ints) -> NoReturn:
        sizes = table.sizes(fields).reshape(-1, 2)
        table.require(sizes.min(axis=1) > 0, "{} has an empty label. Fix or remove the line.")
        raise TooLargeError(
            f"{self.text.name}, line {table.line(int(sizes.argmax()) // 2)}: a label has "
            f"{sizes.max():,} bytes, and the limit is {LONGEST_LABEL:,}. "
            "Check the separator and the quotes, or shorten it."
        )

    def _weights(self, table: TextRows) -> Reals | None:
        """Costs that may be negative are set aside, until all are read."""
        if self.layout.dictionaries:
            return self.dictionaries.read(table)
        weights = None
        for column, reader in self.numbers.items():
            numbers = reader.read(table, table.column(column), signed=column in self.costs)
            if column in self.costs:
                self.costs[column] += numbers.data
            else:
                weights = numbers
        return weights


def _could_count_vertices(count: int, edges: Edges) -> bool:
    """Whether all labels are numbers of that many vertices, from 0 or from 1."""
    labels = edges.labels
    if len(labels) > count or np.diff(labels.first_byte).max() > len(str(count)):
        return False
    numbers = whole_numbers([labels[v] for v in range(len(labels))])
    return numbers is not None and max(numbers) <= count - (min(numbers) == 0)


def _check_count_line(text: Text, line: Line, edges: Edges) -> str:
    """A row that is too short passes for a count line only if its numbers count something."""
    numbers, rows, vertices = whole_numbers(line.fields) or [], len(edges.tails), len(edges.labels)
    said = f"line {line.number}, {quoted(line.written)}, is a count line"
    if len(numbers) == 1:
        return said if numbers[0] in (rows, vertices) else f"{said}, of something else"
    if numbers == [rows, vertices] or (
        numbers[-1] == rows
        and len(set(numbers[:-1])) == 1
        and (numbers[0] == vertices or _could_count_vertices(numbers[0], edges))
    ):
        return said
    raise text.error(
        line.number,
        f"{quoted(line.written)} has not the shape of the edges below it, and does not count them: "
        f"there are {vertices} vertices and {rows} edges. If it is an edge, its weight is "
        "missing or out of place; if a count line, the file may be cut short. Fix or remove it.",
    )


def _without_count_row(edges: Edges, first_row: tuple[int, list[str]] | None) -> Edges:
    """Drop a first row that is `n m` or `n n m` for exactly the rows below it."""
    assert first_row
    numbers = whole_numbers(first_row[1])
    if not numbers or numbers[-1] != len(edges.tails) - 1 or len(set(numbers[:-1])) != 1:
        return edges
    used, ends = np.unique(np.concatenate((edges.tails[1:], edges.heads[1:])), return_inverse=True)
    tails, heads = np.split(ints(ends), 2)
    rest = replace(
        edges,
        labels=edges.labels.only(used),
        tails=tails,
        heads=heads,
        weights=None if edges.weights is None else edges.weights[1:],
        kept={name: replace(kept, codes=kept.codes[1:]) for name, kept in edges.kept.items()},
    )
    # Some vertices may have no edge, but not most.
    if (
        len(tails) < 2
        or len(used) <= 0.75 * numbers[0]
        or not _could_count_vertices(numbers[0], rest)
    ):
        return edges
    rest.notices.append(
        f"line {first_row[0]} counts the vertices and edges below it, and is not an edge "
        "(--no-header if it is one)"
    )
    return rest


def _check_declared_size(text: Text, edges: Edges) -> None:
    """SNAP and KONECT state the number of rows in a comment, though not always the right one."""
    stated = re.search(
        rb"^(?:# Nodes: \d+ Edges:|%) (\d{1,15})(?: \d+ \d+)?\s*$", text.head[:999], re.M
    )
    if stated and int(stated[1]) > len(edges.tails):
        edges.notices.append(
            Doubt(
                f"a comment declares {int(stated[1]):,} edges, and the file has "
                f"{len(edges.tails):,}: is it cut short?"
            )
        )


def _check_labels(edges: Edges, layout: TextLayout) -> None:
    """A footer, or a header that joining files has repeated, reads as an edge. Point it out."""
    labels, numbers = edges.labels, np.empty(len(edges.labels), np.int64)
    number_labels(labels.text, labels.first_byte, numbers)
    initials = labels.text[labels.first_byte[:-1]]
    words = np.flatnonzero((numbers < 0) & (initials > ord("9")))
    if 0 < len(words) <= min(MOST_STRAY_WORDS, (numbers >= 0).sum()):
        shown = ", ".join(quoted(labels[v]) for v in words.tolist())
        edges.notices.append(Doubt(f"the labels are numbers, but for {shown}"))
    elif names := layout.columns.names:
        ends = [names[c] for c in layout.columns.used[:2]]
        if labels.among(ends) == ends and not ends[0].isdecimal():
            edges.notices.append(
                Doubt("the header's names are vertices too: is it repeated below?")
            )
