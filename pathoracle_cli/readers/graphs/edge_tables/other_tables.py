"""Recognises tables that are not edge lists, and would make a wrong graph if read as one."""

from __future__ import annotations

import re

from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.separators import Sample, is_number, is_zero
from pathoracle_cli.system.messages import option, quoted

_TWO_TUPLES = re.compile(r"\([^()]*, [^()]*\) \([^()]*, [^()]*\)")
_LISTS_NEIGHBOURS = re.compile(r"[^\s:,;|{]+:(\s|$)|\S+\s*-+>\s*[^\s,]+,")


def refuse_other_tables(text: Text, sample: Sample, has_header: bool) -> None:
    lines = sample.data[has_header:]
    rows, why = [line.fields for line in lines], None
    widths = set(map(len, rows))
    if not lines:
        return
    if all(_TWO_TUPLES.match(line.written) for line in lines):
        why = (
            "has tuples for labels, and blanks both in and between them. Write the file with tabs "
            'between the fields (delimiter="\\t"), or pass the graph to pathoracle_cli.build.'
        )
    elif all(
        re.fullmatch(r"[(\[][^)\]]*", row[0]) and re.fullmatch(r"[^(\[]*[)\]]", row[-1])
        for row in rows
    ):
        why = "is in brackets, which would become part of the labels. Remove them."
    elif not has_header and _lists_neighbours(sample):
        why = f"is not one edge. {adjacency_advice()}"
    elif not has_header and len(widths) > 2 and max(widths) > 3 and may_be_adjacency(rows):
        why = (
            f"and the lines below have {min(widths)} to {max(widths)} fields. {adjacency_advice()}"
        )
    elif len(rows) > 3 and _is_square(rows) and not has_header:
        why = (
            "starts a square table of numbers. If that is a matrix, pass "
            f"{option('format', 'matrix')}."
        )
    if why:
        raise text.error(lines[0].number, f"{quoted(lines[0].written)} {why}")


def _lists_neighbours(sample: Sample) -> bool:
    """Return whether lines are like `a: b c` or `a -> b,c`, and the mark is no part of a label."""
    marked = [line for line in sample.data if _LISTS_NEIGHBOURS.match(line.written)]
    if any(re.match(r"\S+\s*-+>", line.written) for line in marked):
        return all("->" in line.written for line in sample.data) and not all(
            "->" in field for line in sample.data for field in line.fields[:2]
        )
    return len(marked) == len(sample.data) and not all(
        ":" in field for line in sample.data for field in line.fields[:2]
    )


def may_be_adjacency(rows: list[list[str]]) -> bool:
    """Return whether the rows start with distinct vertices, some of which recur past column 2."""
    firsts = {row[0] for row in rows}
    return len(firsts) == len(rows) and any(field in firsts for row in rows for field in row[2:])


def warnings_of_matrix(rows: list[list[str]], names: list[str] | None) -> list[str]:
    """Return a warning if a whole table, small enough to be an edge list, may be a matrix."""
    if names and not names[0]:
        rows = [row[1:] for row in rows]
    if len(rows) > 1 and _is_square(rows):
        return [
            f"this may be a matrix, and was read as {len(rows)} edges "
            f"({option('format', 'matrix')} if it is)"
        ]
    return []


def _is_square(rows: list[list[str]]) -> bool:
    """Return whether the rows are a square of numbers, symmetric or with a zero diagonal."""
    if not all(len(row) == len(rows) and all(map(is_number, row)) for row in rows):
        return False
    hollow = all(is_zero(row[i]) for i, row in enumerate(rows))
    return hollow or (len(rows) > 2 and rows == list(map(list, zip(*rows, strict=True))))


def adjacency_advice() -> str:
    return f"If each line is a vertex and all its neighbours, pass {option('format', 'adjacency')}."
