"""The pieces of errors and notices: how they show a user's text, an option and a number."""

from __future__ import annotations

import re
from collections.abc import Callable

LONGEST_QUOTE = 60


def printable(text: str) -> str:
    """Escape the control characters of a text, so that it is safe on a terminal."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def quoted(text: str) -> str:
    """Quote text from a file for a message. It is escaped, and cut short if it is long."""
    cut = text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "..."
    return f'"{printable(cut)}"'


def as_argument(name: str, value: object) -> str:
    """Spell an option as Python's functions take it."""
    if value is None:
        return f"`{name}`"
    is_bare = not isinstance(value, str) or re.fullmatch(r'".*"|[A-Z][A-Z,\[\]]*', value)
    return f"`{name}={value}`" if is_bare else f'`{name}="{value}"`'


_spelling: Callable[[str, object], str] = as_argument


def spell_options_with(spelling: Callable[[str, object], str]) -> None:
    """Let a front end that owns the process, such as the command, name options in its own way."""
    global _spelling
    _spelling = spelling


def option(name: str, value: object = None) -> str:
    """Name an option in a message, as the front end spells it, and with a value if one is given.

    The name is that of Python's argument. A value in capitals, such as NAME, is a placeholder.
    """
    return _spelling(name, value)


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def size_text(size: float) -> str:
    for unit, scale in ("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("kB", 1e3):
        if size >= scale:
            return f"{size / scale:,.1f} {unit}"
    return counted(int(size), "byte")
