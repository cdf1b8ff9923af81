"""Holds the kept columns of an index against themselves, and against the weights."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.arrays import Reals, ints
from pathoracle_cli.errors import quoted
from pathoracle_cli.facts import KeptFacts
from pathoracle_cli.graph import Graph, LabelList
from pathoracle_cli.kernels.text.numbers import parse_texts
from pathoracle_cli.limits import EXACT_BELOW
from pathoracle_cli.multigraph import Multigraph
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.readers.edges import Coded
from pathoracle_cli.readers.tables.direction_names import names_one_direction
from pathoracle_cli.restoring.columns import read_column
from pathoracle_cli.restoring.texts import read_coded, read_kept

# A weight that a build has computed is written into its kept column with 15 digits.
WRITTEN_WITHIN = 1e-14


def check_kept(engine: Engine, stored: Graph, multigraph: Multigraph | None) -> None:
    weights = stored.weight if multigraph is None else multigraph.weight
    for i, about in enumerate(engine.facts.kept, 1):
        _check_numbers(engine, f"kept{i}", about)
        # On the way back, such a column takes its twin's value even where the weight does not.
        if about.is_weight and not names_one_direction(about.name):
            _check_against_weights(engine, f"kept{i}", about, weights)


def _check_numbers(engine: Engine, name: str, about: KeptFacts) -> None:
    """Its numbers are those of its texts, whichever of its two meanings a comma has there."""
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


def _check_against_weights(engine: Engine, name: str, about: KeptFacts, weights: Reals) -> None:
    """`weights` are those of the arcs or, in a multigraph, of the darts."""
    file = engine.file
    agrees = _has_these_numbers(read_kept(file, name, about, len(weights)), weights)
    if agrees and "parallel.weight" in file:
        weights = read_column(file, "parallel.weight")
        column = read_coded(file, f"parallel.{name}", len(weights))
        agrees = _has_these_numbers(Coded(column.codes, column.texts, about.decimal), weights)
    if not agrees:
        raise file.damaged(
            f"its kept column {quoted(about.name)} is the weight, and disagrees with the weights"
        )


def _has_these_numbers(column: Coded, weights: Reals) -> bool:
    """A closed dart has no value of its own, and --missing-weight fills in what is no number."""
    numbers = column.as_numbers()[column.codes]
    is_compared = (weights < np.inf) & ~np.isnan(numbers)
    return np.allclose(numbers[is_compared], weights[is_compared], rtol=WRITTEN_WITHIN, atol=0)
