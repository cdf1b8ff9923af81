"""Cuts a layer's rows into pieces, its edges, which share out a row's numbers by their lengths."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.model.arrays import Longs, Reals, is_whole
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.geodesy import to_thousandths
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.gis.junctions import Junctions
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.system.limits import EXACT_BELOW

# Shares get at least LEAST_DECIMALS. They get more if their column has more, or if its median
# value would have fewer digits than LEAST_DIGITS.
LEAST_DECIMALS, MOST_DECIMALS, LEAST_DIGITS = 3, 9, 5


def cut_into_pieces(rows: Edges, junctions: Junctions, row_of_edge: Longs) -> Edges:
    """Make an edge of each piece of the `rows`, whose ends are ignored. `row_of_edge` ascends."""
    sharer, directions = _Sharer(row_of_edge, to_thousandths(junctions.metres)), rows.directions
    if directions is not None:
        back_weights = directions.back_weights
        directions = replace(
            directions,
            forward=directions.forward[row_of_edge],
            backward=directions.backward[row_of_edge],
            back_weights=None if back_weights is None else sharer.shares_of(back_weights),
        )
    is_weight = {name: column.is_weight for name, column in rows.kept.items()}
    return replace(
        rows,
        labels=LabelList.numbered(0, junctions.n),
        tails=junctions.tails,
        heads=junctions.heads,
        weights=None if rows.weights is None else sharer.shares_of(rows.weights),
        directions=directions,
        kept={name: sharer.column_of(x, is_weight[name]) for name, x in rows.kept.items()},
        kept_back={
            name: sharer.column_of(x, is_weight[name]) for name, x in rows.kept_back.items()
        },
        shapes=junctions.shapes,
        is_split_from_lines=True,
    )


class _Sharer:
    def __init__(self, row_of_edge: Longs, metres: Reals) -> None:
        self._row = row_of_edge
        self._cut = np.flatnonzero(np.bincount(row_of_edge)[row_of_edge] > 1)
        # The lengths are whole millimetres, so that their sums are exact.
        lengths, rows = np.round(metres[self._cut] * 1000), row_of_edge[self._cut]
        after = np.cumsum(lengths)
        first, last = np.searchsorted(rows, rows), np.searchsorted(rows, rows, "right") - 1
        before_row = (after - lengths)[first]
        self._starts = (after - lengths - before_row) / (after[last] - before_row)
        self._ends = (after - before_row) / (after[last] - before_row)

    def shares_of(self, of_rows: Reals) -> Reals:
        """Return each edge's share of its row's number, rounded so that the shares add up."""
        shares = of_rows[self._row]
        is_finite = np.isfinite(shares[self._cut])
        cut, starts, ends = (x[is_finite] for x in (self._cut, self._starts, self._ends))
        if (scale := _scale_for(of_rows[np.isfinite(of_rows)])) is None:
            shares[cut] *= ends - starts
        else:
            whole = np.round(shares[cut] * scale)
            shares[cut] = (np.round(whole * ends) - np.round(whole * starts)) / scale
        return shares

    def column_of(self, of_rows: DictionaryColumn, is_weight: bool) -> DictionaryColumn:
        """Give each piece its row's text, and a share to sum. A weight's text is the share."""
        column, numbers = replace(of_rows, codes=of_rows.codes[self._row]), of_rows.as_numbers()
        shares = self.shares_of(numbers[of_rows.codes])
        cut = self._cut[~np.isnan(shares[self._cut])]
        if is_weight:
            return column.with_numbers_at(cut, shares[cut])
        if np.isnan(shares).any() or not len(cut):
            return column
        texts = column.texts.only(column.codes[cut])
        return column.with_values_at(
            cut, DictionaryColumn(np.arange(len(cut), dtype=np.int32), texts, numbers=shares[cut])
        )


def _scale_for(numbers: Reals) -> int | None:
    """Return the power of ten for rounding shares, or None if the numbers are no decimals."""
    sizes = np.abs(numbers[numbers != 0])
    usual = float(np.median(sizes)) if len(sizes) else 1
    for decimals in range(LEAST_DECIMALS, MOST_DECIMALS + 1):
        scale: int = 10**decimals
        has_digits = usual * scale >= 10 ** (LEAST_DIGITS - 1)
        if sizes.max(initial=0) >= EXACT_BELOW / scale:
            return None
        if has_digits and is_whole(sizes, scale):
            return scale
    return None
