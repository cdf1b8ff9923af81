"""Decides what the index of a pandas table is: an end of each edge, or only the rows' numbers."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from pathoracle_cli.errors import WarningText
from pathoracle_cli.model.column_names import WEIGHTS, find_weights, plain
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.tables.direction_names import ONE_WAY
from pathoracle_cli.readers.tables.frame import Frame
from pathoracle_cli.readers.tables.names import find_ends, is_edge_id, is_plain_id
from pathoracle_cli.readers.tables.separators import SAMPLE_ROWS, is_number
from pathoracle_cli.readers.tables.values import text_of
from pathoracle_cli.system.messages import quoted


class _Top(NamedTuple):
    """A column's name and its first values."""

    name: str
    values: list[str]

    @classmethod
    def of(cls, frame: Frame, column: int) -> _Top:
        name = frame.names[column] if frame.names else ""
        return cls(name, list(map(text_of, frame.column(column, SAMPLE_ROWS))))

    @property
    def is_numeric(self) -> bool:
        return all(map(is_number, self.values))


def place_index(frame: Frame, levels: list[int], usual: Frame, options: ReadOptions) -> Frame:
    """Return the frame to read: one that includes the index if it is needed, and else `usual`.

    `levels` are the columns of `frame` that make up its index. They come last.
    """
    if not levels:
        return usual
    names = frame.names or [""] * frame.width
    others = [i for i in range(frame.width) if i not in levels]
    own_names = [names[i] for i in others]
    if _is_needed_by_name(names, levels, own_names, options):
        return frame
    if options.columns or find_ends(own_names) or not others:
        return usual
    if len(levels) > 1:
        are_ends = len(levels) == 2 and all(names[i] for i in levels)
        return frame.only(levels + others) if are_ends else usual
    level = _Top.of(frame, levels[0])
    if len(others) == 1 or _is_an_end(level, *(_Top.of(frame, i) for i in others[:2])):
        return _with_names(frame.only(levels + others))
    if not _may_be_an_end(level, _Top.of(frame, others[1])):
        return usual
    called = f"the index {quoted(level.name)}" if level.name else "the index"
    notice = f"{called} was not read as an end: if it is one, make it the first column"
    return replace(usual, notices=(WarningText(notice),))


def _is_needed_by_name(
    names: list[str], levels: list[int], own_names: list[str], options: ReadOptions
) -> bool:
    asked = {x.lower() for x in (*options.columns, *options.keep, options.weight) if x}
    if any(names[i].lower() in asked for i in levels):
        return True
    if not find_ends(own_names):
        return not options.columns and find_ends(names) is not None
    has_a_meaning = (find_weights([names[i]]) or plain(names[i]) in ONE_WAY for i in levels)
    return any(has_a_meaning) and not find_weights(own_names)


def _is_an_end(level: _Top, first: _Top, second: _Top) -> bool:
    """Return whether the index, and not the second column, is the first column's other end."""
    if is_edge_id(level.name) or level.values in (first.values, second.values):
        return False
    numbers_rows = not level.name and level.is_numeric
    if second.is_numeric and plain(second.name) in WEIGHTS and not numbers_rows:
        return True
    labels = set(first.values)
    has_labels = not level.is_numeric and not labels.isdisjoint(level.values)
    return has_labels and labels.isdisjoint(second.values)


def _may_be_an_end(level: _Top, second: _Top) -> bool:
    if level.name:
        return not (is_edge_id(level.name) or is_plain_id(level.name))
    return second.is_numeric and not level.is_numeric


def _with_names(frame: Frame) -> Frame:
    """Give the first column a name if it has none, or it would be taken for the rows' numbers."""
    if not frame.names:
        return frame
    return replace(frame, names=[name or "the index" for name in frame.names[:1]] + frame.names[1:])
