"""The columns of `--keep`, and which of their values each direction of an entry has."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.text.numbers import parse_texts
from pathoracle_cli.model.arrays import Ints, Longs, Mask, ints
from pathoracle_cli.model.columns import Coded
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.options import ReadOptions
from pathoracle_cli.readers.graphs.direction import Entries, weights_both_ways
from pathoracle_cli.readers.graphs.edge_tables.columns import ROW
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.tables.names import plain
from pathoracle_cli.system.messages import quoted


@dataclass(frozen=True, eq=False, kw_only=True)
class Kept:
    """The columns, by the input's entries, and the entries that became edges."""

    columns: dict[str, Coded]
    back_codes: dict[str, Ints]
    """Of the columns that have other values where an arc goes against its entry."""
    listed_tails: Ints
    """Where each of the input's entries starts."""
    entries: Entries
    two_way: bool

    def column_of(self, name: str, rows: Ints | Longs, is_back: Mask) -> Coded:
        """The values of these entries, each as it is listed or on its way back."""
        column = self.columns[name]
        codes = column.codes[rows]
        if name in self.back_codes:
            codes = np.where(is_back, self.back_codes[name][rows], codes)
        return replace(column, codes=codes)


def kept_of(name: str, edges: Edges, entries: Entries, two_way: bool, options: ReadOptions) -> Kept:
    """`name` is the input's, for messages."""
    columns, back_codes = _asked_columns(name, edges, options), {}
    for key, own in columns.items():
        if own.is_weight:
            back = edges.kept_back.get(key, own)
            columns[key] = replace(own, equals_weights=_are_the_weights(own, back, edges))
    for key, twin in edges.kept_back.items():
        own = columns[key]
        both = _with_common_texts(own, twin)
        codes, twin_codes = np.split(both.codes, 2)
        if options.directed:
            back_codes[key] = twin_codes
        else:
            # An undirected edge has one value, which is that of the direction that counts.
            codes = np.where(_counts_backward(edges, key, own), twin_codes, codes)
        columns[key] = replace(both, codes=codes)
    return Kept(
        columns=columns,
        back_codes=back_codes,
        listed_tails=edges.tails,
        entries=entries,
        two_way=two_way,
    )


def _are_the_weights(own: Coded, back: Coded, edges: Edges) -> bool:
    """Whether these values are the weights of the entries, as listed and on the way back.

    They are not if another column weighs the way back, or a float prints with fewer digits.
    """
    if edges.weights is None:
        return False
    forward = backward = edges.weights
    if edges.directions is not None:
        forward, backward = weights_both_ways(edges, edges.directions)
    if own.differs_from(forward).any():
        return False
    return (back is own and backward is forward) or not back.differs_from(backward).any()


def _asked_columns(name: str, edges: Edges, options: ReadOptions) -> dict[str, Coded]:
    columns = dict(edges.kept)
    if ROW in options.kept_names and ROW not in columns:
        count = len(edges.tails)
        columns[ROW] = Coded(np.arange(count, dtype=np.int32), LabelList.numbered(0, count))
    if missing := [x for x in options.kept_names if x not in columns]:
        raise InputError(
            f"{name} has no column or attribute {quoted(missing[0])} to keep. "
            f"Any input has {quoted(ROW)}, the place of each edge in it."
        )
    return {x: columns[x] for x in options.kept_names}


def _with_common_texts(own: Coded, twin: Coded) -> Coded:
    """The entries of one and then of the other. Where only their texts matter, each comes once."""
    if own.numbers is not None or twin.numbers is not None:
        return own.followed_by(twin)
    if own.texts is twin.texts:
        return replace(own, codes=np.concatenate((own.codes, twin.codes)))
    number: dict[str, int] = {}

    def recoded(column: Coded) -> Ints:
        texts = (column.texts[code] for code in range(len(column.texts)))
        return ints(np.array([number.setdefault(x, len(number)) for x in texts]))[column.codes]

    codes = np.concatenate((recoded(own), recoded(twin)))
    return replace(own, codes=codes, texts=LabelList.of([text.encode() for text in number]))


def _counts_backward(edges: Edges, key: str, own: Coded) -> Mask:
    """The entries whose way back is lighter than the way that is listed, or the only one."""
    if edges.directions is not None:
        forward, backward = weights_both_ways(edges, edges.directions)
        return backward < forward
    # Beside another weight the costs were not read, but a negative one still is no cost.
    is_negative = parse_texts(own.texts.text, own.texts.first_byte)[0] < 0
    return is_negative[own.codes] & (plain(key) == "cost")
