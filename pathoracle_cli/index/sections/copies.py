"""The sections `copies.*`, which say for which vertex each copy stands."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pathoracle_cli.index.columns import read_column, read_numbers_of, read_starts
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.graph import Arrays
from pathoracle_cli.model.arrays import Ints, ints, positions_in, running_total
from pathoracle_cli.model.facts import Facts


@dataclass(frozen=True, eq=False)
class Numbering:
    """The mapping between the input's vertices and the index's."""

    input_vertex: Ints
    """The input's vertex for each vertex of the index. A copy has that of its original."""
    new_id: Ints
    """The index's vertex for each vertex of the input."""


def lay_out_copies(numbering: Numbering) -> Arrays:
    original = numbering.new_id[numbering.input_vertex]
    is_copy = original != np.arange(len(original))
    if not is_copy.any():
        return {}
    members = np.flatnonzero(np.isin(original, original[is_copy]))
    members = members[np.lexsort((is_copy[members], original[members]))]
    _, group_of_member, sizes = np.unique(
        original[members], return_inverse=True, return_counts=True
    )
    group = np.zeros(len(original), np.int32)
    group[members] = group_of_member + 1
    return {"copies.group": group, "copies.first": running_total(sizes), "copies.member": members}


@dataclass(frozen=True, eq=False, kw_only=True)
class Originals:
    """The vertices of the stored graph that are not copies, numbered from 0 in their order."""

    vertices: Ints
    """The stored vertex of each original."""
    number: Ints
    """For each stored vertex, the number of the original that it stands for."""


def read_originals(file: IndexFile, facts: Facts) -> Originals:
    original = _original_of_each(file, facts)
    vertices = ints(np.flatnonzero(original == np.arange(len(original))))
    if len(vertices) != facts.vertices:
        raise file.damaged("it has another number of copies than it says")
    return Originals(vertices=vertices, number=positions_in(vertices, len(original))[original])


def _original_of_each(file: IndexFile, facts: Facts) -> Ints:
    """Return the original of each stored vertex, which is the vertex itself unless it is a copy."""
    n = facts.routing_vertices
    original = np.arange(n, dtype=np.int32)
    if n == facts.vertices:
        return original
    members = read_numbers_of(file, "copies.member", n)
    first = read_starts(file, "copies.first", len(members), least=2)
    group = np.zeros(n, np.int64)
    group[members] = np.repeat(np.arange(1, len(first)), np.diff(first))
    if np.count_nonzero(group) < len(members) or not np.array_equal(
        group, read_column(file, "copies.group")
    ):
        raise file.damaged("the section copies.group differs from copies.member")
    original[members] = members[first[group[members] - 1]]
    return original
