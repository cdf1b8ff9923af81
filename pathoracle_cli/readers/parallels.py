"""The parallel edges of a plain graph. Its arcs are the lightest, and a change may close those."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pathoracle_cli.kernels.base.lightest import first_lightest
from pathoracle_cli.model.arrays import Ints, Longs, Mask, Reals, keys_of
from pathoracle_cli.model.columns import Coded
from pathoracle_cli.readers.graphs.kept import Kept


@dataclass(frozen=True, eq=False, kw_only=True)
class PlainEdges:
    """Edges without loops, with their kept values. In a directed graph each goes one way."""

    tails: Ints
    heads: Ints
    weights: Reals
    columns: dict[str, Coded]

    def only(self, edges: Longs | Mask) -> PlainEdges:
        return PlainEdges(
            tails=self.tails[edges],
            heads=self.heads[edges],
            weights=self.weights[edges],
            columns={name: replace(x, codes=x.codes[edges]) for name, x in self.columns.items()},
        )


def plain_edges_of(kept: Kept, directed: bool) -> tuple[PlainEdges, Longs]:
    """The edges in the order of the input, and for each the first of its lightest parallels.

    One that is just like that other is left out, since nothing could ever tell them apart.
    """
    edges = _in_input_order(kept, directed)
    lightest = _first_lightest_parallel(edges, directed)
    is_lightest = lightest == np.arange(len(lightest))
    others = np.flatnonzero(~is_lightest)
    is_alike = edges.weights[others] == edges.weights[lightest[others]]
    for column in edges.columns.values() if len(others) else ():
        hashes = column.texts.hashes
        is_alike &= hashes[column.codes[others]] == hashes[column.codes[lightest[others]]]
    stays = np.ones(len(lightest), bool)
    stays[others[is_alike]] = False
    return edges.only(stays), (np.cumsum(stays) - 1)[lightest[stays]]


def _in_input_order(kept: Kept, directed: bool) -> PlainEdges:
    entries = kept.entries
    tails, heads, weights = entries.tails, entries.heads, entries.weights
    rows = np.arange(len(tails)) if entries.rows is None else entries.rows
    if directed and kept.two_way:
        tails, heads = np.concatenate((tails, heads)), np.concatenate((heads, tails))
        weights, rows = np.tile(weights, 2), np.tile(rows, 2)
    is_back = tails != kept.listed_tails[rows]
    columns = {name: kept.column_of(name, rows, is_back) for name in kept.columns}
    order = np.argsort(rows, kind="stable")
    edges = PlainEdges(tails=tails, heads=heads, weights=weights, columns=columns)
    return edges.only(order[(tails != heads)[order]])


def _first_lightest_parallel(edges: PlainEdges, directed: bool) -> Longs:
    tails, heads = edges.tails, edges.heads
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    keys = keys_of(tails, heads)
    return first_lightest(keys, edges.weights, np.arange(len(keys)), keys)
