"""Converts coordinates in any system to the whole numbers of WGS 84 that an index stores."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError, OptionError, WarningText
from pathoracle_cli.model.arrays import Ints, Reals
from pathoracle_cli.model.geodesy import UNITS_PER_DEGREE
from pathoracle_cli.system.extras import how_to_install
from pathoracle_cli.system.messages import LONGEST_QUOTE, option, quoted

# These names of WGS 84 need no library.
_WGS_84 = r"(epsg:)?4326|wgs ?84|(ogc:)?crs84"
# A system may have PROJ open a grid by its path, or by its address.
_NAMES_A_FILE = (
    r"(grids|init|file|model)['\"]?\s*[=:]\s*\S*[/\\]"  # in a string of PROJ
    r'|(PARAMETERFILE|EXTENSION)\s*[\[(][^,]*,\s*"[^"]*[/\\]'  # in WKT
    r'|"value"\s*:\s*"[^"]*[/\\]'  # in PROJJSON
)


class Projection:
    """A conversion from `crs`, or else from degrees. x is east, whatever the order of its axes."""

    def __init__(self, crs: str | None) -> None:
        self.name, self.is_in_degrees = crs, True
        self._transformer: Any = None
        self.notices: list[str] = []
        if crs is not None and not _is_wgs_84(crs):
            self._transformer = _transformer_from(crs)
            self.is_in_degrees = self._transformer.source_crs.is_geographic
            # A file may spell its system out at length.
            self.name = crs if len(crs) <= LONGEST_QUOTE else self._transformer.source_crs.name

    @classmethod
    def of_input(cls, name: str, own_crs: str | None, given_crs: str | None) -> Projection:
        """Make the projection for an input. --crs wins over the system that the input names."""
        if own_crs is not None:
            # Early releases of OSMnx and GeoPandas wrote an EPSG code in these forms.
            own_crs = re.sub(r"(?i)^(?:\+init=|\{'init': ')(epsg:\d+)(?:'.*\})?$", r"\1", own_crs)
        says_more = own_crs is not None and not _is_wgs_84(own_crs)
        if given_crs is not None:
            projection = cls(given_crs)
            if says_more and str(own_crs).lower() != given_crs.lower():
                said = (
                    f"{option('crs')} counts, and not the system that it names, "
                    f"{quoted(str(own_crs))}"
                )
                projection.notices.append(said)
            return projection
        if not says_more:
            return cls(None)
        if re.search(_NAMES_A_FILE, str(own_crs), re.IGNORECASE):
            raise InputError(
                f"the system of coordinates of {name} points to another file or an address, which "
                "pathoracle does not open. Give it a code such as EPSG:27700."
            )
        try:
            return cls(own_crs)
        except OptionError as error:
            raise InputError(f"{name}: {error}") from None

    def to_degrees(self, points: Reals) -> Reals:
        """Convert rows of x and y to longitude and latitude. An impossible point gets NaN."""
        lon, lat = self._transformer.transform(*points.T) if self._transformer else points.T
        is_possible = (np.abs(lon) <= 180) & (np.abs(lat) <= 90)
        return np.where(is_possible[:, None], np.column_stack((lon, lat)), np.nan)

    def to_units(self, points: Reals, where: Callable[[int], str]) -> Ints:
        """Convert points to an index's units, or raise an InputError that `where` locates."""
        degrees = self.to_degrees(points)
        if (is_impossible := np.isnan(degrees[:, 0])).any():
            row = int(is_impossible.argmax())
            x, y = points[row]
            if np.isnan(points[row]).any():
                raise InputError(f"{where(row)}: a coordinate is missing, or is no number.")
            raise InputError(f"{where(row)}: x = {x:.10g}, y = {y:.10g} {self._advice(points)}")
        if not self.is_in_degrees and len(points) and (np.abs(points) <= (180, 90)).all():
            said = f"the coordinates look like degrees, and were read as {quoted(str(self.name))}"
            self.notices = list(dict.fromkeys([*self.notices, WarningText(said)]))
        units: Ints = np.round(degrees * UNITS_PER_DEGREE).astype(np.int32)
        return units

    def _advice(self, points: Reals) -> str:
        if self.is_in_degrees and (np.abs(points) <= (90, 180)).all():
            return "is no longitude and latitude. They seem swapped, and x must be the longitude."
        if self.name is None:
            return (
                "is no longitude and latitude. If these are projected, name their system with "
                f"{option('crs')}, such as {option('crs', 'EPSG:27700')}."
            )
        return f"is nowhere on the Earth in {quoted(self.name)}. Check {option('crs')}."


def _is_wgs_84(crs: str) -> bool:
    return re.fullmatch(_WGS_84, crs.strip(), re.IGNORECASE) is not None


def _transformer_from(crs: str) -> Any:
    try:
        import pyproj
    except ImportError:
        raise OptionError(
            f"converting from {quoted(crs)} takes pyproj. {how_to_install('pyproj', 'maps')}"
        ) from None
    try:
        system = pyproj.CRS.from_user_input(crs)
        if system.is_geographic or system.is_projected:
            return pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        pass
    raise OptionError(
        f"{quoted(crs)} is no known system of coordinates for a map of the Earth. Give "
        f"{option('crs')} a code such as EPSG:4326 or EPSG:27700."
    )
