"""An index as the GRAPH of a build: which of its options carry over, and which can be overruled."""

from __future__ import annotations

from dataclasses import fields, replace
from typing import Any

import numpy as np

from pathoracle_cli.building.pipeline import Precedent
from pathoracle_cli.errors import OptionError
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.exact import read_ranks
from pathoracle_cli.index.sections.network import read_dataset
from pathoracle_cli.index.sections.paper.levels import read_listed_pairs
from pathoracle_cli.model.facts import RevisionFacts
from pathoracle_cli.model.options import ORACLES, OracleOptions, ReadOptions, flag
from pathoracle_cli.readers.graphs.reading import Dataset
from pathoracle_cli.readers.osm.reading import ALWAYS_KEPT

# Of the options for reading, these still mean something. The encoding is that of the other inputs.
_APPLICABLE = "directed undirected weight unweighted keep turns coordinates crs encoding"
# An order of contraction gets worse as the weights move away from those that it was found for. So
# it is found afresh each time that the changes add up to this share of the edges.
SHARE_PER_ORDER = 0.03


class Ancestor:
    """The index that a build starts from. `asked` has the options for reading that were given."""

    def __init__(self, path: str, asked: ReadOptions) -> None:
        self.file, self.asked = IndexFile(path), asked
        self.facts, self.name = self.file.read_facts(), self.file.damaged.name
        self.is_directed = asked.directed or (self.facts.directed and not asked.undirected)
        self._refuse_options_for_files()
        if self.facts.oracle not in ORACLES:
            raise self.file.damaged("its oracle is unknown")

    @property
    def compress(self) -> str:
        return "zstd" if any(section.compressed for section in self.file.sections) else "none"

    def read(self) -> Dataset:
        dataset = read_dataset(self.file, self.facts)
        if self.facts.directed and not self.is_directed:
            notice = "without directions, no one-way rule or turn restriction is applied"
            return replace(dataset, notices=[notice])
        return dataset

    def oracle_options(self, asked: dict[str, Any], dataset: Dataset) -> OracleOptions:
        """`asked` has None for each that was not given."""
        facts, oracle = self.facts, asked["oracle"] or self.facts.oracle
        if self.is_directed and oracle in ORACLES and "directed" not in ORACLES[oracle].options:
            if asked["oracle"] and not self.asked.directed:
                raise OptionError(
                    f"{self.name} is directed, and only the exact oracle follows directions. Leave "
                    f"out --oracle {oracle}, or pass --undirected to ignore them."
                )
            oracle = asked["oracle"] or "exact"
        own: dict[str, Any] = {"seed": facts.parameters.get("seed", 0)}
        if oracle == facts.oracle:
            own |= self._own_options(asked, dataset)
        given = {name: value for name, value in asked.items() if value is not None}
        return OracleOptions(
            **own | given | {"oracle": oracle, "directed": self.is_directed or None}
        )

    def revision(self, dataset: Dataset) -> RevisionFacts:
        """What the options ask of the graph, beside --changes."""
        asked, names = self.asked, [column.name for column in self.facts.kept]

        def as_kept(name: str) -> str:
            alike = (other for other in names if other.lower() == name.lower())
            return name if name in names else next(alike, name)

        keep = list(map(as_kept, asked.kept_names))
        if keep and self.facts.read_options.profile is not None:
            keep = list(dict.fromkeys([*ALWAYS_KEPT, *keep]))
        is_same_weight = (asked.weight or "").lower() == (dataset.weight_name or "").lower()
        return RevisionFacts(
            weight=None if asked.weight is None or is_same_weight else as_kept(asked.weight),
            unweighted=asked.unweighted,
            directed=None if self.is_directed == self.facts.directed else self.is_directed,
            keep=keep or None,
            turns=asked.turns,
            coordinates=asked.coordinates,
        )

    def precedent(self, options: OracleOptions, revised: Dataset) -> Precedent | None:
        facts = self.facts
        if options.oracle != facts.oracle:
            return None
        ranks = None
        is_alike = options.landmarks == facts.parameters.get("landmarks")
        if facts.hierarchy and is_alike and _suits_the_old_order(revised, len(facts.revisions)):
            ranks = read_ranks(self.file, facts, facts.hierarchy)
        return Precedent(sections=self.file.sections, ranks=ranks)

    def _own_options(self, asked: dict[str, Any], dataset: Dataset) -> dict[str, Any]:
        """A spanner that was given is not among them, since only its edges are stored."""
        recorded = {**self.facts.parameters, "tuning": self.facts.tuning}
        names = set(ORACLES[self.facts.oracle].options) - {"alpha", "beta", "pairs"}
        if asked["tuning"] == "paper":
            names -= {"landmarks", "gateways"}
        if asked["spanner"] is not None:
            names.discard("k")
        own: dict[str, Any] = {name: recorded[name] for name in names if name in recorded}
        if self.facts.oracle == "pairs" and asked["pairs"] is None:
            ends = np.column_stack(read_listed_pairs(self.file, self.facts)).tolist()
            own["pairs"] = [(dataset.labels[u], dataset.labels[v]) for u, v in ends]
        return own

    def _refuse_options_for_files(self) -> None:
        usual = ReadOptions()
        for option in fields(ReadOptions):
            is_given = getattr(self.asked, option.name) != getattr(usual, option.name)
            if is_given and option.name not in _APPLICABLE.split():
                raise OptionError(
                    f"{self.name} is an index, and {flag(option.name)} says how to read a file. "
                    "Leave it out, or build from the original file."
                )
        if self.asked.crs is not None and not self.asked.coordinates:
            raise OptionError(f"{self.name} is an index, so --crs goes only with --coordinates.")


def _suits_the_old_order(revised: Dataset, earlier_count: int) -> bool:
    """Whether this build makes changes and nothing else, and they do not fill up another share."""
    revisions = [revision.facts for revision in revised.revisions]
    if len(revisions) == earlier_count:
        return False
    last, share = revisions[-1], SHARE_PER_ORDER * revised.graph.edge_count + 1
    if last.weight is not None or last.unweighted or last.directed is not None or last.turns:
        return False
    total = sum(revision.changed_edges for revision in revisions)
    return total // share == (total - last.changed_edges) // share
