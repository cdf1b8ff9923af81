"""LGL, as igraph writes it: `# VERTEX`, then a line for each neighbour, with its weight if any."""

from __future__ import annotations

import re
from dataclasses import replace

from pathoracle_cli.kernels.text import Rows
from pathoracle_cli.readers.graphs.attributes.collector import AttributeCollector
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.rows import each_row
from pathoracle_cli.readers.tables.separators import SAMPLE_ROWS, is_number
from pathoracle_cli.system.messages import quoted

DIALECT = Dialect(quote="\0", comments="")


def recognise(text: Text) -> bool:
    # An edge list may have comments of one word too, but they do not name its other sources.
    if not text.head.startswith(b"# "):
        return False
    rows, headings, neighbours = Rows(text.sample, DIALECT), list[str](), list[list[str]]()
    for fields in (rows.fields(row, 3) for row in range(min(rows.count, SAMPLE_ROWS))):
        if fields[0] == "#" and len(fields) == 2:
            headings.append(fields[1])
        elif not headings or fields[0] in ("#", headings[-1]) or len(fields) > 2:
            return False
        else:
            neighbours.append(fields)
    weights = [weight for fields in neighbours for weight in fields[1:]]
    named = not set(headings).isdisjoint(fields[0] for fields in neighbours)
    lone_words = not weights and not any(re.search("[,;|]", fields[0]) for fields in neighbours)
    return bool(neighbours) and all(map(is_number, weights)) and (named or lone_words)


def claims_name(text: Text, suffix: str) -> bool:
    return suffix == ".lgl" and text.head.lstrip().startswith(b"#")


def read(text: Text, options: ReadOptions) -> Edges:
    collector, source = AttributeCollector(text.name, options), None
    for line, fields in each_row(text, DIALECT, collector.begin_piece):
        if fields[0] == "#" and len(fields) == 2:
            collector.add_vertex(source := fields[1])
        elif source is not None and fields[0] != "#" and len(fields) <= 2:
            collector.add_edge(
                source, fields[0], False, {"weight": fields[1]} if fields[1:] else {}
            )
        else:
            raise text.error(
                line, f'{quoted(" ".join(fields))} is neither "# VERTEX" nor "NEIGHBOUR [WEIGHT]".'
            )
    return replace(collector.finish("LGL"), one_way=None)
