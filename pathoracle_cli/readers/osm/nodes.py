"""Where the nodes of a map's roads are, and which of them are barriers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import IO

import numpy as np

from pathoracle_cli.errors import InputError
from pathoracle_cli.model.arrays import Ints, Longs, Mask
from pathoracle_cli.model.geodesy import UNITS_PER_DEGREE
from pathoracle_cli.readers.osm.osm_file import MapPiece
from pathoracle_cli.readers.osm.tags import TagReader
from pathoracle_cli.readers.osm.xml_parts import HISTORY
from pathoracle_cli.system.work import Work

_RECORD = np.dtype([("id", np.int64), ("point", np.int32, 2)])
RECORDS_AT_A_TIME = 1 << 18


@dataclass(frozen=True, eq=False, kw_only=True)
class Nodes:
    """The nodes of a map's roads, in the order of their ids."""

    ids: Longs
    points: Ints
    is_present: Mask
    """Whether the file has each node. An extract may lack the nodes of a way that leaves it."""
    is_barrier: Mask
    """Whether each node stops the profile's traveller."""
    conditional: int
    """The number of barriers with a condition of time."""


class NodeCollector:
    """A collector that holds all nodes in a temporary file, until the few on roads are known."""

    def __init__(self, name: str, reader: TagReader, file: IO[bytes]) -> None:
        self._name, self._reader, self._file = name, reader, file
        self._barriers, self._conditional = list[int](), list[int]()

    def add(self, piece: MapPiece) -> None:
        for rows in piece.nodes, piece.refs:
            longitudes, latitudes = np.abs(rows[:, 1:]).T / UNITS_PER_DEGREE
            rows = rows[(longitudes <= 180) & (latitudes <= 90)]
            records = np.empty(len(rows), _RECORD)
            records["id"], records["point"] = rows[:, 0], rows[:, 1:]
            self._file.write(records.tobytes())
        for node, tags in piece.barriers:
            if self._reader.is_blocking(tags):
                self._barriers.append(node)
            if not self._reader.conditional_keys.isdisjoint(tags):
                self._conditional.append(node)

    def finish(self, ids: Longs, work: Work) -> Nodes:
        """Return the nodes with these ids, which must be ascending and at least one."""
        points, is_present = np.zeros((len(ids), 2), np.int32), np.zeros(len(ids), bool)
        size = self._file.tell()
        self._file.seek(0)
        while data := self._file.read(RECORDS_AT_A_TIME * _RECORD.itemsize):
            work.report("Placing nodes", self._file.tell(), size)
            records = np.frombuffer(data, _RECORD)
            positions = np.minimum(np.searchsorted(ids, records["id"]), len(ids) - 1)
            is_wanted = ids[positions] == records["id"]
            positions, found = positions[is_wanted], records["point"][is_wanted]
            points[positions] = np.where(is_present[positions, None], points[positions], found)
            is_present[positions] = True
            # A node may be listed twice, but not in two places.
            if (points[positions] != found).any():
                raise InputError(HISTORY.format(self._name))
        return Nodes(
            ids=ids,
            points=points,
            is_present=is_present,
            is_barrier=np.isin(ids, self._barriers),
            conditional=int(np.isin(ids, self._conditional).sum()),
        )
