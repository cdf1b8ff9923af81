"""The sections `kept1.*` and so on: each arc or dart names one of a column's distinct values."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.index.columns import read_column, read_whole
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.graph import Arrays, EdgeLayout
from pathoracle_cli.index.sections.texts import (
    in_order_of_first_use,
    lay_out_used_texts,
    read_dictionary,
)
from pathoracle_cli.kernels.graphs import first_lightest
from pathoracle_cli.kernels.text import number_labels
from pathoracle_cli.model.arrays import Ints, Longs, keys_of, pair_keys
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.facts import Facts, KeptFacts
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.weights import scale_of


def lay_out_kept_of_arcs(network: Network, stored: Graph, order: Ints) -> EdgeLayout:
    """Give each arc the values of its lightest edge. Stored vertex v is vertex order[v]."""
    if not network.columns:
        return EdgeLayout({}, [])
    darts = _lightest_darts(network, order[stored.tail], order[stored.head])
    # These columns may go into a file of version 2. The `verify` of a release that reads no later
    # version expects the values in the order of their first uses.
    return _lay_out_all(network, darts, repeats=1, sorts_numbers=False)


def lay_out_kept_of_darts(network: Network, most_arcs: Longs) -> EdgeLayout:
    """Give each dart its values. At most most_arcs[d] arcs of the stored graph stand for dart d."""
    # A closed dart has the values of the open one, since its own may be anything.
    darts = np.arange(2 * network.edge_count) ^ ~network.is_open
    layout = _lay_out_all(network, darts, most_arcs, sorts_numbers=True)
    # An edge's two darts mostly have one value, and in one row the second takes no room.
    rows = {name: x.reshape(-1, 2) for name, x in layout.columns.items() if name.endswith(".code")}
    return replace(layout, columns=layout.columns | rows)


def _lightest_darts(network: Network, tails: Ints, heads: Ints) -> Longs:
    """Return the first of the lightest darts from each of these tails to its head."""
    if network.directed:
        darts = network.open_darts
        keys = keys_of(network.tail[darts], network.head[darts])
        return first_lightest(keys, network.weight[darts], darts, keys_of(tails, heads))
    # Without directions, half as many keys will do.
    first, second = network.first_end, network.second_end
    keys = pair_keys(first, second)
    wanted = pair_keys(tails, heads)
    edges = first_lightest(keys, network.forward_weight, np.arange(len(keys)), wanted)
    darts_that_way: Longs = 2 * edges + (first[edges] != tails)
    return darts_that_way


def _lay_out_all(
    network: Network, darts: Longs, repeats: Longs | int, sorts_numbers: bool
) -> EdgeLayout:
    layout = EdgeLayout({}, [])
    for i, (name, column) in enumerate(network.columns.items(), 1):
        arrays, about = _lay_out(name, column.at(darts), repeats, sorts_numbers)
        layout.columns.update({f"kept{i}.{part}": values for part, values in arrays.items()})
        layout.kept.append(about)
    return layout


def _lay_out(
    name: str, dictionary: DictionaryColumn, repeats: Longs | int, sorts_numbers: bool
) -> tuple[Arrays, KeptFacts]:
    """Lay out one kept column. A sum may include each of its entries up to `repeats` times."""
    used = in_order_of_first_use(dictionary)
    numbers = dictionary.as_numbers()[used]
    about = KeptFacts(
        name=name,
        kind="text",
        no_number=None,
        scale=1,
        exact_sums=False,
        is_weight=dictionary.is_weight,
        decimal=dictionary.decimal,
        equals_weights=dictionary.equals_weights,
    )
    if np.isnan(numbers).any():
        no_number = dictionary.texts[used[np.isnan(numbers).argmax()]]
        return lay_out_used_texts(dictionary, used), replace(about, no_number=no_number)
    if sorts_numbers:
        # A number is stored as its text and as its size. In ascending order both pack so well
        # that it outweighs the codes, which then jump about.
        ascending = np.argsort(numbers, kind="stable")
        used, numbers = used[ascending], numbers[ascending]
    arrays, size = lay_out_used_texts(dictionary, used), np.abs(numbers)
    scale = scale_of(size, float((size[arrays["code"]] * repeats).sum()))
    arrays["size"] = np.round(size * scale) if scale else size
    if (numbers < 0).any():
        arrays["negative"] = (numbers < 0).astype(np.uint8)
    is_as_written = dictionary.numbers is None or dictionary.numbers_match_texts
    is_as_written = is_as_written or np.array_equal(numbers, dictionary.written_numbers()[used])
    return arrays, replace(
        about,
        kind=_kind(dictionary.texts.only(used)),
        scale=scale or 1,
        exact_sums=scale is not None,
        has_shares=not is_as_written,
    )


def _kind(texts: LabelList) -> str:
    """Return the kind of value that Python gets. `007` and `2,5` stay text, to keep their form."""
    if number_labels(texts.text, texts.first_byte, np.empty(len(texts), np.int64)):
        return "integer"
    starts = texts.first_byte[:-1][np.diff(texts.first_byte) > 1]
    padded = (texts.text[starts] == ord("0")) & (texts.text[starts + 1] - np.uint8(ord("0")) < 10)
    is_plain = np.isin(texts.text, list(b"0123456789+-.eEinfINFty")).all()
    return "number" if is_plain and not padded.any() else "text"


def read_kept_columns(file: IndexFile, facts: Facts, length: int) -> dict[str, DictionaryColumn]:
    """Read all kept columns, with an entry for each arc or, if edges are stored, for each dart."""
    return {about.name: read_kept(file, i, about, length) for i, about in enumerate(facts.kept, 1)}


def read_kept(file: IndexFile, number: int, about: KeptFacts, length: int) -> DictionaryColumn:
    owner = f"kept{number}"
    column = replace(
        read_dictionary(file, owner, length),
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
