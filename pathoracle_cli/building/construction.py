"""The step of a build that prepares the graph, constructs the oracle, and lays that out."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from pathoracle_cli.building.base_index import WarmStart
from pathoracle_cli.building.inputs import read_pairs
from pathoracle_cli.building.numbering import local_order
from pathoracle_cli.index.packing import Packer
from pathoracle_cli.index.sections.exact import lay_out_exact
from pathoracle_cli.index.sections.graph import Layout
from pathoracle_cli.index.sections.labels import label_finder
from pathoracle_cli.index.sections.paper.levels import lay_out_levels
from pathoracle_cli.model.arrays import Ints, inverse, is_whole
from pathoracle_cli.model.graph import Graph, fingerprint
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.turns.copies import RoutingGraph
from pathoracle_cli.model.weights import whole_scale
from pathoracle_cli.oracles import build_oracle
from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.exact.hierarchy import ExactOracle
from pathoracle_cli.oracles.model import Constants, Job, Oracle
from pathoracle_cli.oracles.options import OracleOptions
from pathoracle_cli.oracles.paper.parts.model import PaperOracle
from pathoracle_cli.system.work import Work

# A sample is over budget above this many times its expected pairs, or this many events a vertex.
BUDGET = 4
MOST_DRAWS = 8


@dataclass(frozen=True, kw_only=True)
class GraphCounts:
    """What an index records of the input's graph, in which no vertex has copies."""

    fingerprint: str
    edges: int
    components: int
    strong_components: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Prepared:
    """The job of constructing an oracle, and how its graph relates to the input."""

    job: Job
    order: Ints
    """Vertex v of the job's graph is vertex order[v] of the input, or of its routing graph."""
    scale: int | None
    """The power of ten that the job's weights are scaled by, or None if none makes them whole."""
    counts: GraphCounts
    notices: list[str]


def prepare(
    simple: Graph,
    spanner: Graph | None,
    network: Network,
    routing: RoutingGraph | None,
    options: OracleOptions,
    work: Work,
    constants: Constants,
) -> Prepared:
    """Make the weights whole if possible, and number the vertices so that searches stay in cache.

    `simple` is the network's graph, and `spanner` the subgraph that the user may have given.
    """
    graph = routing.graph if routing else simple
    work.report("Ordering vertices")
    # The count gets a copy of the labels, so that their hashes are not kept.
    counting = work.meanwhile(partial(_count, simple, replace(network.labels)))
    scale, order = whole_scale(graph), local_order(graph)
    pairs = None
    if options.pairs is not None:
        finder = label_finder(network.labels, order)
        pairs = read_pairs(options.pairs, finder, network.provenance.options)
    job = Job(
        graph=_as_built(graph, order, scale or 1),
        options=options,
        work=work,
        generator=cache(lambda: np.random.default_rng(options.seed)),
        weighted=not graph.unit_weights,
        constants=constants,
        pairs=pairs,
        spanner=spanner and _as_built(spanner, order, scale or 1),
    )
    notices = []
    if scale is None and is_whole(graph.weight):
        notices.append("sums of these weights can pass 2^53, so distances that large are rounded")
    return Prepared(job=job, order=order, scale=scale, counts=counting(), notices=notices)


def _count(graph: Graph, labels: LabelList) -> GraphCounts:
    return GraphCounts(
        fingerprint=fingerprint(graph, labels),
        edges=graph.edge_count,
        components=len(graph.component_sizes),
        strong_components=int(graph.strong_component.max()) + 1,
    )


def _as_built(graph: Graph, order: Ints, scale: int) -> Graph:
    if scale > 1:
        graph = replace(graph, weight=np.round(graph.weight * scale))
    return graph.renumbered(inverse(order))


def construct(
    prepared: Prepared, routing: RoutingGraph | None, warm_start: WarmStart | None, packer: Packer
) -> tuple[Oracle, Layout]:
    job = prepared.job
    if warm_start and warm_start.ranks:
        original = routing.original if routing else job.graph.vertices
        job = replace(job, ranks=warm_start.ranks.of_each(original)[prepared.order])
    oracle = build_oracle(job)
    if isinstance(oracle, PaperOracle):
        return _lay_out_within_budget(oracle, job)
    assert isinstance(oracle, ExactOracle)
    return oracle, lay_out_exact(oracle, packer)


def _lay_out_within_budget(oracle: PaperOracle, job: Job) -> tuple[PaperOracle, Layout]:
    """Return the oracle and its layout, or another oracle if its sample was unlucky (§6.4).

    The paper's sizes hold only in expectation, and only the layout knows the branching events.
    If every draw is over budget, the graph is to blame, and the smallest counts.
    """
    layout = lay_out_levels(oracle, job.work)
    for _ in range(MOST_DRAWS - 1):
        if _times_expected(oracle, layout) <= BUDGET:
            break
        oracle, layout = min((oracle, layout), _draw(job), key=lambda draw: _times_expected(*draw))
    return oracle, layout


def _draw(job: Job) -> tuple[PaperOracle, Layout]:
    Choice.ORACLE_REDRAWN.log()
    oracle = build_oracle(job)
    assert isinstance(oracle, PaperOracle)
    return oracle, lay_out_levels(oracle, job.work)


def _times_expected(oracle: PaperOracle, layout: Layout) -> float:
    """Return the worst level's size over its expected size, or 0 if no size rests on luck."""
    if oracle.expected_pairs is None:
        return 0
    return max(
        max(level.pairs / (pairs + 1), level.branching_events / oracle.graph.n)
        for level, pairs in zip(layout.levels, oracle.expected_pairs, strict=True)
    )
