"""The whole graph of an index as a reader would give it, so that it can be built again."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.building.edge_sets import EdgeSet
from pathoracle_cli.errors import InputError
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.copies import read_originals
from pathoracle_cli.index.sections.edges import read_multigraph
from pathoracle_cli.index.sections.graph import read_stored_graph
from pathoracle_cli.index.sections.kept import read_kept
from pathoracle_cli.index.sections.parallels import with_parallels
from pathoracle_cli.index.sections.revisions import read_revisions
from pathoracle_cli.index.sections.texts import read_texts
from pathoracle_cli.model.columns import Coded
from pathoracle_cli.model.facts import Facts, KeptFacts
from pathoracle_cli.model.graph import Graph, fingerprint
from pathoracle_cli.readers.graphs.reading import Dataset
from pathoracle_cli.readers.parallels import PlainEdges
from pathoracle_cli.readers.tables.names import find_weights


def read_dataset(file: IndexFile, facts: Facts) -> Dataset:
    """Its vertices are the index's originals, in their order."""
    name = file.damaged.name
    if facts.stored_edges < facts.edges:
        raise InputError(
            f"{name} holds {facts.stored_edges:,} of its graph's {facts.edges:,} edges, so it "
            "cannot stand for the graph. Give the file that it was built from."
        )
    originals, labels = read_originals(file, facts), read_texts(file, "labels")
    if len(labels) != facts.routing_vertices or not np.diff(labels.first_byte).all():
        raise file.damaged("it has more or fewer labels than vertices")
    if facts.multigraph is None:
        edges = EdgeSet.of_plain(labels, _plain_edges(file, facts), facts.directed)
    else:
        multigraph = read_multigraph(file, facts, originals.number)
        columns = _kept_columns(file, facts, len(multigraph.tail))
        edges = EdgeSet(multigraph=multigraph, columns=columns, is_plain=False)
        labels = labels.only(originals.vertices)
    dataset = Dataset(
        name=name,
        graph=edges.multigraph.simple(),
        labels=labels,
        description=f"an index of format version {file.version}",
        notices=[],
        kept=edges.as_kept(),
        multigraph=None if edges.is_plain else edges.multigraph,
        credit=facts.credit,
        weight_name=facts.weight_name or facts.read_options.weight_name,
        has_own_coordinates=facts.read_options.own_coordinates,
        made_up_labels=facts.made_up_labels,
        has_parallels=facts.has_parallels,
        revisions=read_revisions(file, facts),
    )
    if fingerprint(dataset.graph, labels) != facts.graph_fingerprint:
        raise file.damaged("its graph is not the one that it was built from")
    return dataset


def _kept_columns(file: IndexFile, facts: Facts, length: int) -> dict[str, Coded]:
    return {
        about.name: read_kept(file, f"kept{i}", about, length)
        for i, about in enumerate(facts.kept, 1)
    }


def _plain_edges(file: IndexFile, facts: Facts) -> PlainEdges:
    graph = read_stored_graph(file, facts)
    columns = _kept_columns(file, facts, len(graph.head))
    for about in facts.kept:
        if about.is_weight is None and _seems_the_weight(about, columns[about.name], graph, facts):
            columns[about.name] = replace(columns[about.name], is_weight=True)
    arcs = PlainEdges(tails=graph.tail, heads=graph.head, weights=graph.weight, columns=columns)
    edges = arcs.only(graph.edge_arcs.astype(np.int64))
    return with_parallels(edges, file, facts) if "parallel.end" in file else edges


def _seems_the_weight(about: KeptFacts, column: Coded, graph: Graph, facts: Facts) -> bool:
    """Where the index does not say: it has the weight's name, or a usual one, and its numbers."""
    named = facts.read_options.weight_name
    has_the_name = about.name.lower() == named.lower() if named else find_weights([about.name])
    return (
        bool(has_the_name)
        and not facts.read_options.unweighted
        and np.array_equal(column.as_numbers()[column.codes], graph.weight)
    )
