"""METIS: a header `n m [fmt [ncon]]`, then line i lists the neighbours of vertex i."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.kernels.text import Kind, Rows
from pathoracle_cli.model.arrays import ints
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
from pathoracle_cli.system.messages import option

DIALECT = Dialect(comments="%#", quote="\0", keep_blank=True)
SAMPLE_LINES = 2000
# This many fields of a line are sampled. It must be a multiple of every `_Header.step`.
SAMPLE_FIELDS = 200_000
# Chance gives an edge list a few neighbours that name each other, but not this many.
CONVINCING = 16


@dataclass(frozen=True)
class _Header:
    vertices: int
    edges: int
    leading: int
    """The number of fields at the start of a line that describe the vertex itself."""
    step: int
    """The number of fields for each neighbour: 2 if a weight follows it, and else 1."""
    plain_zero: bool
    """Whether the header ends in a lone 0, as in PACE 2022."""

    @classmethod
    def parse(cls, fields: list[str]) -> _Header | None:
        numbers = whole_numbers(fields)
        if not numbers or not 2 <= len(numbers) <= 4:
            return None
        code = f"{numbers[2]:03}" if len(numbers) > 2 else "000"
        if len(code) > 3 or code.strip("01"):
            return None
        constraints = max(numbers[3], 1) if len(numbers) > 3 else 1
        leading = int(code[0]) + int(code[1]) * min(constraints, 1 << 30)
        return cls(numbers[0], numbers[1], leading, 1 + int(code[2]), fields[2:] == ["0"])


def _first_lines(text: Text) -> list[list[str]]:
    rows = Rows(text.sample.lstrip(b"\r\n"), DIALECT)
    kinds = np.asarray(rows.kind)[: rows.count]
    kept = np.flatnonzero(kinds != Kind.COMMENT)[:SAMPLE_LINES].tolist()
    lines = [rows.fields(row, SAMPLE_FIELDS) for row in kept]
    return lines[next((i for i, fields in enumerate(lines) if fields), len(lines)) :]


def _mutual_neighbours(header: _Header, lines: list[list[str]]) -> int | None:
    """Count the neighbours in these lines that name each other. Return None if one fails to."""
    neighbours = []
    for fields in lines:
        listed = whole_numbers(fields[header.leading :: header.step])
        if listed is None or (len(fields) - header.leading) % header.step:
            return None
        if listed and not 1 <= min(listed) <= max(listed) <= header.vertices:
            return None
        neighbours.append(set(listed))
    seen = [(u, v) for u, vs in enumerate(neighbours, 1) for v in vs if v <= len(lines)]
    return len(seen) if all(u != v and u in neighbours[v - 1] for u, v in seen) else None


def _lists_arcs(text: Text, header: _Header, lines: list[list[str]]) -> bool:
    """Return whether the lines fit PACE 2022: under `N ARCS 0`, an arc is only at its tail."""
    numbers = whole_numbers([field for fields in lines for field in fields])
    if not numbers or not 1 <= min(numbers) <= max(numbers) <= header.vertices:
        return False
    if text.is_all_in_head and len(lines) < SAMPLE_LINES - 1:
        return len(numbers) == header.edges and {len(fields) for fields in lines} != {3}
    return len({len(fields) for fields in lines}) > 2


def recognise(text: Text) -> bool:
    """Return whether the text is METIS, which its symmetry tells from an edge list."""
    header, *lines = _first_lines(text) or [[]]
    parsed = _Header.parse(header)
    if not parsed or any(lines[parsed.vertices :]):
        return False
    lines = lines[: parsed.vertices]
    if (mutual := _mutual_neighbours(parsed, lines)) is None:
        return header[2:] == ["0"] and _lists_arcs(text, parsed, lines)
    if text.is_all_in_head and len(lines) < SAMPLE_LINES - 1 and mutual == 2 * parsed.edges > 0:
        return True
    widths = [len(fields) for fields in lines if fields]
    ragged = 10 * (len(widths) - max(map(widths.count, set(widths)), default=0)) > len(widths)
    wide = len(lines) > 100 and min(widths, default=0) > len(header)
    return (
        mutual >= CONVINCING
        or (ragged and (mutual > 0 or len(lines) > 100))
        or (wide and len(header) + 1 < max(widths) and parsed.vertices > len(lines))
    )


def claims_name(text: Text, suffix: str) -> bool:
    # Edge lists are called .graph too, so a plain table under that name is left to them.
    header, *lines = _first_lines(text) or [[]]
    parsed = _Header.parse(header)
    if suffix not in (".graph", ".metis") or not parsed:
        return suffix == ".metis"
    widths = {len(fields) for fields in lines if fields}
    is_table = widths in ({2}, {3}) or not widths
    return suffix == ".metis" or not is_table or bool(_mutual_neighbours(parsed, lines))


def read(text: Text, options: ReadOptions) -> Edges:
    collector, numbers = Collector(text), WeightReader(text, options)
    header, declared, done = None, None, 0
    for table in data_rows(text, DIALECT):
        if not (header and declared):
            if not table.width.any():
                continue
            table = table[int((table.width > 0).argmax()) :]
            header, declared = _read_header(table)
            table = table[1:]
        rest, table = table[header.vertices - done :], table[: header.vertices - done]
        rest.require(
            rest.width == 0,
            f"{{}} comes after the lines of all {header.vertices} vertices. Correct the header, "
            "or remove an empty line above, which counts as a vertex.",
        )
        degree, odd = np.divmod(table.width - header.leading, header.step)
        table.require(
            (degree >= 0) & (odd == 0),
            "{} lacks a weight that the header's format code calls for. Fix the line or the code.",
        )
        tails = np.repeat(np.arange(len(table)), degree)
        nth = np.arange(len(tails)) - (np.cumsum(degree) - degree)[tails]
        fields = ints(table.first_field[tails] + header.leading + header.step * nth)
        weighted = header.step == 2 and not options.unweighted
        weights = numbers.read(table, fields + np.int32(1)) if weighted else None
        collector.add(ints(tails + done), table.numbered_vertices(fields, header.vertices), weights)
        done += len(table)
    if not (header and declared):
        raise text.error(None, "there are no edges, and no METIS header.")
    # A last vertex without neighbours has an empty line, which editors take for a line's end.
    is_pace = header.plain_zero and collector.count == header.edges and done >= header.vertices - 1
    complete = is_pace or collector.count >= declared.entries
    if done < header.vertices - (complete and not header.leading):
        Declared(text, declared.line, header.vertices, header.vertices).compare(
            done, "vertex lines"
        )
    things = f"neighbours ({header.edges} edges, each twice)"
    notices = [] if is_pace else declared.compare(collector.count, things)
    if header.leading:
        notices.append("vertex weights ignored")
    labels = LabelList.numbered(1, header.vertices)
    layout = "PACE 2022 (METIS with arcs)" if is_pace else "METIS"
    return Edges(labels, *collector.arrays(), layout, True, notices + numbers.finish())


def _read_header(table: TextRows) -> tuple[_Header, Declared]:
    if not (header := _Header.parse(table.fields(0))):
        raise table.text.error(
            table.line(0),
            f'{table.shown(0)} is not a METIS header, "VERTICES EDGES [FORMAT [CONSTRAINTS]]". '
            f"Fix it, or pass {option('format', 'edges')}.",
        )
    return header, Declared(table.text, table.line(0), header.vertices, 2 * header.edges)
