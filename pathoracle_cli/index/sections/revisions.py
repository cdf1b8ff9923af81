"""The sections `changes1.*` and so on, with the tables of changes that builds have applied."""

from __future__ import annotations

from collections.abc import Sequence

from pathoracle_cli.index.columns import read_column
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.graph import Arrays
from pathoracle_cli.index.sections.texts import lay_out_texts, read_dictionary
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.model.revisions import Changes, Revision


def lay_out_revisions(revisions: Sequence[Revision]) -> Arrays:
    columns: Arrays = {}
    for i, revision in enumerate(revisions, 1):
        if revision.changes is not None:
            columns[f"changes{i}.value"] = revision.changes.values
            for j, column in enumerate(revision.changes.columns, 1):
                columns |= lay_out_texts(f"changes{i}.key{j}", column)
    return columns


def read_revisions(file: IndexFile, facts: Facts) -> tuple[Revision, ...]:
    revisions = []
    for i, about in enumerate(facts.revisions, 1):
        if about.change_kind is None:
            revisions.append(Revision(about))
            continue
        values = read_column(file, f"changes{i}.value")
        if not (values >= 0).all():
            raise file.damaged(f"the section changes{i}.value has what is no number")
        numbers = range(1, 3 + len(about.change_keys))
        source, target, *keys = (
            read_dictionary(file, f"changes{i}.key{j}", len(values)) for j in numbers
        )
        changes = Changes(
            ends=(source, target),
            keys=dict(zip(about.change_keys, keys, strict=True)),
            kind=about.change_kind,
            values=values,
        )
        revisions.append(Revision(about, changes))
    return tuple(revisions)
