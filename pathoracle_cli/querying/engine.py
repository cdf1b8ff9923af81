"""An index file, bound to the query kernels."""

from __future__ import annotations

import math
from collections.abc import Callable
from enum import Enum, auto
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pathoracle_cli.errors import OptionError
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.kernels.search import KeptColumn, PlaceTable, Rule, StoredGraph
from pathoracle_cli.kernels.text import Labels
from pathoracle_cli.model.facts import RULES, Facts, HierarchyFacts
from pathoracle_cli.model.options import Role
from pathoracle_cli.model.places import Places, Snapping
from pathoracle_cli.system.messages import option, quoted
from pathoracle_cli.system.work import ObjectPool

if TYPE_CHECKING:
    from pathoracle_cli.kernels.maps import StoredShapes
    from pathoracle_cli.kernels.text import LabelObjects
    from pathoracle_cli.model.points import GivenPoints
    from pathoracle_cli.querying.snapping import Snapper

# A query touches a few blocks. After this many queries for each block of the file, nearly all
# blocks are needed anyway, and loading the rest makes every later access cheaper.
QUERIES_PER_BLOCK = 4
# The sums of kernels/base/sums.pxd are exact up to this many times their least term, with a bit to
# spare.
EXACT_SPAN = 2.0**51


def rule_of(facts: Facts) -> type[Rule]:
    """Return the class of the rule by which an index answers, which says what it can do."""
    module, name = RULES[facts.query.rule].split(".")
    rule: type[Rule] = getattr(import_module(f"pathoracle_cli.kernels.{module}"), name)
    return rule


class Method(Enum):
    """A way to answer a question, where there are several that give the same rows."""

    SEARCH_FROM_EACH_CENTRE = auto()
    SEARCH_FROM_ALL_DESTINATIONS = auto()


class Methods:
    """A hook by which a test or a benchmark forces a method, and sees which have answered."""

    def __init__(self) -> None:
        self.forced: Method | None = None
        self.used: set[Method] = set()


class Engine:
    """An open index file, bound to its rule. Threads may share it, as each borrows a router."""

    def __init__(self, path: str) -> None:
        self.file = file = IndexFile(path)
        self.name = file.damaged.name
        self.facts = file.read_facts()
        rule, tables = rule_of(self.facts), (bool(self.facts.levels), bool(self.facts.hierarchy))
        if tables != (rule.reads_levels, rule.reads_hierarchy):
            raise file.damaged("its rule of answering does not fit its tables")
        self.graph = StoredGraph(self.facts, file)
        self.rule = rule(self.graph, self.facts, file)
        text, first_byte = file["labels.text"], file["labels.first_byte"]
        if len(first_byte) != self.facts.routing_vertices + 1:
            raise file.damaged("it has more or fewer labels than vertices")
        self.labels = Labels(text, first_byte, file["labels.slot"], self.facts.direct_labels)
        self.only_vertices = PlaceTable(self.graph, [])
        """The table of a list whose places are all vertices."""
        self.methods = Methods()
        self.routers = ObjectPool(self.rule.new_router)
        self._until_warm = QUERIES_PER_BLOCK * sum(s.block_count for s in file.sections)
        self._kept: dict[str, KeptColumn] = {}
        self._without_prefixes: set[KeptColumn] = set()

    @cached_property
    def label_objects(self) -> LabelObjects:
        from pathoracle_cli.kernels.text import LabelObjects

        return LabelObjects(self.labels, self.facts.integer_labels)

    @property
    def has_coordinates(self) -> bool:
        return self.facts.multigraph is not None and "shapes.vertex" in self.file

    @cached_property
    def shapes(self) -> StoredShapes | None:
        if not self.has_coordinates:
            return None
        from pathoracle_cli.kernels.maps import StoredShapes

        return StoredShapes(self.graph, self.file)

    @cached_property
    def snapper(self) -> Snapper:
        """The index's `Snapper`. Asking for it raises OptionError if the index takes no points."""
        from pathoracle_cli.querying.snapping import Snapper

        shapes = self.require_shapes("Points and areas")
        self.require_whole_graph("Points and areas")
        if not self.facts.edges and "snapping.edge" not in self.file:
            raise OptionError(f"{self.name} has no edges, so no point can be snapped to one.")
        return Snapper(shapes, self.facts, self.file)

    @property
    def is_warm(self) -> bool:
        """Whether so many queries have been asked that a pass over the index pays."""
        return self._until_warm <= 0

    def may_round(self, *tables: PlaceTable) -> bool:
        """Return whether a distance between these tables' places may be rounded to fit a double."""
        return not self.facts.exact_sums or any(table.has_odd_costs for table in tables)

    def sums_in_any_order(self, *tables: PlaceTable) -> bool:
        """Return whether searches between these places give the same distances from either end."""
        if not self.may_round(*tables):
            return True
        least, total = self._weight_range
        least = min(least, *(table.least_cost for table in tables))
        return total + sum(table.highest_cost for table in tables) < EXACT_SPAN * least

    @cached_property
    def _weight_range(self) -> tuple[float, float]:
        return self.graph.weight_range()

    def vertices(self, ids: memoryview) -> Places:
        return Places(ids, self.only_vertices)

    def snapped(
        self,
        places: Places,
        points: GivenPoints,
        role: Role,
        how: Snapping,
        where: Callable[[int], str],
    ) -> Places:
        """Snap the points of a list. An id beyond those of the vertices counts into `points`."""
        snapper, table = self.snapper, PlaceTable(self.graph, points.names)
        self.expect(len(points.lats))
        return snapper.add_points(table, places, points, role, how, where)

    def where(self, row: int) -> str:
        """Return how a message locates a row that is no line of a file: by the index's name."""
        return self.name

    def expect(self, queries: int) -> None:
        """Note that this many queries are about to be asked, and warm up once that pays."""
        self.file.require_unchanged()
        if self._until_warm > 0:
            self._until_warm -= queries
            if self.is_warm:
                for column in self.file.values():
                    column.load_all_when_used()
        while self._without_prefixes and self.is_warm:
            try:
                kept = self._without_prefixes.pop()
            except KeyError:  # another thread has taken the last
                return
            kept.add_prefixes()

    def kept(self, name: str, to_sum: bool = False) -> KeptColumn:
        names = [about.name for about in self.facts.kept]
        if name not in names:
            have = f"It has {', '.join(map(quoted, names))}" if names else "It has none"
            raise OptionError(
                f"{self.name} has no kept column {quoted(str(name))}. {have}. Build it again with "
                f"that name in {option('keep')}."
            )
        about = self.facts.kept[names.index(name)]
        if to_sum and about.no_number is not None:
            value = f"the value {quoted(about.no_number)}" if about.no_number else "an empty value"
            raise OptionError(
                f"the column {quoted(name)} cannot be summed, since it has {value}, which is not a "
                f"number. {option('along')} lists its values."
            )
        if name not in self._kept:
            column = KeptColumn(self.graph, about, self.file, f"kept{names.index(name) + 1}.")
            self._without_prefixes.add(self._kept.setdefault(name, column))
        return self._kept[name]

    def require_shapes(self, who_needs_them: str) -> StoredShapes:
        if self.shapes is None:
            raise OptionError(
                f"{self.name} has no coordinates. {who_needs_them} need them: build it from a map, "
                f"or with {option('coordinates')} or {option('crs')}."
            )
        return self.shapes

    def require_whole_graph(self, who_needs_it: str) -> None:
        facts = self.facts
        if facts.stored_edges < facts.edges:
            raise OptionError(
                f"{self.name} holds {facts.stored_edges:,} of the graph's {facts.edges:,} edges, "
                f"and its paths are {facts.guarantee}. {who_needs_it} need the whole graph: build "
                f"with {option('oracle', 'exact')}, multilevel or basic."
            )

    def describe(self) -> dict[str, Any]:
        """Return the facts that `inspect --json` prints."""
        facts = self.facts
        shown = (
            "oracle tuning parameters vertices edges stored_edges components weighted directed "
            "guarantee levels graph_fingerprint read_options"
        )
        plain = facts.as_dict()
        if facts.read_options.missing_weight == math.inf:
            plain["read_options"]["missing_weight"] = "inf"  # JSON has no such number
        del plain["read_options"]["profile_rules"]
        sections = [
            {"name": s.name, "bytes": s.length * s.width, "stored_bytes": s.stored_bytes}
            for s in self.file.sections
        ]
        return {
            "format_version": self.file.version,
            **{name: plain[name] for name in shown.split()},
            "strong_components": facts.strong_components if facts.directed else facts.components,
            "top_metric": facts.top_metric,
            "hierarchy": _counts_of(facts.hierarchy) if facts.hierarchy else None,
            "kept": [column.name for column in facts.kept],
            "banned_turns": facts.multigraph.bans if facts.multigraph else 0,
            "coordinates": self.has_coordinates,
            "credit": facts.credit,
            "weight": facts.weight_name,
            "changes": sum(revision.change_rows for revision in facts.revisions),
            "compress": self.file.compression,
            "sections": sections,
            "file_bytes": self.file.size,
        }


def _counts_of(hierarchy: HierarchyFacts) -> dict[str, int]:
    names = "landmarks", "shortcuts", "gateways", "label_entries"
    return {name: getattr(hierarchy, name) for name in names}
