"""The command `pathoracle verify`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from pathoracle_cli.commands import terminal
from pathoracle_cli.commands.arguments import require_index_first
from pathoracle_cli.commands.help import GroupedCommand, OptionGroup
from pathoracle_cli.commands.terminal import FILE, aligned, quiet_option, threads_option
from pathoracle_cli.system.messages import counted

if TYPE_CHECKING:
    from pathoracle_cli.verification.report import Stretch, Verdict

EXAMPLES = """
# Is the index sound, and how long are its paths?
pathoracle verify ny.oracle
pathoracle verify ny.oracle --samples 5000 --plot stretch.png

# A gate in CI: it fails if the graph has changed, or paths are over 5% too long on average
pathoracle verify ny.oracle USA-road-d.NY.gr.gz --max-mean-stretch 1.05
"""

pair_option = OptionGroup("Which pairs to check")
report_option = OptionGroup("The report")


@click.command(
    cls=GroupedCommand, short_help="Check an index, and measure its paths.", epilog=EXAMPLES
)
@click.argument("index", type=FILE)
@click.argument("graph", type=FILE, required=False)
@pair_option("--samples", type=int, metavar="N", help="So many random pairs.  [default: 1000]")
@pair_option("--all", is_flag=True, help="Every pair, in a small graph.")
@pair_option("--pairs", type=FILE, metavar="FILE", help="The pairs of this file.")
@pair_option(
    "--seed", type=int, default=0, show_default=True, metavar="N", help="The seed of the sample."
)
@report_option(
    "--max-mean-stretch", type=float, metavar="X", help="Fail if a mean stretch is above X."
)
@report_option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
@report_option(
    "--plot", type=FILE, metavar="FILE", help="Draw the stretch by rank, as PNG, SVG or PDF."
)
@threads_option
@quiet_option
def verify(index: str, graph: str | None, as_json: bool, quiet: bool, **options: Any) -> None:
    """Check every byte of INDEX, then compare its answers with SciPy's searches in GRAPH.

    Without GRAPH, SciPy searches the edges that the index holds. The exit status is 1 if the index
    is unsound, GRAPH has changed since the build, or an answer is wrong.

    The report gives the stretch: a path's length over that of the shortest. It does so for uniform
    random pairs, and by rank. In a pair of rank R, the target is the source's R-th nearest vertex.
    """
    require_index_first(index, *filter(None, [graph]))
    from pathoracle_cli.api.verify import verify as verify_index

    with terminal.progress_bars(quiet) as progress:
        verdict = verify_index(index, graph, progress=progress, **options)
    if as_json:
        import json

        terminal.print_lines([json.dumps(verdict.as_dict(), indent=2)])
    elif verdict.checked:
        terminal.print_lines(_report(verdict))
    for notice in verdict.notices:
        terminal.notify(notice, quiet)
    for problem in verdict.problems:
        terminal.complain(problem)
    if not verdict.ok:
        terminal.leave(terminal.FOUND_SOMETHING_WRONG)


def _report(verdict: Verdict) -> list[str]:
    method = "SciPy's Dijkstra on" if verdict.searched else "no search, only the edges of"
    about = [
        ["Structure", "sound, and every checksum holds"],
        ["Truth", f"{method} {verdict.truth}"],
        ["Guarantee", str(verdict.guarantee)],
        ["Answers", f"{verdict.checked:,} checked, {verdict.wrong:,} wrong"],
    ]
    if verdict.proven_exact:
        about.append(["Proof", "nothing is missing, so every pair gets a shortest path"])
    if verdict.is_against_a_part:
        part = f"{verdict.truth_edges:,} of the graph's {verdict.graph_edges:,} edges"
        about.append(["Measured", f"against only {part}: give GRAPH for the true stretch"])
    rows = [["Stretch", "Pairs", "Mean", "Median", "99th", "Max", "Exact"]]
    rows += [_row(name, stretch) for name, stretch in verdict.stretch.items()]
    rows += [_row(f"  rank {rank:,}", stretch) for rank, stretch in verdict.by_rank.items()]
    ending = "OK" if verdict.ok else f"FAILED: {counted(len(verdict.problems), 'problem')}"
    table = [*aligned(rows), ""] if len(rows) > 1 else []
    return [*aligned(about, text_columns=2), "", *table, ending]


def _row(name: str, stretch: Stretch) -> list[str]:
    figures = stretch.mean, stretch.median, stretch.p99, stretch.max
    return [name, f"{stretch.pairs:,}", *(f"{x:.3f}" for x in figures), f"{stretch.exact:.1%}"]
