"""Gathers a graph whose edges have attributes, as GraphML, NetworkX and their like describe one."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError, OptionError, WarningText
from pathoracle_cli.model.arrays import Ints
from pathoracle_cli.model.column_names import find_weights, plain
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.label_text import label_text
from pathoracle_cli.readers.graphs.attributes.node_names import Names, NodeNames
from pathoracle_cli.readers.graphs.attributes.node_positions import NodePositions
from pathoracle_cli.readers.graphs.direction import (
    directions_from_marks,
    unused_direction_notice,
    ways_back_listed,
)
from pathoracle_cli.readers.graphs.edge_tables.columns import ROW, unused_notice
from pathoracle_cli.readers.graphs.edges import LINES, Directions, Edges, describe_entry
from pathoracle_cli.readers.graphs.lookalikes import warnings_of_labels
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.repetition import RepetitionGuard
from pathoracle_cli.readers.tables.direction_names import ONE_WAY, is_way_back, may_give_direction
from pathoracle_cli.readers.tables.names import find_ends
from pathoracle_cli.readers.tables.separators import is_line, is_number
from pathoracle_cli.readers.tables.values import dictionary_of, text_of, weights_of
from pathoracle_cli.system.limits import require_graph_size
from pathoracle_cli.system.messages import option, quoted

ALL_TIMES = WarningText("the graph changes over time, and the edges of all times were read")
KEY = "key"
"""The attribute that tells parallel edges apart in NetworkX's MultiGraph."""
CRS = "crs"
"""The attribute of a graph that names the system of its coordinates."""
_NUMBERED_ENDS: dict[tuple[str, ...], tuple[int, int]] = {("1", "2"): (0, 1), ("2", "1"): (1, 0)}


class AttributeCollector:
    """Gathers a graph and the attributes that may be needed. Messages call the input `name`.

    A file's reader calls `begin_piece` as it goes. A graph that is `in_memory` needs no such guard.
    """

    def __init__(self, name: str, options: ReadOptions, in_memory: bool = False) -> None:
        self.name, self.options = name, options
        self.guard, self._is_guarded = RepetitionGuard(name), not in_memory
        self.vertex: dict[Hashable, int] = {}
        self.defaults: dict[str, Any] = {}
        """The value of each attribute for the edges that lack it."""
        self.notices: list[str] = []
        self.node_names = NodeNames(name, options.label)
        self.crs: str | None = None
        self._wants_coordinates = options.takes_own_coordinates
        self._positions = NodePositions(self._wants_coordinates)
        self._lines: str | None = None
        self._ends, self._one_way = array("i"), bytearray()
        self._example: dict[str, Any] = {}
        self._values: dict[str, dict[int, Any]] = {}
        asked = *options.keep, *options.columns, options.weight or ""
        self._asked = set(map(str.lower, asked))

    def __len__(self) -> int:
        return len(self._one_way)

    def begin_piece(self, items: int, size: int) -> None:
        """Check the limits on repetition and on the graph's size, as an `OnPiece`."""
        self.guard.count(items, size)
        require_graph_size(self.name, len(self.vertex), len(self))

    def expect_crs(self) -> None:
        """Gather coordinates if allowed, as the graph has a CRS. Call this before any vertex."""
        if self.options.may_take_own_coordinates and not self.vertex:
            self._wants_coordinates, self._positions = True, NodePositions(True)

    def add_vertex(self, key: Hashable, attributes: Mapping[Any, Any] | None = None) -> None:
        if self._is_guarded:
            self.guard.meet(key)
        if attributes:
            self.describe_vertex(key, attributes)
        self.vertex.setdefault(key, len(self.vertex))

    def wants_of_vertices(self, attribute: str) -> bool:
        """Return whether another value of a node attribute is needed. A reader may skip others."""
        return self.node_names.wants(attribute) or self._positions.wants(attribute)

    def describe_vertex(self, key: Hashable, attributes: Mapping[Any, Any]) -> None:
        self.node_names.add(key, attributes)
        self._positions.add(key, attributes)

    def make_all_one_way(self) -> None:
        """Make the edges so far one-way, for a format that may say so below its edges."""
        self._one_way = bytearray([True]) * len(self)

    def weigh_one_by_default(self) -> None:
        """Give the weight 1 to edges without one, unless the user has chosen a default."""
        if self.options.missing_weight is None:
            self.defaults["weight"] = "1"

    def add_edge(
        self, u: Hashable, v: Hashable, one_way: bool, attributes: Mapping[Any, Any]
    ) -> None:
        for name, value in attributes.items():
            if (name := str(name)) not in self._example:
                self._meet(name, value)
            if name in self._values:
                self._values[name][len(self._one_way)] = value
        vertex = self.vertex
        ends = vertex.setdefault(u, len(vertex)), vertex.setdefault(v, len(vertex))
        if self._is_guarded:
            self.guard.meet(ends)
        self._ends.extend(ends)
        self._one_way.append(one_way)

    def finish(self, description: str, names: Names | None = None) -> Edges:
        """Return the edges. Without `--label`, a vertex has its name in `names`, or its key."""
        if not self.vertex:
            raise InputError(f"{self.name} has no edges and no vertices.")
        require_graph_size(self.name, len(self.vertex), len(self))
        for name, value in self.defaults.items():
            if name not in self._example:
                self._meet(name, value)
        labels = self.node_names.labels(self.vertex, names or {})
        if self.options.label is not None:
            description += f"; vertices by {quoted(self.options.label)}"
        tails, heads = self._ends_as_asked()

        def where(i: int) -> str:
            return f"{self.name}, {describe_entry(i, labels[tails[i]], labels[heads[i]])}"

        weights = None
        if key := self._choose_weight():
            missing = self.options.missing_weight is not None
            weights = weights_of(self._column(key), where, allows_missing=missing)
            description += f"; weight = {quoted(key)}"
        kept = {
            name: self._kept_column(self._called(name), key)
            for name in self.options.keep
            if name != ROW or ROW in self._example
        }
        if self._lines is not None:
            kept[LINES] = dictionary_of(list(map(text_of, self._column(self._lines))))
        one_way, directions = np.frombuffer(self._one_way, bool), None
        if one_way.any() and not one_way.all():
            forward = np.ones(len(self), bool)
            directions = Directions(
                decider="the type of each edge", forward=forward, backward=~one_way
            )
        notices = self.notices + self.node_names.notices + self._direction_notices(tails, heads)
        return Edges(
            labels=labels,
            tails=tails,
            heads=heads,
            weights=weights,
            description=description,
            one_way=bool(one_way.any()),
            notices=notices + warnings_of_labels(labels),
            directions=directions,
            kept=kept,
            positions=self._positions.positions(self.vertex),
            weight_name=key,
            crs=self.crs,
        )

    def _meet(self, name: str, value: object) -> None:
        self._example[name] = value
        if name.lower() in self._asked or find_weights([name]) or plain(name) in ONE_WAY:
            self._values[name] = {}
        wants_lines = self._wants_coordinates and self._lines is None
        if wants_lines and (name.lower() == "geometry" or is_line(text_of(value))):
            self._lines, self._values[name] = name, {}

    def _column(self, name: str) -> list[Any]:
        values, default = self._values[name], self.defaults.get(name)
        return [values.get(i, default) for i in range(len(self))]

    def _kept_column(self, name: str, weight: str | None) -> DictionaryColumn:
        return replace(dictionary_of(self._column(name)), is_weight=name == weight)

    def _ends_as_asked(self) -> tuple[Ints, Ints]:
        """Return the edges' own ends, which `--columns` may call by usual names or swap."""
        tails, heads = np.frombuffer(self._ends, np.int32).reshape(-1, 2).T.copy()
        names = self.options.columns[:2]
        if not names:
            return tails, heads
        order = _NUMBERED_ENDS.get(names) or find_ends(names)
        are_attributes = not self._values.keys().isdisjoint(names)
        if order is None or (are_attributes and not self._repeat_the_ends(names, order)):
            raise OptionError(
                f"{option('columns')} names {' and '.join(map(quoted, names))} as the ends, and "
                f"the edges of {self.name} have their own. Choose the weight with "
                f"{option('weight')}."
            )
        return (tails, heads) if order == (0, 1) else (heads, tails)

    def _repeat_the_ends(self, names: tuple[str, ...], order: tuple[int, int]) -> bool:
        """Return whether these two attributes only repeat each edge's own ends."""
        if not self._values.keys() >= set(names):
            return False
        number = {label_text(key): v for key, v in self.vertex.items()}
        said = [[number.get(label_text(x), -1) for x in self._column(names[i])] for i in order]
        own, said_ends = np.frombuffer(self._ends, np.int32).reshape(-1, 2), np.array(said).T
        is_two_way = ~np.frombuffer(self._one_way, bool)
        is_turned = (own == said_ends[:, ::-1]).all(axis=1) & is_two_way
        return bool(((own == said_ends).all(axis=1) | is_turned).all())

    def _direction_notices(self, tails: Ints, heads: Ints) -> list[str]:
        """Warn of unused attributes about direction. They matter only with `--directed`."""
        names = list(self._example) if self.options.directed else []
        unused = [
            name
            for name in names
            if (may_give_direction(name) or is_way_back(name, names))
            and not self._agrees_with_the_edges(name, tails, heads)
        ]
        why = "an attribute never gives it, but a column of a table of edges can"
        return list(map(WarningText, unused_direction_notice(unused, why)))

    def _agrees_with_the_edges(self, name: str, tails: Ints, heads: Ints) -> bool:
        """Return whether a one-way attribute fits the edges, as in OSMnx, which lists both ways."""
        if plain(name) not in ONE_WAY:
            return False
        said = directions_from_marks(dictionary_of(self._column(name)), name, is_oneway=False)
        one_way = np.frombuffer(self._one_way, bool)
        has_way_back = ways_back_listed(tails, heads, said) | (tails == heads)
        agrees = np.where(one_way, has_way_back | ~said.backward, said.backward)
        return bool((agrees & said.forward).all())

    def _choose_weight(self) -> str | None:
        options, names = self.options, list(self._example)
        if options.unweighted or not len(self) or (options.columns and not options.weight_name):
            return None
        if options.weight_name:
            return self._called(options.weight_name)
        named = [names[i] for i in find_weights(names)]
        numeric = [name for name in names if is_number(text_of(self._example[name]))]
        self.notices += unused_notice(named[1:] if named else numeric, bool(named))
        return next(iter(named), None)

    def _called(self, name: str) -> str:
        alike = (other for other in self._values if other.lower() == name.lower())
        if found := name if name in self._values else next(alike, None):
            return found
        have = ", ".join(map(quoted, list(self._example)[:20])) or "none"
        raise InputError(
            f"{self.name}: no edge has an attribute {quoted(name)}. Those that they have: {have}."
        )
