"""DIMACS (`p sp` with arcs, `p edge` with edges) and PACE (`p tw` with bare pairs)."""

from __future__ import annotations

import re

import numpy as np

from pathoracle_cli.errors import WarningText
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.rows import (
    Collector,
    Declared,
    TextRows,
    data_rows,
    whole_numbers,
)
from pathoracle_cli.readers.tables.weights import WeightReader
from pathoracle_cli.system.messages import counted, option

DIALECT = Dialect(comments="cC#%", quote="\0")
# The letter that starts an edge's line, by problem. PACE's problems have none.
_LETTERS = {"sp": "a", "edge": "e", "edges": "e", "col": "e"}
_PACE = "tw", "td", "tdp", "tww", "ds", "cep", "vc"
_PROBLEM_LINE = re.compile(
    rb"(?:\s*+[c#%][^\r\n]*+)*+\s*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]", re.IGNORECASE
)


def recognise(text: Text) -> bool:
    return _PROBLEM_LINE.match(text.head) is not None


def claims_name(text: Text, suffix: str) -> bool:
    # Without a problem line, a file of comments and arcs is still DIMACS, if a broken one.
    return suffix in (".gr", ".dimacs", ".col", ".clq") and bool(
        re.match(rb"\s*(c\s|p\s|[ae]\s+\d+\s+\d+\s+\d)", text.head)
    )


def read(text: Text, options: ReadOptions) -> Edges:
    collector, numbers = Collector(text), WeightReader(text, options)
    declared, problem, width, vertex_lines = None, "", 0, 0
    for table in data_rows(text, DIALECT):
        if not declared:
            (declared, problem), table = _read_problem(table), table[1:]
        letter = _LETTERS.get(problem)
        if letter:
            kind = np.where(
                table.sizes(table.first_field) == 1, table.letters(table.first_field), 0
            )
            kind |= 0x20  # in either case
            vertex_lines += int((kind == ord("n")).sum())
            table.require(
                (kind == ord(letter)) | (kind == ord("n")),
                f'{{}} is no line of a "p {problem}" file, whose edges start with "{letter}". '
                "Fix it, or make it a comment with c.",
            )
            table = table[kind == ord(letter)]
        if not len(table):
            continue
        first = 1 if letter else 0
        if problem == "sp" or numbers.allows_missing:
            width = first + 3
        width = width or max(int(table.width[0]), first + 2)
        weighted = width > first + 2 and not options.unweighted
        table.require(table.width >= first + 2, "{} does not have two vertices. Fix the line.")
        table.require(
            table.width <= (first + 3 if options.unweighted else min(width, first + 3)),
            "{} has more fields than an edge of this file. Fix the line or, if only some edges "
            f"have a weight, pass {option('missing_weight')}.",
        )
        ends = [table.numbered_vertices(table.column(first + i), declared.vertices) for i in (0, 1)]
        weights = numbers.read_column(table, first + 2) if weighted else None
        collector.add(ends[0], ends[1], weights)
    if not declared:
        raise text.error(None, 'there are no edges, and no problem line such as "p sp 4 5".')
    if _LETTERS.get(problem) == "e" and declared.entries == 2 * collector.count > 0:
        said = f"the header declares {declared.entries} edges, and the file has {collector.count}"
        notices: list[str] = [
            WarningText(f"{said}: it counts each edge twice, or the file is cut short")
        ]
    else:
        notices = declared.compare(collector.count, "arcs" if problem == "sp" else "edges")
    if vertex_lines:
        notices.append(f"{counted(vertex_lines, 'line')} of vertex weights ignored")
    labels = LabelList.numbered(1, declared.vertices)
    layout = f"{'PACE' if problem in _PACE else 'DIMACS'} (p {problem})"
    return Edges(labels, *collector.arrays(), layout, problem == "sp", notices + numbers.finish())


def _read_problem(table: TextRows) -> tuple[Declared, str]:
    fields = [field.lower() for field in table.fields(0)]
    sizes = whole_numbers(fields[2:])
    if fields[0] != "p" or not sizes or len(sizes) != 2:
        raise table.text.error(
            table.line(0),
            f'{table.shown(0)} stands where a DIMACS file has its problem line, "p sp VERTICES '
            f'ARCS". Add that line, or pass {option("format", "edges")}.',
        )
    if fields[1] not in _LETTERS and fields[1] not in _PACE:
        raise table.text.error(
            table.line(0),
            f"{table.shown(0)} is a DIMACS problem of another kind. "
            'Convert it to "p sp", "p edge" or "p tw".',
        )
    return Declared(table.text, table.line(0), *sizes), fields[1]
