"""Lays out the columns of `--keep`: each arc names one of a column's distinct values."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.arrays import Ints, Longs, Mask, Reals, ints
from pathoracle_cli.facts import KeptFacts
from pathoracle_cli.graph import Graph, LabelList, first_lightest, keys_of
from pathoracle_cli.kernels.text.labels import number_labels
from pathoracle_cli.kernels.text.numbers import Mark, parse_texts
from pathoracle_cli.layout.graph_columns import Arrays
from pathoracle_cli.layout.label_columns import spelt
from pathoracle_cli.layout.weights import scale_of
from pathoracle_cli.readers.edges import Coded
from pathoracle_cli.readers.kept import Kept


def lay_out_kept(kept: Kept | None, stored: Graph, order: Ints) -> tuple[Arrays, list[KeptFacts]]:
    """A code for each arc. Vertex v of `stored` is vertex order[v] of the input."""
    if kept is None:
        return {}, []
    rows = _rows_of_arcs(kept, order[stored.tail], order[stored.head])
    return _lay_out_all(kept, rows, order[stored.tail] != kept.listed_tails[rows], 1)


def lay_out_kept_of_darts(
    kept: Kept | None, darts: Ints, most_arcs: Longs
) -> tuple[Arrays, list[KeptFacts]]:
    """A code for each of these darts of the input. At most so many arcs stand for each."""
    if kept is None:
        return {}, []
    return _lay_out_all(kept, darts >> 1, darts % 2 == 1, most_arcs)


def _lay_out_all(
    kept: Kept, rows: Ints | Longs, is_back: Mask, repeats: Longs | int
) -> tuple[Arrays, list[KeptFacts]]:
    columns: Arrays = {}
    facts = []
    for i, (name, coded) in enumerate(kept.columns.items(), 1):
        codes = coded.codes[rows]
        if name in kept.back_codes:
            codes = np.where(is_back, kept.back_codes[name][rows], codes)
        arrays, about = _lay_out(name, coded, codes, repeats)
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
    return first_lightest(listed, entries.weights, rows, keys(tails, heads))


def _lay_out(
    name: str, coded: Coded, codes: Ints, repeats: Longs | int
) -> tuple[Arrays, KeptFacts]:
    """A sum may have each of the `codes` so many times."""
    # Values in the order of their first arcs give codes that mostly count up.
    used, first_arc, code = np.unique(codes, return_index=True, return_inverse=True)
    by_arc = np.argsort(first_arc)
    used, code = ints(used[by_arc]), np.argsort(by_arc)[code]
    text, first_byte = spelt(coded.texts, used)
    arrays: Arrays = {"code": code, "text": text, "first_byte": first_byte}
    numbers = _numbers(coded)[used]
    for value in used[np.isnan(numbers)]:
        return arrays, KeptFacts(name, "text", coded.texts[value], 1, False)
    size = np.abs(numbers)
    scale = scale_of(size, float((size[code] * repeats).sum()))
    arrays["size"] = np.round(size * scale) if scale else size
    if (numbers < 0).any():
        arrays["negative"] = (numbers < 0).astype(np.uint8)
    kind = _kind(coded.texts.only(used))
    return arrays, KeptFacts(name, kind, None, scale or 1, scale is not None)


def _numbers(coded: Coded) -> Reals:
    """NaN for what is no number, or has a comma that may mean two things."""
    texts = coded.texts
    numbers, marks = parse_texts(texts.text, texts.first_byte)
    grouped = parse_texts(texts.text, texts.first_byte, True)[0]
    shows_thousands = (np.isnan(numbers) & ~np.isnan(grouped)).any()
    if coded.decimal == "point" or (coded.decimal is None and shows_thousands):
        return grouped
    commas = marks >= Mark.COMMA
    is_sure = coded.decimal == "comma" or (marks == Mark.COMMA).any()
    if (marks == Mark.POINT).any() or not is_sure:
        numbers[commas] = np.nan
    return numbers


def _kind(texts: LabelList) -> str:
    """What Python makes of numbers. `007` and `2,5` would not come back as they were written."""
    if number_labels(texts.text, texts.first_byte, np.empty(len(texts), np.int64)):
        return "integer"
    starts = texts.first_byte[:-1][np.diff(texts.first_byte) > 1]
    padded = (texts.text[starts] == ord("0")) & (texts.text[starts + 1] - np.uint8(ord("0")) < 10)
    is_plain = np.isin(texts.text, list(b"0123456789+-.eEinfINFty")).all()
    return "number" if is_plain and not padded.any() else "text"
