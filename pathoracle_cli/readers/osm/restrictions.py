"""Turns OpenStreetMap's restrictions into bans, which are sequences of darts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from pathoracle_cli.model.arrays import Longs
from pathoracle_cli.model.network import Network
from pathoracle_cli.readers.osm.osm_file import Relation
from pathoracle_cli.readers.osm.streets import Streets
from pathoracle_cli.readers.osm.tags import TagReader
from pathoracle_cli.readers.osm.ways import Ways
from pathoracle_cli.system.limits import LONGEST_BAN
from pathoracle_cli.system.messages import quoted

# A real restriction has a handful of members.
MOST_MEMBERS = 100
# These values are signs for cyclists, and forbid no turn.
_NO_BANS = "give_way", "stop", "none"

Walk = list[int]
"""A sequence of darts, each of which starts where the one before ends."""


class Fate(Enum):
    APPLIED = "applied"
    NOT_BINDING = "not for this profile or its roads"
    CONDITIONAL = "only for some times"
    BROKEN = "broken"


@dataclass(eq=False)
class Restrictions:
    bans: list[Walk] = field(default_factory=list)
    fates: Counter[Fate] = field(default_factory=Counter)
    conditional: int = 0
    """The number of restrictions with a condition of time, even if they hold at other times too."""
    first_broken: str = ""
    """The first broken restriction and what is wrong with it, in words."""


class _BrokenError(Exception):
    """A relation is no valid restriction. The message says what is wrong with it."""


@dataclass(frozen=True)
class _Crossing:
    """The walk that a restriction's `via` members stand for. A via node gives no darts."""

    start: int
    darts: Walk
    end: int


class RestrictionReader:
    """A reader of turn restrictions. `vertex_ids` has each vertex's node id, in ascending order."""

    def __init__(self, ways: Ways, streets: Streets, network: Network, vertex_ids: Longs) -> None:
        self.ways, self.streets, self.network = ways, streets, network
        self.vertex_ids = vertex_ids
        self._first_edge = np.searchsorted(streets.way, np.arange(len(ways.ids) + 1))

    def read(self, reader: TagReader) -> Restrictions:
        found = Restrictions()
        for relation in self.ways.restrictions:
            is_conditional = reader.has_conditional_restriction(relation.tags)
            found.conditional += is_conditional
            try:
                bans = self._bans_of(relation, reader.restriction(relation.tags))
            except _BrokenError as fault:
                found.fates[Fate.BROKEN] += 1
                found.first_broken = found.first_broken or f"relation {relation.id}, {fault}"
                continue
            if bans is None:
                found.fates[Fate.CONDITIONAL if is_conditional else Fate.NOT_BINDING] += 1
            else:
                found.fates[Fate.APPLIED] += 1
                found.bans += bans
        return found

    def _bans_of(self, relation: Relation, value: str | None) -> list[Walk] | None:
        """Return a relation's bans, or None if it does not bind or its ways are closed anyway."""
        if value is None or value in _NO_BANS:
            return None
        if not value.startswith(("no_", "only_")):
            raise _BrokenError(f"whose restriction is {quoted(value) if value else 'not given'}")
        if not (walks := self._walks_of(relation)):
            return None
        return walks if value.startswith("no_") else list(self._all_but(walks))

    def _all_but(self, walks: list[Walk]) -> Iterator[Walk]:
        """Yield each way to leave these walks after their first darts, turning round included."""
        allowed = {tuple(walk[:size]) for walk in walks for size in range(2, len(walk) + 1)}
        for start in sorted({steps[:-1] for steps in allowed}):
            exits = self.network.exits[self.network.head[start[-1]]]
            yield from ([*start, dart] for dart in exits if (*start, dart) not in allowed)

    def _walks_of(self, relation: Relation) -> list[Walk]:
        """Return the open walks from `from` to `to`. `no_entry` and `no_exit` have several."""
        sources, targets, via_ways = (_ids(relation, role, "w") for role in ("from", "to", "via"))
        via_nodes = _ids(relation, "via", "n")
        if not (sources and targets and (via_ways or len(via_nodes) == 1)):
            raise _BrokenError("which lacks a from way, a to way, or one via between them")
        if len(relation.members) > MOST_MEMBERS:
            raise _BrokenError(f"which has over {MOST_MEMBERS} members")
        from_ways, to_ways, vias = self._roads(sources), self._roads(targets), self._roads(via_ways)
        if not (from_ways and to_ways and len(vias) == len(via_ways)):
            if any(self._is_missing(way) for way in (*sources, *targets, *via_ways)):
                raise _BrokenError("one of whose ways is no road in the file")
            return []
        crossings = self._along_ways(vias) if vias else self._at_node(via_nodes[0])
        walks = [
            [arrival ^ 1, *crossing.darts, departure]
            for crossing in crossings
            for source in from_ways
            for target in to_ways
            for arrival, departure in self._choices(source, target, crossing)
        ]
        if not walks:
            raise _BrokenError("whose members do not meet")
        if max(map(len, walks)) >= LONGEST_BAN:
            raise _BrokenError(f"which passes over {LONGEST_BAN:,} vertices")
        return self._open_and_clear(walks)

    def _open_and_clear(self, walks: list[Walk]) -> list[Walk]:
        """Return the open walks, and raise if two of them join the same pair of ways.

        Where a way goes on past the via, only its being one-way can say which half is meant.
        """
        walks = [walk for walk in walks if self.network.is_open[walk].all()]
        way_of = self.streets.way
        if len({(way_of[walk[0] >> 1], way_of[walk[-1] >> 1]) for walk in walks}) < len(walks):
            raise _BrokenError("which could mean several turns")
        return walks

    def _choices(self, source: int, target: int, crossing: _Crossing) -> list[tuple[int, int]]:
        """Return each pair of darts, one of either way, that lead away from the crossing."""
        before, after = self._leaving(source, crossing.start), self._leaving(target, crossing.end)
        return [(back, onward) for back in before for onward in after]

    def _leaving(self, way: int, v: int) -> Walk:
        """Return the way's darts out of v. If the way ends at v, only that end counts."""
        darts = self._darts_along(way)
        at_ends = [x for x in (darts[0], darts[-1] ^ 1) if self.network.tail[x] == v]
        both_ways = (x for dart in darts for x in (dart, dart ^ 1))
        return at_ends or [x for x in both_ways if self.network.tail[x] == v]

    def _at_node(self, node: int) -> list[_Crossing]:
        v = _position(self.vertex_ids, node)
        return [] if v is None else [_Crossing(v, [], v)]

    def _along_ways(self, vias: list[int]) -> list[_Crossing]:
        """Return the walks through all via ways, end to end. They may be listed in any order."""
        if self.streets.lacks_nodes[vias].any():
            raise _BrokenError("one of whose via ways lacks a node")
        passes = [(way, walk) for way in vias for walk in _both_ways(self._darts_along(way))]
        crossings = []
        for way, walk in passes:
            darts, done = list(walk), {way}
            while onward := self._next_pass(passes, done, darts[-1]):
                done.add(onward[0])
                darts += onward[1]
            if len(done) == len(vias):
                ends = self.network.tail[darts[0]], self.network.head[darts[-1]]
                crossings.append(_Crossing(int(ends[0]), darts, int(ends[1])))
        return crossings

    def _next_pass(
        self, passes: list[tuple[int, Walk]], done: set[int], last: int
    ) -> tuple[int, Walk] | None:
        v, tail = self.network.head[last], self.network.tail
        return next((x for x in passes if x[0] not in done and tail[x[1][0]] == v), None)

    def _darts_along(self, way: int) -> Walk:
        return list(range(2 * self._first_edge[way], 2 * self._first_edge[way + 1], 2))

    def _roads(self, ids: list[int]) -> list[int]:
        """Return the positions of those of these ways that have edges."""
        found = (_position(self.ways.ids, way) for way in ids)
        return [way for way in found if way is not None and self._darts_along(way)]

    def _is_missing(self, way: int) -> bool:
        return not self._roads([way]) and _position(self.ways.left_out_ids, way) is None


def _ids(relation: Relation, role: str, kind: str) -> list[int]:
    return list(dict.fromkeys(x.id for x in relation.members if (x.role, x.kind) == (role, kind)))


def _both_ways(darts: Walk) -> tuple[Walk, Walk]:
    return darts, [dart ^ 1 for dart in reversed(darts)]


def _position(ids: Longs, wanted: int) -> int | None:
    position = int(np.searchsorted(ids, wanted))
    return position if position < len(ids) and ids[position] == wanted else None
