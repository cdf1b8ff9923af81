"""Forges exact indexes from which one thing is missing, and whose other contents still agree."""

from contextlib import contextmanager
from unittest.mock import patch

import numpy as np

from pathoracle_cli.kernels.exact.building import Witnesses
from pathoracle_cli.oracles.exact.contraction import Contraction


@contextmanager
def losing_a_shortcut(number):
    """Make builds lose the shortcut found at that position. Yield how many each task finds."""
    share, counts = Contraction._share, []

    def share_but_one(contraction, vertices, do):
        results = share(contraction, vertices, do)
        if do is Witnesses.shortcuts:
            for i, (found, scanned) in enumerate(results):
                results[i] = found[sum(counts) + np.arange(len(found)) != number], scanned
                counts.append(len(found))
        return results

    with patch.object(Contraction, "_share", share_but_one):
        yield counts


def sides_of(facts):
    return ["out"] if facts["hierarchy"]["symmetric"] else ["out", "in"]


def entry_name(columns):
    return next((name for name in ("gateway", "hub") if f"out.{name}" in columns), None)


def owners(first):
    return np.repeat(np.arange(len(first) - 1), np.diff(first))


def entry_arcs(facts, columns, side):
    """Return for each gateway or hub its owner's node, and the arc that its slot names."""
    name = entry_name(columns)
    node = owners(columns[f"{side}.first_{name}"]) + (facts["vertices"] if name == "hub" else 0)
    return node, columns[f"{side}.first_arc"][node] + columns[f"{side}.{name}_slot"]


def remove_entries(facts, columns, side, gone):
    """Remove the gateways or hubs that are `gone`, and all that lead on through them."""
    name, n = entry_name(columns), facts["vertices"]
    node, arc = entry_arcs(facts, columns, side)
    landmark, heads = columns[f"{side}.{name}"], np.append(columns[f"{side}.head"], 0)
    width = facts["hierarchy"]["landmarks"]
    goes_on = (node != n + landmark) & (heads[arc] != n + landmark)
    while True:
        lost = (node * width + landmark)[gone]
        more = gone | (goes_on & np.isin(heads[arc] * width + landmark, lost))
        if (more == gone).all():
            break
        gone = more
    first = f"{side}.first_{name}"
    columns[first] = np.append(0, np.cumsum(~gone))[columns[first]]
    for part in "", "_distance", "_slot":
        columns[f"{side}.{name}{part}"] = columns[f"{side}.{name}{part}"][~gone]
    facts["hierarchy"]["gateways" if name == "gateway" else "label_entries"] -= int(gone.sum())


def without_an_entry(random):
    """Return a change that removes a random gateway or hub."""

    def change(facts, columns):
        side = random.choice(sides_of(facts))
        count = len(columns[f"{side}.{entry_name(columns)}"])
        remove_entries(facts, columns, side, np.arange(count) == random.integers(count))

    return change


def with_a_heavier_link(random):
    """Return a change that adds weight to a link that no gateway or hub would give away."""

    def change(facts, columns):
        side = random.choice(sides_of(facts))
        is_free = owners(columns[f"{side}.first_arc"]) < facts["vertices"]
        if entry_name(columns):
            is_free &= ~np.isin(np.arange(len(is_free)), entry_arcs(facts, columns, side)[1])
        columns[f"{side}.weight"][random.choice(np.flatnonzero(is_free))] += 1

    return change
