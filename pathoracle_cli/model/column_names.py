"""Splits the name of a column into words, and recognises the usual names of weights."""

from __future__ import annotations

import re
from collections.abc import Sequence

LONGEST_NAME = 100
_WEIGHTS = (
    "weight weights length distance cost costs dist len w wt wgt km kilometers kilometres meters "
    "metres miles traveltime duration minutes seconds latency value"
)
WEIGHTS = _WEIGHTS.split()
_NOT_QUANTITIES = {"id", "type", "unit", "units", "class", "code", "name", "date"}


def words(name: str) -> list[str]:
    """Split a name into words, alike for `FromNodeId`, `from_node_id` and `From node (ID)`."""
    start = name[:LONGEST_NAME]
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+", start)]


def plain(name: str) -> str:
    return "".join(words(name))


def find_weights(header: Sequence[str]) -> list[int]:
    """Return the columns with a weight's name, such as `Length (m)`, the likeliest first."""
    split = [words(name) for name in header]
    exact = [i for name in WEIGHTS for i, parts in enumerate(split) if "".join(parts) == name]
    partly = [
        i
        for name in WEIGHTS
        for i, parts in enumerate(split)
        if name in parts and len(name) > 1 and not _NOT_QUANTITIES & set(parts)
    ]
    partly += [i for i, parts in enumerate(split) if parts[:2] == ["travel", "time"]]
    ways_back = {i for i in exact + partly if split[i][0] == "reverse" or "ba" in split[i]}
    return sorted(dict.fromkeys(exact + partly), key=ways_back.__contains__)
