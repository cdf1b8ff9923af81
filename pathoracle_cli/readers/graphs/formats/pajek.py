"""Pajek: `*Vertices N` with their names, then arcs or edges as pairs, lists or a matrix.

A project file also has other networks, and values for the vertices. Its first network is read.
"""

from __future__ import annotations

import re

from pathoracle_cli.errors import InputError, WarningText
from pathoracle_cli.readers.graphs.attributes.collector import ALL_TIMES, AttributeCollector
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Dialect, Text
from pathoracle_cli.readers.tables.missing import means_missing
from pathoracle_cli.readers.tables.rows import each_row, whole_numbers
from pathoracle_cli.readers.tables.separators import is_number, is_zero
from pathoracle_cli.system.limits import require_graph_size
from pathoracle_cli.system.messages import LONGEST_QUOTE, printable, quoted

DIALECT = Dialect(comments="%#")
_EDGE_SECTIONS = "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix"
# Each of these sections has a line `*Vertices N` of its own.
_VALUE_SECTIONS = "*partition", "*vector", "*permutation", "*hierarchy"
_OTHER_SECTIONS = "*network", "*description", "*cluster", *_VALUE_SECTIONS
# Up to a hundred lines of words may stand above the first section.
_START = re.compile(
    rb"(?:\s*+(?:[%#][^\r\n]*+\s*+)*+[^*\s][^\r\n]*+){0,100}+(?>\s+|[%#][^\r\n]*)*+"
    rb"\*(?:vertices\s+\d|(?:network|description|cluster|partition|vector|permutation|hierarchy)"
    rb"\b(?s:.*?)[\r\n][ \t]*\*vertices\s+\d)",
    re.IGNORECASE,
)
_RELATION = re.compile(r"(\d+):(.*)")
_TIMES = re.compile(r"\[[-\d*,]*\]?")


def recognise(text: Text) -> bool:
    return _START.match(text.head) is not None


def claims_name(text: Text, suffix: str) -> bool:
    has_vertices = re.search(rb"(?im)^[ \t]*\*vertices", text.head) is not None
    return suffix in (".net", ".paj") and (has_vertices or text.head.lstrip().startswith(b"*"))


def read(text: Text, options: ReadOptions) -> Edges:
    reader = _PajekReader(text, options)
    for line, fields in each_row(text, DIALECT, reader.collector.begin_piece):
        reader.line = line
        if not (fields[0].startswith("*") and fields[0][1:2].isalpha()):
            reader.add(fields)
        elif reader.starts_another_network(fields[0].lower()):
            reader.collector.notices.append(
                WarningText(f"only the first network was read, and another starts on line {line}")
            )
            break
        else:
            reader.open_section(fields)
    return reader.finish()


def _starts_style(field: str) -> bool:
    """Return whether a field starts an edge's style, as `c` does in `1 2 c Blue`."""
    return field[:1].isalpha() and not (is_number(field) or means_missing(field))


class _PajekReader:
    def __init__(self, text: Text, options: ReadOptions) -> None:
        self.text, self.collector = text, AttributeCollector(text.name, options)
        self.names: dict[int, str] = {}
        self.section, self.line, self.n = "", 0, 0
        self.first_mode = 0
        """The size of the first of two modes, or 0. A matrix leads from it to the second."""
        self.cells = 0
        self.values_left: int | None = None
        """The number of values still to come in a section of values, once it has declared them."""
        self.skipped: dict[str, None] = {}
        self.relations: set[str] = set()
        self.has_times = False

    def starts_another_network(self, section: str) -> bool:
        is_own_vertices = section == "*vertices" and not self._awaits_count_of_values
        return self.n > 0 and (section == "*network" or is_own_vertices)

    def open_section(self, fields: list[str]) -> None:
        self._close_section()
        section = fields[0].lower().partition(":")[0]
        if section == "*vertices" and self._awaits_count_of_values:
            self.values_left = self._sizes(fields)[0]
            return
        self.section, self.cells, self.values_left = section, 0, None
        if section == "*vertices":
            self._declare_vertices(self._sizes(fields))
        elif section in _EDGE_SECTIONS:
            self.relations.update(re.findall(r"^\*\w+ ?: ?(\d+)", " ".join(fields)))
        elif section != "*network":
            self.skipped[section] = None

    def add(self, fields: list[str]) -> None:
        if self.section == "*vertices":
            self._add_name(fields)
        elif self.section == "*matrix":
            self._add_cells(fields)
        elif self.section in _EDGE_SECTIONS:
            self._add_edges(self._without_times(self._without_relation(fields)))
        else:
            self._pass_over(fields)

    def finish(self) -> Edges:
        self._close_section()
        collector = self.collector
        collector.notices += self._notices()
        if len({self.names.get(v, str(v)) for v in range(1, self.n + 1)}) == self.n:
            return collector.finish("Pajek", self.names)
        collector.notices.append("two vertices have one name, so all are called by their numbers")
        return collector.finish("Pajek")

    @property
    def _awaits_count_of_values(self) -> bool:
        return self.section in _VALUE_SECTIONS and self.values_left is None

    @property
    def _matrix_size(self) -> int:
        return (self.first_mode or self.n) * (self.n - self.first_mode)

    def _sizes(self, fields: list[str]) -> list[int]:
        if not (sizes := whole_numbers(fields[1:3])):
            raise self.text.error(self.line, 'this line should be "*Vertices N". Fix it.')
        return sizes

    def _declare_vertices(self, sizes: list[int]) -> None:
        require_graph_size(f"{self.text.name}, line {self.line}", sizes[0], 0)
        self.n, self.first_mode = sizes[0], sum(sizes[1:])
        for v in range(1, self.n + 1):
            self.collector.add_vertex(v)

    def _close_section(self) -> None:
        if self.section == "*matrix" and self.cells != self._matrix_size:
            raise self._wrong_matrix_size()

    def _wrong_matrix_size(self) -> InputError:
        message = f"the matrix has {self.cells} numbers, and should have {self._matrix_size}."
        return self.text.error(self.line, message)

    def _add_name(self, fields: list[str]) -> None:
        v = self._vertex(fields[0])
        self.collector.guard.meet(v)
        self.has_times |= any(map(_TIMES.fullmatch, fields[2:]))
        self.names[v] = fields[1] if fields[1:] and fields[1] else str(v)

    def _add_edges(self, fields: list[str]) -> None:
        one_way = self.section.startswith("*arcs")
        if self.section.endswith("list"):
            for neighbour in fields[1:]:
                self._add_edge(self._vertex(fields[0]), self._vertex(neighbour), one_way, None)
        elif len(fields) > 1:
            has_weight = len(fields) > 2 and not _starts_style(fields[2])
            u, v = map(self._vertex, fields[:2])
            self._add_edge(u, v, one_way, fields[2] if has_weight else None)
        else:
            shown = quoted(" ".join(fields))
            raise self.text.error(self.line, f"{shown} is no edge. Fix the line.")

    def _without_relation(self, fields: list[str]) -> list[str]:
        """Return the fields without their relation: `7: 1 2` is an edge of the relation 7."""
        if ":" not in fields[0] or not (found := _RELATION.fullmatch(fields[0])):
            return fields
        self.relations.add(found[1])
        return [found[2], *fields[1:]] if found[2] else fields[1:]

    def _without_times(self, fields: list[str]) -> list[str]:
        """Return the fields without a final `[1-3,7]`, which says when an edge exists."""
        for i, field in enumerate(fields[2:], 2):
            if field.startswith("[") and _TIMES.fullmatch(field):
                self.has_times = True
                return fields[:i]
        return fields

    def _add_cells(self, fields: list[str]) -> None:
        if self.cells + len(fields) > self._matrix_size:
            self.cells += len(fields)
            raise self._wrong_matrix_size()
        self.collector.guard.meet(("cell", self.cells))
        for cell in fields:
            row, column = divmod(self.cells, self.n - self.first_mode)
            self.cells += 1
            if not is_zero(cell):
                self._add_edge(row + 1, self.first_mode + column + 1, not self.first_mode, cell)

    def _add_edge(self, u: int, v: int, one_way: bool, weight: str | None) -> None:
        if weight is not None:
            self.collector.weigh_one_by_default()
        self.collector.add_edge(u, v, one_way, {} if weight is None else {"weight": weight})

    def _pass_over(self, fields: list[str]) -> None:
        """Skip a line above the first section, or in a section that is not about edges."""
        if self.values_left:
            self.values_left -= 1
            self.collector.guard.meet(("value", self.values_left))
        elif any(re.search(r"[\r\n]\s*\*", field) for field in fields):
            raise self.text.error(self.line, "a quote runs into the next section. Close it.")
        elif self.section in ("", "*network"):
            if whole_numbers(fields[:2]) and len(fields) > 1:
                shown = quoted(" ".join(fields))
                raise self.text.error(self.line, f'{shown} stands above "*Vertices N". Move it.')
            self.skipped["the words on top"] = None

    def _vertex(self, field: str) -> int:
        v = int(field) if field.isascii() and field.isdigit() and len(field) < 20 else 0
        if not 1 <= v <= self.n:
            raise self.text.error(
                self.line,
                f"the vertex {quoted(field)} is not a number from 1 to {self.n}, as *Vertices has "
                "it. Fix the line.",
            )
        return v

    def _notices(self) -> list[str]:
        notices: list[str] = []
        if self.skipped:
            skipped = list(self.skipped)
            said = f"passed over: {printable(', '.join(x[:LONGEST_QUOTE] for x in skipped[:8]))}"
            is_known = all(x in _OTHER_SECTIONS for x in skipped if x.startswith("*"))
            notices.append(said if is_known else WarningText(said))
        if len(self.relations) > 1:
            notices.append(
                WarningText(f"the edges of all {len(self.relations):,} relations were read")
            )
        if self.has_times:
            notices.append(ALL_TIMES)
        return notices
