"""Stops a file that goes on and on without adding to its graph, as a small compressed one can.

The guard is for the readers that loop in Python, which would take minutes to fill the memory.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable

from pathoracle_cli.errors import TooLargeError
from pathoracle_cli.system.limits import MOST_IDLE_BYTES, MOST_IDLE_ITEMS, MOST_REPEATS

# A vertex or an edge is known to be a repeat if it is among so many recent ones. More would refuse
# real logs of the contacts between a few people.
REMEMBERED = 64

OnPiece = Callable[[int, int], None]
"""A callback before each piece of a file, with its counts of tags, values or lines, and bytes."""


class RepetitionGuard:
    """Raises once the file called `name` has gone on too long without a new vertex or edge."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._recent: set[Hashable] = set()
        self._repeats = self._items = self._bytes = 0

    def meet(self, thing: Hashable) -> None:
        """Note a vertex or an edge, and raise after too many repeats in a row."""
        if thing in self._recent:
            self._repeats += 1
            if self._repeats > MOST_REPEATS:
                raise self._error(f"{MOST_REPEATS:,} repeats")
            return
        if len(self._recent) == REMEMBERED:
            self._recent.clear()
        self._recent.add(thing)
        self._repeats = self._items = self._bytes = 0

    def count(self, items: int, size: int) -> None:
        """Count a piece, as an `OnPiece`. Raise if too much has passed with nothing new."""
        if self._items > MOST_IDLE_ITEMS:
            raise self._error(f"{MOST_IDLE_ITEMS:,} entries")
        if self._bytes > MOST_IDLE_BYTES:
            raise self._error(f"{MOST_IDLE_BYTES >> 20} MiB")
        self._items += items
        self._bytes += size

    def _error(self, amount: str) -> TooLargeError:
        return TooLargeError(
            f"{self.name}: more than the limit of {amount} in a row bring no new vertex or edge. "
            "Check that this is the right file, or remove what is repeated."
        )
