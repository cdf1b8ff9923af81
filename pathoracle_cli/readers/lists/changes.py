"""The table of `--changes`: each row names some edges, and gives them a weight or a factor."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError, OptionError
from pathoracle_cli.model.arrays import Mask
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.label_text import label_text
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.revisions import Changes
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.foreign import refuse_foreign_text
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.collectors import ValueCollector
from pathoracle_cli.readers.tables.data_frames import (
    as_frame,
    computed,
    frame_of,
    frame_of_dictionaries,
    is_frame,
)
from pathoracle_cli.readers.tables.frame import Frame
from pathoracle_cli.readers.tables.names import find_ends
from pathoracle_cli.readers.tables.roles import Roles
from pathoracle_cli.readers.tables.rows import RowCount
from pathoracle_cli.readers.tables.table import Wanted
from pathoracle_cli.readers.tables.text_table import TextTable
from pathoracle_cli.readers.tables.values import Values, dictionary_of, distinct, is_missing
from pathoracle_cli.system.messages import option, quoted

KINDS = "weight", "factor"
_EXAMPLE = "such as source,target,factor"


@dataclass(frozen=True, eq=False, kw_only=True)
class ChangeTable:
    name: str
    changes: Changes
    where: Callable[[int], str]
    """A function that says where a row stands in the table, such as `line 3`."""
    notices: list[str]


def read_changes(source: object, kept_names: list[str], encoding: str | None) -> ChangeTable:
    """Read the changes. Raise at the first bad row, since a lost closure gives wrong routes."""
    if not isinstance(source, str | os.PathLike):
        return _read_frame(_as_frame(computed(source), kept_names), kept_names)
    with Source(source) as file:
        return _read_text(Text(file, encoding), kept_names)


def _find_value(header: Sequence[str]) -> tuple[int, ...] | None:
    """Find the last column called weight or factor, since an earlier `weight` may be a kept one."""
    found = [i for i, name in enumerate(header) if name.strip().lower() in KINDS]
    return tuple(found[-1:]) or None


_CHANGE = Roles(row="change", names=("edge", "weight or factor"), find=_find_value)


class _ChangeColumns:
    """The meaning of each column in a table of changes: an end, a key, the value, or nothing."""

    def __init__(self, name: str, header: list[str], kept_names: list[str]) -> None:
        self.name, self.header = name, header
        if (found := _find_value(header)) is None:
            raise InputError(
                f"{name} needs a header whose last column is weight or factor, {_EXAMPLE}."
            )
        [self.value] = found
        self.kind = header[self.value].strip().lower()
        self.ends: tuple[int, ...] = find_ends(header) or ()
        free = [i for i in range(len(header)) if i not in (self.value, *self.ends)]
        spelt = {x.lower(): x for x in kept_names} | {x: x for x in kept_names}
        called = {i: spelt.get(header[i]) or spelt.get(header[i].lower()) for i in free}
        self.keys = {key: i for i, key in called.items() if key}
        self.unused = [header[i] for i in free if header[i] and i not in self.keys.values()]
        if not self.naming:
            kept = ", ".join(map(quoted, kept_names)) or f"it has none: see {option('keep')}"
            raise InputError(
                f"{name} has no column that names edges. Give it source and target, or a kept "
                f"column of the graph ({kept})."
            )
        for other in self.unused:
            if other.strip().lower() in KINDS:
                raise InputError(
                    f"{name} has both {quoted(other)} and {quoted(header[self.value])}. Give one "
                    "of the two, and build again from the result for the other."
                )

    @property
    def naming(self) -> tuple[int, ...]:
        return *self.ends, *self.keys.values()

    def table_of(
        self, texts: dict[int, DictionaryColumn], where: Callable[[int], str], notices: list[str]
    ) -> ChangeTable:
        """Check the rows and make the table. `texts` has the `naming` and the `value` columns."""
        count = len(texts[self.value].codes)
        blank = DictionaryColumn(np.zeros(count, np.int32), LabelList.of([b""]))
        source, target = (texts[i] for i in self.ends) if self.ends else (blank, blank)
        keys = {name: texts[i] for name, i in self.keys.items()}

        def require(is_good: Mask, complaint: Callable[[int], str]) -> None:
            if not is_good.all():
                row = int(is_good.argmin())
                raise InputError(f"{self.name}, {where(row)}: {complaint(row)}")

        has_ends, written = source.is_filled, texts[self.value]
        values = written.as_numbers()[written.codes]
        require(has_ends == target.is_filled, lambda _: "an end is empty. Give both, or neither.")
        require(
            np.logical_or.reduce([has_ends, *(key.is_filled for key in keys.values())]),
            lambda _: "the row names no edge. Fill it in, or remove it.",
        )
        require(values >= 0, lambda row: self._complaint(written, row))
        if self.unused:
            shown = ", ".join(map(quoted, self.unused[:8]))
            notices = [*notices, f"no edge is chosen by {shown}, which the graph does not keep"]
        changes = Changes(ends=(source, target), keys=keys, kind=self.kind, values=values)
        notices = [type(notice)(f"{self.name}: {notice}") for notice in notices]
        return ChangeTable(name=self.name, changes=changes, where=where, notices=notices)

    def _complaint(self, column: DictionaryColumn, row: int) -> str:
        written = column.texts[column.codes[row]]
        said = f"the {self.kind} {quoted(written)}" if written else f"the {self.kind}"
        fault = "is no number of at least 0" if written else "is missing"
        return f"{said} {fault}. Write one such as 1.5, or inf to close the edge."


def _read_text(text: Text, kept_names: list[str]) -> ChangeTable:
    text.read_head()
    refuse_foreign_text(text.name, text.head)
    table = TextTable(text, _CHANGE, ReadOptions())
    columns = _ChangeColumns(text.name, table.names or [], kept_names)
    collectors = {i: ValueCollector(i) for i in (*columns.naming, columns.value)}
    lines, count = [np.empty(0, np.int64)], RowCount(text)
    wanted = Wanted(
        labels=columns.naming, numbers=(columns.value,), may_be_missing=(columns.value,)
    )
    for rows in table.data_rows(wanted):
        count.add(len(rows))
        lines.append(np.asarray(rows.rows.line, np.int64)[rows.row] + rows.rows.first_line)
        for collector in collectors.values():
            collector.add(rows)
    line, decimal = np.concatenate(lines), "comma" if table.dialect.separator == ";" else None
    return columns.table_of(
        {i: collector.finish(decimal) for i, collector in collectors.items()},
        lambda row: f"line {line[row]}",
        table.preamble.notices + table.comment_notices(),
    )


def _as_frame(table: Any, kept_names: list[str]) -> Frame:
    if is_frame(table):
        # An index of pandas is read if it has the name of a kept column.
        return frame_of(table, ReadOptions(keep=tuple(kept_names)))
    if (frame := as_frame(table)) is not None:
        return frame
    rows = list(table) if isinstance(table, Iterable) else [table]
    if not (rows and all(isinstance(row, Mapping) for row in rows)):
        raise OptionError(f"changes must be a path, or a table with columns {_EXAMPLE}.")
    return frame_of_dictionaries(rows)


def _read_frame(frame: Frame, kept_names: list[str]) -> ChangeTable:
    columns = _ChangeColumns("the changes", frame.names or [], kept_names)
    texts = {i: dictionary_of(frame.column(i, frame.length)) for i in columns.keys.values()}
    texts |= {i: _as_labels(frame.column(i, frame.length)) for i in columns.ends}
    texts[columns.value] = dictionary_of(frame.column(columns.value, frame.length))
    return columns.table_of(texts, lambda row: f"row {row + 1}", [])


def _as_labels(values: Values) -> DictionaryColumn:
    kinds, codes = distinct(values)
    texts = ("" if is_missing(kind) else label_text(kind) for kind in kinds)
    return DictionaryColumn(codes, LabelList.of([text.encode(errors="replace") for text in texts]))
