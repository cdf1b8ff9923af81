"""The graphs of NetworkX and of igraph."""

from __future__ import annotations

from typing import Any

from pathoracle_cli.readers.graphs.attributes.collector import CRS, KEY, AttributeCollector
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions


def recognise(graph: Any, options: ReadOptions) -> bool:
    return hasattr(type(graph), "is_directed") and (hasattr(graph, "adj") or hasattr(graph, "vs"))


def read(graph: Any, options: ReadOptions) -> Edges:
    collector = AttributeCollector("the graph", options, in_memory=True)
    if (crs := _crs_of(graph)) is not None:
        collector.expect_crs()
        collector.crs = str(crs)
    return (
        _read_networkx(graph, collector)
        if hasattr(graph, "adj")
        else _read_igraph(graph, collector)
    )


def _crs_of(graph: Any) -> object:
    if hasattr(graph, "adj"):
        return graph.graph.get(CRS)
    return graph[CRS] if CRS in graph.attributes() else None


def _read_networkx(graph: Any, collector: AttributeCollector) -> Edges:
    one_way = bool(graph.is_directed())
    for node, attributes in graph.nodes(data=True):
        collector.add_vertex(node, attributes)
    if graph.is_multigraph():
        for u, v, key, attributes in graph.edges(keys=True, data=True):
            collector.add_edge(u, v, one_way, {KEY: key, **attributes})
    else:
        for u, v, attributes in graph.edges(data=True):
            collector.add_edge(u, v, one_way, attributes)
    return collector.finish("NetworkX graph")


def _read_igraph(graph: Any, collector: AttributeCollector) -> Edges:
    one_way = bool(graph.is_directed())
    of_vertices, of_edges = ({x: seq[x] for x in seq.attributes()} for seq in (graph.vs, graph.es))
    for v in range(graph.vcount()):
        collector.add_vertex(v, {name: values[v] for name, values in of_vertices.items()})
    for i, (u, v) in enumerate(graph.get_edgelist()):
        collector.add_edge(u, v, one_way, {name: values[i] for name, values in of_edges.items()})
    return collector.finish("igraph graph", dict(enumerate(of_vertices.get("name", []))))
