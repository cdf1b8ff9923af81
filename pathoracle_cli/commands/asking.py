"""The work of `query`: it turns the options into a question, and has the answers printed."""

from __future__ import annotations

import os
from functools import partial
from typing import TYPE_CHECKING

from pathoracle_cli.commands import terminal
from pathoracle_cli.commands.arguments import require_index_first
from pathoracle_cli.commands.query_options import QueryOptions, check_question, checked
from pathoracle_cli.commands.writing import ending_of, goes_to_terminal, writing_to
from pathoracle_cli.kernels.search import Detail
from pathoracle_cli.model.options import require_encoding, require_limit, thread_count
from pathoracle_cli.model.places import RowError
from pathoracle_cli.outputs import OUTPUT_FORMATS
from pathoracle_cli.outputs.text import Streams, text_output
from pathoracle_cli.querying.answering import answer
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.querying.question import (
    PairList,
    PlaceList,
    Question,
    QuestionKind,
    QuestionLists,
    stretch_limit,
)
from pathoracle_cli.querying.text_lists import LabelFile, PairFile, TypedLabel, TypedPair
from pathoracle_cli.system.work import Work

if TYPE_CHECKING:
    from pathoracle_cli.querying.plotting import Plotter


def ask(options: QueryOptions) -> None:
    require_index_first(options.index_path, *options.words)
    require_encoding(options.encoding)
    require_limit("max_snap", options.max_snap)
    engine = Engine(options.index_path)
    options, has_errors = checked(options, engine), False
    plotter = _plotter(options, engine)
    threads, question = thread_count(options.threads), _question(options)
    plan = Plan(engine, question, _lists(options))

    def complain(error: RowError) -> None:
        nonlocal has_errors
        has_errors = True
        terminal.complain(str(error))

    is_typed = options.reads_batch and os.isatty(0)
    # A progress bar would get in the way of rows on the same screen.
    shares_screen = goes_to_terminal(options.output) and not options.flows
    is_one_pair = bool(options.words) and not options.files
    hides_progress = options.quiet or is_one_pair or is_typed or shares_screen
    with (
        writing_to(options.output, *options.inputs) as write,
        terminal.progress_bars(hides_progress) as progress,
    ):
        if is_typed and not options.quiet:
            terminal.say("Waiting for pairs: type SOURCE TARGET on a line, and Ctrl-D to finish.")
        streams = Streams(write, complain, options.notify, ending_of(options.output) == ".csv")
        _write(plan, options, streams, plotter, Work(threads, progress))
    if has_errors:
        terminal.leave(terminal.FOUND_SOMETHING_WRONG)


def _write(
    plan: Plan, options: QueryOptions, streams: Streams, plotter: Plotter | None, work: Work
) -> None:
    output_format, answer_into = str(options.output_format), plotter.answer if plotter else answer
    if options.area:
        _write_areas(plan, streams, plotter, work)
    elif options.flows:
        from pathoracle_cli.outputs.flow_rows import flow_writer
        from pathoracle_cli.outputs.flows import FlowOutput

        write_flows = flow_writer(output_format)
        output = FlowOutput(plan.engine.graph, streams.complain, streams.notify)
        answer_into(plan, output, work)
        write_flows(output.flows.table, plan.fields, streams.write)
    else:
        answer_into(plan, text_output(output_format, plan.fields, streams), work)


def _write_areas(plan: Plan, streams: Streams, plotter: Plotter | None, work: Work) -> None:
    from pathoracle_cli.outputs.geojson import write_features
    from pathoracle_cli.querying.areas import area_features

    assert plan.centres is not None
    parts = plan.centres.parts(plan.engine, on_idle=lambda: None)
    find = plotter.areas if plotter else partial(area_features, plan.engine)
    write_features(find(plan.question, parts, work, streams.complain), streams.write)


def _plotter(options: QueryOptions, engine: Engine) -> Plotter | None:
    if options.plot is None:
        return None
    from pathoracle_cli.querying.plotting import Plotter

    return Plotter(options.plot, engine, options.notify)


def _question(options: QueryOptions) -> Question:
    radii, max_stretch = options.radii, stretch_limit(options.max_stretch, options.exact)
    check_question(options)
    return Question(
        kind=_kind(options),
        detail=_detail(options),
        max_stretch=max_stretch,
        nearest=options.nearest,
        within=next(iter(radii), None),
        radii=radii,
        inbound=options.inbound,
        sums=options.sums,
        along=options.along,
        draws=OUTPUT_FORMATS[str(options.output_format)].draws or options.plot is not None,
    )


def _kind(options: QueryOptions) -> QuestionKind:
    if options.area:
        return QuestionKind.AREAS
    if options.output_format == "matrix":
        return QuestionKind.MATRIX
    if options.is_nearby:
        return QuestionKind.NEARBY
    return QuestionKind.COMBINATIONS if options.files else QuestionKind.PAIRS


def _detail(options: QueryOptions) -> Detail:
    if options.estimate:
        return Detail.ESTIMATE
    if options.distance_only or options.output_format == "matrix":
        return Detail.DISTANCE
    return Detail.PATH


def _pairs(options: QueryOptions) -> PairList:
    if options.reads_batch:
        return PairFile("-", options.of_lists)
    source, target = options.labels
    return TypedPair(source, target, options.of_lists)


def _lists(options: QueryOptions) -> QuestionLists:
    """Return the question's lists. A typed label is the missing list or, if alone, the centre."""
    if not (options.is_nearby or options.files):
        return QuestionLists(pairs=_pairs(options))
    sources: PlaceList | None = None
    targets: PlaceList | None = None
    if options.sources is not None:
        sources = LabelFile(options.sources, "source", options.of_lists)
    if options.targets is not None:
        targets = LabelFile(options.targets, "target", options.of_lists)
    for label in options.labels:
        if targets is None and (sources is not None or options.inbound):
            targets = TypedLabel(label, "target", options.of_lists)
        else:
            sources = TypedLabel(label, "source", options.of_lists)
    return QuestionLists(sources=sources, targets=targets)
