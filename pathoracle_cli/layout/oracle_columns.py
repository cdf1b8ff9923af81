"""Lays out any oracle as the columns of formats/index.md."""

from __future__ import annotations

from pathoracle_cli.layout.graph_columns import Layout, graph_columns
from pathoracle_cli.layout.hierarchy_columns import lay_out_hierarchy
from pathoracle_cli.layout.level_columns import lay_out_levels
from pathoracle_cli.oracles.parts.hierarchy import Hierarchy
from pathoracle_cli.oracles.parts.model import Oracle
from pathoracle_cli.work import Work


def lay_out_oracle(oracle: Oracle, work: Work) -> Layout:
    graph, tables = oracle.graph, oracle.tables
    if isinstance(tables, Hierarchy):
        return lay_out_hierarchy(graph, tables, work)
    if tables:
        return lay_out_levels(oracle, tables, work)
    return Layout(graph_columns(graph, graph.vertices, graph), graph.vertices, graph)
