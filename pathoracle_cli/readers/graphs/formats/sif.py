"""Cytoscape's SIF: each line has a source, an interaction, and any number of targets."""

from __future__ import annotations

from dataclasses import replace

from pathoracle_cli.readers.graphs.attributes.collector import AttributeCollector
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.rows import each_row
from pathoracle_cli.system.messages import quoted


def recognise(text: Text) -> bool:
    # Only its name tells a SIF file from other tables.
    return False


def claims_name(text: Text, suffix: str) -> bool:
    return suffix == ".sif"


def read(text: Text, options: ReadOptions) -> Edges:
    collector = AttributeCollector(text.name, options)
    # If there is a tab, labels may have spaces.
    dialect = Dialect("\t" if b"\t" in text.head else " ", quote="\0", comments="")
    for line, fields in each_row(text, dialect, collector.begin_piece):
        source, *rest = filter(None, fields)
        if len(rest) == 1:
            raise text.error(line, f"{quoted(' '.join(fields))} has no target. Fix the line.")
        collector.add_vertex(source)
        for target in rest[1:]:
            collector.add_edge(source, target, True, {"interaction": rest[0]})
    return replace(collector.finish("SIF"), one_way=None)
