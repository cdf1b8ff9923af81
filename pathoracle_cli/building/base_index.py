"""An index as the input of a build: which of its options carry over, and what can be reused."""

from __future__ import annotations

import os
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from pathoracle_cli.errors import OptionError
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.exact import read_ranks
from pathoracle_cli.index.sections.network import read_network
from pathoracle_cli.index.sections.paper.levels import read_listed_pairs
from pathoracle_cli.index.structure import Section
from pathoracle_cli.model.facts import RevisionFacts
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.options import ORACLES, FilePath
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.oracles.model import Ranks
from pathoracle_cli.oracles.options import OracleOptions
from pathoracle_cli.readers.osm.reading import ALWAYS_KEPT
from pathoracle_cli.system.messages import option, quoted
from pathoracle_cli.system.work import Work

# The options for reading that apply to a base index too. The encoding is that of the other inputs.
_APPLICABLE = "directed undirected weight unweighted keep turns coordinates crs encoding"
# An order of contraction gets worse as the weights move away from those that it was found for. So
# it is found afresh each time that the changes add up to this share of the edges.
SHARE_PER_ORDER = 0.03


@dataclass(frozen=True, kw_only=True)
class WarmStart:
    """The findings of an earlier build of the same oracle, which this build can reuse."""

    sections: list[Section]
    """The base index's sections, whose filters compress the new sections well too."""
    ranks: Ranks | None


class BaseIndex:
    """The index that a build starts from. `asked` has the options for reading that were given."""

    def __init__(self, path: FilePath, asked: RecordedOptions) -> None:
        self.file, self.asked = IndexFile(os.fspath(path)), asked
        self.facts, self.name = self.file.read_facts(), self.file.damaged.name
        self.is_directed = asked.directed or (self.facts.directed and not asked.undirected)
        self._refuse_options_for_files()

    def read(self, work: Work) -> tuple[Network, list[str]]:
        work.report("Reading the index")
        notice = "without directions, no one-way rule or turn restriction is applied"
        loses_directions = self.facts.directed and not self.is_directed
        return read_network(self.file, self.facts), [notice] if loses_directions else []

    def oracle_options(self, given: dict[str, Any], network: Network) -> OracleOptions:
        """Return the options that were given, with the index's own for those that were left out."""
        facts, oracle = self.facts, given.get("oracle") or self.facts.oracle
        if oracle == facts.oracle and oracle not in ORACLES:
            raise OptionError(
                f"{self.name} has the oracle {quoted(oracle)}, which this release cannot build. "
                f"Upgrade pathoracle, or choose another with {option('oracle')}."
            )
        if self.is_directed and oracle in ORACLES and "directed" not in ORACLES[oracle].options:
            if "oracle" in given and not self.asked.directed:
                raise OptionError(
                    f"{self.name} is directed, and only the exact oracle follows directions. Leave "
                    f"out {option('oracle', oracle)}, or pass {option('directed', False)} to "
                    "ignore them."
                )
            oracle = given.get("oracle") or "exact"
        own: dict[str, Any] = {"seed": facts.parameters.get("seed", 0)}
        if oracle == facts.oracle:
            own |= self._own_options(given, network)
        return OracleOptions(
            **own | given | {"oracle": oracle, "directed": self.is_directed or None}
        )

    def revision(self, network: Network) -> RevisionFacts:
        """Return the revision that the options ask for, apart from the rows of --changes."""
        asked, names = self.asked, [column.name for column in self.facts.kept]

        def as_kept(name: str) -> str:
            alike = (other for other in names if other.lower() == name.lower())
            return name if name in names else next(alike, name)

        keep = list(map(as_kept, asked.kept_names))
        if keep and self.facts.is_map:
            keep = list(dict.fromkeys([*ALWAYS_KEPT, *keep]))
        weight_name = network.provenance.weight_name or ""
        is_same_weight = (asked.weight or "").lower() == weight_name.lower()
        return RevisionFacts(
            weight=None if asked.weight is None or is_same_weight else as_kept(asked.weight),
            unweighted=asked.unweighted,
            directed=None if self.is_directed == self.facts.directed else self.is_directed,
            keep=keep or None,
            turns=asked.turns,
            coordinates=asked.coordinates,
        )

    def warm_start(self, options: OracleOptions, revised: Network) -> WarmStart | None:
        facts = self.facts
        if options.oracle != facts.oracle:
            return None
        ranks = None
        is_alike = options.landmarks == facts.parameters.get("landmarks")
        if facts.hierarchy and is_alike and _suits_the_old_order(revised, len(facts.revisions)):
            ranks = read_ranks(self.file, facts, facts.hierarchy)
        return WarmStart(sections=self.file.sections, ranks=ranks)

    def _own_options(self, given: dict[str, Any], network: Network) -> dict[str, Any]:
        """Return the options that carry over. A given spanner cannot: only its edges are stored."""
        recorded = {**self.facts.parameters, "tuning": self.facts.tuning}
        names = set(ORACLES[self.facts.oracle].options) - {"alpha", "beta", "pairs"}
        if given.get("tuning") == "paper":
            names -= {"landmarks", "gateways"}
        if "spanner" in given:
            names.discard("k")
        own: dict[str, Any] = {name: recorded[name] for name in names if name in recorded}
        if self.facts.oracle == "pairs" and "pairs" not in given:
            ends = np.column_stack(read_listed_pairs(self.file, self.facts)).tolist()
            own["pairs"] = [(network.labels[u], network.labels[v]) for u, v in ends]
        return own

    def _refuse_options_for_files(self) -> None:
        usual = RecordedOptions()
        for field in fields(RecordedOptions):
            is_given = getattr(self.asked, field.name) != getattr(usual, field.name)
            if is_given and (name := field.name.removeprefix("listed_")) not in _APPLICABLE.split():
                raise OptionError(
                    f"{self.name} is an index, and {option(name)} says how to read a file. "
                    "Leave it out, or build from the original file."
                )
        if self.asked.crs is not None and not self.asked.coordinates:
            raise OptionError(
                f"{self.name} is an index, so {option('crs')} goes only with "
                f"{option('coordinates')}."
            )


def _suits_the_old_order(revised: Network, earlier_count: int) -> bool:
    """Return whether the base index's order of contraction can be reused. It cannot after another
    weight, direction or turns, or once all changes reach the next multiple of SHARE_PER_ORDER."""
    revisions = [revision.facts for revision in revised.provenance.revisions]
    if len(revisions) == earlier_count:
        return False
    last, share = revisions[-1], SHARE_PER_ORDER * revised.graph.edge_count + 1
    if last.weight is not None or last.unweighted or last.directed is not None or last.turns:
        return False
    total = sum(revision.changed_edges for revision in revisions)
    return total // share == (total - last.changed_edges) // share
