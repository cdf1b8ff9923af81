"""Edge lists: one edge to a row, as SNAP, KONECT, pandas, NetworkX and spreadsheets write them."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import WarningText
from pathoracle_cli.kernels.text import number_labels
from pathoracle_cli.model.arrays import ints
from pathoracle_cli.readers.graphs.edge_tables.chosen import EdgeColumns
from pathoracle_cli.readers.graphs.edge_tables.reading import finish_edges, read_edges
from pathoracle_cli.readers.graphs.edge_tables.text import EdgeText
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.rows import whole_numbers
from pathoracle_cli.readers.tables.separators import Line
from pathoracle_cli.system.messages import option, quoted

MOST_STRAY_WORDS = 4


def read(text: Text, options: ReadOptions) -> Edges:
    return read_table(EdgeText(text, options))


def read_table(table: EdgeText) -> Edges:
    text, options = table.text, table.options
    columns, count_lines = table.columns, table.preamble.count_lines
    edges = read_edges(table, columns, options)
    if table.dictionaries is not None:
        edges = replace(
            edges,
            description=edges.description + table.dictionaries.describe_weight(),
            kept=edges.kept | table.dictionaries.kept(),
            weight_name=table.dictionaries.key,
        )
    for line in count_lines:
        edges.notices.append(_check_count_line(text, line, edges))
    if not (columns.names or count_lines or options.header is False or options.columns):
        edges = _without_count_row(edges, table.first_row)
    _check_declared_size(text, edges)
    _check_labels(edges, columns)
    return finish_edges(edges, columns)


def _could_count_vertices(count: int, edges: Edges) -> bool:
    """Return whether all labels are numbers of `count` vertices, from 0 or from 1."""
    labels = edges.labels
    if len(labels) > count or np.diff(labels.first_byte).max() > len(str(count)):
        return False
    numbers = whole_numbers([labels[v] for v in range(len(labels))])
    return numbers is not None and max(numbers) <= count - (min(numbers) == 0)


def _check_count_line(text: Text, line: Line, edges: Edges) -> str:
    """Return a notice of a count line. Raise if it has several numbers, and they count nothing."""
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
        f"{quoted(line.written)} has not the shape of the edges below it, and does not count "
        f"them: there are {vertices} vertices and {rows} edges. If it is an edge, its weight is "
        f"missing (see {option('missing_weight')}) or out of place; if a count line, the file may "
        "be cut short. Fix or remove it.",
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
        f"({option('header', False)} if it is one)"
    )
    return rest


def _check_declared_size(text: Text, edges: Edges) -> None:
    """Warn if a comment of SNAP or KONECT declares more rows than there are. It may be wrong."""
    stated = re.search(
        rb"^(?:# Nodes: \d+ Edges:|%) (\d{1,15})(?: \d+ \d+)?\s*$", text.head[:999], re.M
    )
    if stated and int(stated[1]) > len(edges.tails):
        edges.notices.append(
            WarningText(
                f"a comment declares {int(stated[1]):,} edges, and the file has "
                f"{len(edges.tails):,}: is it cut short?"
            )
        )


def _check_labels(edges: Edges, columns: EdgeColumns) -> None:
    """Warn of a footer, or of a header that joining files has repeated. Both read as edges."""
    labels, numbers = edges.labels, np.empty(len(edges.labels), np.int64)
    number_labels(labels.text, labels.first_byte, numbers)
    initials = labels.text[labels.first_byte[:-1]]
    words = np.flatnonzero((numbers < 0) & (initials > ord("9")))
    if 0 < len(words) <= min(MOST_STRAY_WORDS, (numbers >= 0).sum()):
        shown = ", ".join(quoted(labels[v]) for v in words.tolist())
        edges.notices.append(WarningText(f"the labels are numbers, but for {shown}"))
    elif names := columns.names:
        ends = [names[c] for c in columns.used[:2]]
        if labels.among(ends) == ends and not ends[0].isdecimal():
            edges.notices.append(
                WarningText("the header's names are vertices too: is it repeated below?")
            )
