"""Loads a profile, the TOML file that says who travels. docs/profiles.md explains its keys."""

from __future__ import annotations

import difflib
import json
import os
import tomllib
from collections.abc import Callable
from dataclasses import MISSING, asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from pathoracle_cli.errors import InputError, OptionError
from pathoracle_cli.model.options import PROFILES, FilePath
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.system.messages import option, printable, quoted

OWN_FOLDER = Path(__file__).parent / "profiles"
MEANINGS = "open", "local", "closed"
# The range of speeds, in km/h. Below it, the times of long roads would not add up exactly.
LEAST_SPEED, HIGHEST_SPEED = 0.1, 2000
LARGEST_FILE = 1 << 20
MOST_EXTENDED = 16

Conditions = dict[str, list[str]]
"""Conditions on tags, which hold if any of the keys has one of its listed values."""


@dataclass(frozen=True, kw_only=True)
class Profile:
    vehicles: list[str]
    obeys_oneway: bool
    obeys_restrictions: bool
    top_speed: float
    share_of_limit: float = 0
    roads: dict[str, float]
    ferries: dict[str, float] = field(default_factory=dict)
    access: dict[str, str]
    needs_permission: Conditions = field(default_factory=dict)
    closed: Conditions = field(default_factory=dict)
    one_way: Conditions = field(default_factory=dict)
    two_way: Conditions = field(default_factory=dict)
    passable_barriers: list[str] = field(default_factory=list)
    blocking_barriers: Conditions = field(default_factory=dict)
    limits: dict[str, float] = field(default_factory=dict)
    slow: dict[str, dict[str, float]] = field(default_factory=dict)

    def as_text(self) -> str:
        """Return the profile as the JSON that an index records."""
        return json.dumps(asdict(self), separators=(",", ":"))


def load_profile(given: FilePath) -> Profile:
    """Load one of the package's profiles by its name, or a profile's file by its path."""
    if not isinstance(given, str | os.PathLike):
        raise OptionError(f"{option('profile')} takes a name or a file's path, not {given!r}.")
    return _profile_of(_merged_keys(given, Path(), 0), printable(os.fspath(given)))


def recorded_profile(text: str) -> Profile:
    """Load a profile from the text that `Profile.as_text` wrote."""
    name = "the profile in the index"
    try:
        keys = json.loads(text)
    except (ValueError, RecursionError):
        keys = None
    if not isinstance(keys, dict):
        raise InputError(f"{name} cannot be read. Build the index again.")
    _check_keys(keys, name)
    return _profile_of(keys, name)


def _merged_keys(given: FilePath, folder: Path, depth: int) -> dict[str, Any]:
    """Return a profile's keys, with those that it inherits. A relative path starts at `folder`."""
    path = OWN_FOLDER / f"{given}.toml" if given in PROFILES else folder / given
    name = printable(str(path))
    if path.suffix != ".toml" and not os.path.exists(path):
        raise OptionError(
            f"there is no profile {quoted(os.fspath(given))}. "
            f"Choose {', '.join(PROFILES)}, or name a .toml file."
        )
    keys = _read_toml(path, name)
    _check_keys(keys, name)
    if "extends" not in keys:
        return keys
    if depth == MOST_EXTENDED:
        raise InputError(f"{name}: the profiles extend each other in a circle. Extend another one.")
    return _overlaid(_merged_keys(keys.pop("extends"), path.parent, depth + 1), keys)


def _read_toml(path: Path, name: str) -> dict[str, Any]:
    with Source(path) as source:
        text = Text(source, None)
        while text.read_ahead():
            if len(text.head) > LARGEST_FILE:
                raise InputError(f"{name} is too large for a profile. Name a .toml file.")
    try:
        return tomllib.loads(text.head.decode())
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid TOML: {printable(str(error))}.") from None


def _overlaid(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Merge `own` into `base`: tables key by key, while any other value replaces the base's."""
    merged = dict(base)
    for key, value in own.items():
        merged[key] = _overlaid(base.get(key, {}), value) if isinstance(value, dict) else value
    return merged


def _profile_of(keys: dict[str, Any], name: str) -> Profile:
    for key in fields(Profile):
        if key.name not in keys and key.default is key.default_factory is MISSING:
            raise InputError(
                f'{name} has no {key.name}. Add that key, or a first line such as extends = "car".'
            )
    return Profile(**{key: value for key, value in keys.items() if key != "extends"})


@dataclass(frozen=True)
class _Expected:
    in_words: str
    fits: Callable[[Any], bool]
    depth: int = 0
    """The number of nested tables between the key and the expected values."""

    def in_tables(self, depth: int = 1) -> _Expected:
        return _Expected(self.in_words, self.fits, depth)


def _is_text(value: object) -> bool:
    return isinstance(value, str) and value.isprintable() and bool(value)


def _is_between(value: Any, least: float, most: float) -> bool:
    return type(value) in (int, float) and least <= value <= most


_FLAG = _Expected("true or false", lambda x: isinstance(x, bool))
_TEXTS = _Expected(
    'a list of texts, such as ["yes"]', lambda x: isinstance(x, list) and all(map(_is_text, x))
)
_SPEED = _Expected(
    f"a speed in km/h, from {LEAST_SPEED} to {HIGHEST_SPEED}",
    lambda x: _is_between(x, LEAST_SPEED, HIGHEST_SPEED),
)
_SPEED_OR_CLOSED = _Expected(
    f"{_SPEED.in_words}, or 0 for closed", lambda x: _SPEED.fits(x) or _is_between(x, 0, 0)
)
_EXPECTED = {
    "extends": _Expected("the name of a profile or of a file", _is_text),
    "vehicles": _TEXTS,
    "obeys_oneway": _FLAG,
    "obeys_restrictions": _FLAG,
    "top_speed": _SPEED,
    "share_of_limit": _Expected("a number from 0 to 1", lambda x: _is_between(x, 0, 1)),
    "roads": _SPEED_OR_CLOSED.in_tables(),
    "ferries": _SPEED_OR_CLOSED.in_tables(),
    "access": _Expected('"open", "local" or "closed"', lambda x: x in MEANINGS).in_tables(),
    "needs_permission": _TEXTS.in_tables(),
    "closed": _TEXTS.in_tables(),
    "one_way": _TEXTS.in_tables(),
    "two_way": _TEXTS.in_tables(),
    "passable_barriers": _TEXTS,
    "blocking_barriers": _TEXTS.in_tables(),
    "limits": _SPEED.in_tables(),
    "slow": _SPEED_OR_CLOSED.in_tables(2),
}


def _check_keys(keys: dict[str, Any], name: str) -> None:
    for key, value in keys.items():
        if key not in _EXPECTED:
            alike = difflib.get_close_matches(key, _EXPECTED, 1, cutoff=0.75)
            advice = f"Is it {alike[0]}?" if alike else f"The keys are {', '.join(_EXPECTED)}."
            raise InputError(f"{name}: the key {quoted(key)} is unknown. {advice}")
        _check_value(value, _EXPECTED[key], _EXPECTED[key].depth, f"{name}: {key}")


def _check_value(value: object, expected: _Expected, depth: int, where: str) -> None:
    if depth and isinstance(value, dict):
        for key, inner in value.items():
            # In TOML, a key that is added at the end of a file lands in its last table.
            if key in _EXPECTED and key != "access":
                raise InputError(f"{where} has the key {key}. Move that above the first [table].")
            _check_value(inner, expected, depth - 1, f"{where}.{printable(key)}")
    elif depth or not expected.fits(value):
        wanted = "a table" if depth else expected.in_words
        raise InputError(f"{where} must be {wanted}, not {quoted(str(value))}.")
