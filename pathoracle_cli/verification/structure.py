"""Checking every byte of an index, and everything that it stores against its own graph."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from pathoracle_cli.errors import DamagedIndexError
from pathoracle_cli.index.sections.copies import read_originals
from pathoracle_cli.index.sections.edges import read_given_edges
from pathoracle_cli.index.sections.graph import read_stored_graph
from pathoracle_cli.index.sections.texts import read_texts
from pathoracle_cli.kernels.search import audit_arcs, audit_labels
from pathoracle_cli.model.arrays import Ints
from pathoracle_cli.model.graph import Graph, fingerprint
from pathoracle_cli.model.network import Network
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.system.work import Work, slices
from pathoracle_cli.verification.copies import check_copies
from pathoracle_cli.verification.kept import check_kept
from pathoracle_cli.verification.snapping import check_snapping

TASKS = 64

Audit = tuple[Callable[[int, int], None], int]
"""A function that checks a range of items, and the number of items."""


@dataclass(frozen=True, eq=False, kw_only=True)
class HeldGraph:
    stored: Graph
    """The graph as the index stores it, with any copies."""
    graph: Graph
    network: Network | None
    """The stored edges, if any. Like `graph`, they have only the originals, in the same order."""
    originals: Ints
    """Vertex v of `graph` is vertex originals[v] of `stored`."""
    number: Ints
    """Vertex v of `stored` stands for vertex number[v] of `graph`."""
    warning_texts: list[str] = field(default_factory=list)
    """Warnings of what looks wrong, but may be right."""


def check_structure(engine: Engine, work: Work) -> HeldGraph:
    """Return the graph that the index holds, or raise DamagedIndexError."""
    list(work.map("Checking checksums", lambda column: column.load_all(), [*engine.file.values()]))
    facts = engine.facts
    stored = read_stored_graph(engine.file, facts)
    audits: list[Audit] = [
        (partial(audit_labels, engine.labels, engine.graph.copies), facts.routing_vertices),
        (partial(audit_arcs, engine.graph), facts.routing_vertices),
    ]
    run_audits("Checking the graph", audits, work)

    held = _held_graph(engine, stored, work)
    held = replace(held, warning_texts=check_kept(engine, stored, held.network))
    graph = held.graph
    labels = read_texts(engine.file, "labels").only(held.originals)
    if graph.edge_count != facts.stored_edges or facts.stored_edges > facts.edges:
        raise engine.file.damaged("it has another number of edges than it says")
    if facts.stored_edges == facts.edges and fingerprint(graph, labels) != facts.graph_fingerprint:
        raise engine.file.damaged("its graph is not the one that it was built from")
    # This comes last, so that the error can say that all the rest is sound.
    try:
        run_audits("Checking stored paths", engine.rule.audits(), work)
    except DamagedIndexError as error:
        raise engine.file.damaged.with_remedy(error, _remedy_for_wrong_paths(engine)) from None
    return held


def _remedy_for_wrong_paths(engine: Engine) -> str:
    """Return the advice for wrong stored paths. formats/README.md says which indexes have them."""
    facts = engine.facts
    cause = "so it was built that way"
    if facts.tuning == "practical":
        cause += ", as an earlier release could do where paths tie or some weights are huge"
    remedy = "It holds only some edges, so build it again from its original file."
    if facts.stored_edges == facts.edges:
        remedy = f"It holds its graph, so this mends it: pathoracle build {engine.name} -o NEW"
    return f"Its checksums hold, {cause}. Its paths may be false. {remedy}"


def _held_graph(engine: Engine, stored: Graph, work: Work) -> HeldGraph:
    found = read_originals(engine.file, engine.facts)
    originals, number = found.vertices, found.number
    graph, network = stored, None
    if engine.facts.multigraph is not None:
        network = read_given_edges(engine.file, engine.facts, found)
        fresh, partner = check_copies(engine, stored, network, originals, number, work)
        check_snapping(engine, network, fresh, partner)
        graph = network.graph
    return HeldGraph(
        stored=stored, graph=graph, network=network, originals=originals, number=number
    )


def run_audits(phase: str, audits: list[Audit], work: Work) -> None:
    tasks = [
        partial(audit, part.start, part.stop)
        for audit, count in audits
        for part in slices(count, max(count // TASKS, 64))
    ]
    list(work.map(phase, lambda task: task(), tasks))
