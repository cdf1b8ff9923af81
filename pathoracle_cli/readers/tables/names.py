"""The usual names of the columns of an edge list or a batch."""

from __future__ import annotations

import re
from collections.abc import Sequence

LONGEST_NAME = 100

# Where a header has several pairs of names, the earliest here wins.
_ENDS = (
    "source target, from to, src dst, src dest, src tgt, src trg, src target, source destination, "
    "source dest, source dst, source sink, origin destination, origin dest, orig dest, "
    "origin target, start end, start target, start stop, start finish, start goal, tail head, "
    "u v, 1 2, s t, i j, a b, row col, row column, parent child, sender receiver, "
    "sender recipient, follower followee, citing cited"
)
ENDS = [tuple(pair.split()) for pair in _ENDS.split(",")]
# Without a word like "node", these are as likely to be labels.
_NEED_A_NOUN = {("1", "2"), ("a", "b")}
_NOUNS = "node|vertex|id|name|label|index|idx|user|station|city|airport|point|junction|protein|gene"

_WEIGHTS = (
    "weight weights length distance cost costs dist len w wt wgt km kilometers kilometres meters "
    "metres miles traveltime duration minutes seconds latency value"
)
WEIGHTS = _WEIGHTS.split()
_NOT_QUANTITIES = {"id", "type", "unit", "units", "class", "code", "name", "date"}


def words(name: str) -> list[str]:
    """`FromNodeId`, `from_node_id` and `From node (ID)` have the same words."""
    start = name[:LONGEST_NAME]
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+", start)]


def find_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The columns of the source and the target, if the fields have such names."""
    plain = ["".join(words(name)) for name in header]
    bare = [re.sub(f"^(?:{_NOUNS})+|(?:{_NOUNS})+$", "", name) for name in plain]
    for pair in ENDS:
        for names in plain, bare:
            if pair[0] in names and pair[1] in names:
                source, target = names.index(pair[0]), names.index(pair[1])
                if pair not in _NEED_A_NOUN or (
                    names[source] != plain[source] and names[target] != plain[target]
                ):
                    return source, target
    return None


def find_weights(header: Sequence[str]) -> list[int]:
    """The columns with a weight's name, the likeliest first. `Length (m)` has one."""
    split = [words(name) for name in header]
    exact = [i for name in WEIGHTS for i, parts in enumerate(split) if "".join(parts) == name]
    partly = [
        i
        for name in WEIGHTS
        for i, parts in enumerate(split)
        if name in parts and len(name) > 1 and not _NOT_QUANTITIES & set(parts)
    ]
    partly += [i for i, parts in enumerate(split) if parts[:2] == ["travel", "time"]]
    return list(dict.fromkeys(exact + partly))


def names_vertices(name: str) -> bool:
    """Whether a list of vertices might have this as its header."""
    bare = re.sub(f"(?:{_NOUNS}|vertices)s?", "", "".join(words(name)))
    return any(words(name)) and bare.removesuffix("s") in (
        "", "source", "target", "from", "to", "src", "dst", "origin", "destination"
    )  # fmt: skip
