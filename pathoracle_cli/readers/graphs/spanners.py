"""Reads the subset of a graph's edges that `--spanner` gives."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.arrays import keys_of
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.readers.graphs.reading import read_graph
from pathoracle_cli.system.messages import quoted
from pathoracle_cli.system.work import Work


def read_spanner(source: object, whole: Network, work: Work) -> Graph:
    """Return the edges that `source` lists, with the weights that they have in `whole`.

    `source` is tried as a plain list, and then with the options that the graph was read with.
    """
    recorded = whole.provenance.options
    plain = RecordedOptions(unweighted=True, encoding=recorded.usable_encoding)
    like_the_graph = replace(
        recorded.with_names("keep", None),
        coordinates=False,
        crs=None,
        own_coordinates=False,
        unweighted=True,
        weight=None,
        missing_weight=None,
        profile=None,
    )
    try:
        return _within(read_graph(source, plain, work), whole)
    except InputError as error:
        try:
            return _within(read_graph(source, like_the_graph, work), whole)
        except InputError:
            raise error from None


def _within(part: Network, whole: Network) -> Graph:
    graph, number = whole.graph, {whole.labels[v]: v for v in range(whole.n)}
    own_name, name = part.provenance.name, whole.provenance.name
    vertex = np.array([number.get(part.labels[v], -1) for v in range(part.graph.n)], np.int32)
    listed = keys_of(vertex[part.graph.tail], vertex[part.graph.head])
    present = keys_of(graph.tail, graph.head)
    for arc in np.flatnonzero(~np.isin(listed, present)):
        ends = (quoted(part.labels[end[arc]]) for end in (part.graph.tail, part.graph.head))
        raise InputError(
            f"{own_name}: {' to '.join(ends)} is no edge of {name}. "
            "A spanner may only leave edges out."
        )
    spanner = graph.subgraph(np.isin(present, listed))
    for arc in np.flatnonzero(spanner.component[graph.tail] != spanner.component[graph.head]):
        ends = (quoted(whole.labels[end[arc]]) for end in (graph.tail, graph.head))
        raise InputError(
            f"{own_name} has no path from {' to '.join(ends)}, and {name} has, "
            "so it is no spanner. Add the edges that keep it connected."
        )
    return spanner
