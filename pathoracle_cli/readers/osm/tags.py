"""What the tags of a way, a barrier or a turn restriction mean to the traveller of a profile."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum
from itertools import product

from pathoracle_cli.readers.osm.profile import LEAST_SPEED, MEANINGS, Conditions, Profile
from pathoracle_cli.readers.osm.quantities import duration, speed_limit

Tags = Mapping[str, str]
BothWays = tuple[bool, bool]
"""Two flags: for the direction in which a way is drawn, and for the opposite one."""

_SIDES = "forward", "backward"
_ONEWAY: dict[str, BothWays] = {
    **dict.fromkeys(["yes", "true", "1"], (True, False)),
    **dict.fromkeys(["-1", "reverse"], (False, True)),
    # Those who wait at an alternating road get through. A reversible one stays closed for hours.
    **dict.fromkeys(["no", "false", "0", "alternating"], (True, True)),
    "reversible": (False, False),
}
_NOT_BUILT: Conditions = {
    "highway": ["construction", "proposed", "planned", "abandoned", "disused", "razed"],
    **{key: ["yes"] for key in ("construction", "proposed", "abandoned", "disused")},
}
# These keys name the zone in which a road lies, and count where it has no limit of its own.
_ZONE_KEYS = "maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic"
# These values mean that the limit is shown on the spot, and the map does not have it.
_CHANGING_LIMITS = "signals", "variable"
# These keys are the older way to say when a restriction holds, in place of `*:conditional`.
_OLD_CONDITIONS = "day_on", "day_off", "hour_on", "hour_off", "time"
_RED_LIGHT = "_on_red"


class LeftOut(Enum):
    """Why a way is no road."""

    KIND = "of a kind that the profile does not use"
    ACCESS = "closed by their tags"
    NOT_BUILT = "not built or disused"
    REVERSIBLE = "reversible"
    NO_NODES = "with under two nodes in a row"


@dataclass(frozen=True, kw_only=True)
class Road:
    speeds: tuple[float, ...]
    """The speeds in km/h, forward and backward. A closed direction has 0."""
    is_local: tuple[bool, ...]
    """Whether each direction is closed to through traffic."""
    duration: float | None = None
    """A ferry's time from one end to the other, in seconds."""
    takes_no_points: bool
    unknown_tag: str | None
    """A tag whose value was not understood, and so passed over."""


class TagReader:
    def __init__(self, profile: Profile) -> None:
        self.profile, vehicles = profile, profile.vehicles
        self._access_keys = [*vehicles, "access"]
        self._oneway_keys = [f"oneway:{vehicle}" for vehicle in vehicles]
        self._limit_keys = [*(f"maxspeed:{vehicle}" for vehicle in vehicles), "maxspeed"]
        self.restriction_keys = [f"restriction:{vehicle}" for vehicle in vehicles]
        self.restriction_keys += ["restriction"] if profile.obeys_restrictions else []
        binding = [
            *_with_sides(self._access_keys),
            *self._oneway_keys,
            *(["oneway"] if profile.obeys_oneway else []),
            *(_with_sides(self._limit_keys) if profile.share_of_limit else []),
        ]
        self.conditional_keys = frozenset(f"{key}:conditional" for key in binding)
        """The keys with a condition of time that could matter to a way or a barrier."""
        self.way_keys = frozenset(binding).union(
            ["highway", "route", "duration", "tunnel", *_ZONE_KEYS, *_NOT_BUILT],
            _with_sides(self._limit_keys),
            profile.needs_permission,
            profile.closed,
            profile.one_way,
            profile.two_way,
            profile.slow,
        )
        """All the keys that `road` looks at."""

    def road(self, tags: Tags) -> Road | LeftOut:
        profile = self.profile
        is_ferry = tags.get("route") in profile.ferries
        usual = profile.ferries[tags["route"]] if is_ferry else self._usual_speed(tags)
        if _holds(_NOT_BUILT, tags):
            return LeftOut.NOT_BUILT
        if not usual:
            return LeftOut.KIND
        access = [self._access(tags, side) for side in _SIDES]
        if access == [None, None]:
            return LeftOut.KIND
        directions = self._directions(tags)
        if not any(directions):
            return LeftOut.REVERSIBLE
        speeds = tuple(
            (usual if is_ferry else self._speed(tags, side, usual))
            if is_allowed and meaning in ("open", "local")
            else 0
            for side, is_allowed, meaning in zip(_SIDES, directions, access, strict=True)
        )
        if not any(speeds) or _holds(profile.closed, tags):
            return LeftOut.ACCESS
        is_motorway = tags.get("highway") in ("motorway", "motorway_link")
        return Road(
            speeds=speeds,
            is_local=tuple(meaning == "local" for meaning in access),
            duration=duration(tags.get("duration", "")) if is_ferry else None,
            takes_no_points=is_ferry or is_motorway or tags.get("tunnel", "no") != "no",
            unknown_tag=self._unknown_tag(tags, is_ferry),
        )

    def is_blocking(self, tags: Tags) -> bool:
        """Tell whether a node with a `barrier` tag stops the traveller."""
        if meaning := self._narrowest_meaning(tags, self._access_keys):
            return meaning == "closed"
        is_passable = tags["barrier"] in self.profile.passable_barriers
        return not is_passable or _holds(self.profile.blocking_barriers, tags)

    def restriction(self, tags: Tags) -> str | None:
        """Return the value that binds this traveller at all times, such as `no_left_turn`, or None.

        The value is empty if the relation has no restriction for anyone.
        """
        if not any(key.partition(":")[0] == "restriction" for key in tags):
            return ""
        value = self._narrowest_restriction(tags)
        if value is None or self._is_exempt(tags) or _is_for_some_times(tags, value):
            return None
        return value

    def has_conditional_restriction(self, tags: Tags) -> bool:
        value = self._narrowest_restriction(tags)
        is_conditional = any(f"{key}:conditional" in tags for key in self.restriction_keys)
        is_conditional |= value is not None and _is_for_some_times(tags, value)
        return is_conditional and not self._is_exempt(tags)

    def _narrowest_restriction(self, tags: Tags) -> str | None:
        keys = self.restriction_keys
        if tags["type"] in keys:
            keys = [*keys, "restriction"]
        return next((tags[key] for key in keys if key in tags), None)

    def _is_exempt(self, tags: Tags) -> bool:
        """Tell whether `except`, or the older `type=restriction:hgv`, exempts the traveller."""
        exempt = tags.get("except", "").replace(",", ";").split(";")
        is_for_another = tags["type"] not in ("restriction", *self.restriction_keys)
        return is_for_another or any(name.strip() in self.profile.vehicles for name in exempt)

    def _usual_speed(self, tags: Tags) -> float:
        return self.profile.roads.get(tags.get("highway", ""), 0)

    def _access(self, tags: Tags, side: str) -> str | None:
        """Return one of MEANINGS, or None if a permission is needed and the tags say nothing."""
        if _holds(self.profile.needs_permission, tags):
            # `access=yes` on a footway does not invite cars.
            return self._narrowest_meaning(tags, _with_sides(self.profile.vehicles, [side]))
        return self._narrowest_meaning(tags, _with_sides(self._access_keys, [side])) or "open"

    def _narrowest_meaning(self, tags: Tags, keys: list[str]) -> str | None:
        return next(filter(None, (self._meaning(tags[key]) for key in keys if key in tags)), None)

    def _meaning(self, value: str) -> str | None:
        """Return the meaning of an access tag. Of several values, the most permissive counts."""
        meanings = {self.profile.access.get(part.strip()) for part in value.split(";")}
        return next((meaning for meaning in MEANINGS if meaning in meanings), None)

    def _directions(self, tags: Tags) -> BothWays:
        for key in self._oneway_keys:
            if tags.get(key) in _ONEWAY:
                return _ONEWAY[tags[key]]
        if not self.profile.obeys_oneway or _holds(self.profile.two_way, tags):
            return True, True
        return _ONEWAY.get(tags.get("oneway", ""), (True, not _holds(self.profile.one_way, tags)))

    def _speed(self, tags: Tags, side: str, usual: float) -> float:
        profile, speed = self.profile, usual
        keys = [*_with_sides(self._limit_keys, [side]), *_ZONE_KEYS]
        limits = (speed_limit(tags[key], profile.limits) for key in keys if key in tags)
        if limit := next(filter(None, limits), None):
            speed = limit * profile.share_of_limit if profile.share_of_limit else min(usual, limit)
            speed = max(speed, LEAST_SPEED)
        caps = (table.get(tags.get(key, ""), speed) for key, table in profile.slow.items())
        return min(speed, profile.top_speed, *caps)

    def _unknown_tag(self, tags: Tags, is_ferry: bool) -> str | None:
        keys = [key for key in _with_sides(self._access_keys) if key in tags]
        unknown_tags = [
            key for key in keys if not self._meaning(tags[key]) and tags[key] != "unknown"
        ]
        unknown_tags += [
            x for x in (*self._oneway_keys, "oneway") if tags.get(x, "no") not in _ONEWAY
        ]
        if is_ferry and "duration" in tags and not duration(tags["duration"]):
            unknown_tags.append("duration")
        if self.profile.share_of_limit:
            keys = [key for key in _with_sides(self._limit_keys) if key in tags]
            unknown_tags += [key for key in keys if not self._is_a_limit(tags[key])]
        return f"{unknown_tags[0]}={tags[unknown_tags[0]]}" if unknown_tags else None

    def _is_a_limit(self, value: str) -> bool:
        return value in _CHANGING_LIMITS or speed_limit(value, self.profile.limits) is not None


def _with_sides(keys: list[str], sides: Iterable[str] = _SIDES) -> list[str]:
    """Return the keys, each after its narrower forms for these directions."""
    return [key + end for key, end in product(keys, [*(f":{side}" for side in sides), ""])]


def _holds(conditions: Conditions, tags: Tags) -> bool:
    return any(tags.get(key) in values for key, values in conditions.items())


def _is_for_some_times(tags: Tags, restriction: str) -> bool:
    return restriction.endswith(_RED_LIGHT) or any(key in tags for key in _OLD_CONDITIONS)
