"""What Python may give as the end of a path, beside a label."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, Protocol

from pathoracle_cli.errors import OptionError
from pathoracle_cli.model.options import Label, as_written
from pathoracle_cli.system.messages import quoted


@dataclass(frozen=True, eq=False)
class Place:
    """Several vertices that stand for one source or target, such as the doors of a station.

    `costs` has the label of each, and the distance between it and the place. Results call the
    place by its `name`.
    """

    name: Label
    costs: Mapping[Label, float]

    def __post_init__(self) -> None:
        called = f"the place {quoted(str(self.name))}"
        if not (isinstance(self.costs, Mapping) and self.costs):
            raise OptionError(f"{called} needs a dictionary with a cost for one label or more.")
        object.__setattr__(self, "costs", dict(self.costs))
        for label, cost in self.costs.items():
            if not (isinstance(cost, Real) and 0 <= cost < math.inf):
                raise OptionError(
                    f"in {called}, the cost of {quoted(str(label))} must be a finite number of at "
                    f"least 0, not {cost!r}."
                )


@dataclass(frozen=True, kw_only=True)
class Point:
    """A latitude and a longitude, in degrees of WGS 84. Results call it `geo:LAT,LON`."""

    lat: float
    lon: float

    def __post_init__(self) -> None:
        for name, value, limit in ("lat", self.lat, 90), ("lon", self.lon, 180):
            if not (isinstance(value, Real) and abs(value) <= limit):
                raise OptionError(
                    f"a point's {name} must be a number from -{limit} to {limit}, not {value!r}."
                )
            object.__setattr__(self, name, as_written(value))

    @property
    def __geo_interface__(self) -> dict[str, object]:
        return {"type": "Point", "coordinates": (self.lon, self.lat)}


class HasGeometry(Protocol):
    """Any object with a GeoJSON geometry: a `Point`, or a point of a library such as Shapely."""

    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


End = Label | Place | HasGeometry
# A table of points may not be iterable, and no type names those of all libraries.
Ends = Iterable[End] | Any
