"""Speed limits and durations, as OpenStreetMap writes them."""

from __future__ import annotations

import re
from collections.abc import Mapping

_NUMBER = r"\d{1,9}(?:[.,]\d{1,9})?"
_KM_PER_HOUR = {"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": 1.609344, "knots": 1.852}
_WITH_UNIT = re.compile(rf"({_NUMBER}) *({'|'.join(_KM_PER_HOUR)})", re.IGNORECASE | re.ASCII)
# DE:zone30, DE:zone:30 and DE:30 are all in use.
_NUMBERED_ZONE = re.compile(r"([A-Z]{2})(?:-\w+)?:(?:zone:?)?(\d{1,3})", re.ASCII)
_COUNTRIES_WITH_MILES = "GB", "UK", "US"
_CLOCK = re.compile(r"(\d{1,4}):([0-5]?\d)(?::([0-5]?\d))?", re.ASCII)
_ISO_8601 = re.compile(
    rf"P(?:({_NUMBER})D)?(?:T(?:({_NUMBER})H)?(?:({_NUMBER})M)?(?:({_NUMBER})S)?)?", re.ASCII
)


def speed_limit(text: str, named: Mapping[str, float]) -> float | None:
    """Return the lowest speed limit in a tag, in km/h. `named` has those of words and zones."""
    limits = [limit for part in text.split(";") if (limit := _one_limit(part.strip(), named))]
    return min(limits, default=None)


def _one_limit(text: str, named: Mapping[str, float]) -> float | None:
    if text in named:
        return named[text]
    if found := _WITH_UNIT.fullmatch(text):
        return _number(found[1]) * _KM_PER_HOUR[found[2].lower()]
    if found := _NUMBERED_ZONE.fullmatch(text):
        return int(found[2]) * _KM_PER_HOUR["mph" if found[1] in _COUNTRIES_WITH_MILES else ""]
    return named.get(text.partition(":")[2])


def duration(text: str) -> float | None:
    """Return the seconds in `mm`, `hh:mm`, `hh:mm:ss` or `PT1H30M`, or else None."""
    text, seconds = text.strip(), 0.0
    if re.fullmatch(_NUMBER, text, re.ASCII):
        seconds = 60 * _number(text)
    elif found := _CLOCK.fullmatch(text):
        seconds = _total(found, (3600, 60, 1))
    elif found := _ISO_8601.fullmatch(text):
        seconds = _total(found, (86400, 3600, 60, 1))
    return seconds or None


def _total(found: re.Match[str], units: tuple[int, ...]) -> float:
    return sum(_number(count) * unit for count, unit in zip(found.groups("0"), units, strict=True))


def _number(text: str) -> float:
    return float(text.replace(",", "."))
