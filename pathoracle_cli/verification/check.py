"""Checking an index in three steps: its structure, then its graph, then its answers."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.building.inputs import read_pairs
from pathoracle_cli.building.replay import read_original
from pathoracle_cli.errors import OptionError
from pathoracle_cli.index.sections.paper.levels import read_listed_pairs
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.options import PairSource
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.system import limits
from pathoracle_cli.system.messages import option
from pathoracle_cli.system.work import Work
from pathoracle_cli.verification.answers import AnswerChecker
from pathoracle_cli.verification.comparison import Comparison
from pathoracle_cli.verification.exactness import disprove_exactness
from pathoracle_cli.verification.report import Stretch, Verdict
from pathoracle_cli.verification.structure import HeldGraph, check_structure
from pathoracle_cli.verification.truth import (
    Probe,
    Truth,
    blind_targets,
    bytes_for_a_search,
    draw_targets,
    listed_probes,
    rank_targets,
    sampled_probes,
)
from pathoracle_cli.verification.turn_truth import TurnTruth

DEFAULT_SAMPLES = 1000
# At some 30 µs a pair, this many take hours.
MOST_CHECKED_PAIRS = 400_000_000


@dataclass(frozen=True)
class PairChoice:
    samples: int | None
    everything: bool
    pairs: PairSource | None
    random: np.random.Generator


def check_index(path: str, source: object, choice: PairChoice, work: Work) -> Verdict:
    engine = Engine(path)
    facts = engine.facts
    held = check_structure(engine, work)
    graph, network = held.graph, held.network
    is_whole_graph = source is not None or facts.stored_edges == facts.edges
    name = "the graph in the index" if is_whole_graph else "the edges in the index"
    if source is not None:
        comparisons = [
            Comparison(engine, held, x) for x in read_original(source, engine.file, facts, work)
        ]
        comparison = next((x for x in comparisons if not x.difference(work)), None)
        name = comparisons[0].given.provenance.name
        if comparison is None:
            return Verdict([str(comparisons[0].difference(work))], name)
        graph, given = comparison.given.graph.renumbered(comparison.new_id), comparison.network
        network = given and given.renumbered(comparison.new_id)
        del comparisons, comparison

    probes, group = _choose_probes(engine, held, graph, choice)
    work.report("Checking answers")
    truth = TurnTruth(network) if network and network.directed else Truth(graph)
    checker = AnswerChecker(engine, engine.routers.take(), held, truth)
    searched = _has_room_to_search(engine, held, graph) and _examine_by_search(
        checker, probes, group, choice.random, work
    )
    if not searched:
        checker = AnswerChecker(engine, engine.rule.new_router(), held, truth)
        for probe in probes:
            for v in blind_targets(probe, graph.n, choice.random).tolist():
                checker.examine(probe.source, v, None)

    found = {key: Stretch.of(values) for key, values in checker.stretches.items()}
    stretch = {key: found[key] for key in (group, "rank") if key in found}
    by_rank = {key: found[key] for key in sorted(key for key in found if isinstance(key, int))}
    flaw = disprove_exactness(engine, held.stored, work) if engine.rule.is_exact else None
    return Verdict(
        problems=checker.culprits + ([flaw] if flaw else []),
        truth=name,
        guarantee=facts.guarantee,
        checked=checker.checked,
        wrong=checker.wrong,
        stretch=stretch,
        by_rank=by_rank,
        proven_exact=engine.rule.is_exact and not flaw and not checker.wrong,
        truth_edges=facts.edges if is_whole_graph else facts.stored_edges,
        graph_edges=facts.edges,
        searched=searched,
        notices=list(held.warning_texts) if source is None else [],
    )


def _has_room_to_search(engine: Engine, held: HeldGraph, graph: Graph) -> bool:
    """Return whether a search fits in memory, beside the index and the graphs already there."""
    index = sum(section.length * section.width for section in engine.file.sections)
    graphs = sum(own.memory_bytes for own in {held.stored, held.graph, graph})
    return index + graphs + bytes_for_a_search(graph) <= limits.usable_memory()


def _examine_by_search(
    checker: AnswerChecker, probes: list[Probe], group: str, random: np.random.Generator, work: Work
) -> bool:
    """Check the probes against true distances. Return False if the memory runs out."""
    for done, probe in enumerate(probes):
        work.report("Checking answers", done, len(probes))
        try:
            u, distances = probe.source, checker.truth.distances(probe.source)
            targets = draw_targets(probe, distances, random)
            by_rank = rank_targets(distances, random) if probe.by_rank else {}
        except MemoryError:
            return False
        for v in targets.tolist():
            checker.examine(u, v, distances[v], group)
        for rank, v in by_rank.items():
            checker.examine(u, v, distances[v], "rank", rank)
    return True


def _choose_probes(
    engine: Engine, held: HeldGraph, graph: Graph, choice: PairChoice
) -> tuple[list[Probe], str]:
    samples = choice.samples or DEFAULT_SAMPLES
    if choice.pairs is not None:
        sources, targets = read_pairs(choice.pairs, engine.labels, engine.facts.read_options)
        return listed_probes(held.number[sources], held.number[targets]), "listed"
    if engine.rule.lists_pairs:
        sources, targets = read_listed_pairs(engine.file, engine.facts)
        kept = choice.random.permutation(len(sources))[: None if choice.everything else samples]
        return listed_probes(sources[kept], targets[kept]), "listed"
    if not choice.everything:
        return sampled_probes(graph, samples, choice.random), "uniform"
    if graph.n**2 > MOST_CHECKED_PAIRS:
        raise OptionError(
            f"{option('all', True)} would check {graph.n**2:,} pairs, and the limit is "
            f"{MOST_CHECKED_PAIRS:,}. Use {option('samples')}."
        )
    everyone = graph.vertices
    return [Probe(u, everyone, True) for u in range(graph.n)], "uniform"
