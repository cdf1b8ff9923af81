"""Edge lists: one edge to a row, as SNAP, KONECT, pandas, NetworkX and spreadsheets write them."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NoReturn

import numpy as np

from pathoracle_cli.arrays import Ints, Mask, Reals, ints
from pathoracle_cli.errors import TooLargeError, quoted
from pathoracle_cli.graph import LabelList
from pathoracle_cli.kernels.text.interner import Interner
from pathoracle_cli.kernels.text.labels import number_labels
from pathoracle_cli.kernels.text.numbers import parse_reals
from pathoracle_cli.kernels.text.tokenizer import Kind
from pathoracle_cli.limits import LONGEST_LABEL
from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.edges import Collector, Edges, Table, whole_numbers
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.layout import Layout, find_layout
from pathoracle_cli.readers.tables.separators import Line
from pathoracle_cli.readers.tables.weights import WAY_OUT, DictionaryReader, WeightReader
from pathoracle_cli.units import counted

SIDES = b"left:", b"right:"
MOST_STRAY_WORDS = 4


def read(text: Text, options: ReadOptions) -> Edges:
    layout = find_layout(text, options)
    reader = _RowReader(text, options, layout)
    for rows in text.rows(layout.dialect, layout.start.offset, layout.start.number):
        reader.add(Table.of(text, rows))
    edges = reader.finish()
    for line in layout.count_lines:
        edges.notices.append(_check_count_line(text, line, edges))
    if not (layout.names or layout.count_lines or options.header is False or options.columns):
        edges = _without_count_row(edges, reader.first_row)
    _check_declared_size(text, edges)
    _check_labels(edges, layout)
    return _split_sides(edges) if layout.bipartite else edges


class _RowReader:
    def __init__(self, text: Text, options: ReadOptions, layout: Layout) -> None:
        self.text, self.layout = text, layout
        self.interner, self.collector = Interner(), Collector(text)
        self.numbers = WeightReader(text, options, layout.dialect.separator)
        self.dictionaries = DictionaryReader(text, layout.dictionary_key)
        self.first_row: tuple[int, list[str]] | None = None
        self.hashtag_rows = self.edge_like_comments = 0

    def add(self, table: Table) -> None:
        layout = self.layout
        if np.asarray(table.rows.kind)[: len(table)].any():
            table.require(
                table.kind != Kind.OPEN_QUOTE,
                "a quote in {} is never closed. Close it, or double it inside quotes.",
            )
            table = table[(table.kind == Kind.DATA) | self._is_hashtag_row(table)]
        if not len(table):
            return
        self.first_row = self.first_row or (table.line(0), table.fields(0))
        self._check_widths(table)
        fields = np.empty((len(table), 2), np.int32)
        fields[:, 0], fields[:, 1] = table.column(layout.source), table.column(layout.target)
        ends = self.interner.intern(table.rows, fields.ravel(), LONGEST_LABEL)
        if ends is None:
            self._refuse_label(table, fields.ravel())
        self.collector.add(ends[0::2], ends[1::2], self._weights(table), self.interner.count)

    def finish(self) -> Edges:
        layout, notices = self.layout, self.layout.notices + self.numbers.finish()
        if not self.collector.count:
            raise self.text.error(None, "there are no edges. Check that this is the right file.")
        if self.hashtag_rows:
            notices.append(f"{counted(self.hashtag_rows, 'row')} starting with # read as edges")
        if self.edge_like_comments:
            notices.append(
                f"{counted(self.edge_like_comments, 'comment')} with the shape of an edge skipped "
                "(put a label that starts with # or % in quotes)"
            )
        described = layout.describe()
        if layout.dictionaries and layout.weight is not None:
            key = self.dictionaries.key
            described += f", under {quoted(key)}" if key else ", which has none"
        labels = LabelList(*self.interner.labels())
        return Edges(labels, *self.collector.arrays(), described, layout.one_way, notices)

    def _is_hashtag_row(self, table: Table) -> Mask:
        """Comments that have the table's shape, and no blank after the #, may be rows."""
        layout, first = self.layout, table.first_field
        fits = (table.kind == Kind.COMMENT) & (table.width > max(layout.columns))
        fits &= table.width == layout.width if layout.exact_width else table.width <= layout.width
        fits &= (table.sizes(first) > 1) & ~np.isin(table.letters(first, 1), list(b" \t#%"))
        if layout.weight is not None and not layout.dictionaries:
            fits[fits] = ~np.isnan(parse_reals(table.rows, table.column(layout.weight)[fits])[0])
        is_row: Mask = fits & (table.letters(first) == ord("#")) & layout.hashtags
        is_row &= 0 in layout.columns[:2]
        self.hashtag_rows += int(is_row.sum())
        self.edge_like_comments += int(fits.sum() - is_row.sum())
        return is_row

    def _check_widths(self, table: Table) -> None:
        layout = self.layout
        least = layout.width if layout.exact_width else max(layout.columns) + 1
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
        elif width <= max(layout.source, layout.target):
            fault = "does not have both a source and a target. Fix the line, or start it with #."
        elif layout.weight is not None and width <= layout.weight:
            fault = f"has no weight. {WAY_OUT}"
        else:
            fault = f"has {width} fields, and the table has {layout.width}. Fix the line."
        raise self.text.error(table.line(i), f"{table.shown(i)} {fault}")

    def _refuse_label(self, table: Table, fields: Ints) -> NoReturn:
        sizes = table.sizes(fields).reshape(-1, 2)
        table.require(sizes.min(axis=1) > 0, "{} has an empty label. Fix or remove the line.")
        raise TooLargeError(
            f"{self.text.name}, line {table.line(int(sizes.argmax()) // 2)}: a label has "
            f"{sizes.max():,} bytes, and the limit is {LONGEST_LABEL:,}. "
            "Check the separator and the quotes, or shorten it."
        )

    def _weights(self, table: Table) -> Reals | None:
        if self.layout.weight is None:
            return None
        reader = self.dictionaries if self.layout.dictionaries else self.numbers
        return reader.read(table, table.column(self.layout.weight))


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
        labels=LabelList.of([edges.labels[v].encode() for v in used]),
        tails=tails,
        heads=heads,
        weights=None if edges.weights is None else edges.weights[1:],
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
            f"a comment declares {int(stated[1]):,} edges, and the file has {len(edges.tails):,}: "
            "is it cut short?"
        )


def _check_labels(edges: Edges, layout: Layout) -> None:
    """A footer, or a header that joining files has repeated, reads as an edge. Point it out."""
    labels, numbers = edges.labels, np.empty(len(edges.labels), np.int64)
    number_labels(labels.text, labels.first_byte, numbers)
    initials = labels.text[labels.first_byte[:-1]]
    words = np.flatnonzero((numbers < 0) & (initials > ord("9")))
    if 0 < len(words) <= min(MOST_STRAY_WORDS, (numbers >= 0).sum()):
        shown = ", ".join(quoted(labels[v]) for v in words.tolist())
        edges.notices.append(f"the labels are numbers, but for {shown}")
    elif layout.names:
        names = LabelList.of([layout.names[c].encode() for c in layout.columns[:2]])
        if np.isin(names.hashes, labels.hashes).all():
            edges.notices.append("the header's names are vertices too: is it repeated below?")


def _split_sides(edges: Edges) -> Edges:
    """In a bipartite KONECT file, source 1 and target 1 are two vertices."""
    left, tails = np.unique(edges.tails, return_inverse=True)
    right, heads = np.unique(edges.heads, return_inverse=True)
    labels = [
        side + edges.labels[v].encode()
        for side, vertices in zip(SIDES, (left, right), strict=True)
        for v in vertices
    ]
    edges.notices.append(
        "the graph is bipartite, with two sets of ids: its vertices are called left:ID and right:ID"
    )
    return replace(
        edges, labels=LabelList.of(labels), tails=ints(tails), heads=ints(heads + len(left))
    )
