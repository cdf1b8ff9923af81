"""The nearest destinations of each centre, and all within a radius. Both are exact on any index.

The centres are the sources or, inbound, the targets. They stream through, and the destinations are
held in memory. A vertex that is listed twice counts once.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from pathoracle_cli.kernels.search import (
    Destinations,
    Hits,
    NearestForest,
    OneToAll,
    SeenVertices,
    search_around,
)
from pathoracle_cli.model.places import NO_PLACE, Pairs, Places, RowError, id_array
from pathoracle_cli.outputs.base import Output
from pathoracle_cli.querying.engine import Method
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.querying.question import OnIdle
from pathoracle_cli.system.limits import usable_memory
from pathoracle_cli.system.messages import counted, quoted
from pathoracle_cli.system.work import ObjectPool, ProgressCounter, Work, slices

# A task settles about this many vertices: some milliseconds' worth, with rows that take little
# memory. Earlier searches set its number of centres, and it stops at MOST_OVERRUN times as many.
SETTLED_PER_TASK = 1 << 17
MOST_OVERRUN = 4
# A task has at most this many times the centres searched so far, since a small sample says little.
MOST_GROWTH = 4
# An entry of the forest costs about this many settled vertices, and more if a vertex holds many.
FOREST_COST = 2
FOREST_COST_PER_ENTRY = 0.05
# The forest may take this share of the memory.
FOREST_BYTES_PER_ENTRY = 32
FOREST_SHARE = 0.25


def nearby_batches(plan: Plan, output: Output[Any], work: Work, on_idle: OnIdle) -> Iterator[Pairs]:
    engine, destinations = plan.engine, None
    if plan.destinations is not None:
        destinations = plan.destinations.whole(engine)
        output.complain_of(destinations.unknown.values())
    nearby = Nearby(plan, destinations, work)
    if plan.centres is None:
        everyone = engine.graph.copies.originals()
        yield from nearby.around(Places(everyone, engine.only_vertices, total=len(everyone)))
    else:
        for centres in plan.centres.parts(engine, on_idle):
            yield from nearby.around(centres)
    if nearby.in_vain:
        output.notify(nearby.describe_in_vain())


class Nearby:
    """A finder of the nearest destinations. Without `destinations`, every vertex is one.

    It searches from each centre until counting shows that one search from all destinations, which
    grows a forest, is cheaper.
    """

    def __init__(self, plan: Plan, destinations: Places | None, work: Work) -> None:
        self.engine, self.work = plan.engine, work.quiet
        self._counter = ProgressCounter(work, f"{plan.question.centre_role.title()}s answered")
        self._inbound, self._radius = plan.question.inbound, plan.radius
        self._is_listed = destinations is not None
        self._table = plan.engine.only_vertices if destinations is None else destinations.table
        self._destinations = Destinations(
            self._table, None if destinations is None else destinations.ids
        )
        count = self._destinations.count
        self._most = min(int(plan.question.nearest or count), count)
        self._seen = SeenVertices(plan.engine.facts.routing_vertices)
        self._searches = ObjectPool(
            partial(OneToAll, plan.engine.graph, self._inbound, self._destinations)
        )
        self._forest: NearestForest | None = None
        self._centres_searched = self._settled = 0
        self.in_vain, self._first_in_vain = 0, ""
        """How many centres have no row, and the name of the first."""

    def around(self, centres: Places) -> Iterator[Pairs]:
        """Yield the rows around these centres. An unknown centre gets one row, with its error."""
        start, self._counter.total = 0, centres.total
        for position, error in centres.unknown.items():
            yield from self._around_known(centres.with_ids(centres.ids[start:position]))
            yield self._row_of_unknown(error, centres)
            self._counter.add(1)
            start = position + 1
        yield from self._around_known(centres.with_ids(centres.ids[start:]))

    def describe_in_vain(self) -> str:
        own, other = ("target", "source") if self._inbound else ("source", "target")
        reach = "in reach" if self._radius == math.inf else "within the radius"
        first = quoted(self._first_in_vain)
        return f"no row for {counted(self.in_vain, own)} with no {other} {reach}, such as {first}"

    def _count_in_vain(self, count: int, centres: Places, first: int) -> None:
        if count and not self.in_vain:
            self._first_in_vain = centres.name(self.engine.labels, first)
        self.in_vain += count

    def _around_known(self, centres: Places) -> Iterator[Pairs]:
        self.engine.expect(len(centres))
        left = centres.with_ids(self._seen.only_new(centres.ids))
        self._counter.add(len(centres) - len(left))
        if not self._most:
            self._count_in_vain(len(left), left, 0)
        while len(left) and self._most:
            for hits in self._look_up(left) if self._uses_forest(left) else self._search(left):
                self._count_in_vain(hits.in_vain, left, hits.first_in_vain)
                left = left[hits.centres_done : len(left)]
                yield self._as_pairs(hits, centres)
                self._counter.add(hits.centres_done)

    def _uses_forest(self, centres: Places) -> bool:
        """Return whether the forest pays, and gives the same rows as the searches would.

        Other centres decide whether it pays, and a centre's rows must not depend on them.
        """
        methods = self.engine.methods
        if methods.forced is None:
            pays = self._forest is not None or (self._is_listed and self._forest_pays(len(centres)))
        else:
            pays = self._is_listed and methods.forced is Method.SEARCH_FROM_ALL_DESTINATIONS
        uses_it = pays and self.engine.sums_in_any_order(centres.table, self._table)
        methods.used.add(
            Method.SEARCH_FROM_ALL_DESTINATIONS if uses_it else Method.SEARCH_FROM_EACH_CENTRE
        )
        return uses_it

    def _search(self, centres: Places) -> Iterator[Hits]:
        """Search from some of the first centres, with one task for each thread."""

        def search(part: slice) -> Hits:
            with self._searches.borrow() as own:
                enough = MOST_OVERRUN * SETTLED_PER_TASK
                return search_around(own, centres[part], self._most, self._radius, enough)

        size = self._centres_per_task()
        parts = slices(min(len(centres), size * self.work.threads), size)
        for part, hits in zip(parts, list(self.work.map("", search, parts)), strict=True):
            self._centres_searched += hits.centres_done
            self._settled += hits.settled
            yield hits
            # After a task that stopped early, the next ones' rows would come too soon.
            if hits.centres_done < part.stop - part.start:
                return

    def _centres_per_task(self) -> int:
        that_fit = SETTLED_PER_TASK * self._centres_searched // (self._settled + 1)
        return min(that_fit, MOST_GROWTH * self._centres_searched) + 1

    def _look_up(self, centres: Places) -> Iterator[Hits]:
        """Look up some of the first centres in the forest, which is grown on first use."""
        self._forest = self._forest or self._grow_forest()
        yield self._forest.around(centres[0 : SETTLED_PER_TASK // self._most + 1])

    def _forest_pays(self, centres_left: int) -> bool:
        """Return whether all searches, done and to come, cost more than a forest that fits."""
        entries = self.engine.facts.routing_vertices * self._most
        forest_cost = entries * (FOREST_COST + FOREST_COST_PER_ENTRY * self._most)
        still_to_settle = self._settled * centres_left / max(self._centres_searched, 1)
        if (self._settled + still_to_settle) / self.work.threads <= forest_cost:
            return False
        return entries * FOREST_BYTES_PER_ENTRY < FOREST_SHARE * usable_memory()

    def _grow_forest(self) -> NearestForest:
        self.engine.expect(self.engine.facts.routing_vertices)
        forest = NearestForest(
            self.engine.graph, self._inbound, self._destinations, self._most, self._radius
        )
        # The forest grows in steps, so that Ctrl-C is heard.
        while forest.grow(SETTLED_PER_TASK):
            pass
        return forest

    def _as_pairs(self, hits: Hits, centres: Places) -> Pairs:
        centre_ids, destination_ids, distances = hits.columns(self.engine.facts.weight_scale)
        return replace(
            self._pairs_of(centres.with_ids(centre_ids), destination_ids), distances=distances
        )

    def _row_of_unknown(self, centre: RowError, centres: Places) -> Pairs:
        [label], nowhere = centre.labels, id_array([NO_PLACE])
        error = centre._replace(labels=("", label) if self._inbound else (label, ""))
        return replace(self._pairs_of(centres.with_ids(nowhere), nowhere), error_in=lambda _: error)

    def _pairs_of(self, centres: Places, destination_ids: memoryview) -> Pairs:
        others = Places(destination_ids, self._table)
        sources, targets = (others, centres) if self._inbound else (centres, others)
        return Pairs(sources=sources, targets=targets, where=self.engine.where)
