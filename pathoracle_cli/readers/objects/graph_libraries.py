"""The graphs of NetworkX and of igraph."""

from __future__ import annotations

from typing import Any

from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.edges import Edges
from pathoracle_cli.readers.network import Network


def recognise(graph: Any, options: ReadOptions) -> bool:
    return hasattr(type(graph), "is_directed") and (hasattr(graph, "adj") or hasattr(graph, "vs"))


def read(graph: Any, options: ReadOptions) -> Edges:
    network, one_way = Network("the graph", options), bool(graph.is_directed())
    if hasattr(graph, "adj"):
        for node in graph:
            network.add_vertex(node)
        for u, v, attributes in graph.edges(data=True):
            network.add_edge(u, v, one_way, attributes)
        return network.finish("NetworkX graph")
    for v in range(graph.vcount()):
        network.add_vertex(v)
    columns = {name: graph.es[name] for name in graph.es.attributes()}
    for i, (u, v) in enumerate(graph.get_edgelist()):
        network.add_edge(u, v, one_way, {name: values[i] for name, values in columns.items()})
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    return network.finish("igraph graph", dict(enumerate(names)))
