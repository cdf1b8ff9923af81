"""Checking the kept columns of an index against themselves, and against the weights."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.index.columns import read_column
from pathoracle_cli.index.sections.kept import read_kept
from pathoracle_cli.index.sections.texts import read_dictionary
from pathoracle_cli.kernels.parsing import parse_texts
from pathoracle_cli.model.arrays import Reals, ints
from pathoracle_cli.model.facts import KeptFacts
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Network
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.system.limits import EXACT_BELOW
from pathoracle_cli.system.messages import option, quoted


def check_kept(engine: Engine, stored: Graph, network: Network | None) -> list[str]:
    """Raise DamagedIndexError, or return the warnings that only the original graph can settle."""
    facts, warning_texts = engine.facts, []
    weights = stored.weight if network is None else network.weight
    for i, about in enumerate(facts.kept, 1):
        _check_numbers(engine, f"kept{i}", about)
        should_agree = about.is_weight and about.equals_weights is not False
        if not should_agree or _has_the_weights(engine, i, about, weights):
            continue
        fault = (
            f"its kept column {quoted(about.name)} is the weight, and disagrees with the weights"
        )
        # An earlier release did not record whether the two should agree. On a map they always do.
        if about.equals_weights or facts.is_map:
            raise engine.file.damaged(fault)
        warning_texts.append(
            f"{engine.name} may be damaged: {fault}. That is in order if a column such as "
            "reverse_cost weighs the way back, or if the weights were large float32 numbers. Give "
            f"{option('graph')} to settle it."
        )
    return warning_texts


def _check_numbers(engine: Engine, name: str, about: KeptFacts) -> None:
    """Raise unless a kept column's numbers match its texts, under either meaning of a comma."""
    column = engine.kept(about.name)
    texts = column.values.text_of(range(len(engine.file[f"{name}.first_byte"]) - 1))
    if about.no_number is not None:
        return
    values = LabelList.of([text.encode() for text in texts])
    sizes = read_column(engine.file, f"{name}.size") / about.scale
    signs = (
        1 - 2 * read_column(engine.file, f"{name}.negative")
        if f"{name}.negative" in engine.file
        else np.ones(len(sizes))
    )
    readings = (
        parse_texts(values.text, values.first_byte, grouped)[0] for grouped in (False, True)
    )
    if not len(signs) == len(sizes) == len(values) or not (
        about.has_shares or any(np.array_equal(x, sizes * signs) for x in readings)
    ):
        raise engine.file.damaged(f"the section {name}.size differs from its texts")
    if about.exact_sums and not _sums_exactly(engine, name):
        raise engine.file.damaged(f"the section {name}.size does not add up exactly, as it says")


def _sums_exactly(engine: Engine, name: str) -> bool:
    sizes = read_column(engine.file, f"{name}.size")
    codes = ints(read_column(engine.file, f"{name}.code"))
    if "graph.dart" in engine.file:
        codes = codes[ints(read_column(engine.file, "graph.dart"))]
    total = sizes[codes].sum()
    return bool((sizes == np.round(sizes)).all() and total <= EXACT_BELOW)


def _has_the_weights(engine: Engine, i: int, about: KeptFacts, weights: Reals) -> bool:
    """Return whether kept column i equals `weights`, those of the arcs or else of the darts."""
    file = engine.file
    if read_kept(file, i, about, len(weights)).differs_from(weights).any():
        return False
    if "parallel.weight" not in file:
        return True
    weights = read_column(file, "parallel.weight")
    column = read_dictionary(file, f"parallel.kept{i}", len(weights))
    return not replace(column, decimal=about.decimal).differs_from(weights).any()
