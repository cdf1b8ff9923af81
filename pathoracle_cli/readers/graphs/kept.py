"""The columns of `--keep`, and which of their values each direction of an entry has."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.parsing import parse_texts
from pathoracle_cli.model.arrays import Ints, Mask, interleaved, ints
from pathoracle_cli.model.column_names import plain
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.graphs.direction import weights_both_ways
from pathoracle_cli.readers.graphs.edge_tables.columns import ROW
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.system.messages import quoted


def kept_columns(name: str, edges: Edges, options: ReadOptions) -> dict[str, DictionaryColumn]:
    """Return the columns with an entry for each dart. `name` is the input's, for messages."""
    columns = {}
    for key, own in _asked_columns(name, edges, options).items():
        reverse = edges.kept_back.get(key)
        if own.is_weight:
            own = replace(own, equals_weights=_are_the_weights(own, reverse or own, edges))
        forward = backward = own.codes
        both = own if reverse is None else _with_common_texts(own, reverse)
        if reverse is not None:
            forward, backward = np.split(both.codes, 2)
            if not options.directed:
                # An undirected edge has one value, which is that of the direction that counts.
                forward = backward = np.where(_counts_backward(edges, key, own), backward, forward)
        columns[key] = replace(both, codes=interleaved(forward, backward))
    return columns


def row_numbers(count: int) -> DictionaryColumn:
    """Return the column `row`, which numbers an input's edges from 0."""
    return DictionaryColumn(np.arange(count, dtype=np.int32), LabelList.numbered(0, count))


def _are_the_weights(own: DictionaryColumn, back: DictionaryColumn, edges: Edges) -> bool:
    """Return whether these values are the entries' weights, as listed and on the way back.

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


def _asked_columns(name: str, edges: Edges, options: ReadOptions) -> dict[str, DictionaryColumn]:
    columns = dict(edges.kept)
    if ROW in options.keep and ROW not in columns:
        columns[ROW] = row_numbers(len(edges.tails))
    if missing := [x for x in options.keep if x not in columns]:
        raise InputError(
            f"{name} has no column or attribute {quoted(missing[0])} to keep. "
            f"Any input has {quoted(ROW)}, the place of each edge in it."
        )
    return {x: columns[x] for x in options.keep}


def _with_common_texts(own: DictionaryColumn, reverse: DictionaryColumn) -> DictionaryColumn:
    """Join two columns end to end. Unless they have `numbers`, equal texts get one code."""
    if own.numbers is not None or reverse.numbers is not None:
        return own.followed_by(reverse)
    number: dict[str, int] = {}

    def recoded(column: DictionaryColumn) -> Ints:
        texts = (column.texts[code] for code in range(len(column.texts)))
        return ints(np.array([number.setdefault(x, len(number)) for x in texts]))[column.codes]

    codes = np.concatenate((recoded(own), recoded(reverse)))
    return replace(own, codes=codes, texts=LabelList.of([text.encode() for text in number]))


def _counts_backward(edges: Edges, key: str, own: DictionaryColumn) -> Mask:
    """Mark the entries whose way back is lighter than the way that is listed, or the only one."""
    if edges.directions is not None:
        forward, backward = weights_both_ways(edges, edges.directions)
        return backward < forward
    # If another column is the weight, the costs were not read. A negative one still means closed.
    is_negative = parse_texts(own.texts.text, own.texts.first_byte)[0] < 0
    return is_negative[own.codes] & (plain(key) == "cost")
