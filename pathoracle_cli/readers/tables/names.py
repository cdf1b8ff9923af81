"""The usual names of the columns of a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import product

from pathoracle_cli.model.column_names import LONGEST_NAME, plain, words

# Where a header has several pairs of names, the earliest here wins.
_ENDS = (
    "source target, from to, src dst, src dest, src tgt, src trg, src target, source destination, "
    "source dest, source dst, source sink, origin destination, origin dest, orig dest, "
    "origin target, start end, start target, start stop, start finish, start goal, tail head, "
    "u v, 1 2, s t, i j, a b, row col, row column, parent child, sender receiver, "
    "sender recipient, follower followee, citing cited"
)
ENDS = [tuple(pair.split()) for pair in _ENDS.split(",")]
# Without a word like "node", these names are as likely to be labels.
_NEED_A_NOUN = {("1", "2"), ("a", "b")}
_NOUNS = "node|vertex|id|name|label|index|idx|user|station|city|airport|point|junction|protein|gene"
_RARER_ENDS: list[tuple[str, ...]] = [("subject", "object"), ("init", "term")]
_RARER_NOUNS = "stop|zone|place|location|site|page|article|account|address|code|key|iata|person"

_EDGE_IDS = r"(edge|link|arc|segment|row|record|rel|line|object|[efg])(id|no|number|index)|row|edge"
_PLAIN_IDS = {"id", "index", "idx", "no", "nr", "key"}
_RELATIONS = {"relation", "relationship", "predicate", "interaction", "rel", "type", "verb"}
_MADE_UP = r"(?:v|x|var|col|column|field|f|c)(\d+)"
SOURCE_WORDS = "source", "from", "src", "origin"
TARGET_WORDS = "target", "to", "dst", "destination"
_VIA_WORDS = {"via", "through", "thru", "middle", "mid", "junction", "intersection"}


def find_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns of the source and the target, if the header has names for them.

    Two names that differ only in their roles, as `from_id` and `to_id`, win over any others.
    """
    if spaces := find_id_spaces(header):
        return spaces[0][0], spaces[1][0]
    return _ends_among(header, ENDS, _NOUNS) or _ends_among(
        header, ENDS + _RARER_ENDS, f"{_NOUNS}|{_RARER_NOUNS}"
    )


def find_turn_columns(header: Sequence[str]) -> list[int] | None:
    """Return the columns of a turn's vertices in travel order, if a name says which is last."""
    ends = find_ends(header)
    if ends is None or {*TARGET_WORDS, "end"}.isdisjoint(words(header[ends[1]])):
        return None
    others = [i for i, name in enumerate(header) if i not in ends and name]
    named = [i for i in others if not _VIA_WORDS.isdisjoint(words(header[i]))]
    between = [i for i in others if ends[0] < i < ends[1]]
    vias = named or between or (others if len(others) == 1 else [])
    return [ends[0], *vias, ends[1]] if vias else None


def has_common_ends(header: Sequence[str]) -> bool:
    """Return whether the ends have common names, beside which a weight needs its name too.
    Beside rarer names, a third column is the weight.
    """
    return _ends_among(header, ENDS, _NOUNS) is not None


def _ends_among(
    header: Sequence[str], pairs: list[tuple[str, ...]], nouns: str
) -> tuple[int, int] | None:
    names, unmatched = list(map(plain, header)), None
    bare = [re.sub(f"^(?:{nouns})+|(?:{nouns})+$", "", name) for name in names]
    for pair, roles in product(pairs, (names, bare)):
        columns = ([i for i, name in enumerate(roles) if name == role][:20] for role in pair)
        for source, target in product(*columns):
            rest = names[source].replace(pair[0], "", 1), names[target].replace(pair[1], "", 1)
            if pair in _NEED_A_NOUN and not all(rest):
                continue
            if rest[0] == rest[1]:
                return source, target
            unmatched = unmatched or (source, target)
    return unmatched


def find_id_spaces(header: Sequence[str]) -> list[tuple[int, str]] | None:
    """Return the column and id space of Neo4j's `:START_ID(Person)` and `:END_ID(Movie)`."""
    found = [
        (i, match[1] or "")
        for end in ("START", "END")
        for i, name in enumerate(header)
        if (match := re.fullmatch(rf"\w*:{end}_ID(?:\((.*)\))?", name[:LONGEST_NAME]))
    ]
    return found if len(found) == 2 else None


def is_made_up(header: Sequence[str]) -> bool:
    """Return whether the names are like V1, V2..., as R, Polars and Spark make them up."""
    names = [plain(name) for name in header if name]
    found = [re.fullmatch(_MADE_UP, name) for name in names]
    numbers = [int(match[1]) for match in found if match]
    return len({name.rstrip("0123456789") for name in names}) == 1 and any(
        numbers == list(range(first, first + len(names))) for first in (0, 1)
    )


def is_edge_id(name: str) -> bool:
    return re.fullmatch(_EDGE_IDS, plain(name)) is not None


def is_plain_id(name: str) -> bool:
    return plain(name) in _PLAIN_IDS


def is_any_id(name: str) -> bool:
    return is_plain_id(name) or plain(name) == "osmid" or words(name)[-1:] == ["id"]


def is_relation(name: str) -> bool:
    return not _RELATIONS.isdisjoint(words(name))


def has_row_names(header: Sequence[str], other_columns: int) -> bool:
    """Return whether the first column names the rows. pandas and R leave its own name empty."""
    return len(header) > other_columns and not header[0]


def vertex_columns(header: Sequence[str], own_words: Sequence[str]) -> list[int]:
    """Return the columns of a list that may hold its labels, the likeliest first.

    `own_words` are the names of the list's role: SOURCE_WORDS or TARGET_WORDS.
    """
    # R calls a vector "x". Beside other columns that is a coordinate.
    ranks, is_alone = {}, len(header) == 1 + has_row_names(header, 1)
    for i, name in enumerate(header):
        bare = re.sub(f"(?:{_NOUNS}|vertices|osm)s?", "", plain(name)).removesuffix("s")
        if not (name[:1].isalpha() and words(name)) or re.search("[,;|]", name):
            continue
        if bare in own_words or (not bare and re.search("node|vert", plain(name))):
            ranks[i] = 0
        elif not bare or re.fullmatch(f"(?:{_RARER_NOUNS})+", bare):
            ranks[i] = 1
        elif bare in (*SOURCE_WORDS, *TARGET_WORDS) or (bare == "x" and is_alone):
            ranks[i] = 2
    return sorted(ranks, key=ranks.__getitem__)
