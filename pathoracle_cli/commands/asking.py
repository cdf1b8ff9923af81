"""What `query` does with its options: checks that they go together, and picks the rows."""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import click

from pathoracle_cli.commands import terminal
from pathoracle_cli.commands.arguments import require_index_first
from pathoracle_cli.errors import printable
from pathoracle_cli.kernels.search.router import Detail
from pathoracle_cli.options import require_encoding
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.requests import Inputs, Listed, given
from pathoracle_cli.querying.rows import RowStyle, RowWriter
from pathoracle_cli.readers.pairs import Block
from pathoracle_cli.work import Spares, Work, thread_count


@dataclass(frozen=True)
class Question:
    index: str
    words: tuple[str, ...]
    sources: str | None
    targets: str | None
    nearest: int | None
    within: float | None
    inbound: bool
    distance_only: bool
    sums: tuple[str, ...]
    along: tuple[str, ...]
    estimate: bool
    max_stretch: float | None
    exact: bool
    output_format: str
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


def ask(question: Question) -> None:
    require_index_first(question.index, *question.words)
    require_encoding(question.encoding)
    engine = Engine(question.index)
    for word in question.labels:
        if word[:1] == "-" and word.lstrip("-")[:1].isalpha() and engine.labels.find(word) is None:
            raise click.NoSuchOption(printable(word))
    if fault := _wrong_vertices(question) or _wrong_options(question):
        raise click.UsageError(fault)
    threads = thread_count(question.threads)
    writer = RowWriter(engine, _style(engine, question), threads, terminal.write, terminal.complain)
    is_typed = not (question.words or question.files) and os.isatty(0)
    if is_typed and not question.quiet:
        terminal.say("Waiting for pairs: type SOURCE TARGET on a line, and Ctrl-D to finish.")
    # A bar would get in the way of rows on the same screen.
    hidden = question.quiet or bool(question.words) or os.isatty(1) or is_typed
    with terminal.progress_bars(hidden) as progress:
        work, done = Work(threads, progress), 0
        try:
            for block in _blocks(
                question, Inputs(engine, question.encoding, writer.flush), writer, work
            ):
                writer.add(block)
                work.report("Pairs answered", done := done + len(block.columns[0]))
        finally:
            # The rows above an unreadable part of the input are still owed.
            writer.flush()
    if writer.faults:
        terminal.leave(terminal.FOUND_SOMETHING_WRONG)


def _wrong_vertices(question: Question) -> str | None:
    labels, files = question.labels, question.files
    if files == ["-", "-"]:
        return "Only one of --sources and --targets can be standard input."
    if question.is_nearby:
        if len(labels) > 1 or len(labels) + len(files) not in (1, 2):
            return "--nearest and --within start from one SOURCE, or from --sources FILE."
    elif files:
        if len(labels) + len(files) != 2:
            return "--sources and --targets go together, in place of SOURCE TARGET."
    elif len(labels) == 1 and os.path.isfile(labels[0]):
        return f"Pairs come on standard input: query INDEX < {printable(labels[0])}"
    elif len(labels) not in (0, 2):
        return (
            "Give a SOURCE and a TARGET, or neither to read pairs from standard input. "
            "Put a label with spaces in quotes."
        )
    return None


def _wrong_options(question: Question) -> str | None:
    if question.inbound and not question.is_nearby:
        return "--inbound goes with --nearest or --within."
    if question.output_format == "matrix":
        if question.is_nearby or not question.files:
            return "--output-format matrix takes two lists, and neither --nearest nor --within."
        if question.along or len(question.sums) > 1:
            return "A cell of a matrix holds one number: give at most one --sum, and no --along."
    return None


def _style(engine: Engine, question: Question) -> RowStyle:
    stretch = engine.stretch_to_prove(question.max_stretch, question.exact)
    if question.is_nearby:
        engine.require_whole_graph("--nearest and --within")
        stretch = engine.stretch_to_prove(None, True)
    detail = Detail.DISTANCE if question.distance_only else Detail.PATH
    as_json = question.output_format == "jsonl"
    # An object has each key once.
    sums, lists = (dict.fromkeys(x) if as_json else x for x in (question.sums, question.along))
    return RowStyle(
        Detail.ESTIMATE if question.estimate else detail,
        stretch,
        as_json,
        tuple(engine.kept(name, to_sum=True) for name in sums),
        tuple(engine.kept(name) for name in lists),
    )


def _blocks(question: Question, inputs: Inputs, writer: RowWriter, work: Work) -> Iterable[Block]:
    if question.is_nearby:
        return _nearby(question, inputs, writer, work)
    if question.files:
        return _between_lists(question, inputs, writer, work)
    return [given(inputs.engine, question.labels)] if question.words else inputs.batch()


def _sides(
    question: Question, inputs: Inputs
) -> tuple[Iterator[Listed] | None, Iterator[Listed] | None]:
    """The side that streams, and the side that is held. A lone vertex fills the first gap."""
    paths = [question.sources, question.targets][:: -1 if question.inbound else 1]
    sides = [None if path is None else inputs.vertices(path) for path in paths]
    if question.words:
        sides[sides.index(None)] = iter([Listed.of(given(inputs.engine, question.labels))])
    return sides[0], sides[1]


def _between_lists(
    question: Question, inputs: Inputs, writer: RowWriter, work: Work
) -> Iterable[Block]:
    from pathoracle_cli.querying.matrices import Matrix, Measure
    from pathoracle_cli.querying.questions import combinations, write_matrix

    engine, style, (sources, held) = inputs.engine, writer.style, _sides(question, inputs)
    targets = Listed.joined(held or ())
    detail = Detail.ESTIMATE if question.estimate else Detail.DISTANCE
    measure = Measure(detail, style.stretch, next(iter(style.sums), None))
    if question.output_format == "matrix":
        write_matrix(writer, sources or (), targets, measure, work)
        return ()
    matrix = None
    if style.detail != Detail.PATH and not style.lists and measure.is_shared(engine):
        matrix = Matrix(engine, memoryview(targets.vertices), measure, work.quiet)
    return combinations(engine, sources or (), targets, matrix)


def _nearby(question: Question, inputs: Inputs, writer: RowWriter, work: Work) -> Iterable[Block]:
    from pathoracle_cli.querying.nearby import Nearby, Nearness
    from pathoracle_cli.querying.questions import nearby_rows

    engine, (centres, held) = inputs.engine, _sides(question, inputs)
    nearness, others = Nearness(question.nearest, question.within, question.inbound), None
    if held is not None:
        listed = Listed.joined(held)
        for unknown in listed.unknown.values():
            writer.report(str(unknown))
        known = (v for i, v in enumerate(listed.vertices) if i not in listed.unknown)
        others = memoryview(array("i", known))
    nearby = Nearby(engine, others, nearness, work)
    writer.routers = Spares(nearby.new_router)
    return nearby_rows(nearby, centres or [Listed(array("i", range(engine.facts.vertices)))])
