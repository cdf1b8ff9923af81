"""Chooses which column of a table of edges is which, in a file or a frame alike."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pathoracle_cli.errors import WarningText
from pathoracle_cli.model.column_names import find_weights, plain, words
from pathoracle_cli.readers.graphs.direction import ARROWS
from pathoracle_cli.readers.graphs.edge_tables.chosen import EdgeColumns
from pathoracle_cli.readers.graphs.edge_tables.direction_columns import find_direction
from pathoracle_cli.readers.graphs.edges import LINES
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables import names as usual
from pathoracle_cli.readers.tables.direction_names import (
    DIRECTION,
    ONE_WAY,
    find_reverse_column,
    is_reverse,
    is_way_back,
)
from pathoracle_cli.readers.tables.separators import is_line, is_number
from pathoracle_cli.readers.tables.table import Table
from pathoracle_cli.system.messages import option, quoted

ROW = "row"
"""What `--keep` calls an edge's position among the input's edges."""
_NOT_WEIGHTS = {"time", "timestamp", "ts", "date", "year", "id", "key", "type", "label", "sign"}
# Beside a column with one of these names, a column called `id` holds vertices.
_NEIGHBOURS = {"parent", "next", "prev", "previous", "manager", "friend", "neighbor", "neighbour"}
# So many rows that count up are no accident.
CONVINCING = 20


def unused_notice(unused: Sequence[str], has_weight: bool) -> list[str]:
    """Return a notice of unused columns of numbers, any of which might be meant as the weight."""
    unused = [name for name in unused if name and not usual.is_any_id(name)]
    shown = ", ".join(map(quoted, unused[:8]))
    if not unused:
        return []
    if has_weight:
        return [f"not used as the weight: {shown} ({option('weight', 'NAME')} chooses one)"]
    example = quoted(unused[0]) if len(unused) == 1 else "NAME"
    return [
        WarningText(
            f"every edge counts as 1, and the numbers in {shown} are not used: pass "
            f"{option('weight', example)} to route by them, or {option('unweighted', True)} if "
            "that is meant"
        )
    ]


def _is_about_direction(name: str) -> bool:
    return plain(name) in (*ONE_WAY, *DIRECTION)


class Chooser:
    """Chooses a table's columns by the options, by its names, or else by its first rows."""

    def __init__(self, table: Table) -> None:
        self.table, self.names, self.columns = table, table.names or [], EdgeColumns(table.names)

    def choose(self, options: ReadOptions) -> EdgeColumns:
        ends = self.table.find_roles()
        guess_weight = not (options.weight or options.unweighted)
        if options.columns:
            self._take_given(options.columns)
        elif ends:
            self._take_named(ends[0], ends[1], guess_weight)
        else:
            self._take_in_order(options)
        return self.finish(options)

    def finish(self, options: ReadOptions) -> EdgeColumns:
        """Given the ends and the usual weight, apply the options and find the direction."""
        columns = self.columns
        if options.weight:
            columns.weight, columns.weight_by_position = (
                self.table.column_called(options.weight, "weight"),
                False,
            )
            if columns.weight in (columns.source, columns.target):
                raise self.table.error(
                    f"{option('weight')} names {columns.name(columns.weight)}, which is an end."
                )
        find_direction(self.table, columns, options)
        if options.unweighted:
            columns.weight = None
        for name in options.keep:
            if name != ROW or ROW in map(str.lower, self.names):
                self._keep(name)
        if options.takes_own_coordinates and (lines := self._column_of_lines()) is not None:
            columns.kept[LINES] = lines
        spaces = dict(usual.find_id_spaces(self.names) or [])
        if set(spaces) == {columns.source, columns.target} and len(set(spaces.values())) == 2:
            columns.id_spaces = spaces[columns.source], spaces[columns.target]
        return columns

    def _column_of_lines(self) -> int | None:
        columns = range(self.table.width)
        return next((i for i in columns if any(map(is_line, self.table.first_values(i)))), None)

    def _keep(self, name: str) -> None:
        column = self.columns.kept[name] = self.table.column_called(name, "keep")
        if (
            self.names
            and (reverse := find_reverse_column(self.names[column], self.names)) is not None
        ):
            self.columns.kept_reverses[name] = reverse

    def _take_given(self, given: Sequence[str]) -> None:
        chosen = [self.table.column_called(name, "columns") for name in given]
        if len(set(chosen)) < len(chosen):
            raise self.table.error(f"{option('columns')} names one column twice.")
        self.columns.source, self.columns.target = chosen[:2]
        self.columns.weight = chosen[2] if len(chosen) == 3 else None

    def _take_named(self, source: int, target: int, guess_weight: bool) -> None:
        columns, names = self.columns, self.names
        # In a knowledge graph the head comes first.
        if source == target + 2 and usual.is_relation(names[target + 1]):
            source, target = target, source
        columns.source, columns.target = source, target
        others = [i for i in self._named_columns() if i not in (source, target)]
        named = [i for i in find_weights(names) if i in others]
        if named:
            columns.weight = named[0]
        elif (
            len(others) == 1
            and others[0] > max(source, target)
            and not usual.has_common_ends(names)
        ):
            self._take_third(others[0], guess_weight)
            return
        lowered = [name.lower() for name in names]
        for column in columns.used:
            if lowered.count(lowered[column]) > 1:
                raise self.table.error(
                    f"two columns are called {quoted(names[column])}. Choose by number, with "
                    f"{option('columns')}."
                )
        unused = named[1:] if named else [i for i in others if self.table.is_numeric(i)]
        self._note_unused(unused if guess_weight else [])

    def _take_in_order(self, options: ReadOptions) -> None:
        columns = self.columns
        # A spreadsheet's table need not start in its first column.
        order = self._named_columns() or [
            i for i in range(self.table.width) if any(self.table.first_values(i))
        ]
        named = [i for i in find_weights(self.names) if i in order]
        if options.weight:
            named = [self.table.column_called(options.weight, "weight")]
        if options.takes_own_coordinates:
            order = [i for i in order if i != self._column_of_lines()]
        order = self._without_middle(self._without_id(order, named), options)
        if len(order) == 3 and named and named[0] in order:
            order = [*(i for i in order if i != named[0]), named[0]]
        if not 2 <= len(order) <= 3:
            raise self.table.error(
                f"the table has {len(order)} columns, and nothing says which hold the edges. "
                f"Choose them with {option('columns', 'SOURCE,TARGET[,WEIGHT]')}, by name or by "
                f"number from 1. If a row is not one edge, pass {option('format', 'matrix')}, "
                "adjacency or metis."
            )
        columns.source, columns.target, *third = order
        if named and not third and self.table.is_numeric(named[0]):
            said = f"{columns.name(named[0])} has a weight's name, and was read as an end"
            columns.notices.append(
                WarningText(f"{said}: if it is none, choose the ends with {option('columns')}")
            )
        if third and named:
            columns.weight = third[0]
        elif third:
            self._take_third(third[0], not options.unweighted)

    def _take_third(self, column: int, guess_weight: bool) -> None:
        name = self.names[column] if self.names else ""
        if name and (_NOT_WEIGHTS & set(words(name)) or not self.table.is_numeric(column)):
            self._note_unused([column] if guess_weight and self.table.is_numeric(column) else [])
        elif not _is_about_direction(name):
            self.columns.weight, self.columns.weight_by_position = column, True

    def _named_columns(self) -> list[int]:
        return [i for i, name in enumerate(self.names) if name and name[:8] != "Unnamed:"]

    def _without_id(self, order: list[int], weights: list[int]) -> list[int]:
        """Return `order` without a column that numbers the edges, which is not an end."""
        rest = [i for i in order if i not in weights[:1]]
        if len(rest) < 3:
            return order
        for i in rest[:2]:
            values, name = self.table.first_values(i), self.names[i] if self.names else ""
            if len(set(values)) < len(values):
                continue
            if usual.is_edge_id(name) or (usual.is_plain_id(name) and self._are_ends(rest, i)):
                return [other for other in order if other != i]
            if usual.is_plain_id(name) or (i == rest[0] and self._numbers_rows(i, rest[1])):
                self.columns.notices.append(
                    WarningText(
                        f"{self.columns.name(i)} was read as an end: if it numbers the edges, "
                        f"choose the ends with {option('columns')}"
                    )
                )
        return order

    def _are_ends(self, order: list[int], but: int) -> bool:
        """Return whether the two columns beside an `id` hold one kind of thing."""
        a, b = [i for i in order if i != but][:2]
        if not _NEIGHBOURS.isdisjoint(words(self.names[a])):
            return False
        kinds = {
            (
                all(map(is_number, self.table.first_values(i))),
                all(map(str.isdecimal, self.table.first_values(i))),
            )
            for i in (a, b)
        }
        return len(kinds) == 1 and not _NOT_WEIGHTS & set(words(self.names[b])[:1])

    def _numbers_rows(self, column: int, beside: int) -> bool:
        """Return whether only `column` counts up. In a path, `1 2`, `2 3`..., `beside` does too."""
        values = self.table.first_values(column)
        counts = [[str(first + i) for i in range(len(values))] for first in (0, 1, 2)]
        return (
            len(values) >= CONVINCING
            and values in counts
            and self.table.first_values(beside) not in counts
        )

    def _without_middle(self, order: list[int], options: ReadOptions) -> list[int]:
        """Return `order` without a column of arrows or relations between the ends."""
        if len(order) < 3 or not self.table.sample:
            return order
        first, middle, last = (set(self.table.first_values(i)) for i in order[:3])
        if middle <= ARROWS.keys():
            self.columns.marks = order[1]
            return [order[0], *order[2:]]
        if self.names:
            is_relation = usual.is_relation(self.names[order[1]]) and not self.table.is_numeric(
                order[1]
            )
            if is_relation and (first & last or not self.table.is_numeric(order[2])):
                return [order[0], *order[2:]]
            return order
        seems_one = bool(first & last) and middle.isdisjoint(first | last)
        ends = option("columns", f"{order[0] + 1},{order[2] + 1}")
        in_words = not any(is_number(x) or re.fullmatch(r"[-+\d.,' ]*", x) for x in last)
        if in_words and len(order) == 3 and (seems_one or not options.unweighted):
            without_it = option("columns", f"1,{order[1] + 1}")
            other = "" if seems_one else f" If it is a note, pass {without_it}."
            raise self.table.error(
                f"the third column holds no weights. If it holds the targets, and the second a "
                f"relation, pass {ends}.{other}"
            )
        if seems_one and not self.table.is_numeric(order[1]) and self.table.is_numeric(order[0]):
            notice = f"the second column was read as the targets: if it is a relation, pass {ends}"
            self.columns.notices.append(WarningText(notice))
        return order

    def _note_unused(self, unused: list[int]) -> None:
        names = [self.names[i] for i in unused]
        names = [
            x
            for x in names
            if not (_is_about_direction(x) or is_reverse(x) or is_way_back(x, self.names))
        ]
        self.columns.notices += unused_notice(names, self.columns.weight is not None)
