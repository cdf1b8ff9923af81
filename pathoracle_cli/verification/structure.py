"""Checks every byte of an index, and everything that it stores against its own graph."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from pathoracle_cli.arrays import Reals, ints
from pathoracle_cli.facts import KeptFacts
from pathoracle_cli.graph import Graph, LabelList, fingerprint
from pathoracle_cli.kernels.search.audit import (
    audit_arcs,
    audit_labels,
)
from pathoracle_cli.kernels.text.numbers import parse_texts
from pathoracle_cli.limits import EXACT_BELOW
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.work import Work, slices

TASKS = 64

Audit = tuple[Callable[[int, int], None], int]
"""A check of a range of things, and their number."""


def check_structure(engine: Engine, work: Work) -> Graph:
    """Raises DamagedIndexError, or returns the stored graph."""
    list(work.map("Checking checksums", lambda column: column.load_all(), [*engine.file.values()]))
    facts = engine.facts
    graph = _stored_graph(engine)
    audits: list[Audit] = [
        (partial(audit_labels, engine.labels, engine.graph.copies), facts.routing_vertices),
        (partial(audit_arcs, engine.graph), facts.routing_vertices),
        *engine.rule.audits(),
    ]
    run_audits("Checking stored paths", audits, work)

    for about in facts.kept:
        _check_kept(engine, about)
    labels = LabelList.of([text.encode() for text in engine.labels.text_of(range(graph.n))])
    if graph.edge_count != facts.stored_edges or facts.stored_edges > facts.edges:
        raise engine.file.damaged("it has another number of edges than it says")
    if facts.stored_edges == facts.edges and fingerprint(graph, labels) != facts.graph_fingerprint:
        raise engine.file.damaged("its graph is not the one that it was built from")
    return graph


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
    sizes = read_column(engine, f"{name}.size") / about.scale
    signs = (
        1 - 2 * read_column(engine, f"{name}.negative")
        if f"{name}.negative" in engine.file
        else np.ones(len(sizes))
    )
    readings = (
        parse_texts(values.text, values.first_byte, grouped)[0] for grouped in (False, True)
    )
    if len(signs) != len(sizes) or not any(np.array_equal(x, sizes * signs) for x in readings):
        raise engine.file.damaged(f"the section {name}.size differs from its texts")
    if about.exact_sums and not _sums_exactly(engine, name):
        raise engine.file.damaged(f"the section {name}.size does not add up exactly, as it says")


def _sums_exactly(engine: Engine, name: str) -> bool:
    sizes = read_column(engine, f"{name}.size")
    total = sizes[ints(read_column(engine, f"{name}.code"))].sum()
    return bool((sizes == np.round(sizes)).all() and total <= EXACT_BELOW)


def read_column(engine: Engine, name: str) -> Reals:
    data = np.frombuffer(engine.file[name].to_bytes(), np.uint8)
    section = next(section for section in engine.file.sections if section.name == name)
    if section.real:
        return data.view(np.float64)
    words = np.zeros((section.length, 8), np.uint8)
    words[:, : section.width] = data.reshape(-1, section.width)
    return words.view(np.uint64).ravel().astype(np.float64)


def _stored_graph(engine: Engine) -> Graph:
    first_out, head = read_column(engine, "graph.first_out"), read_column(engine, "graph.head")
    has_weights = "graph.weight" in engine.file
    weight = read_column(engine, "graph.weight") if has_weights else np.ones(len(head))
    if (
        first_out[0]
        or not first_out[-1] == len(head) == len(weight)
        or np.diff(first_out).min() < 0
    ):
        raise engine.file.damaged("the section graph.first_out is out of order")
    facts = engine.facts
    graph = Graph(ints(first_out), ints(head), weight / facts.weight_scale, facts.directed)
    if (graph.twin < 0).any():
        raise engine.file.damaged("an edge of its graph goes one way only")
    return graph
