"""Revising a network, in this order: its weight, its direction, the changes, its columns."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pathoracle_cli.building.matching import NO_ROW, match
from pathoracle_cli.errors import InputError, OptionError
from pathoracle_cli.model.arrays import Mask, Reals
from pathoracle_cli.model.columns import DIGITS
from pathoracle_cli.model.facts import RevisionFacts
from pathoracle_cli.model.network import Network, TurnRules
from pathoracle_cli.model.parallels import as_indexed
from pathoracle_cli.model.revisions import Changes, Revision
from pathoracle_cli.system.messages import option, quoted

# On a map, products are rounded to this many decimals, so that weights still add up exactly.
DECIMALS_ON_A_MAP = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class Effect:
    """What the rows of `--changes` did. The counts are of darts or, if undirected, of edges."""

    has_match: Mask
    closed: int
    heavier: int
    lighter: int


def revise(network: Network, revision: Revision) -> tuple[Network, Effect | None]:
    """Return the revised network, which records the revision without its unmatched rows."""
    about, effect = revision.facts, None
    _require_applicable(network, about)
    network = as_indexed(network)
    if about.unweighted or about.weight is not None:
        network = _weighed_by(network, about.weight)
    if about.directed is not None and about.directed != network.directed:
        network = replace(network, directed=True) if about.directed else _undirected(network)
    if revision.changes is not None:
        network, effect = _changed(network, revision.changes)
        revision = revision.with_changes(revision.changes.only(effect.has_match))
        changed = effect.closed + effect.heavier + effect.lighter
        revision = replace(revision, facts=replace(revision.facts, changed_edges=changed))
    if about.keep is not None:
        network = replace(network, columns={name: network.columns[name] for name in about.keep})
    if len(open_edges := network.open_edges) < network.edge_count:
        network = network.only(open_edges)
    network.require_no_overflow()
    network = network.with_provenance(revisions=(*network.provenance.revisions, revision))
    is_multigraph = network.is_multigraph or about.turns or about.coordinates
    return replace(network, is_multigraph=is_multigraph), effect


def _require_applicable(network: Network, about: RevisionFacts) -> None:
    names, provenance = list(network.columns), network.provenance
    needs_parallels = [*about.change_keys, *([] if about.weight is None else [about.weight])]
    for name in needs_parallels + (about.keep or []):
        if name not in names:
            have = f"It has {', '.join(map(quoted, names))}" if names else "It has none"
            raise OptionError(
                f"{provenance.name} has no kept column {quoted(name)}. {have}. Build from the "
                f"original file, with that name in {option('keep')}."
            )
    if needs_parallels and not provenance.has_parallels:
        raise InputError(
            f"{provenance.name} comes from a release that kept only the lightest of parallel "
            "edges, so it takes changes by source and target only, and "
            f"{quoted(needs_parallels[0])} cannot choose its edges or weigh them. Build it again "
            "from its original file."
        )


def _weighed_by(network: Network, name: str | None) -> Network:
    """Make the kept column `name` the weight or, without a name, give each edge the weight 1."""
    weights = np.ones(2 * network.edge_count)
    if name is not None:
        column = network.columns[name]
        weights = column.as_numbers()[column.codes]
        if (is_bad := network.is_open & ~(weights >= 0)).any():
            value = quoted(column.texts[column.codes[is_bad.argmax()]])
            raise InputError(
                f"{network.provenance.name}: the column {quoted(name)} has the value {value}, "
                f"which cannot be a weight. Choose another {option('weight')}, or build from the "
                "original file."
            )
    columns = {
        key: replace(x, is_weight=key == name, equals_weights=key == name)
        for key, x in network.columns.items()
    }
    weighed = network.with_weights(np.where(network.is_open, weights, np.inf))
    return replace(weighed.with_provenance(weight_name=name), columns=columns)


def _undirected(network: Network) -> Network:
    """Make each edge two-way, with the weight and the values of its lighter direction."""
    forward = 2 * np.arange(network.edge_count)
    lighter = (forward + (network.backward_weight < network.forward_weight)).repeat(2)
    weights = network.weight[lighter]
    # Without directions no turn can be banned, so a barrier keeps only its lightest edge.
    darts = np.flatnonzero(np.isin(network.tail, network.rules.barriers) & (weights < np.inf))
    darts = darts[np.lexsort((network.labels.hashes[network.head[darts]], weights[darts]))]
    surplus = np.delete(darts, np.unique(network.tail[darts], return_index=True)[1])
    weights[surplus] = weights[surplus ^ 1] = np.inf
    two_way = network.with_weights(weights).with_values_of(lighter)
    return replace(two_way, directed=False, rules=TurnRules())


def _changed(network: Network, changes: Changes) -> tuple[Network, Effect]:
    matches, weights = match(changes, network), network.weight.copy()
    darts = np.flatnonzero(matches.row_of_dart != NO_ROW)
    old, new = weights[darts], changes.values[matches.row_of_dart[darts]]
    if changes.kind == "factor":
        new = _products(old, new, is_map=network.provenance.options.profile is not None)
    weights[darts], is_open = new, new < np.inf
    columns = {
        name: x.with_numbers_at(darts[is_open], new[is_open]) if x.is_weight else x
        for name, x in network.columns.items()
    }
    darts_per_edge = 1 if network.directed else 2
    effect = Effect(
        has_match=matches.has_match,
        closed=int((~is_open).sum()) // darts_per_edge,
        heavier=int((is_open & (new > old)).sum()) // darts_per_edge,
        lighter=int((new < old).sum()) // darts_per_edge,
    )
    return replace(network.with_weights(weights), columns=columns), effect


def _products(weights: Reals, factors: Reals, is_map: bool) -> Reals:
    """Multiply the weights. Only an infinite factor closes an edge, even one that weighs 0."""
    closes = factors == np.inf
    with np.errstate(over="ignore"):
        products = np.minimum(weights * np.where(closes, 1, factors), np.finfo(float).max / 2)
        if is_map:
            rounded = np.round(products, DECIMALS_ON_A_MAP)
            products = np.where(rounded < np.inf, rounded, products)
    # Rounded to the digits of a double, 1.1 × 1.1 is 1.21, and sums of it stay exact.
    distinct, which = np.unique(products, return_inverse=True)
    shortened = np.array(
        [x if x.is_integer() else float(f"{x:.{DIGITS}g}") for x in distinct.tolist()]
    )
    return np.where(closes, np.inf, np.where(factors == 1, weights, shortened[which]))
