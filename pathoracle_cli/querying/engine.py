"""An index file, bound to the query kernels."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from dataclasses import asdict
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pathoracle_cli.errors import OptionError, quoted
from pathoracle_cli.facts import RULES, Facts
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.records import restore
from pathoracle_cli.kernels.search.graph import StoredGraph
from pathoracle_cli.kernels.search.kept import KeptColumn
from pathoracle_cli.kernels.search.router import Router
from pathoracle_cli.kernels.search.rule import Rule
from pathoracle_cli.kernels.text.labels import Labels
from pathoracle_cli.options import require_number

if TYPE_CHECKING:
    from pathoracle_cli.kernels.text.label_objects import LabelObjects

# A query touches a few blocks. After this many for each block of the file, nearly all are
# needed anyway, and loading the rest makes every later access cheaper.
QUERIES_PER_BLOCK = 4


def rule_of(facts: Facts) -> type[Rule]:
    """The rule by which an index answers, which says what it can do."""
    rule: type[Rule] = import_module(f"pathoracle_cli.kernels.{RULES[facts.query.rule]}").RULE
    return rule


class Engine:
    """Safe to share between threads: each gets a router of its own."""

    def __init__(self, path: str) -> None:
        self.file = file = IndexFile(path)
        try:
            self.facts = restore(Facts, file.facts)
        except ValueError as error:
            raise file.damaged(f"its directory cannot be read ({error})") from None
        rule, tables = rule_of(self.facts), (bool(self.facts.levels), bool(self.facts.hierarchy))
        if tables != (rule.reads_levels, rule.reads_hierarchy):
            raise file.damaged("its rule of answering does not fit its tables")
        self.graph = StoredGraph(self.facts, file)
        self.rule = rule(self.graph, self.facts, file)
        text, first_byte = file["labels.text"], file["labels.first_byte"]
        if len(first_byte) != self.facts.vertices + 1:
            raise file.damaged("it has more or fewer labels than vertices")
        self.labels = Labels(text, first_byte, file["labels.slot"], self.facts.direct_labels)
        self._until_warm = QUERIES_PER_BLOCK * sum(s.block_count for s in file.sections)
        self._own = threading.local()
        self._kept: dict[str, KeptColumn] = {}
        self._speedups: set[Callable[[], None]] = set()

    @property
    def router(self) -> Router:
        try:
            router: Router = self._own.router
        except AttributeError:
            router = self._own.router = self.new_router()
        return router

    def new_router(self) -> Router:
        return self.rule.new_router()

    @cached_property
    def names(self) -> LabelObjects:
        from pathoracle_cli.kernels.text.label_objects import LabelObjects

        return LabelObjects(self.labels, self.facts.integer_labels)

    def expect(self, queries: int) -> None:
        """Say that this many queries are about to be asked."""
        self.file.require_unchanged()
        if self._until_warm > 0:
            self._until_warm -= queries
            if self._until_warm <= 0:
                for column in self.file.values():
                    column.load_all_when_used()
        while self._until_warm <= 0 and self._speedups:
            try:
                speedup = self._speedups.pop()
            except KeyError:  # another thread has taken the last
                return
            speedup()

    def once_warm(self, speedup: Callable[[], None]) -> None:
        """Call it when so many queries have been asked that a pass over the index pays."""
        self._speedups.add(speedup)

    def kept(self, name: str, to_sum: bool = False) -> KeptColumn:
        names = [about.name for about in self.facts.kept]
        if name not in names:
            have = f"It has {', '.join(map(quoted, names))}" if names else "It has none"
            raise OptionError(
                f"{self.file.damaged.name} has no kept column {quoted(str(name))}. {have}. "
                "Build it again with that name in --keep."
            )
        about = self.facts.kept[names.index(name)]
        if to_sum and about.no_number is not None:
            value = f"the value {quoted(about.no_number)}" if about.no_number else "an empty value"
            raise OptionError(
                f"the column {quoted(name)} cannot be summed, since it has {value}, which is not "
                "a number. --along lists its values."
            )
        if name not in self._kept:
            from json import dumps

            key = f"{dumps(name, ensure_ascii=False)}: ".encode(errors="replace")
            column = KeptColumn(self.graph, about, self.file, f"kept{names.index(name) + 1}.", key)
            self.once_warm(self._kept.setdefault(name, column).add_prefixes)
        return self._kept[name]

    def require_whole_graph(self, who_needs_it: str) -> None:
        facts = self.facts
        if facts.stored_edges < facts.edges:
            raise OptionError(
                f"{self.file.damaged.name} holds {facts.stored_edges:,} of the graph's "
                f"{facts.edges:,} edges, and its paths are {facts.guarantee}. {who_needs_it} need "
                "the whole graph: build with --oracle exact, multilevel or basic."
            )

    def stretch_to_prove(self, max_stretch: float | None, exact: bool) -> float:
        """What to ask of a router: infinity where the index's own guarantee is enough."""
        if max_stretch is None and not exact:
            return math.inf
        require_number("max_stretch", max_stretch, 1)
        if exact and max_stretch not in (None, 1):
            raise OptionError("--exact is --max-stretch 1. Give one of the two.")
        facts, stretch = self.facts, 1 if exact else max_stretch
        # Only without weights is every distance at least 1.
        additive = (
            math.inf if facts.weighted and facts.guarantee.additive else facts.guarantee.additive
        )
        if stretch is None or stretch >= facts.guarantee.multiplicative + additive:
            return math.inf
        self.require_whole_graph("--exact and a lower --max-stretch")
        return float(stretch)

    def describe(self) -> dict[str, Any]:
        """What `inspect --json` prints."""
        facts = asdict(self.facts)
        shown = (
            "oracle tuning parameters vertices edges stored_edges components weighted directed "
            "guarantee levels graph_fingerprint read_options"
        )
        strong, hierarchy = facts["strong_components"], facts["hierarchy"]
        counts = "landmarks", "shortcuts", "gateways", "label_entries"
        sections = [
            {"name": s.name, "bytes": s.length * s.width, "stored_bytes": s.stored_bytes}
            for s in self.file.sections
        ]
        return {
            "format_version": self.file.version,
            **{name: facts[name] for name in shown.split()},
            "strong_components": strong if self.facts.directed else self.facts.components,
            "top_metric": self.facts.top_metric,
            "hierarchy": hierarchy and {name: hierarchy[name] for name in counts},
            "kept": [column.name for column in self.facts.kept],
            "compress": "zstd" if any(s.compressed for s in self.file.sections) else "none",
            "sections": sections,
            "file_bytes": self.file.size,
        }
