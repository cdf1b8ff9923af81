"""Checks every byte of an index, and everything that it stores against its own graph."""

from __future__ import annotations

from functools import partial

import numpy as np

from pathoracle_cli.arrays import Reals, ints
from pathoracle_cli.graph import Graph, LabelList, fingerprint
from pathoracle_cli.kernels.querying.audit import (
    audit_arcs,
    audit_forest,
    audit_labels,
    audit_pairs,
)
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.work import Work, slices

TASKS = 64


def check_structure(engine: Engine, work: Work) -> Graph:
    """Raises DamagedIndexError, or returns the stored graph."""
    list(work.map("Checking checksums", lambda column: column.load_all(), [*engine.file.values()]))
    facts = engine.facts
    graph = _stored_graph(engine)
    audits = [(partial(audit_labels, engine.labels), facts.vertices)]
    audits.append((partial(audit_arcs, engine.graph), facts.vertices))
    for height, level in enumerate(facts.levels):
        audits.append((partial(audit_forest, engine.tables, height), facts.vertices))
        audits.append((partial(audit_pairs, engine.tables, height), level.landmarks))
    tasks = [
        partial(audit, part.start, part.stop)
        for audit, count in audits
        for part in slices(count, max(count // TASKS, 64))
    ]
    list(work.map("Checking stored paths", lambda task: task(), tasks))

    labels = LabelList.of([text.encode() for text in engine.labels.text_of(range(graph.n))])
    if graph.edge_count != facts.stored_edges or facts.stored_edges > facts.edges:
        raise engine.file.damaged("it has another number of edges than it says")
    if facts.stored_edges == facts.edges and fingerprint(graph, labels) != facts.graph_fingerprint:
        raise engine.file.damaged("its graph is not the one that it was built from")
    return graph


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
