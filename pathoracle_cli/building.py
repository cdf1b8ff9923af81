"""From a graph to an index file: read, construct, lay out, write."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial

import numpy as np

from pathoracle_cli.arrays import Ints, inverse
from pathoracle_cli.errors import Doubt, OptionError, PathOracleWarning, printable
from pathoracle_cli.facts import NO_STRETCH, Facts
from pathoracle_cli.graph import Graph, LabelList, fingerprint
from pathoracle_cli.index.atomic import require_writable
from pathoracle_cli.index.structure import FORMAT_VERSION, WITHOUT_A_MULTIGRAPH
from pathoracle_cli.index.writer import QUICK, THOROUGH, write_index
from pathoracle_cli.layout.exact.hierarchy_columns import lay_out_exact
from pathoracle_cli.layout.graph_columns import Layout
from pathoracle_cli.layout.kept_columns import lay_out_kept
from pathoracle_cli.layout.label_columns import LabelColumns, lay_out_labels
from pathoracle_cli.layout.multigraph_columns import EdgeLayout, lay_out_with_copies
from pathoracle_cli.layout.numbering import local_order
from pathoracle_cli.layout.paper.budget import lay_out_within_budget
from pathoracle_cli.layout.weights import is_whole, whole_scale
from pathoracle_cli.limits import threads_that_fit
from pathoracle_cli.multigraph import Multigraph
from pathoracle_cli.options import (
    COMPRESSIONS,
    ORACLES,
    PROFILES,
    FilePath,
    OracleOptions,
    PairSource,
    ReadOptions,
    TurnSource,
    require_choice,
)
from pathoracle_cli.oracles import build_oracle
from pathoracle_cli.oracles.exact.hierarchy import ExactOracle
from pathoracle_cli.oracles.model import Constants, Job, Oracle
from pathoracle_cli.oracles.paper.parts.model import PaperOracle
from pathoracle_cli.readers.graphs import Dataset, GraphInput, open_graph
from pathoracle_cli.readers.kept import Kept
from pathoracle_cli.readers.lists.turns import read_turns
from pathoracle_cli.readers.lists.whole_pairs import read_pair_list
from pathoracle_cli.readers.maps.profile import load_profile
from pathoracle_cli.readers.subgraph import read_spanner
from pathoracle_cli.turns.copies import RoutingGraph, routing_graph_of
from pathoracle_cli.turns.listed import with_listed_turns
from pathoracle_cli.work import Progress, Work, thread_count


@dataclass(frozen=True)
class BuildReport:
    """What was read and what was built."""

    source: str
    layout: str
    """The format and the columns, in words."""
    notices: list[str]
    """Everything that was guessed, merged or dropped."""
    facts: Facts
    file_bytes: int


@dataclass(frozen=True, kw_only=True)
class _Census:
    """Of the input's graph, in which no vertex has copies."""

    fingerprint: str
    edges: int
    components: int
    strong_components: int


@dataclass(frozen=True, eq=False, kw_only=True)
class _Given:
    """What the index needs of the input, beside the job's graph."""

    name: str
    description: str
    notices: list[str]
    reading: ReadOptions
    labels: LabelList
    kept: Kept | None
    credit: str | None
    multigraph: Multigraph | None
    routing: RoutingGraph | None
    """What the job's graph was made from, if there is a multigraph."""
    order: Ints
    """Vertex v of the job's graph is vertex order[v] of the input, or of `routing`."""
    scale: int | None
    """The job's weights are the input's times this. None where no power of ten makes them whole."""
    census: _Census


def build(
    graph: object,
    output: FilePath,
    *,
    oracle: str | None = None,
    tuning: str | None = None,
    levels: int | None = None,
    k: int | None = None,
    epsilon: float | None = None,
    landmarks: int | None = None,
    pairs: PairSource | None = None,
    spanner: object = None,
    alpha: float | None = None,
    beta: float | None = None,
    directed: bool | None = None,
    profile: FilePath | None = None,
    turns: TurnSource | None = None,
    seed: int = 0,
    threads: int | None = None,
    compress: str = "zstd",
    format: str = "auto",
    columns: str | Sequence[str | int] | None = None,
    weight: str | int | None = None,
    keep: str | Sequence[str | int] | None = None,
    label: str | None = None,
    sheet: str | int | None = None,
    unweighted: bool = False,
    missing_weight: float | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    progress: Progress | None = None,
) -> BuildReport:
    """Build an index of `graph` at `output`, which appears whole or not at all.

    `graph` is a file's path, a pandas, Polars, Dask or Arrow table, a SciPy or NumPy matrix, a
    NetworkX or igraph graph, or rows: (u, v[, weight]) tuples or dictionaries. `pairs` is a file's
    path, a table or (source, target) tuples, and `turns` likewise, with three labels or more in a
    row. The options are those of `pathoracle build`, with `directed=False` for --undirected.
    `progress(phase, done, total)` is called as the work goes on.

    Each notice that may mean a wrong graph is also a PathOracleWarning.
    """
    reading = ReadOptions(
        format=format,
        columns=_joined(columns),
        unweighted=bool(unweighted),
        encoding=encoding,
        header=None if header is None else bool(header),
        separator=separator,
        decimal=decimal,
        directed=bool(directed),
        undirected=directed is not None and not directed,
        weight=None if weight is None else str(weight),
        keep=_joined(keep or None),
        missing_weight=missing_weight,
        sheet=None if sheet is None else str(sheet),
        label=None if label is None else str(label),
        profile_rules=None if profile is None else load_profile(profile).as_text(),
        profile=None if profile is None else printable(os.path.basename(profile)),
        turns=turns is not None,
    )
    usual_oracle = "exact" if directed else "multilevel"
    options = OracleOptions(
        oracle=usual_oracle if oracle is None else oracle,
        tuning=tuning,
        levels=levels,
        k=k,
        epsilon=epsilon,
        landmarks=landmarks,
        pairs=pairs,
        directed=reading.directed or None,
        seed=seed,
        spanner=spanner,
        alpha=alpha,
        beta=beta,
    )
    require_choice("compress", compress or "", COMPRESSIONS)
    work, path = Work(thread_count(threads), progress), os.fspath(output)
    _check_files(path, graph, pairs, spanner, turns, None if profile in PROFILES else profile)
    with open_graph(graph, reading) as opened:
        if opened.is_map and opened.options.directed:
            options = _for_a_map(options, oracle, opened.name)
        if turns is not None and not (options.directed and options.oracle == "exact"):
            raise OptionError(
                "--turns needs an exact index that follows directions. Pass --directed, and "
                "no --oracle but exact."
            )
        return build_index(
            _read(opened, turns, work), path, opened.options, options, work, compress
        )


def _for_a_map(options: OracleOptions, oracle: str | None, name: str) -> OracleOptions:
    if oracle not in (None, "exact"):
        raise OptionError(
            f"{name} is a map, and only the exact oracle follows its one-way streets and turn "
            f"restrictions. Leave out --oracle {oracle}, or pass --undirected to ignore those."
        )
    return replace(options, oracle="exact", directed=True)


def _read(opened: GraphInput, turns: TurnSource | None, work: Work) -> Dataset:
    dataset = opened.read(work)
    _warn_of_doubts(dataset.notices, f"{dataset.name}: ")
    if turns is None:
        return dataset
    assert dataset.multigraph is not None
    work.report("Reading turns")
    labels = lay_out_labels(dataset.labels, dataset.graph.vertices).finder()
    listed = read_turns(turns, labels, opened.options.encoding)
    multigraph, notices = with_listed_turns(dataset.multigraph, listed)
    _warn_of_doubts(notices, "")
    return replace(dataset, multigraph=multigraph, notices=dataset.notices + notices)


def _warn_of_doubts(notices: list[str], prefix: str) -> None:
    for notice in notices:
        if isinstance(notice, Doubt):
            warnings.warn(prefix + notice, PathOracleWarning, stacklevel=4)


def _joined(names: str | Sequence[str | int] | None) -> str | None:
    return names if names is None or isinstance(names, str) else ",".join(map(str, names))


def build_index(
    dataset: Dataset,
    path: str,
    reading: ReadOptions,
    options: OracleOptions,
    work: Work,
    compress: str = "zstd",
    constants: Constants | None = None,
) -> BuildReport:
    """Everything after the reading."""
    work = replace(work, threads=min(work.threads, threads_that_fit(dataset.graph.n)))
    job, given = _prepare(dataset, reading, options, work, constants or Constants())
    # The graph as it was read is large, and goes here unless the caller holds on to it.
    del dataset
    oracle, layout = _construct(job)

    order = given.order[layout.order]
    original = given.routing.original if given.routing else None
    labels = lay_out_labels(given.labels, order, original)
    if given.multigraph and given.routing:
        edges = lay_out_with_copies(
            given.multigraph, given.kept, given.routing, layout.stored, order
        )
    else:
        edges = EdgeLayout(*lay_out_kept(given.kept, layout.stored, order))
    facts = _facts(given, job, oracle, layout, labels, edges)
    columns = labels.columns | layout.columns | edges.columns
    version = FORMAT_VERSION if given.multigraph else WITHOUT_A_MULTIGRAPH
    write_index(path, asdict(facts), columns, _zstd_level(compress, oracle), work, version)
    return BuildReport(
        source=given.name,
        layout=given.description,
        notices=given.notices,
        facts=facts,
        file_bytes=os.path.getsize(path),
    )


def _prepare(
    dataset: Dataset, reading: ReadOptions, options: OracleOptions, work: Work, constants: Constants
) -> tuple[Job, _Given]:
    """The job has the graph with whole weights if it can, and its vertices in a local order."""
    routing = routing_graph_of(dataset.multigraph, work) if dataset.multigraph else None
    graph = routing.graph if routing else dataset.graph
    work.report("Ordering vertices")
    counting = work.meanwhile(partial(_census, dataset.graph, dataset.labels))
    scale, order = whole_scale(graph), local_order(graph)
    job = Job(
        graph=_as_built(graph, order, scale or 1),
        options=options,
        work=work,
        random=np.random.default_rng(options.seed),
        weighted=not graph.unit_weights,
        constants=constants,
    )
    if options.spanner is not None:
        spanner = read_spanner(options.spanner, dataset, reading, work)
        job = replace(job, spanner=_as_built(spanner, order, scale or 1))
    if options.pairs is not None:
        labels = lay_out_labels(dataset.labels, order).finder()
        job = replace(job, pairs=read_pair_list(options.pairs, labels, reading.encoding))

    return job, _Given(
        name=dataset.name,
        description=dataset.description,
        notices=dataset.notices + _rounding_notices(graph, scale),
        reading=reading,
        labels=dataset.labels,
        kept=dataset.kept,
        credit=dataset.credit,
        multigraph=dataset.multigraph,
        routing=routing,
        order=order,
        scale=scale,
        census=counting(),
    )


def _census(graph: Graph, labels: LabelList) -> _Census:
    return _Census(
        fingerprint=fingerprint(graph, labels),
        edges=graph.edge_count,
        components=len(graph.component_sizes),
        strong_components=int(graph.strong_component.max()) + 1,
    )


def _rounding_notices(graph: Graph, scale: int | None) -> list[str]:
    if scale is None and is_whole(graph.weight):
        return ["sums of these weights can pass 2^53, so distances that large are rounded"]
    return []


def _as_built(graph: Graph, order: Ints, scale: int) -> Graph:
    if scale > 1:
        graph = replace(graph, weight=np.round(graph.weight * scale))
    return graph.renumbered(inverse(order))


def _construct(job: Job) -> tuple[Oracle, Layout]:
    oracle = build_oracle(job)
    if isinstance(oracle, PaperOracle):
        return lay_out_within_budget(oracle, job)
    assert isinstance(oracle, ExactOracle)
    return oracle, lay_out_exact(oracle, job.work)


def _facts(
    given: _Given,
    job: Job,
    oracle: Oracle,
    layout: Layout,
    labels: LabelColumns,
    edges: EdgeLayout,
) -> Facts:
    graph, options = job.graph, job.options
    has_tunings = "tuning" in ORACLES[options.oracle].options
    landmarks = {"landmarks": options.landmarks} if options.landmarks else {}
    lacking_edges = graph.edge_count - layout.stored.edge_count
    return Facts(
        oracle=options.oracle,
        tuning=(options.tuning or "practical") if has_tunings else None,
        parameters={**oracle.parameters, **landmarks, "seed": options.seed},
        guarantee=oracle.guarantee,
        spanner=oracle.spanner if lacking_edges else NO_STRETCH,
        query=oracle.query,
        levels=layout.levels,
        vertices=len(given.labels),
        edges=given.census.edges,
        stored_edges=given.census.edges - lacking_edges,
        components=given.census.components,
        largest_component=int(graph.component_sizes[0]),
        weighted=job.weighted,
        directed=graph.directed,
        weight_scale=given.scale or 1,
        exact_sums=given.scale is not None,
        direct_labels=labels.direct,
        integer_labels=labels.all_integers,
        graph_fingerprint=given.census.fingerprint,
        read_options=given.reading,
        hierarchy=layout.hierarchy,
        strong_components=given.census.strong_components,
        kept=edges.kept,
        multigraph=edges.multigraph,
        credit=given.credit,
    )


def _zstd_level(compress: str, oracle: Oracle) -> int | None:
    if compress == "none":
        return None
    # The exact oracle is chosen for speed, and the others for size.
    return QUICK if isinstance(oracle, ExactOracle) else THOROUGH


def _check_files(output: str, *inputs: object) -> None:
    if output == "-":
        raise OptionError("an index cannot go to standard output. Give -o the name of a file.")
    if sum(isinstance(source, str) and source == "-" for source in inputs) > 1:
        raise OptionError("only one of the inputs can come from standard input.")
    require_writable(output, *inputs)
