"""The options of `query`, and which of them go together."""

from __future__ import annotations

import os
from typing import NamedTuple

import click

from pathoracle_cli.commands import terminal
from pathoracle_cli.commands.writing import choose_format
from pathoracle_cli.errors import OptionError
from pathoracle_cli.model.options import require_limit, require_whole, thread_count
from pathoracle_cli.model.places import ListOptions, Snapping
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.system.messages import printable, quoted
from pathoracle_cli.system.work import Work


class QueryOptions(NamedTuple):
    """The arguments and options of `query`, as click gives them."""

    index_path: str
    words: tuple[str, ...]
    sources: str | None
    targets: str | None
    source_column: str | None
    target_column: str | None
    source_layer: str | None
    target_layer: str | None
    nearest: int | None
    within: str | None
    area: bool
    inbound: bool
    max_snap: float
    flows: bool
    amount: str | None
    distance_only: bool
    sums: tuple[str, ...]
    along: tuple[str, ...]
    estimate: bool
    max_stretch: float | None
    exact: bool
    output: str | None
    output_format: str | None
    plot: str | None
    encoding: str | None
    threads: int | None
    quiet: bool

    @property
    def labels(self) -> list[str]:
        # The shell's bytes are UTF-8, whatever the locale says.
        return [os.fsencode(word).decode(errors="replace") for word in self.words]

    @property
    def is_nearby(self) -> bool:
        return self.nearest is not None or self.within is not None

    @property
    def files(self) -> list[str]:
        return [path for path in (self.sources, self.targets) if path is not None]

    @property
    def inputs(self) -> list[str]:
        return [self.index_path, *(["-"] if self.reads_batch else self.files)]

    @property
    def of_lists(self) -> ListOptions:
        return ListOptions(
            encoding=self.encoding,
            source_column=self.source_column,
            target_column=self.target_column,
            notify=self.notify,
            snapping=Snapping(self.max_snap, Work(thread_count(self.threads))),
            has_trips=self.flows,
            amount_column=self.amount,
            source_layer=self.source_layer,
            target_layer=self.target_layer,
        )

    @property
    def reads_batch(self) -> bool:
        return not (self.words or self.files)

    @property
    def radii(self) -> tuple[float, ...]:
        if self.within is None:
            return ()
        if "," in self.within and not self.area:
            raise click.UsageError("--within takes one number, or with --area several.")
        try:
            return tuple(map(float, self.within.split(",")))
        except ValueError:
            raise click.UsageError(f"--within takes a number, not {quoted(self.within)}.") from None

    def notify(self, notice: str) -> None:
        terminal.notify(notice, self.quiet)


def checked(options: QueryOptions, engine: Engine) -> QueryOptions:
    """Check that the options go together, and return them with the output format chosen."""
    if options.area:
        _check_area(options)
    _check_arguments(options, engine)
    _check_columns(options)
    chosen = choose_format(options.output_format, options.output, options.area)
    options = options._replace(output_format=chosen)
    if options.plot is not None:
        _check_plot(options.plot, options)
    return _with_centres_as_targets(options) if options.area else options


def check_question(options: QueryOptions) -> None:
    """Refuse a number that is out of range, and options that ask for different questions."""
    require_whole("nearest", options.nearest, 1, 2**63 - 1)
    for radius in options.radii:
        require_limit("within", radius)
    is_matrix = options.output_format == "matrix"
    has_no_paths = is_matrix or options.area or options.distance_only or options.estimate
    if options.flows and (options.sums or has_no_paths):
        raise OptionError(
            "--flows gives a row for each edge. It goes with none of --sum, --distance-only, "
            "--estimate, --area and --output-format matrix."
        )
    if is_matrix and (options.is_nearby or not options.files):
        raise OptionError(
            "--output-format matrix takes two lists, and neither --nearest nor --within."
        )
    if is_matrix and (options.along or len(options.sums) > 1):
        raise OptionError(
            "a cell of a matrix holds one number: give at most one --sum, and no --along."
        )
    if options.inbound and not options.is_nearby:
        raise OptionError("--inbound goes with --nearest or --within.")


def _check_arguments(options: QueryOptions, engine: Engine) -> None:
    labels, files = options.labels, options.files
    for word in labels:
        looks_like_option = word.startswith("-") and word.lstrip("-")[:1].isalpha()
        if looks_like_option and engine.labels.find(word) is None:
            raise click.NoSuchOption(printable(word))
    if files == ["-", "-"]:
        raise click.UsageError("Only one of --sources and --targets can be standard input.")
    if options.is_nearby:
        if len(labels) > 1 or len(labels) + len(files) not in (1, 2):
            raise click.UsageError(
                "--nearest and --within start from one SOURCE, or from --sources FILE."
            )
    elif files:
        if len(labels) + len(files) != 2:
            raise click.UsageError(
                "--sources and --targets go together, in place of SOURCE TARGET."
            )
    elif len(labels) == 1 and os.path.isfile(labels[0]):
        raise click.UsageError(
            f"Pairs come on standard input: query INDEX < {printable(labels[0])}"
        )
    elif len(labels) not in (0, 2):
        raise click.UsageError(
            "Give a SOURCE and a TARGET, or neither to read pairs from standard input. "
            "Put a label with spaces in quotes."
        )


def _check_area(options: QueryOptions) -> None:
    if options.within is None:
        raise click.UsageError("--area goes with --within R[,R...].")
    if options.nearest is not None or options.sums or options.along:
        raise click.UsageError("--area goes with none of --nearest, --sum and --along.")
    is_wrong_end = options.targets is not None and not options.inbound
    if len(options.words) + len(options.files) != 1 or is_wrong_end:
        raise click.UsageError(
            "--area is around one SOURCE or --sources FILE, or --inbound around --targets FILE."
        )


def _check_plot(path: str, options: QueryOptions) -> None:
    from pathoracle_cli.outputs.plots.files import require_plotting

    if options.output_format == "matrix":
        raise click.UsageError("--plot draws routes, and a matrix has none. Ask for rows.")
    if options.output is not None and os.path.realpath(options.output) == os.path.realpath(path):
        raise click.UsageError("-o and --plot name the same file. Give each its own.")
    require_plotting(path, *options.inputs)


def _with_centres_as_targets(options: QueryOptions) -> QueryOptions:
    """Move --sources to --targets if --inbound, since an area's one list may go by either name."""
    if options.sources is None or not options.inbound:
        return options
    return options._replace(
        sources=None,
        source_column=None,
        targets=options.sources,
        target_column=options.source_column,
        source_layer=None,
        target_layer=options.source_layer,
    )


def _check_columns(options: QueryOptions) -> None:
    if options.amount is not None and not (
        options.amount and options.flows and options.reads_batch
    ):
        raise click.UsageError(
            "--amount takes the name or the number of a column in a batch, and goes with --flows."
        )
    ends = (
        ("source", options.source_column, options.source_layer, options.sources),
        ("target", options.target_column, options.target_layer, options.targets),
    )
    for end, column, layer, path in ends:
        if layer is not None and path is None:
            raise click.UsageError(f"--{end}-layer goes with --{end}s FILE.")
        if column == "":
            raise click.UsageError(f"--{end}-column takes a name, or a number from 1.")
        if column is not None and path is None and not options.reads_batch:
            raise click.UsageError(f"--{end}-column goes with --{end}s FILE, or with a batch.")
