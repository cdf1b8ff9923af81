"""What a build may do to a graph that has been read: `--changes`, and other options on an index."""

from __future__ import annotations

from dataclasses import dataclass, replace

from pathoracle_cli.model.arrays import Mask, Reals
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.facts import RevisionFacts


@dataclass(frozen=True, eq=False, kw_only=True)
class Changes:
    """The rows of --changes. Each names the edges with all its texts. An empty text matches any."""

    ends: tuple[DictionaryColumn, DictionaryColumn]
    keys: dict[str, DictionaryColumn]
    """The columns that name edges by a kept column, under that column's name."""
    kind: str
    """What each of the values is: a `weight` or a `factor`."""
    values: Reals

    @property
    def columns(self) -> list[DictionaryColumn]:
        return [*self.ends, *self.keys.values()]

    def only(self, rows: Mask) -> Changes:
        source, target, *keys = (replace(x, codes=x.codes[rows]) for x in self.columns)
        return Changes(
            ends=(source, target),
            keys=dict(zip(self.keys, keys, strict=True)),
            kind=self.kind,
            values=self.values[rows],
        )


@dataclass(frozen=True, eq=False)
class Revision:
    """What one build did to its graph. The index records it, so that `verify` can repeat it."""

    facts: RevisionFacts
    changes: Changes | None = None

    def with_changes(self, changes: Changes) -> Revision:
        facts = replace(
            self.facts,
            change_keys=list(changes.keys),
            change_kind=changes.kind,
            change_rows=len(changes.values),
        )
        return Revision(facts, changes)
