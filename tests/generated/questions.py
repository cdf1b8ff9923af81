"""Checks every kind of question against SciPy's distances from a few sources."""

import numpy as np
import shapely
from generated.truth import ROUNDING, assert_at_most, assert_close, toll_of
from support import looked_up, printed

import pathoracle_cli as pathoracle
from pathoracle_cli.querying.question import QuestionKind

SOURCES = 12
TARGETS_PER_SOURCE = 60


class Examination:
    """The questions for one open index of a graph. Each `check_` method asks one kind."""

    def __init__(self, index, graph, random, listed_pairs=None):
        """Take the listed pairs, or else draw pairs at all distances from the nearest on."""
        self.index, self.graph, self.random, self.facts = index, graph, random, index.inspect()
        self.is_limited_to_pairs = listed_pairs is not None
        if listed_pairs is None:
            self.centres = random.choice(graph.n, SOURCES, replace=False)
            self.rows = graph.distances_from(self.centres)
            row = np.arange(SOURCES).repeat(TARGETS_PER_SOURCE)
            ranks = (graph.n ** random.random(len(row))).astype(int) - 1
            ranks[::3] = random.integers(graph.n, size=len(ranks[::3]))
            self.targets = np.argsort(self.rows, kind="stable")[row, ranks]
        else:
            sources, self.targets = np.transpose(listed_pairs)
            self.centres, row = np.unique(sources, return_inverse=True)
            self.rows = graph.distances_from(self.centres)
        self.sources, self.shortest = self.centres[row], self.rows[row, self.targets]

    def check_all(self):
        self.check_paths()
        self.check_routes_with_kept_columns()
        self.check_flows()
        if self.is_limited_to_pairs:
            return
        self.check_matrix()
        self.check_places()
        self.check_printed_paths()
        if self.facts["stored_edges"] == self.facts["edges"]:
            for asked in {"exact": True}, {"max_stretch": 1.05}:
                self.check_paths(**asked)
            self.check_matrix(exact=True)
            self.check_places(exact=True)
            for inbound in False, True:
                self.check_nearest_and_within(inbound)

    def assert_within_bound(self, found, shortest, exact=False, max_stretch=None):
        """Assert that distances keep the bound that was asked for, or else the guarantee."""
        guarantee = self.facts["guarantee"]
        if exact or max_stretch:
            guarantee = {"multiplicative": max_stretch or 1, "additive": 0}
        assert_at_most(shortest, found)
        assert_at_most(found, guarantee["multiplicative"] * shortest + guarantee["additive"])

    def length_of(self, path):
        return self.graph.weights_of(path[:-1], path[1:]).sum() if len(path) else np.inf

    def check_paths(self, **asked):
        paths = self.index.paths(self.sources, self.targets, **asked)
        pair, tails, heads = steps_of(paths)
        has_path = np.diff(paths.offsets) > 0
        assert (paths.labels[paths.offsets[:-1][has_path]] == self.sources[has_path]).all()
        assert (paths.labels[paths.offsets[1:][has_path] - 1] == self.targets[has_path]).all()
        lengths = np.bincount(pair, self.graph.weights_of(tails, heads), len(paths))
        assert_close(paths.distances, np.where(has_path, lengths, np.inf))
        self.assert_within_bound(paths.distances, self.shortest, **asked)
        if self.facts["tuning"] != "paper":
            visits = np.sort(np.r_[pair, : len(paths)] * self.graph.n + np.r_[tails, self.targets])
            assert np.diff(visits).all(), "a path repeats a vertex"

        distances = self.index.distances(self.sources, self.targets, threads=2, **asked)
        assert (distances == paths.distances).all()
        estimates = self.index.distances(self.sources, self.targets, estimate=True, **asked)
        assert_at_most(distances, estimates)
        self.assert_within_bound(estimates, self.shortest, **asked)
        if not self.graph.directed:
            assert (self.index.distances(self.targets, self.sources, **asked) == distances).all()

    def check_routes_with_kept_columns(self):
        sources, targets, shortest = self.sources[::9], self.targets[::9], self.shortest[::9]
        paths = self.index.paths(sources, targets)
        sums = self.index.distances(sources, targets, sum="toll")
        for i, (u, v) in enumerate(zip(sources.tolist(), targets.tolist(), strict=True)):
            route = self.index.route(u, v, along="toll", sum="toll")
            tolls = toll_of(paths[i][:-1], paths[i][1:])
            assert (route.path, route.distance) == (paths[i].tolist(), paths.distances[i])
            assert route.lower_bound <= shortest[i] * (1 + ROUNDING)
            assert route.along["toll"] == tolls.tolist()
            assert route.sum["toll"] == sums[i] == (tolls.sum() if route.path else np.inf)

    def check_flows(self):
        amounts = self.random.integers(1, 9, len(self.sources))
        pair, tails, heads = steps_of(self.index.paths(self.sources, self.targets))
        arcs, arc_of_step = np.unique(self.graph.keys_of(tails, heads), return_inverse=True)
        flows = self.index.flows(self.sources, self.targets, amounts)
        found = self.graph.keys_of(flows["source"], flows["target"])
        assert np.array_equal(np.sort(found), arcs)
        assert np.array_equal(
            flows["flow"][np.argsort(found)], np.bincount(arc_of_step, amounts[pair])
        )

    def check_matrix(self, **asked):
        targets = self.targets[::11]
        matrix = self.index.matrix(self.centres, targets, **asked)
        self.assert_within_bound(matrix, self.rows[:, targets], **asked)
        pairs = self.centres.repeat(len(targets)), np.tile(targets, len(self.centres))
        assert_close(matrix.ravel(), self.index.distances(*pairs, **asked))

    def check_places(self, **asked):
        """Check routes between places of three entrances, whose costs are weights of edges."""
        for row in np.arange(SOURCES).reshape(-1, 3):
            exits = self.random.choice(np.unique(self.targets), 3, replace=False)
            costs = self.random.choice(self.graph.weights, (2, 3))
            entrances = [
                dict(zip(vertices.tolist(), own.tolist(), strict=True))
                for vertices, own in zip((self.centres[row], exits), costs, strict=True)
            ]
            route = self.index.route(*(pathoracle.Place("x", own) for own in entrances), **asked)
            shortest = (costs[0][:, None] + self.rows[np.ix_(row, exits)] + costs[1]).min()
            self.assert_within_bound(np.array([route.distance]), np.array([shortest]), **asked)
            if route.path:
                paid = entrances[0][route.path[0]] + entrances[1][route.path[-1]]
                assert_close(route.distance, paid + self.length_of(route.path))

    def check_printed_paths(self):
        """Check the shell's printers, which copy whole runs of labels, unlike Python's results."""
        targets = self.targets[::200]
        question = {
            "kind": QuestionKind.COMBINATIONS,
            "sources": looked_up(self.index, self.centres, "source"),
            "targets": looked_up(self.index, targets, "target"),
        }
        rows = [line.split("\t") for line in printed(self.index, "tsv", **question).splitlines()]
        paths = self.index.paths(self.centres.repeat(len(targets)), np.tile(targets, SOURCES))
        assert_close([float(row[2]) for row in rows], paths.distances)
        assert [row[3] for row in rows] == [" ".join(map(str, path.tolist())) for path in paths]

    def check_nearest_and_within(self, inbound):
        """Check a few centres, which get a search each, and many, which share one search."""
        is_reversed = inbound and self.graph.directed
        rows = self.graph.distances_from(self.centres, inbound=True) if is_reversed else self.rows
        order = slice(None, None, -1 if inbound else 1)
        others, count = np.unique(self.targets), int(self.random.integers(1, 5))
        found = self.index.nearest(*(self.centres, others)[order], count, inbound=inbound)
        assert_nearest(found, inbound, self.centres, others, rows[:, others], count)
        found = self.index.nearest(*(self.centres, others)[order], count, inbound=not inbound)
        assert_nearest(found, not inbound, others, self.centres, rows[:, others].T, count)

        reached = np.sort(rows[rows < np.inf])
        radius = reached[int(len(reached) ** self.random.random()) - 1]
        for among in None, others:
            found = self.index.within(self.centres, radius, among, inbound)
            columns = np.arange(self.graph.n) if among is None else among
            row, column = cells_of(found, inbound, self.centres, columns, rows[:, columns])
            is_missed = rows[:, columns] * (1 + ROUNDING) <= radius
            is_missed[row, column] = False
            assert not is_missed.any()
            assert (found["distance"] <= radius * (1 + ROUNDING)).all()

    def check_points_and_areas(self, coordinates):
        """Check points and areas. A point on a vertex of the main network stands for it."""
        network = self.graph.largest_strong_component()
        vertices = self.random.choice(network, SOURCES)
        rows = self.graph.distances_from(vertices)
        points = {axis: coordinates[axis][vertices] for axis in ("lat", "lon")}
        assert_close(self.index.matrix(points, points, exact=True), rows[:, vertices])

        radius = np.sort(rows[0, network])[min(20, len(network) - 1)]
        [area] = self.index.areas(vertices[:1], radius)
        in_reach = (coordinates[axis][rows[0] <= radius] for axis in ("lon", "lat"))
        assert shapely.contains_xy(shapely.geometry.shape(area["geometry"]), *in_reach).all()


def steps_of(paths):
    """Return for each step of all these paths the number of its path, its tail and its head."""
    pair = np.arange(len(paths)).repeat(np.diff(paths.offsets))
    is_step = pair[:-1] == pair[1:]
    return pair[1:][is_step], paths.labels[:-1][is_step], paths.labels[1:][is_step]


def cells_of(found, inbound, centres, others, distances):
    """Return the cell of `distances` for each row of `nearest` or `within`, which must match it."""

    def places_of(labels, among):
        order = np.argsort(among)
        places = order[np.searchsorted(among[order], labels)]
        assert (among[places] == labels).all()
        return places

    own, other = ("target", "source") if inbound else ("source", "target")
    row, column = places_of(found[own], centres), places_of(found[other], others)
    assert len(np.unique(row * len(others) + column)) == len(row)
    assert_close(found["distance"], distances[row, column])
    return row, column


def assert_nearest(found, inbound, centres, others, distances, count):
    row, _ = cells_of(found, inbound, centres, others, distances)
    nearest = np.sort(distances)[:, :count]
    assert np.array_equal(row, np.nonzero(nearest < np.inf)[0])
    assert_close(found["distance"], nearest[nearest < np.inf])
