"""A square table of weights, with or without names. A zero or a missing value is no edge."""

from __future__ import annotations

import re
import unicodedata
from itertools import takewhile

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.parsing import parse_reals
from pathoracle_cli.model.arrays import ints
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.graphs.lookalikes import warnings_of_labels
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.header import find_header
from pathoracle_cli.readers.tables.missing import means_missing
from pathoracle_cli.readers.tables.preamble import title_notice
from pathoracle_cli.readers.tables.rows import Collector, TextRows, data_rows
from pathoracle_cli.readers.tables.separators import Line, Sample, is_number, sample_table
from pathoracle_cli.readers.tables.values import label_of
from pathoracle_cli.readers.tables.weights import WeightReader
from pathoracle_cli.system.messages import option, quoted

_DASHES = "-", "–", "—"
_STARTS_LIKE_A_NUMBER = re.compile(r"\W?\d")
# A table is not a matrix if more than this share of its cells are words.
MOST_DIRTY_SHARE = 0.1
# Numbered rows and columns up to this size are as likely an edge list from pandas.
WIDEST_EDGE_LIST = 3


def recognise(text: Text) -> bool:
    """Return whether the text is a matrix with the same names along its top and its side."""
    try:
        sample = sample_table(text, None, 2)
    except InputError:
        return False
    lines = sample.data[_count_titles(sample) :]
    names = _names_on_both_sides([line.fields for line in lines])
    if not names or (text.is_all_in_head and len(lines) <= min(len(names), 100)):
        return False
    if len(names) <= WIDEST_EDGE_LIST and (all(map(is_number, names)) or len(names) < 2):
        return False
    return _are_weights([cell for line in lines[1:] for cell in line.fields[1:]], names)


def _are_weights(cells: list[str], names: list[str]) -> bool:
    """Return whether the cells are weights, but for a few errors or a mark down the diagonal."""
    others = [cell for cell in cells if not (is_number(cell) or _is_no_edge(cell))]
    words = [cell for cell in others if not _STARTS_LIKE_A_NUMBER.match(cell)]
    most = max(len(names) if len(set(words)) == 1 else 1, MOST_DIRTY_SHARE * len(cells))
    # In an edge list, the labels come again further right.
    return len(words) <= most and set(names).isdisjoint(others)


def _is_no_edge(cell: str) -> bool:
    return means_missing(cell) or cell in _DASHES


def _count_titles(sample: Sample) -> int:
    """Count the lines above the names or, without names, the first lines of one text each."""
    rows = [line.fields for line in sample.data]

    def names_in(i: int) -> list[str] | None:
        # Numbers are no names, though the first row of symmetric distances equals the first column.
        return None if all(map(is_number, rows[i])) else _names_on_both_sides(rows[i:])

    def is_row(i: int) -> bool:
        return len(rows[i]) >= len(rows[-1]) and all(map(is_number, rows[i][1:]))

    if found := find_header(rows, sample.dialect.separator, 2, names_in, is_row):
        return found[0]
    titles = takewhile(lambda fields: len(fields) == 1 and not is_number(fields[0]), rows[:-1])
    return len(list(titles))


def claims_name(text: Text, suffix: str) -> bool:
    return False


def _names_on_both_sides(rows: list[list[str]]) -> list[str] | None:
    """Return the names along the top, if the rows start with them too. R leaves out the corner."""
    firsts = [row[0] for row in rows[1:]]
    for names in (rows[0][1:], rows[0]) if firsts else ():
        fits = all(len(row) <= len(names) + 1 for row in rows[1:])
        is_known = set(map(_folded, firsts)) <= set(map(_folded, names))
        if fits and all(names) and len(firsts) == len(set(firsts)) and is_known:
            return names
    return None


def _folded(name: str) -> str:
    # A heading may have capitals that the name of its row lacks.
    return unicodedata.normalize("NFC", name).lower()


def read(text: Text, options: ReadOptions) -> Edges:
    if options.columns or options.weight:
        raise text.error(
            None, f"{option('columns')} and {option('weight')} do not apply to a matrix of weights."
        )
    sample = sample_table(text, options.separator, 2)
    titles = sample.data[: _count_titles(sample)]
    lines = sample.data[len(titles) :]
    names, has_header, first = _find_names(text, lines, options)
    number = {name: v for v, name in enumerate(names)}
    if len(number) < len(names):
        raise text.error(lines[0].number, "two columns have one name. Rename one.")
    folded = {_folded(name): v for name, v in number.items()}
    collector, numbers = Collector(text), WeightReader(text, options, sample.dialect.separator)
    seen, rows_above = set[int](), len(titles) + has_header
    for table in data_rows(text, sample.dialect):
        table, rows_above = table[rows_above:], max(rows_above - len(table), 0)
        table.require(
            table.width <= first + len(names), "{} has more cells than there are columns."
        )
        if sample.dialect.separator == " ":
            table.require(
                table.width == first + len(names), "{} lacks a cell. Write 0 for no edge."
            )
        for i in range(len(table)):
            name = table.rows.field(table.first_field[i])
            u = number.get(name, folded.get(_folded(name), -1)) if first else len(seen)
            if u in seen or not 0 <= u < len(names):
                raise text.error(table.line(i), f"{table.shown(i)} is not the row of a new column.")
            seen.add(u)
            _add_row(table[i : i + 1], u, first, collector, numbers, options.unweighted)
    if len(seen) < len(names):
        raise text.error(
            None, f"the matrix has {len(names)} columns and {len(seen)} rows. Is it cut short?"
        )
    labels = LabelList.of([label_of(name, text.name) for name in names])
    notices = [
        *map(title_notice, titles),
        "in a matrix, a zero or an empty cell is read as no edge",
        *numbers.finish(),
        *warnings_of_labels(labels),
    ]
    return Edges(labels, *collector.arrays(), "matrix", True, notices)


def _find_names(text: Text, lines: list[Line], options: ReadOptions) -> tuple[list[str], bool, int]:
    """Return the vertices' names, whether the first row has them, and the first weight column."""
    rows = [line.fields for line in lines]
    if not rows:
        raise text.error(None, "there are no edges. Check that this is the right file.")
    in_words = not all(map(is_number, rows[0]))
    if options.header is False or not (options.header or in_words):
        return [str(v) for v in range(len(rows[0]))], False, 0
    if names := _names_on_both_sides(rows):
        return names, True, 1
    if rows[0][0] and all(is_number(row[0]) or not row[0] for row in rows[1:]):
        return rows[0], True, 0
    raise text.error(
        lines[0].number,
        f"the names in {quoted(lines[0].written)} are not those that the rows start with. "
        "For a bipartite graph, write an edge list.",
    )


def _add_row(
    row: TextRows, u: int, first: int, collector: Collector, numbers: WeightReader, unweighted: bool
) -> None:
    first_cell = row.first_field[0] + first
    fields = ints(np.arange(first_cell, row.first_field[0] + row.width[0]))
    fields = fields[row.sizes(fields) > 0]
    values = parse_reals(row.rows, fields)[0]
    present = values != 0
    for i in np.flatnonzero(np.isnan(values)):
        # Whatever marks the diagonal would only be a loop.
        present[i] = fields[i] != first_cell + u and not _is_no_edge(row.rows.field(fields[i]))
    fields = fields[present]
    weights = None if unweighted else numbers.read(row, fields)
    collector.add(np.full(len(fields), u, np.int32), ints(fields - first_cell), weights)
