"""An index file, bound to the query kernels."""

from __future__ import annotations

import math
import threading
from dataclasses import asdict
from importlib import import_module
from typing import Any

from pathoracle_cli.errors import OptionError
from pathoracle_cli.facts import Facts
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.records import restore
from pathoracle_cli.kernels.querying.graph import StoredGraph
from pathoracle_cli.kernels.querying.router import Router
from pathoracle_cli.kernels.text.labels import Labels
from pathoracle_cli.options import require_number

# A query touches a few blocks. After this many for each block of the file, nearly all are
# needed anyway, and loading the rest makes every later access cheaper.
QUERIES_PER_BLOCK = 4


class Engine:
    """Safe to share between threads: each gets a router of its own."""

    def __init__(self, path: str) -> None:
        self.file = file = IndexFile(path)
        try:
            self.facts = restore(Facts, file.facts)
        except ValueError as error:
            raise file.damaged(f"its directory cannot be read ({error})") from None
        self.graph = StoredGraph(self.facts, file)
        rule = self.facts.query.rule.replace("-", "_")
        self._rule = import_module(f"pathoracle_cli.kernels.querying.rules.{rule}")
        self.tables = self._rule.bind(self.graph, self.facts, file)
        text, first_byte = file["labels.text"], file["labels.first_byte"]
        if len(first_byte) != self.facts.vertices + 1:
            raise file.damaged("it has more or fewer labels than vertices")
        self.labels = Labels(text, first_byte, file["labels.slot"], self.facts.direct_labels)
        self._until_warm = QUERIES_PER_BLOCK * sum(s.block_count for s in file.sections)
        self._own = threading.local()

    @property
    def router(self) -> Router:
        if not hasattr(self._own, "router"):
            self._own.router = self._rule.Rule(self.tables)
        router: Router = self._own.router
        return router

    def expect(self, queries: int) -> None:
        """Say that this many queries are about to be asked."""
        if self._until_warm > 0:
            self._until_warm -= queries
            if self._until_warm <= 0:
                for column in self.file.values():
                    column.load_all()
                self.labels.add_mirror()

    def stretch_to_prove(self, max_stretch: float | None, exact: bool) -> float:
        """What to ask of a router: infinity where the index's own guarantee is enough."""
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
        if facts.stored_edges < facts.edges:
            raise OptionError(
                f"{self.file.damaged.name} holds {facts.stored_edges:,} of the graph's "
                f"{facts.edges:,} edges, so it can prove no more than its guarantee: "
                f"{facts.guarantee}. --exact and a lower --max-stretch need the whole graph: "
                "build with --oracle multilevel or basic."
            )
        return float(stretch)

    def describe(self) -> dict[str, Any]:
        """What `inspect --json` prints."""
        facts = asdict(self.facts)
        shown = (
            "oracle tuning parameters vertices edges stored_edges components weighted directed "
            "guarantee levels graph_fingerprint read_options"
        )
        sections = [
            {"name": s.name, "bytes": s.length * s.width, "stored_bytes": s.stored_bytes}
            for s in self.file.sections
        ]
        return {
            "format_version": self.file.version,
            **{name: facts[name] for name in shown.split()},
            "compress": "zstd" if any(s.compressed for s in self.file.sections) else "none",
            "sections": sections,
            "file_bytes": self.file.size,
        }
