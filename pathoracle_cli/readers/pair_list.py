"""A whole list of pairs, for `--pairs`. Unlike a batch, it stops at the first bad line."""

from __future__ import annotations

import os

import numpy as np

from pathoracle_cli.arrays import Ints
from pathoracle_cli.errors import InputError, quoted
from pathoracle_cli.kernels.text.labels import Labels
from pathoracle_cli.options import PairSource
from pathoracle_cli.places import unknown_vertices
from pathoracle_cli.readers.tables.roles import PAIR
from pathoracle_cli.readers.vertex_lists import open_list, read_list


def read_pair_list(pairs: PairSource, labels: Labels, encoding: str | None) -> tuple[Ints, Ints]:
    """The sources and the targets. `encoding` is the graph's, which a list is likely to share."""
    found = [np.empty((0, 2), np.int32)]
    if isinstance(pairs, str | os.PathLike):
        with open_list(pairs, None, encoding) as text:
            name = text.name
            for block in read_list(text, PAIR, labels):
                for fault in block.faults.values():
                    raise InputError(str(fault))
                ends = np.column_stack([np.asarray(column) for column in block.columns])
                found.append(ends[ends[:, 0] >= 0])
    else:
        name, listed = "the list", []
        for count, pair in enumerate(pairs, 1):
            if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) < 2:
                raise InputError(f"pair {count}: {quoted(repr(pair))} is not (source, target).")
            given = str(pair[0]), str(pair[1])
            listed.append([labels.find(label) for label in given])
            if missing := [x for x, v in zip(given, listed[-1], strict=True) if v is None]:
                raise InputError(f"pair {count}: {unknown_vertices(missing)}")
        found.append(np.array(listed, np.int32).reshape(-1, 2))
    sources, targets = np.concatenate(found).T.copy()
    if not len(sources):
        raise InputError(f"{name} has no pairs. Give a source and a target on each line.")
    return sources, targets
