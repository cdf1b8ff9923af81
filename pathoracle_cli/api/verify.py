"""The Python function `verify`, which checks an index and its answers."""

from __future__ import annotations

import os

import numpy as np

from pathoracle_cli.errors import DamagedIndexError, OptionError, warn
from pathoracle_cli.model.options import (
    FilePath,
    PairSource,
    require_number,
    require_whole,
    thread_count,
)
from pathoracle_cli.outputs.plots.files import require_plotting
from pathoracle_cli.system.messages import option
from pathoracle_cli.system.work import Progress, Work
from pathoracle_cli.verification.check import MOST_CHECKED_PAIRS, PairChoice, check_index
from pathoracle_cli.verification.plot import draw_stretch
from pathoracle_cli.verification.report import TOLERANCE, Verdict


def verify(
    index: FilePath,
    graph: object = None,
    *,
    samples: int | None = None,
    all: bool = False,
    pairs: PairSource | None = None,
    seed: int = 0,
    max_mean_stretch: float | None = None,
    plot: FilePath | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Verdict:
    """Check an index, and compare its answers with SciPy's searches.

    `graph` is anything that `build` takes; without it the truth is the graph in the index. The
    options are those of `pathoracle verify`. What is wrong with the index is not raised, but
    listed in the verdict's `problems`.
    """
    require_whole("samples", samples, 1, MOST_CHECKED_PAIRS)
    require_whole("seed", seed, 0, 2**63 - 1)
    require_number("max_mean_stretch", max_mean_stretch, 1)
    if (samples is not None) + all + (pairs is not None) > 1:
        raise OptionError(
            f"{option('samples')}, {option('all', True)} and {option('pairs')} each choose the "
            "pairs. Give one of them."
        )
    if plot is not None:
        require_plotting(os.fspath(plot), index, graph)
    choice = PairChoice(samples, all, pairs, np.random.default_rng(seed))
    try:
        verdict = check_index(
            os.fspath(index), graph, choice, Work(thread_count(threads), progress)
        )
    except DamagedIndexError as error:
        return Verdict([str(error)])
    for warning in verdict.notices:
        warn(warning)
    for name, stretch in verdict.stretch.items():
        if max_mean_stretch is not None and stretch.mean > max_mean_stretch * (1 + TOLERANCE):
            verdict.problems.append(
                f"the mean stretch of {name} pairs is {stretch.mean:.4f}, above "
                f"{option('max_mean_stretch')} {max_mean_stretch:g}. More {option('landmarks')} "
                "give shorter paths."
            )
    if not verdict.searched:
        _say_that_nothing_was_searched(verdict, max_mean_stretch)
    if max_mean_stretch is not None and verdict.ok and verdict.is_against_a_part:
        verdict.notices.append(
            f"{option('max_mean_stretch')} was held against only the edges in the index, and the "
            f"true stretch may be far higher. Give {option('graph')} to test that."
        )
        warn(verdict.notices[-1])
    if plot is not None and verdict.checked and verdict.searched:
        draw_stretch(verdict, os.path.basename(index), os.fspath(plot))
    return verdict


def _say_that_nothing_was_searched(verdict: Verdict, max_mean_stretch: float | None) -> None:
    verdict.notices.append(
        "the graph is too large for SciPy to search in this memory. Paths were held against its "
        "edges, but not against the shortest ones, so no stretch was measured or drawn."
    )
    warn(verdict.notices[-1])
    if max_mean_stretch is not None:
        verdict.problems.append(
            f"{option('max_mean_stretch')} could not be tested. Leave it out, or verify with more "
            "memory."
        )
