"""What a plot takes from the index: the network, its credit, and the unit of its weights."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.copies import read_originals
from pathoracle_cli.index.sections.edges import read_given_edges
from pathoracle_cli.index.sections.snapping.edges import geometry_ids
from pathoracle_cli.model.arrays import Longs, Reals, ints
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.model.geodesy import UNITS_PER_DEGREE
from pathoracle_cli.model.network import Network
from pathoracle_cli.outputs.plots.ground import Strokes

# Units that say the same as the name of a weight, and are shorter.
_UNITS = {"seconds": "s", "minutes": "min", "metres": "m", "meters": "m", "km": "km", "miles": "mi"}


class Plot:
    """A picture of something in an index with coordinates, which is to go to `path`."""

    def __init__(
        self, path: str, file: IndexFile, facts: Facts, notify: Callable[[str], None]
    ) -> None:
        self.path, self.notify, self.credit = path, notify, facts.credit
        self._file, self._facts = file, facts

    @cached_property
    def network(self) -> Strokes:
        """The line of each edge."""
        edges = np.arange(self._edges.edge_count, dtype=np.int32)
        first, points = self._edges.lines(edges)
        return Strokes(first, points / UNITS_PER_DEGREE)

    def by_street(self, darts: Longs, amounts: Reals) -> tuple[Longs, Reals]:
        """Add up the darts that share a geometry. Return an edge of each set, and the set's sum."""
        shapes = self._edges.shapes
        assert shapes is not None
        street = geometry_ids(self._edges, shapes)[darts] >> 1
        _, first, which = np.unique(street, return_index=True, return_inverse=True)
        return darts[first] >> 1, np.bincount(ints(which), amounts).astype(np.float64)

    def with_unit(self, distance: float) -> str:
        number = f"{distance:,.0f}" if distance >= 1000 else f"{distance:.4g}"
        name = self._facts.weight_name
        if not self._facts.weighted and name is None:
            return f"{number} {'edge' if distance == 1 else 'edges'}"
        if name is not None and name.lower() in _UNITS:
            return f"{number} {_UNITS[name.lower()]}"
        return f"{number} ({name or 'weight'})"

    @cached_property
    def _edges(self) -> Network:
        return read_given_edges(self._file, self._facts, read_originals(self._file, self._facts))
