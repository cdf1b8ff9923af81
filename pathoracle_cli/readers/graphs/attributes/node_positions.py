"""The coordinates among the attributes of a graph's nodes."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping
from typing import Any

import numpy as np

from pathoracle_cli.model.arrays import Reals
from pathoracle_cli.model.points import LATITUDE, LONGITUDE
from pathoracle_cli.readers.tables.values import degrees_of

# The names of x and of y. OSMnx keeps `lon` and `lat` beside a projected x and y, so those win.
_NAMES = ("x", "y"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("longitude", "latitude")


class NodePositions:
    """Gathers the nodes' coordinates, or holds nothing if they are not wanted."""

    def __init__(self, are_wanted: bool) -> None:
        names = [name for pair in _NAMES for name in pair] if are_wanted else []
        self._values: dict[str, dict[Hashable, Any]] = {name: {} for name in names}

    def wants(self, attribute: str) -> bool:
        return attribute.lower() in self._values

    def add(self, key: Hashable, attributes: Mapping[Any, Any]) -> None:
        for attribute, value in attributes.items() if self._values else ():
            if self.wants(str(attribute)):
                self._values[str(attribute).lower()][key] = value

    def positions(self, keys: Collection[Hashable]) -> Reals | None:
        """Return a row of x and y for each of these nodes, with NaN for what is not a number."""
        for names in _NAMES:
            if all(map(self._values.get, names)):
                x, y = ([self._values[name].get(key) for key in keys] for name in names)
                return np.column_stack((degrees_of(x, LONGITUDE), degrees_of(y, LATITUDE)))
        return None
