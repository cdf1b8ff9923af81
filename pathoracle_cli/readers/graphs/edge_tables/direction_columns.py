"""Finds the columns of a table that give each row's direction, and points out those left unused."""

from __future__ import annotations

import re

from pathoracle_cli.errors import WarningText
from pathoracle_cli.model.column_names import plain
from pathoracle_cli.readers.graphs.direction import GEPHI_TYPES, unused_direction_notice
from pathoracle_cli.readers.graphs.edge_tables.chosen import EdgeColumns
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.direction_names import (
    DIRECTION,
    ONE_WAY,
    find_reverse_column,
    is_reverse,
    is_way_back,
    may_give_direction,
)
from pathoracle_cli.readers.tables.table import Table
from pathoracle_cli.system.messages import option

# Gephi has three types of edge.
MOST_TYPES = 3
# What the words for "directed" and "one-way" have in common, in some languages.
_DIRECTED = re.compile(
    r"dire[ckt]t|dirig|orient|gericht|skierow|směr|irányít|yönl|ориент|направл|орієнт|[有无無]向|"
    r"방향|mutual|(one|two).?way|^both$"
)


def find_direction(table: Table, columns: EdgeColumns, options: ReadOptions) -> None:
    """Fill in `costs`, `back_weight` and `marks`, once the ends and the weight are chosen."""
    names = table.names or []
    _find_costs(names, columns, options)
    if columns.costs is None and columns.marks is None:
        columns.marks = _find_marks(table, columns)
    if columns.costs is None and columns.weight is not None and not options.unweighted:
        columns.back_weight = _other_side(names, columns.weight)
    if not options.undirected:
        columns.notices += _unused_notices(table, columns)


def _find_costs(names: list[str], columns: EdgeColumns, options: ReadOptions) -> None:
    number, weight = {plain(x): i for i, x in enumerate(names)}, columns.weight
    own = None if weight is None else number.get(f"reverse{plain(columns.name(weight))}")
    cost, reverse = number.get("cost", weight), number.get("reversecost")
    if weight is not None and own is not None:
        cost, reverse = weight, own
    if cost is None or reverse is None or reverse == weight:
        return
    if options.directed or (cost == weight and not options.unweighted):
        columns.costs = cost, reverse
    else:
        columns.one_way = True
    if options.directed and weight not in (None, cost) and not options.unweighted:
        columns.notices.append(
            WarningText(
                f"of {columns.name(cost)} and {columns.name(reverse)} only the signs are used: "
                f"pass {option('weight', columns.name(cost))} to route by them"
            )
        )


def _other_side(names: list[str], weight: int) -> int | None:
    """Return the weight's reverse column, unless the weight is itself the way back."""
    if not names or is_reverse(names[weight]) or is_way_back(names[weight], names):
        return None
    return find_reverse_column(names[weight], names)


def _find_marks(table: Table, columns: EdgeColumns) -> int | None:
    names = {i: plain(name) for i, name in enumerate(table.names or []) if i not in columns.used}
    for i, name in names.items():
        is_gephi = name == "type" and any(x.lower() in GEPHI_TYPES for x in table.first_values(i))
        if name in ONE_WAY or is_gephi:
            return i
    signs = (i for i, name in names.items() if name in DIRECTION and _has_model_signs(table, i))
    return next(signs, None)


def _has_model_signs(table: Table, column: int) -> bool:
    """Return whether a column has 1 for as listed, -1 for the other way and 0 for both.

    AequilibraE, TransCAD and GMNS do so. Elsewhere 0 and 1 may be inbound and outbound, so it takes
    all three values, or other names from a transport model.
    """
    names = table.names or []
    values = {value.removesuffix(".0") for value in table.first_values(column)} - {""}
    is_model = not {"anode", "linkid", "dirflag"}.isdisjoint(map(plain, names)) or any(
        is_way_back(name, names) for name in names
    )
    return values == {"-1", "0", "1"} or (bool(values) and values < {"-1", "0", "1"} and is_model)


def _unused_notices(table: Table, columns: EdgeColumns) -> list[str]:
    names, costs = table.names or [], columns.costs or ()
    used = {*columns.used, *costs, columns.marks, columns.back_weight}
    is_decided = bool(costs) or columns.marks is not None or columns.back_weight is not None
    unused = [
        name
        for i, name in enumerate(names)
        if i not in used
        and (
            may_give_direction(name)
            or _may_be_types(table, i)
            or (not (is_decided or columns.one_way) and is_way_back(name, names))
        )
    ]
    if is_decided:
        return unused_direction_notice(unused, "another column gives it")
    remedy = 'for that, add a column "oneway" with yes, no or -1'
    return list(map(WarningText, unused_direction_notice(unused, remedy)))


def _may_be_types(table: Table, column: int) -> bool:
    """Return whether a column may be Gephi's `Type`, under another name or in another language."""
    names, values = table.names or [], {x.lower() for x in table.first_values(column)} - {""}
    if not 0 < len(values) <= MOST_TYPES:
        return False
    is_where_gephi_has_it = column == 2 and names[:3] == ["Source", "Target", "Type"]
    return is_where_gephi_has_it or all(map(_DIRECTED.search, values))
