"""pathoracle query"""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from pathoracle_cli.commands import terminal
from pathoracle_cli.commands.arguments import require_index_first
from pathoracle_cli.commands.terminal import FILE, quiet_option, threads_option
from pathoracle_cli.errors import printable
from pathoracle_cli.options import require_encoding

if TYPE_CHECKING:
    from pathoracle_cli.querying.rows import RowWriter
    from pathoracle_cli.readers.pairs import Block


# Unknown options are let through, since a label such as -1 looks like one.
@click.command(
    short_help="Get paths from an index.", context_settings={"ignore_unknown_options": True}
)
@click.argument("index", type=FILE)
@click.argument("pair", nargs=-1, metavar="[SOURCE TARGET]")
@click.option("--sources", type=FILE, metavar="FILE", help="Vertices, one to a line.")
@click.option("--targets", type=FILE, metavar="FILE", help="Vertices to pair with each source.")
@click.option("--distance-only", is_flag=True, help="Leave out the path.")
@click.option(
    "--estimate", is_flag=True, help="Faster still: a bound on the distance, within the guarantee."
)
@click.option(
    "--max-stretch",
    type=float,
    metavar="X",
    help="Search on until the path is provably at most X times the shortest.",
)
@click.option("--exact", is_flag=True, help="A shortest path: --max-stretch 1.")
@click.option(
    "--output-format",
    type=click.Choice(["tsv", "jsonl"]),
    default="tsv",
    show_default=True,
    help="jsonl also has a proven lower_bound.",
)
@click.option("--encoding", metavar="NAME", help="Of the pairs.  [default: detected]")
@threads_option
@quiet_option
def query(
    index: str,
    pair: tuple[str, ...],
    sources: str | None,
    targets: str | None,
    distance_only: bool,
    estimate: bool,
    max_stretch: float | None,
    exact: bool,
    output_format: str,
    encoding: str | None,
    threads: int | None,
    quiet: bool,
) -> None:
    """Print a path from SOURCE to TARGET, or for each pair on standard input.

    A row has SOURCE, TARGET, DISTANCE and PATH, with tabs between them. The distance is inf where
    there is no path. It is nan for an unknown vertex, and the exit status is then 1.

    \b
    Examples:
      pathoracle query ny.oracle 1 5000
      pathoracle query ny.oracle < pairs.txt > paths.tsv
      pathoracle query ny.oracle --sources depots.txt --targets shops.txt --distance-only
      pathoracle query ny.oracle 1 5000 --exact --output-format jsonl
    """
    from pathoracle_cli.kernels.querying.router import Detail
    from pathoracle_cli.querying import requests
    from pathoracle_cli.querying.engine import Engine
    from pathoracle_cli.querying.rows import RowStyle, RowWriter
    from pathoracle_cli.work import thread_count

    require_index_first(index, *pair)
    require_encoding(encoding)
    engine = Engine(index)
    # The shell's bytes are UTF-8, whatever the locale says.
    labels = [os.fsencode(word).decode(errors="replace") for word in pair]
    for word in labels:
        if word[:1] == "-" and word.lstrip("-")[:1].isalpha() and engine.labels.find(word) is None:
            raise click.NoSuchOption(printable(word))
    _check_request(labels, sources, targets)
    detail = Detail.ESTIMATE if estimate else Detail.DISTANCE if distance_only else Detail.PATH
    style = RowStyle(detail, engine.stretch_to_prove(max_stretch, exact), output_format == "jsonl")
    writer = RowWriter(engine, style, thread_count(threads), terminal.write, terminal.complain)

    if labels:
        blocks = requests.one_pair(engine, *labels)
    elif sources and targets:
        blocks = requests.combinations(engine, sources, targets, encoding, writer.flush)
    else:
        if os.isatty(0) and not quiet:
            terminal.say("Waiting for pairs: type SOURCE TARGET on a line, and Ctrl-D to finish.")
        blocks = requests.batch(engine, encoding, writer.flush)
    # A bar would get in the way of rows on the same screen.
    _answer(blocks, writer, quiet or bool(labels) or os.isatty(1) or (not sources and os.isatty(0)))
    if writer.faults:
        terminal.leave(terminal.FOUND_SOMETHING_WRONG)


def _check_request(labels: list[str], sources: str | None, targets: str | None) -> None:
    if len(labels) == 1 and os.path.isfile(labels[0]):
        raise click.UsageError(
            f"Pairs come on standard input: query INDEX < {printable(labels[0])}"
        )
    if len(labels) not in (0, 2):
        raise click.UsageError(
            "Give a SOURCE and a TARGET, or neither to read pairs from standard input. "
            "Put a label with spaces in quotes."
        )
    if (sources is None) != (targets is None) or (labels and sources):
        raise click.UsageError("--sources and --targets go together, in place of SOURCE TARGET.")
    if sources == targets == "-":
        raise click.UsageError("Only one of --sources and --targets can be standard input.")


def _answer(blocks: Iterator[Block], writer: RowWriter, quiet: bool) -> None:
    with terminal.progress_bars(quiet) as progress:
        done = 0
        try:
            for block in blocks:
                writer.add(block)
                done += len(block.columns[0])
                if progress:
                    progress("Pairs answered", done, None)
        finally:
            # The rows above an unreadable part of the input are still owed.
            writer.flush()
