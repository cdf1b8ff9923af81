"""The directions of each entry: what columns say about them, and the arcs that follow from that."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.errors import WarningText
from pathoracle_cli.model.arrays import Ints, Mask, Reals, keys_of
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.readers.graphs.edges import Directions, Edges
from pathoracle_cli.system.messages import counted, quoted

# Whether a row goes (forward, backward).
_FORWARD, _BACKWARD, _BOTH = (True, False), (False, True), (True, True)
ARROWS = {
    **dict.fromkeys(["->", "-->", "=>", "==>", ">", "→", "⟶", "⇒"], _FORWARD),
    **dict.fromkeys(["<-", "<--", "←"], _BACKWARD),
    **dict.fromkeys(["-", "--", "---", "<->", "<-->", "<=>", "↔", "–", "—"], _BOTH),
}
GEPHI_TYPES = {"directed": _FORWARD, "undirected": _BOTH, "mutual": _BOTH}
_WORDS = {
    **dict.fromkeys(["yes", "y", "true", "t", "1", "1.0", "ft", "forward", "oneway"], _FORWARD),
    **dict.fromkeys(["-1", "-1.0", "tf", "reverse", "reversed", "backward"], _BACKWARD),
    **dict.fromkeys(["no", "n", "false", "f", "0", "0.0", "b", "both", "twoway"], _BOTH),
    **GEPHI_TYPES,
    **ARROWS,
}
# Geofabrik's shapefiles: Both, or only From or To the first end.
_LETTERS = {"b": _BOTH, "f": _FORWARD, "t": _BACKWARD}
# A table lists both directions itself if more than this share of its two-way rows have their
# opposite. Below it, two such rows are two streets that were drawn in opposite ways.
LISTED_SHARE = 0.9


def directions_from_marks(marks: DictionaryColumn, name: str, is_oneway: bool) -> Directions:
    """Return the directions in a column of marks. If `is_oneway`, empty is two-way, as in OSM."""
    texts = [marks.texts[code] for code in range(len(marks.texts))]
    words = [text.strip().lower() for text in texts]
    meaning = _LETTERS if "b" in words and set(words) <= {"", *_LETTERS} else _WORDS
    counts, notices = np.bincount(marks.codes, minlength=len(words)), []
    if meaning is _WORDS and set(texts) & {"F", "T"}:
        notices.append(f'in {name}, "T" and "F" were read as true and false, not as to and from')
    empty = _BOTH if is_oneway else _FORWARD
    for code in [code for code, word in enumerate(words) if word not in meaning][:5]:
        reading = "two-way" if is_oneway and not words[code] else "one-way, from source to target"
        value = quoted(texts[code]) if words[code] else "no value"
        notices.append(f"{counted(counts[code], 'row')} with {value} in {name} read as {reading}")
    found = np.array([meaning.get(word, _FORWARD if word else empty) for word in words])
    forward, backward = found[marks.codes].T
    return Directions(
        decider=name,
        forward=forward,
        backward=backward,
        may_be_listed=True,
        notices=list(map(WarningText, notices)),
    )


def directions_from_reverses(weights: Reals, back_weights: Reals, name: str) -> Directions:
    """Return the directions of two columns of weights. A missing or negative weight closes one."""
    zeros, notices = int(((weights == 0) != (back_weights == 0)).sum()), list[str]()
    if zeros:
        said = f"{counted(zeros, 'row')} with the weight 0 in one direction read as open there"
        notices.append(WarningText(f"{said}: leave the cell empty to close it"))
    return Directions(
        decider=name,
        forward=weights >= 0,
        backward=back_weights >= 0,
        back_weights=back_weights,
        notices=notices,
    )


def directions_from_costs(cost: Reals, reverse: Reals, name: str, are_weights: bool) -> Directions:
    """Return the directions of pgRouting's costs. A negative one is closed, and NaN is missing."""
    forward, backward = (~((side < 0) | (side == np.inf)) for side in (cost, reverse))
    back_weights = reverse if are_weights else None
    return Directions(decider=name, forward=forward, backward=backward, back_weights=back_weights)


def unused_direction_notice(names: list[str], why: str) -> list[str]:
    """Return a notice of unused columns or attributes that may speak of direction."""
    shown = ", ".join(map(quoted, names[:8]))
    return [f"not used for the direction: {shown} ({why})"] if names else []


def ways_back_listed(tails: Ints, heads: Ints, directions: Directions) -> Mask:
    """Mark the two-way rows whose way back is a row of its own. Unless most are, none is."""
    listed = np.zeros(len(tails), bool)
    if directions.may_be_listed:
        # A one-way row in the other direction is another street, and a loop is its own opposite.
        rows = np.flatnonzero(directions.forward & directions.backward & (tails != heads))
        has_opposite = np.isin(keys_of(heads[rows], tails[rows]), keys_of(tails[rows], heads[rows]))
        if has_opposite.sum() > LISTED_SHARE * len(rows):
            listed[rows] = has_opposite
    return listed


def weights_both_ways(edges: Edges, directions: Directions) -> tuple[Reals, Reals]:
    """Return each entry's weights forward and backward, with infinity for a closed direction."""
    weights = 1.0 if edges.weights is None else edges.weights
    back_weights = weights if directions.back_weights is None else directions.back_weights
    return (
        np.where(directions.forward, weights, np.inf),
        np.where(directions.backward, back_weights, np.inf),
    )


def count_one_way(edges: Edges) -> int:
    """Count the entries whose two directions differ, in being open or in weight."""
    if (directions := edges.directions) is None:
        return 0
    differ = directions.forward != directions.backward
    if directions.back_weights is not None:
        differ |= directions.forward & (directions.back_weights != edges.weights)
    return int(differ.sum())
