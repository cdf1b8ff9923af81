"""The sections `labels.*`. They hold a hash table, so that opening an index builds none."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.index.packing import column_in_memory
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.copies import Originals
from pathoracle_cli.index.sections.texts import read_texts, spelt
from pathoracle_cli.kernels.text import Labels, fill_slots, number_labels
from pathoracle_cli.model.arrays import Ints, ints
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Network, Provenance

# Labels that are numbers up to this many times the number of vertices are their own slots.
SPARSEST_DIRECT = 8
# More slots mean fewer probes, and a larger index.
SLOTS_PER_LABEL = 1.5


@dataclass(frozen=True, eq=False)
class LabelColumns:
    columns: dict[str, NDArray[Any]]
    direct: bool
    all_integers: bool


def lay_out_labels(labels: LabelList, order: Ints, original: Ints | None = None) -> LabelColumns:
    """Lay out the labels. Vertex v of the index gets labels[order[v]] or, with copies,
    labels[original[order[v]]]. Looking a label up finds only the original."""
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


def label_finder(labels: LabelList, order: Ints | None = None) -> Labels:
    """Return the look-up from labels to vertices that an index would give, without writing one."""
    order = np.arange(len(labels), dtype=np.int32) if order is None else order
    laid_out = lay_out_labels(labels, order)
    text, first_byte, slot = (column_in_memory(*column) for column in laid_out.columns.items())
    return Labels(text, first_byte, slot, laid_out.direct)


def read_vertices(file: IndexFile, facts: Facts, originals: Originals) -> Network:
    """Read an index as a network that has its labels and its provenance, and no edges yet."""
    labels = read_texts(file, "labels")
    if len(labels) != facts.routing_vertices or not np.diff(labels.first_byte).all():
        raise file.damaged("it has more or fewer labels than vertices")
    return Network(
        labels=labels if len(labels) == facts.vertices else labels.only(originals.vertices),
        first_end=np.empty(0, np.int32),
        second_end=np.empty(0, np.int32),
        forward_weight=np.empty(0),
        backward_weight=np.empty(0),
        directed=facts.directed,
        provenance=Provenance(
            name=file.damaged.name,
            description=f"an index of format version {file.version}",
            options=facts.read_options,
            credit=facts.credit,
            weight_name=facts.weight_name or facts.read_options.weight_name,
            made_up_labels=facts.made_up_labels,
            has_parallels=facts.has_parallels,
        ),
    )
