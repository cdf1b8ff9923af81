"""TNTP, the format of the Transportation Networks collection: metadata, then one-way links."""

from __future__ import annotations

import re
from dataclasses import replace

from pathoracle_cli.errors import WarningText
from pathoracle_cli.model.column_names import words
from pathoracle_cli.readers.graphs.attributes.collector import AttributeCollector
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.rows import Declared, each_row, whole_numbers
from pathoracle_cli.system.messages import quoted

DIALECT = Dialect(quote="\0", comments="<~")
# The columns after the two ends, in a file that does not name them.
_COLUMNS = "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"


def recognise(text: Text) -> bool:
    return re.match(rb"(?>\s+|~[^\r\n]*)*+<NUMBER OF (ZONES|NODES|LINKS)>", text.head) is not None


def claims_name(text: Text, suffix: str) -> bool:
    return suffix == ".tntp"


def read(text: Text, options: ReadOptions) -> Edges:
    n, links, first_through = (
        _metadata(text, x) for x in ("NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE")
    )
    if n is None or links is None:
        raise text.error(
            None,
            "<NUMBER OF NODES> or <NUMBER OF LINKS> is missing. Name the _net.tntp file.",
        )
    declared, network, names = (
        Declared(text, text.first_line, n, links),
        AttributeCollector(text.name, options),
        None,
    )
    for line, fields in each_row(text, DIALECT, network.begin_piece):
        fields = [field for field in (*fields[:-1], fields[-1].rstrip(";")) if field]
        ends = whole_numbers(fields[:2])
        if not ends or len(ends) < 2:
            raise text.error(line, f"{quoted(' '.join(fields))} is no link. Fix the line.")
        names = names or _column_names(text, len(fields))
        network.add_edge(ends[0], ends[1], True, dict(zip(names, fields[2:], strict=False)))
    # Some networks number their nodes with gaps, and declare how many there are.
    if all(isinstance(v, int) and 1 <= v <= n for v in network.vertex):
        for v in range(1, n + 1):
            network.add_vertex(v)
    notices = declared.compare(len(network), "links")
    if first_through and first_through > 1:
        notices.append(
            WarningText(
                f"nodes 1 to {first_through - 1} are zones, which traffic must not pass through, "
                "and paths here may: remove their links where that matters"
            )
        )
    edges = network.finish("TNTP")
    return replace(edges, notices=notices + edges.notices)


def _metadata(text: Text, tag: str) -> int | None:
    found = re.search(rb"<%b>\s*(\d{1,15})" % tag.encode(), text.sample)
    return int(found[1]) if found else None


def _column_names(text: Text, width: int) -> list[str]:
    """Return the columns' names after the ends: from a comment with `width` names, or as usual."""
    for comment in re.findall(r"(?m)^\s*+~(.*)", text.sample.decode()):
        for separator in "\t", None:
            names = ["_".join(words(name)) for name in comment.split(separator) if words(name)]
            if len(names) == width and names[0].startswith(("init", "tail", "from")):
                return names[2:]
    return list(_COLUMNS)
