"""From a graph that has been read to an index file: construct, lay out, write."""

from __future__ import annotations

import os
from dataclasses import asdict, dataclass, replace
from functools import cache, partial

import numpy as np

from pathoracle_cli.building.construction import lay_out_within_budget
from pathoracle_cli.building.numbering import local_order
from pathoracle_cli.index.packing import QUICK, THOROUGH, Effort, Packer
from pathoracle_cli.index.sections.edges import EdgeLayout, lay_out_with_copies
from pathoracle_cli.index.sections.exact import lay_out_exact
from pathoracle_cli.index.sections.graph import Layout
from pathoracle_cli.index.sections.kept import lay_out_kept
from pathoracle_cli.index.sections.labels import LabelColumns, lay_out_labels
from pathoracle_cli.index.sections.parallels import lay_out_parallels
from pathoracle_cli.index.sections.revisions import lay_out_revisions
from pathoracle_cli.index.structure import FORMAT_VERSION, GATEWAYS_IN_VERSION_2, Section
from pathoracle_cli.index.writer import write_index
from pathoracle_cli.kernels.base.memory import return_freed_memory
from pathoracle_cli.model.arrays import Ints, inverse, is_whole
from pathoracle_cli.model.facts import NO_STRETCH, Facts
from pathoracle_cli.model.graph import Graph, fingerprint
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Multigraph
from pathoracle_cli.model.options import ORACLES, OracleOptions, ReadOptions
from pathoracle_cli.model.revisions import Revision
from pathoracle_cli.model.turns.copies import RoutingGraph, routing_graph_of
from pathoracle_cli.model.weights import whole_scale
from pathoracle_cli.oracles import build_oracle
from pathoracle_cli.oracles.exact.hierarchy import ExactOracle
from pathoracle_cli.oracles.model import Constants, Job, Oracle, Ranks
from pathoracle_cli.oracles.paper.parts.model import PaperOracle
from pathoracle_cli.readers.graphs.kept import Kept
from pathoracle_cli.readers.graphs.reading import Dataset
from pathoracle_cli.readers.graphs.spanners import read_spanner
from pathoracle_cli.readers.lists.whole_pairs import read_pair_list
from pathoracle_cli.system.limits import threads_that_fit
from pathoracle_cli.system.work import Work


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
class Precedent:
    """What an earlier build of the same oracle has found out, and this one need not."""

    sections: list[Section]
    ranks: Ranks | None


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
    weight_name: str | None
    made_up_labels: bool
    has_parallels: bool
    revisions: tuple[Revision, ...]
    multigraph: Multigraph | None
    routing: RoutingGraph | None
    """What the job's graph was made from, if there is a multigraph."""
    order: Ints
    """Vertex v of the job's graph is vertex order[v] of the input, or of `routing`."""
    scale: int | None
    """The job's weights are the input's times this. None where no power of ten makes them whole."""
    census: _Census


def build_index(
    dataset: Dataset,
    path: str,
    reading: ReadOptions,
    options: OracleOptions,
    work: Work,
    compress: str = "zstd",
    constants: Constants | None = None,
    precedent: Precedent | None = None,
) -> BuildReport:
    work = replace(work, threads=min(work.threads, threads_that_fit(dataset.graph.n)))
    job, given = _prepare(dataset, reading, options, work, constants or Constants())
    if precedent and precedent.ranks:
        original = given.routing.original if given.routing else job.graph.vertices
        job = replace(job, ranks=precedent.ranks.of_each(original)[given.order])
    # The graph as it was read is large, and goes here unless the caller holds on to it.
    del dataset
    return_freed_memory()
    packer = Packer(_efforts(compress, options), work, precedent.sections if precedent else ())
    oracle, layout = _construct(job, packer)

    order = given.order[layout.order]
    labels = lay_out_labels(given.labels, order, given.routing.original if given.routing else None)
    if given.multigraph and given.routing:
        edges = lay_out_with_copies(
            given.multigraph, given.kept, given.routing, layout.stored, order
        )
    else:
        edges = EdgeLayout(*lay_out_kept(given.kept, layout.stored, order))
    facts = _facts(given, job, oracle, layout, labels, edges)
    columns = {**labels.columns, **layout.columns, **edges.columns}
    columns |= lay_out_revisions(given.revisions)
    if given.kept and facts.has_parallels and not given.multigraph:
        columns |= lay_out_parallels(given.kept, facts.directed, inverse(order))
    write_index(path, asdict(facts), columns, packer, _version_for(facts))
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
    # A copy of the labels, so that their hashes are not kept.
    counting = work.meanwhile(partial(_census, dataset.graph, replace(dataset.labels)))
    scale, order = whole_scale(graph), local_order(graph)
    job = Job(
        graph=_as_built(graph, order, scale or 1),
        options=options,
        work=work,
        generator=cache(lambda: np.random.default_rng(options.seed)),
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
        reading=replace(reading, own_coordinates=dataset.has_own_coordinates),
        made_up_labels=dataset.made_up_labels,
        labels=dataset.labels,
        kept=dataset.kept,
        credit=dataset.credit,
        weight_name=dataset.weight_name,
        has_parallels=dataset.has_parallels,
        revisions=dataset.revisions,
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


def _construct(job: Job, packer: Packer) -> tuple[Oracle, Layout]:
    oracle = build_oracle(job)
    if isinstance(oracle, PaperOracle):
        return lay_out_within_budget(oracle, job)
    assert isinstance(oracle, ExactOracle)
    return oracle, lay_out_exact(oracle, packer)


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
    lacking_edges = graph.edge_count - layout.stored.edge_count
    return Facts(
        oracle=options.oracle,
        tuning=(options.tuning or "practical") if has_tunings else None,
        parameters={**oracle.parameters, **options.counts, "seed": options.seed},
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
        weight_name=given.weight_name,
        made_up_labels=given.made_up_labels,
        has_parallels=given.has_parallels and not lacking_edges,
        revisions=[revision.facts for revision in given.revisions],
    )


def _version_for(facts: Facts) -> int:
    """The lowest that holds the index, so that earlier releases open all that they can."""
    has_few_gateways = all(level.gateways <= GATEWAYS_IN_VERSION_2 for level in facts.levels)
    return 2 if has_few_gateways and facts.multigraph is None else FORMAT_VERSION


def _efforts(compress: str, options: OracleOptions) -> tuple[Effort, ...]:
    if compress == "none":
        return ()
    # The exact oracle is chosen for speed, and the others for size.
    return QUICK if options.oracle == "exact" else THOROUGH
