"""Lays out the columns of `--keep`: each arc names one of a column's distinct values."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.index.columns import read_column, read_whole
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.graph import Arrays
from pathoracle_cli.index.sections.texts import (
    in_order_of_first_use,
    lay_out_used_texts,
    read_coded,
)
from pathoracle_cli.kernels.base.lightest import first_lightest
from pathoracle_cli.kernels.text.labels import number_labels
from pathoracle_cli.model.arrays import Ints, Longs, Mask, keys_of
from pathoracle_cli.model.columns import Coded
from pathoracle_cli.model.facts import KeptFacts
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.weights import scale_of
from pathoracle_cli.readers.graphs.kept import Kept


def lay_out_kept(kept: Kept | None, stored: Graph, order: Ints) -> tuple[Arrays, list[KeptFacts]]:
    """A code for each arc. Vertex v of `stored` is vertex order[v] of the input."""
    if kept is None:
        return {}, []
    rows = _rows_of_arcs(kept, order[stored.tail], order[stored.head])
    is_back = order[stored.tail] != kept.listed_tails[rows]
    # These may go into a file of version 2. The `verify` of a release that reads no later one
    # expects the values in the order of their first uses.
    return _lay_out_all(kept, rows, is_back, repeats=1, sorts_numbers=False)


def lay_out_kept_of_darts(
    kept: Kept | None, darts: Ints, most_arcs: Longs
) -> tuple[Arrays, list[KeptFacts]]:
    """A code for each of these darts of the input. At most so many arcs stand for each."""
    if kept is None:
        return {}, []
    columns, facts = _lay_out_all(kept, darts >> 1, darts % 2 == 1, most_arcs, sorts_numbers=True)
    # An edge's two darts mostly have one value, and in one row the second takes no room.
    rows = {name: x.reshape(-1, 2) for name, x in columns.items() if name.endswith(".code")}
    return columns | rows, facts


def _lay_out_all(
    kept: Kept, rows: Ints | Longs, is_back: Mask, repeats: Longs | int, sorts_numbers: bool
) -> tuple[Arrays, list[KeptFacts]]:
    columns: Arrays = {}
    facts = []
    for i, name in enumerate(kept.columns, 1):
        arrays, about = _lay_out(name, kept.column_of(name, rows, is_back), repeats, sorts_numbers)
        columns |= {f"kept{i}.{part}": values for part, values in arrays.items()}
        facts.append(about)
    return columns, facts


def _rows_of_arcs(kept: Kept, tails: Ints, heads: Ints) -> Longs:
    """Of the input's entries between each arc's ends, the first of the lightest."""

    def keys(a: Ints, b: Ints) -> Longs:
        return keys_of(np.minimum(a, b), np.maximum(a, b)) if kept.two_way else keys_of(a, b)

    entries = kept.entries
    rows = np.arange(len(entries.tails)) if entries.rows is None else entries.rows
    listed = keys(entries.tails, entries.heads)
    return first_lightest(listed, np.ascontiguousarray(entries.weights), rows, keys(tails, heads))


def _lay_out(
    name: str, coded: Coded, repeats: Longs | int, sorts_numbers: bool
) -> tuple[Arrays, KeptFacts]:
    """A sum may have each of the codes so many times."""
    used = in_order_of_first_use(coded)
    numbers = coded.as_numbers()[used]
    about = KeptFacts(
        name,
        "text",
        None,
        1,
        False,
        coded.is_weight,
        coded.decimal,
        equals_weights=coded.equals_weights,
    )
    if np.isnan(numbers).any():
        no_number = coded.texts[used[np.isnan(numbers).argmax()]]
        return lay_out_used_texts(coded, used), replace(about, no_number=no_number)
    if sorts_numbers:
        # A number is stored as its text and as its size. In ascending order both pack so well
        # that it outweighs the codes, which then jump about.
        ascending = np.argsort(numbers, kind="stable")
        used, numbers = used[ascending], numbers[ascending]
    arrays, size = lay_out_used_texts(coded, used), np.abs(numbers)
    scale = scale_of(size, float((size[arrays["code"]] * repeats).sum()))
    arrays["size"] = np.round(size * scale) if scale else size
    if (numbers < 0).any():
        arrays["negative"] = (numbers < 0).astype(np.uint8)
    is_as_written = coded.numbers is None or np.array_equal(numbers, coded.written_numbers()[used])
    return arrays, replace(
        about,
        kind=_kind(coded.texts.only(used)),
        scale=scale or 1,
        exact_sums=scale is not None,
        has_shares=not is_as_written,
    )


def _kind(texts: LabelList) -> str:
    """What Python makes of numbers. `007` and `2,5` would not come back as they were written."""
    if number_labels(texts.text, texts.first_byte, np.empty(len(texts), np.int64)):
        return "integer"
    starts = texts.first_byte[:-1][np.diff(texts.first_byte) > 1]
    padded = (texts.text[starts] == ord("0")) & (texts.text[starts + 1] - np.uint8(ord("0")) < 10)
    is_plain = np.isin(texts.text, list(b"0123456789+-.eEinfINFty")).all()
    return "number" if is_plain and not padded.any() else "text"


def read_kept(file: IndexFile, owner: str, about: KeptFacts, length: int) -> Coded:
    """With a code for each arc, or for each dart of a multigraph."""
    column = read_coded(file, owner, length)
    column = replace(
        column,
        decimal=about.decimal,
        is_weight=bool(about.is_weight),
        equals_weights=about.equals_weights,
    )
    if about.no_number is not None:
        return column
    numbers = read_column(file, f"{owner}.size") / about.scale
    if len(numbers) != len(column.texts) or np.isnan(numbers).any():
        raise file.damaged(f"the section {owner}.size does not fit its texts")
    if f"{owner}.negative" in file:
        numbers *= 1 - 2 * read_whole(file, f"{owner}.negative", 2, len(numbers))
    return replace(column, numbers=numbers)
