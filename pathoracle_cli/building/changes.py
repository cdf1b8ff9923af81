"""Carries out a revision, in this order: the weight, the direction, the changes, the columns."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pathoracle_cli.building.edge_sets import EdgeSet
from pathoracle_cli.building.matching import NO_ROW, match
from pathoracle_cli.errors import InputError, OptionError
from pathoracle_cli.model.arrays import Mask, Reals
from pathoracle_cli.model.facts import RevisionFacts
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import TurnRules
from pathoracle_cli.model.revisions import Changes, Revision
from pathoracle_cli.readers.graphs.reading import Dataset, require_no_overflow
from pathoracle_cli.system.messages import quoted

# A double holds so many digits. Rounded to those, 1.1 × 1.1 is 1.21, and sums of it stay exact.
DIGITS = 15
# On a map, any factor should leave a weight that adds up exactly.
DECIMALS_ON_A_MAP = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class Effect:
    """Of the rows of `--changes`. It counts darts or, without directions, edges."""

    has_match: Mask
    closed: int
    heavier: int
    lighter: int


def revise(dataset: Dataset, revision: Revision, is_map: bool) -> tuple[Dataset, Effect | None]:
    """The result records the revision, without the rows that match nothing."""
    about, effect, weight_name = revision.facts, None, dataset.weight_name
    _require_applicable(dataset, about)
    edges = EdgeSet.of(dataset)
    if about.unweighted or about.weight is not None:
        edges, weight_name = _weighed_by(edges, about.weight, dataset.name), about.weight
    if about.directed is not None and about.directed != edges.multigraph.directed:
        edges = _directed(edges) if about.directed else _undirected(edges, dataset.labels)
    if revision.changes is not None:
        edges, effect = _changed(edges, revision.changes, dataset.labels, is_map)
        revision = revision.with_changes(revision.changes.only(effect.has_match))
        changed = effect.closed + effect.heavier + effect.lighter
        revision = replace(revision, facts=replace(revision.facts, changed_edges=changed))
    if about.keep is not None:
        edges = replace(edges, columns={name: edges.columns[name] for name in about.keep})
    edges = edges.without_closed_edges()
    multigraph = edges.multigraph
    heaviest = multigraph.weight.max(where=multigraph.is_open, initial=0)
    require_no_overflow(dataset.name, float(heaviest), multigraph.n)
    stays_plain = edges.is_plain and not (about.turns or about.coordinates)
    revised = replace(
        dataset,
        graph=multigraph.simple(),
        kept=edges.as_kept(),
        multigraph=None if stays_plain else multigraph,
        weight_name=weight_name,
        revisions=(*dataset.revisions, revision),
    )
    return revised, effect


def _require_applicable(dataset: Dataset, about: RevisionFacts) -> None:
    names = list(dataset.kept.columns) if dataset.kept else []
    needs_parallels = [*about.change_keys, *([] if about.weight is None else [about.weight])]
    for name in needs_parallels + (about.keep or []):
        if name not in names:
            have = f"It has {', '.join(map(quoted, names))}" if names else "It has none"
            raise OptionError(
                f"{dataset.name} has no kept column {quoted(name)}. {have}. Build from the "
                "original file, with that name in --keep."
            )
    if needs_parallels and not dataset.has_parallels:
        raise InputError(
            f"{dataset.name} comes from a release that kept only the lightest of parallel edges, "
            f"so it takes changes by source and target only, and {quoted(needs_parallels[0])} "
            "cannot choose its edges or weigh them. Build it again from its original file."
        )


def _weighed_by(edges: EdgeSet, name: str | None, graph_name: str) -> EdgeSet:
    """By that kept column, or without one all by 1."""
    is_open, weights = edges.multigraph.is_open, np.ones(len(edges.multigraph.weight))
    if name is not None:
        column = edges.columns[name]
        weights = column.as_numbers()[column.codes]
        if (is_bad := is_open & ~(weights >= 0)).any():
            value = quoted(column.texts[column.codes[is_bad.argmax()]])
            raise InputError(
                f"{graph_name}: the column {quoted(name)} has the value {value}, which cannot be a "
                "weight. Choose another --weight, or build from the original file."
            )
    columns = {
        key: replace(x, is_weight=key == name, equals_weights=key == name)
        for key, x in edges.columns.items()
    }
    return replace(edges.with_weights(np.where(is_open, weights, np.inf)), columns=columns)


def _directed(edges: EdgeSet) -> EdgeSet:
    return replace(edges, multigraph=replace(edges.multigraph, directed=True))


def _undirected(edges: EdgeSet, labels: LabelList) -> EdgeSet:
    """An edge takes the weight and the values of its lighter direction."""
    multigraph = edges.multigraph
    forward = np.arange(0, len(multigraph.tail), 2)
    lighter = (forward + (multigraph.weight[forward + 1] < multigraph.weight[forward])).repeat(2)
    weights = multigraph.weight[lighter]

    # No turn can be banned any more, so a barrier keeps only its lightest edge.
    darts = np.flatnonzero(np.isin(multigraph.tail, multigraph.rules.barriers) & (weights < np.inf))
    darts = darts[np.lexsort((labels.hashes[multigraph.head[darts]], weights[darts]))]
    surplus = np.delete(darts, np.unique(multigraph.tail[darts], return_index=True)[1])
    weights[surplus] = weights[surplus ^ 1] = np.inf

    two_way = replace(multigraph, weight=weights, directed=False, rules=TurnRules())
    return replace(edges.with_values_of(lighter), multigraph=two_way)


def _changed(
    edges: EdgeSet, changes: Changes, labels: LabelList, is_map: bool
) -> tuple[EdgeSet, Effect]:
    matches, weights = match(changes, edges, labels), edges.multigraph.weight.copy()
    darts = np.flatnonzero(matches.row_of_dart != NO_ROW)
    old, new = weights[darts], changes.values[matches.row_of_dart[darts]]
    if changes.kind == "factor":
        new = _products(old, new, is_map)
    weights[darts], is_open = new, new < np.inf
    columns = {
        name: x.with_numbers_at(darts[is_open], new[is_open]) if x.is_weight else x
        for name, x in edges.columns.items()
    }
    darts_per_edge = 1 if edges.multigraph.directed else 2
    effect = Effect(
        has_match=matches.has_match,
        closed=int((~is_open).sum()) // darts_per_edge,
        heavier=int((is_open & (new > old)).sum()) // darts_per_edge,
        lighter=int((new < old).sum()) // darts_per_edge,
    )
    return replace(edges.with_weights(weights), columns=columns), effect


def _products(weights: Reals, factors: Reals, is_map: bool) -> Reals:
    """Only a factor of infinity closes an edge, and it closes one that weighs 0 too."""
    closes = factors == np.inf
    with np.errstate(over="ignore"):
        products = np.minimum(weights * np.where(closes, 1, factors), np.finfo(float).max / 2)
        if is_map:
            rounded = np.round(products, DECIMALS_ON_A_MAP)
            products = np.where(rounded < np.inf, rounded, products)
    distinct, which = np.unique(products, return_inverse=True)
    shortened = np.array(
        [x if x.is_integer() else float(f"{x:.{DIGITS}g}") for x in distinct.tolist()]
    )
    return np.where(closes, np.inf, np.where(factors == 1, weights, shortened[which]))
