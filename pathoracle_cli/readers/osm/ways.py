"""Gathers a map's roads, and its turn restrictions."""

from __future__ import annotations

from array import array
from collections import Counter
from dataclasses import dataclass

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.arrays import Ints, Longs, ints, ranges, running_total
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.osm.osm_file import MapPiece, Relation, Way
from pathoracle_cli.readers.osm.tags import LeftOut, Road, TagReader, Tags
from pathoracle_cli.readers.osm.xml_parts import HISTORY
from pathoracle_cli.system.limits import require_memory

# The least memory that cutting ways into edges takes, for each node of a way and for each way.
BYTES_PER_REF, BYTES_PER_WAY = 150, 60


@dataclass(frozen=True, eq=False, kw_only=True)
class Ways:
    """The ways that are roads for the profile, in the order of their ids."""

    ids: Longs
    first_node: Longs
    nodes: Longs
    """Way i has the nodes with the ids nodes[first_node[i]:first_node[i + 1]]."""
    roads: list[Road]
    road: Ints
    """Way i is roads[road[i]]."""
    tags: dict[str, DictionaryColumn]
    """The tags that are to be kept, each with an entry for every way."""
    conditional: int
    """The number of ways with a condition of time, including closed ones that it might open."""
    left_out: Counter[LeftOut]
    left_out_ids: Longs
    restrictions: list[Relation]


class WayCollector:
    """A collector of ways and restrictions. An object that Overpass lists twice counts once."""

    def __init__(self, name: str, reader: TagReader, kept_tags: list[str]) -> None:
        self._name, self._reader = name, reader
        # Few combinations of the tags that matter occur, so each is looked into once.
        self._code_of: dict[tuple[tuple[str, str], ...], int] = {}
        self._verdicts: list[Road | LeftOut] = []
        self._ids, self._versions, self._sizes = array("q"), array("q"), array("q")
        self._codes, self._is_conditional = array("i"), bytearray()
        self._nodes = array("q")
        self._values = {key: (dict[str, int](), array("i")) for key in kept_tags}
        """For each kept tag, the code of each of its values, and the code that each way has."""
        self._restrictions: dict[int, Relation] = {}

    def add(self, piece: MapPiece) -> None:
        nodes = array("q", piece.refs[:, 0].tobytes())
        for way in piece.ways:
            self._add_way(way, nodes[way.refs])
        for relation in piece.relations:
            if self._restrictions.setdefault(relation.id, relation).version != relation.version:
                raise InputError(HISTORY.format(self._name))
        size = BYTES_PER_REF * len(self._nodes) + BYTES_PER_WAY * len(self._ids)
        require_memory(size, f"{self._name}: its roads", "Cut out a smaller extract.")

    def finish(self) -> Ways:
        ids, codes = np.array(self._ids, np.int64), np.array(self._codes, np.int32)
        _, distinct, position = np.unique(ids, return_index=True, return_inverse=True)
        versions = np.array(self._versions, np.int64)
        if (versions != versions[distinct][position]).any():
            raise InputError(HISTORY.format(self._name))
        is_road = np.array([isinstance(verdict, Road) for verdict in self._verdicts], bool)
        kept, others = distinct[is_road[codes[distinct]]], distinct[~is_road[codes[distinct]]]
        first_node, nodes = ranges(running_total(np.array(self._sizes, np.int64)), kept)
        reasons = (self._verdicts[code] for code in codes[others].tolist())
        return Ways(
            ids=ids[kept],
            first_node=first_node,
            nodes=np.frombuffer(self._nodes, np.int64)[nodes],
            roads=[verdict for verdict in self._verdicts if isinstance(verdict, Road)],
            road=ints(np.cumsum(is_road) - 1)[codes[kept]],
            tags={key: self._column(key, kept) for key in self._values},
            conditional=int(np.array(self._is_conditional, bool)[distinct].sum()),
            left_out=Counter(reason for reason in reasons if isinstance(reason, LeftOut)),
            left_out_ids=ids[others],
            restrictions=[self._restrictions[key] for key in sorted(self._restrictions)],
        )

    def _add_way(self, way: Way, nodes: array[int]) -> None:
        code = self._verdict_on(way.tags)
        verdict = self._verdicts[code]
        is_road = isinstance(verdict, Road)
        if is_road:
            self._nodes += nodes
        self._ids.append(way.id)
        self._versions.append(way.version)
        self._sizes.append(len(nodes) if is_road else 0)
        self._codes.append(code)
        has_condition = not self._reader.conditional_keys.isdisjoint(way.tags)
        self._is_conditional.append(has_condition and verdict is not LeftOut.KIND)
        for key, (code_of, codes) in self._values.items():
            codes.append(code_of.setdefault(way.tags.get(key, ""), len(code_of)))

    def _verdict_on(self, tags: Tags) -> int:
        keys = self._reader.way_keys
        relevant = tuple([tag for tag in tags.items() if tag[0] in keys])
        code = self._code_of.setdefault(relevant, len(self._verdicts))
        if code == len(self._verdicts):
            self._verdicts.append(self._reader.road(dict(relevant)))
        return code

    def _column(self, key: str, ways: Longs) -> DictionaryColumn:
        code_of, codes = self._values[key]
        texts = LabelList.of([text.encode(errors="replace") for text in code_of])
        return DictionaryColumn(np.array(codes, np.int32)[ways], texts, "point")
