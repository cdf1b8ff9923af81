"""SteinLib's STP, which PACE 2018 uses. Only the section with the graph is read."""

from __future__ import annotations

import re

import numpy as np

from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.rows import Collector, Declared, data_rows
from pathoracle_cli.readers.tables.weights import WeightReader

DIALECT = Dialect(quote="\0", comments="#")
_SIZES = re.compile(rb"section\s+graph\s+nodes\s+(\d{1,15})\s+(edges|arcs)\s+(\d{1,15})\s", re.I)


def recognise(text: Text) -> bool:
    return re.match(rb"\s*+(33D32945 STP|section\s+(graph|comment)\s)", text.head, re.I) is not None


def claims_name(text: Text, suffix: str) -> bool:
    return suffix == ".stp"


def read(text: Text, options: ReadOptions) -> Edges:
    if not (sizes := _SIZES.search(text.sample)):
        raise text.error(None, 'there is no "SECTION Graph" with its "Nodes" and "Edges".')
    line = text.first_line + text.sample.count(b"\n", 0, sizes.start())
    declared, one_way = (
        Declared(text, line, int(sizes[1]), int(sizes[3])),
        sizes[2].lower() == b"arcs",
    )
    collector, numbers = Collector(text), WeightReader(text, options)
    for table in data_rows(text, DIALECT):
        letter = np.where(table.sizes(table.first_field) == 1, table.letters(table.first_field), 0)
        if len(table := table[letter | 0x20 == ord("a" if one_way else "e")]):
            fits = (table.width == 3) | (table.width == 4)
            table.require(fits, "{} is not two vertices and a weight. Fix the line.")
            ends = [table.numbered_vertices(table.column(i), declared.vertices) for i in (1, 2)]
            weights = None if options.unweighted else numbers.read_column(table, 3)
            collector.add(ends[0], ends[1], weights)
    notices = declared.compare(collector.count, sizes[2].decode().lower()) + numbers.finish()
    return Edges(
        LabelList.numbered(1, declared.vertices), *collector.arrays(), "STP", one_way, notices
    )
