"""Checks every byte of an index, and everything that it stores against its own graph."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from pathoracle_cli.arrays import Ints, ints
from pathoracle_cli.facts import KeptFacts
from pathoracle_cli.graph import Graph, LabelList, fingerprint
from pathoracle_cli.kernels.search.audit import (
    audit_arcs,
    audit_labels,
)
from pathoracle_cli.kernels.text.numbers import parse_texts
from pathoracle_cli.limits import EXACT_BELOW
from pathoracle_cli.multigraph import Multigraph
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.restoring.columns import read_column
from pathoracle_cli.restoring.graphs import read_multigraph, read_originals, read_stored_graph
from pathoracle_cli.restoring.texts import read_texts
from pathoracle_cli.verification.multigraphs import check_copies
from pathoracle_cli.verification.snapping import check_snapping
from pathoracle_cli.work import Work, slices

TASKS = 64

Audit = tuple[Callable[[int, int], None], int]
"""A check of a range of things, and their number."""


@dataclass(frozen=True, eq=False, kw_only=True)
class HeldGraph:
    stored: Graph
    """As the index has it, with any copies."""
    graph: Graph
    multigraph: Multigraph | None
    """These two have only the originals, in the same order."""
    originals: Ints
    """Their vertex v is vertex originals[v] of `stored`."""
    number: Ints
    """Vertex v of `stored` stands for their vertex number[v]."""


def check_structure(engine: Engine, work: Work) -> HeldGraph:
    """Raises DamagedIndexError, or returns what it holds."""
    list(work.map("Checking checksums", lambda column: column.load_all(), [*engine.file.values()]))
    facts = engine.facts
    stored = read_stored_graph(engine.file, facts)
    audits: list[Audit] = [
        (partial(audit_labels, engine.labels, engine.graph.copies), facts.routing_vertices),
        (partial(audit_arcs, engine.graph), facts.routing_vertices),
        *engine.rule.audits(),
    ]
    run_audits("Checking stored paths", audits, work)

    for about in facts.kept:
        _check_kept(engine, about)
    held = _held_graph(engine, stored, work)
    graph = held.graph
    labels = read_texts(engine.file, "labels").only(held.originals)
    if graph.edge_count != facts.stored_edges or facts.stored_edges > facts.edges:
        raise engine.file.damaged("it has another number of edges than it says")
    if facts.stored_edges == facts.edges and fingerprint(graph, labels) != facts.graph_fingerprint:
        raise engine.file.damaged("its graph is not the one that it was built from")
    return held


def _held_graph(engine: Engine, stored: Graph, work: Work) -> HeldGraph:
    found = read_originals(engine.file, engine.facts)
    originals, number = found.vertices, found.number
    graph, multigraph = stored, None
    if engine.facts.multigraph is not None:
        multigraph = read_multigraph(engine.file, engine.facts, number)
        fresh, partner = check_copies(engine, stored, multigraph, originals, number, work)
        check_snapping(engine, multigraph, fresh, partner)
        graph = multigraph.simple()
    return HeldGraph(
        stored=stored, graph=graph, multigraph=multigraph, originals=originals, number=number
    )


def run_audits(phase: str, audits: list[Audit], work: Work) -> None:
    tasks = [
        partial(audit, part.start, part.stop)
        for audit, count in audits
        for part in slices(count, max(count // TASKS, 64))
    ]
    list(work.map(phase, lambda task: task(), tasks))


def _check_kept(engine: Engine, about: KeptFacts) -> None:
    """Its numbers are those of its texts, whichever of its two meanings a comma has there."""
    column, name = engine.kept(about.name), f"kept{engine.facts.kept.index(about) + 1}"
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
