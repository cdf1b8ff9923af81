"""All that an index holds of its network, beside the labels and the stored graph."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.copies import read_originals
from pathoracle_cli.index.sections.edges import lay_out_with_copies, read_given_edges
from pathoracle_cli.index.sections.graph import EdgeLayout, read_stored_graph
from pathoracle_cli.index.sections.kept import lay_out_kept_of_arcs, read_kept_columns
from pathoracle_cli.index.sections.labels import read_vertices
from pathoracle_cli.index.sections.parallels import lay_out_parallels, with_parallels
from pathoracle_cli.index.sections.revisions import lay_out_revisions, read_revisions
from pathoracle_cli.model.arrays import Ints, inverse
from pathoracle_cli.model.column_names import find_weights
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.facts import Facts, KeptFacts
from pathoracle_cli.model.graph import Graph, fingerprint
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.parallels import in_label_order, with_edges
from pathoracle_cli.model.turns.copies import RoutingGraph


def lay_out_network(
    network: Network, routing: RoutingGraph | None, stored: Graph, order: Ints, is_whole: bool
) -> EdgeLayout:
    """Lay out the network. Vertex v of `stored` is order[v] of `routing`, or else of `network`."""
    if routing is None:
        layout = lay_out_kept_of_arcs(network, stored, order)
    else:
        layout = lay_out_with_copies(network, routing, stored, order)
    columns = layout.columns | lay_out_revisions(network.provenance.revisions)
    if routing is None and network.columns and is_whole and network.provenance.has_parallels:
        columns |= lay_out_parallels(network, inverse(order))
    return replace(layout, columns=columns)


def read_network(file: IndexFile, facts: Facts) -> Network:
    """Restore the whole network. Its vertices are those of the index, without the copies."""
    if facts.stored_edges < facts.edges:
        raise InputError(
            f"{file.damaged.name} holds {facts.stored_edges:,} of its graph's {facts.edges:,} "
            "edges, so it cannot stand for the graph. Give the file that it was built from."
        )
    originals = read_originals(file, facts)
    if facts.multigraph is None:
        network = in_label_order(_with_arcs(read_vertices(file, facts, originals), file, facts))
    else:
        network = read_given_edges(file, facts, originals)
        network = replace(network, columns=read_kept_columns(file, facts, 2 * network.edge_count))
    network = network.with_provenance(revisions=read_revisions(file, facts))
    if fingerprint(network.graph, network.labels) != facts.graph_fingerprint:
        raise file.damaged("its graph is not the one that it was built from")
    return network


def _with_arcs(vertices: Network, file: IndexFile, facts: Facts) -> Network:
    graph = read_stored_graph(file, facts)
    columns = read_kept_columns(file, facts, len(graph.head))
    for about in facts.kept:
        if about.is_weight is None and _seems_the_weight(about, columns[about.name], graph, facts):
            columns[about.name] = replace(columns[about.name], is_weight=True)
    arcs = graph.edge_arcs
    columns = {name: column.at(arcs) for name, column in columns.items()}
    network = with_edges(vertices, graph.tail[arcs], graph.head[arcs], graph.weight[arcs], columns)
    return with_parallels(network, file) if "parallel.end" in file else network


def _seems_the_weight(
    about: KeptFacts, column: DictionaryColumn, graph: Graph, facts: Facts
) -> bool:
    """Guess if an old index's column is the weight: it has its name or a usual one, and values."""
    named = facts.read_options.weight_name
    has_the_name = about.name.lower() == named.lower() if named else find_weights([about.name])
    return (
        bool(has_the_name)
        and not facts.read_options.unweighted
        and np.array_equal(column.as_numbers()[column.codes], graph.weight)
    )
