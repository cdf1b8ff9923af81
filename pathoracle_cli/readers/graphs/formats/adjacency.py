"""Adjacency lists: each line has a vertex and then its neighbours, as in `a b c` or `a: b, c`."""

from __future__ import annotations

import re
from dataclasses import replace

from pathoracle_cli.model.options import SEPARATORS
from pathoracle_cli.readers.graphs.attributes.collector import AttributeCollector
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.rows import each_row
from pathoracle_cli.system.messages import quoted

_AFTER_THE_VERTEX = re.compile(r"\s*(?::(?:\s+|$)|-+>\s*)")


def recognise(text: Text) -> bool:
    """Return whether the text starts with the three comments that NetworkX writes."""
    return re.match(rb"#[^\r\n]*\s+# GMT [^\r\n]*\s+#", text.head) is not None


def claims_name(text: Text, suffix: str) -> bool:
    return suffix == ".adjlist"


def read(text: Text, options: ReadOptions) -> Edges:
    network, skip = AttributeCollector(text.name, options), bool(options.header)
    data = re.sub(rb'(?m)^\s*+[#%].*|"[^"]*"', b"", text.sample)
    found = next((mark for mark in SEPARATORS.values() if mark.encode() in data), " ")
    dialect = Dialect(SEPARATORS.get(options.separator or "", found))
    for line, fields in each_row(text, dialect, network.begin_piece):
        if skip:
            skip = False
            continue
        first = _AFTER_THE_VERTEX.split(fields[0], maxsplit=1)
        labels = [x for x in (*first, *fields[1:]) if x and not _AFTER_THE_VERTEX.fullmatch(x)]
        if not labels or any(x[0] in "{[" or x.count("(") != x.count(")") for x in labels):
            raise text.error(
                line,
                f"{quoted(' '.join(fields))} is not a vertex and its neighbours, without brackets "
                "or attributes. Write the graph as an edge list, or as GraphML.",
            )
        network.add_vertex(labels[0])
        for neighbour in labels[1:]:
            network.add_edge(labels[0], neighbour, True, {})
    return replace(network.finish("adjacency lists"), one_way=None)
