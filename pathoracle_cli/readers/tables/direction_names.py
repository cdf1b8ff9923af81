"""The names of columns that speak of direction."""

from __future__ import annotations

from collections.abc import Sequence

from pathoracle_cli.model.column_names import plain, words

ONE_WAY = "oneway", "isoneway", "directed", "isdirected"
# In these columns, transport models have 1, -1 and 0. Other tables have other things.
DIRECTION = "direction", "dir", "dirflag"
_SIDES = ("ab", "ba"), ("ft", "tf"), ("forward", "backward"), ("fwd", "bwd")
_OTHER_SIDE = {side: other for pair in _SIDES for side, other in (pair, pair[::-1])}
_TELLING_WORDS = {
    *("direction", "dir", "directed", "undirected", "directional", "directionality"),
    *("bidirectional", "richtung", "sens", "sentido", "richting"),
}
_TELLING_PARTS = "oneway", "twoway", "bothways", "einbahn"


def find_reverse_column(name: str, header: Sequence[str]) -> int | None:
    """Return the reverse column of `name`, which has the same quantity for the other direction.

    `cost` and `reverse_cost` are each other's reverse columns, and so are `time_ab` and `time_ba`.
    """
    parts = words(name)
    whole = "".join(parts)
    candidates = [whole.removeprefix("reverse") if is_reverse(name) else f"reverse{whole}"]
    for i in (0, -1) if len(parts) > 1 else ():
        if parts[i] in _OTHER_SIDE:
            other = list(parts)
            other[i] = _OTHER_SIDE[parts[i]]
            candidates.append("".join(other))
    names = list(map(plain, header))
    return next((names.index(x) for x in candidates if whole and x and x in names), None)


def is_reverse(name: str) -> bool:
    return plain(name).startswith("reverse")


def is_way_back(name: str, header: Sequence[str]) -> bool:
    """Return whether a column is the backward one of a pair, as `time_ba` is beside `time_ab`."""
    is_second = is_reverse(name) or any(back in words(name) for _, back in _SIDES)
    return is_second and find_reverse_column(name, header) is not None


def may_give_direction(name: str) -> bool:
    """Return whether a column of this name may say which edges are one-way."""
    parts = words(name)
    return not _TELLING_WORDS.isdisjoint(parts) or any(x in "".join(parts) for x in _TELLING_PARTS)
