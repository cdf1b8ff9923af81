"""The labels as columns, so that opening an index builds no dictionary."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.index.packing import column_in_memory
from pathoracle_cli.index.sections.texts import spelt
from pathoracle_cli.kernels.text.labels import Labels, fill_slots, number_labels
from pathoracle_cli.model.arrays import Ints, ints
from pathoracle_cli.model.labels import LabelList

# Numbers up to this many times the vertices are their own slots.
SPARSEST_DIRECT = 8
# More slots mean fewer probes, and a larger index.
SLOTS_PER_LABEL = 1.5


@dataclass(frozen=True, eq=False)
class LabelColumns:
    columns: dict[str, NDArray[Any]]
    direct: bool
    all_integers: bool

    def finder(self) -> Labels:
        """The look-up that an index would give, without writing one."""
        text, first_byte, slot = (column_in_memory(*column) for column in self.columns.items())
        return Labels(text, first_byte, slot, self.direct)


def lay_out_labels(labels: LabelList, order: Ints, original: Ints | None = None) -> LabelColumns:
    """Vertex v of the index gets labels[order[v]], or with copies labels[original[order[v]]].

    A label leads only to its original.
    """
    n = len(labels)
    text, first_byte = spelt(labels if original is None else labels.only(original), order)
    originals = np.flatnonzero(order < n)
    numbers = np.empty(n, np.int64)
    all_integers = number_labels(labels.text, labels.first_byte, numbers)
    direct = bool(numbers.min() >= 0 and numbers.max() <= SPARSEST_DIRECT * n)
    if direct:
        slot = np.zeros(numbers.max() + 1, np.int32)
        slot[numbers[order[originals]]] = originals + 1
    else:
        slot = np.zeros(int(SLOTS_PER_LABEL * n) + 1, np.int32)
        fill_slots(labels.hashes[order[originals]], ints(originals), slot)
    columns: dict[str, NDArray[Any]] = {
        "labels.text": text,
        "labels.first_byte": first_byte,
        "labels.slot": slot,
    }
    return LabelColumns(columns, direct, all_integers)
