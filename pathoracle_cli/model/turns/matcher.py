"""Finds banned sequences in a path as it grows, as Aho and Corasick find words in a text."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence

# The state of a path whose end begins no ban.
FRESH = 0


class BanMatcher:
    """A trie of bans. A path's state is the node of its longest suffix that begins a ban."""

    def __init__(self, bans: Iterable[Sequence[int]]) -> None:
        self._children: list[dict[int, int]] = [{}]
        self._banned = {self._add(ban) for ban in bans}
        self._fallback = [FRESH] * len(self._children)
        """For each node, the node of its longest proper suffix that is in the trie."""
        self._find_fallbacks()

    @property
    def first_steps(self) -> list[int]:
        return list(self._children[FRESH])

    def follow(self, state: int, step: int) -> int | None:
        """Return the state after one more step, or None if that step completes a ban."""
        state = self._longest_match(state, step)
        return None if state in self._banned else state

    def _add(self, ban: Sequence[int]) -> int:
        node = FRESH
        for step in ban:
            node = self._children[node].setdefault(step, len(self._children))
            if node == len(self._children):
                self._children.append({})
        return node

    def _find_fallbacks(self) -> None:
        """Set the fallbacks breadth first, since those of deep nodes follow from the others."""
        waiting = deque(self._children[FRESH].values())
        while waiting:
            node = waiting.popleft()
            for step, child in self._children[node].items():
                self._fallback[child] = self._longest_match(self._fallback[node], step)
                # One ban may lie within another.
                if self._fallback[child] in self._banned:
                    self._banned.add(child)
                waiting.append(child)

    def _longest_match(self, node: int, step: int) -> int:
        while node != FRESH and step not in self._children[node]:
            node = self._fallback[node]
        return self._children[node].get(step, FRESH)
