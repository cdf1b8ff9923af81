"""A list of texts in two arrays, such as the labels of a graph's vertices."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.parsing import count_labels, hash_labels
from pathoracle_cli.model.arrays import Ints, Longs, ranges


@dataclass(frozen=True, eq=False)
class LabelList:
    """A list of labels in UTF-8. Vertex v is called text[first_byte[v]:first_byte[v + 1]]."""

    text: NDArray[np.uint8]
    first_byte: Longs

    @classmethod
    def numbered(cls, first: int, count: int) -> LabelList:
        return cls(*count_labels(first, count))

    @classmethod
    def of(cls, labels: list[bytes]) -> LabelList:
        first_byte = np.cumsum([0, *map(len, labels)], dtype=np.int64)
        return cls(np.frombuffer(b"".join(labels), np.uint8), first_byte)

    def __len__(self) -> int:
        return len(self.first_byte) - 1

    def __getitem__(self, v: int) -> str:
        return self.text[self.first_byte[v] : self.first_byte[v + 1]].tobytes().decode()

    def only(self, vertices: Ints) -> LabelList:
        first_byte, letters = ranges(self.first_byte, vertices)
        return LabelList(self.text[letters], first_byte)

    def followed_by(self, other: LabelList) -> LabelList:
        first_byte = np.concatenate((self.first_byte, other.first_byte[1:] + self.first_byte[-1]))
        return LabelList(np.concatenate((self.text[: self.first_byte[-1]], other.text)), first_byte)

    def among(self, texts: list[str]) -> list[str]:
        """Return those of the texts that are labels in this list."""
        hashes = LabelList.of([text.encode() for text in texts]).hashes
        found = {self[v] for v in np.flatnonzero(np.isin(self.hashes, hashes)).tolist()}
        return [text for text in texts if text in found]

    @cached_property
    def hashes(self) -> NDArray[np.uint64]:
        return hash_labels(np.concatenate((self.text, np.zeros(8, np.uint8))), self.first_byte)
