"""Seeded graphs with shapes, and the truth about points on them, from pyproj and SciPy."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyproj
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import pathoracle_cli as pathoracle

EARTH = pyproj.Geod(ellps="WGS84")


def wrapped(lon):
    return (lon + 180) % 360 - 180


def length_of(line):
    return EARTH.line_length(*np.transpose(line))


def as_points(lonlats):
    return [pathoracle.Point(lon=lon, lat=lat) for lon, lat in lonlats]


@dataclass
class Street:
    u: int
    v: int
    line: np.ndarray
    weight: float
    is_one_way: bool


@dataclass
class DrawnGraph:
    """A strongly connected graph of streets, no two of which have the same line."""

    streets: list
    n: int
    centre: tuple
    directed: bool

    @classmethod
    def random(cls, seed, centre=(-8.6, 41.1), n=12, directed=True, weights="decimals", bends=9):
        """Draw a graph about 2 km across, with loops and parallel streets, some far heavier."""
        random = np.random.default_rng(seed)
        graph = cls([], n, centre, directed)
        corners = graph.scatter(random, n)
        ends = [(v, (v + 1) % n) for v in range(n)] + random.integers(n, size=(n, 2)).tolist()
        for i, (u, v) in enumerate([*ends, (0, 0), (0, 1)]):
            count = random.integers(2 * (i >= n), bends + 1)
            steps = np.linspace(0, 1, count + 2)[1:-1, None] * wrapped(corners[v] - corners[u])
            between = (
                corners[u] + steps + (graph.scatter(random, count) - centre + 180) % 360 / 9 - 20
            )
            line = wrapped(np.vstack((corners[u], between, corners[v]))).round(7)
            weight = {
                "unit": 1,
                "whole": int(random.integers(0, 5) ** 4),
                "decimals": round(random.random() ** 3 * 900, 3),
                "floats": random.random() ** 3 * 50,
            }[weights]
            graph.streets.append(Street(u, v, line, weight, directed and random.random() < 0.4))
        return graph

    def scatter(self, random, count):
        spread = 0.01 / np.cos(np.radians(self.centre[1])), 0.01
        return wrapped(self.centre + random.uniform(-1, 1, (count, 2)) * spread).round(7)

    def rows(self):
        return [
            {
                "source": x.u,
                "target": x.v,
                "weight": x.weight,
                "oneway": "yes" if x.is_one_way else "no",
                "metres": round(length_of(x.line), 3),
                "wkt": f"LINESTRING ({', '.join(f'{lon:.7f} {lat:.7f}' for lon, lat in x.line)})",
            }
            for x in self.streets
        ]

    def build(self, path, **options):
        pathoracle.build(
            self.rows(), path, directed=self.directed, crs="EPSG:4326", keep="metres,row", **options
        )
        return pathoracle.open_index(path)

    def scan(self, lon, lat):
        """Return for each segment the metres to it, its street, and the nearest fraction of it."""
        flat = pyproj.Proj(proj="aeqd", ellps="WGS84", lon_0=lon, lat_0=lat)
        found = []
        for number, street in enumerate(self.streets):
            # A segment is straight in degrees, and so a curve here.
            steps = wrapped(np.diff(street.line, axis=0))
            fine = street.line[:-1, None] + np.linspace(0, 1, 9)[:-1, None] * steps[:, None]
            corners = np.column_stack(flat(*np.vstack((*fine, street.line[-1])).T))
            starts, along = corners[:-1], np.diff(corners, axis=0)
            lengths = np.hypot(*along.T)
            shares = np.clip(-(starts * along).sum(axis=1) / lengths**2, 0, 1)
            metres = np.hypot(*(starts + shares[:, None] * along).T)
            i = metres.argmin()
            found.append(
                (metres[i], number, (lengths[:i].sum() + shares[i] * lengths[i]) / lengths.sum())
            )
        return sorted(found)

    def points_on_streets(self, random, count):
        """Draw points, each with its street and its fraction of that. Several share a street."""
        found = []
        for number in random.choice(random.permutation(len(self.streets))[: count // 2], count):
            line = self.streets[number].line
            k, share = random.integers(len(line) - 1), random.uniform(0.1, 0.9)
            point = wrapped(line[k] + share * wrapped(line[k + 1] - line[k]))
            found.append((point, number, length_of([*line[: k + 1], point]) / length_of(line)))
        return found

    def distances_between(self, spots):
        """Return the distances among the vertices and then the spots, which split their streets."""
        arcs, size = {}, self.n + len(spots)
        for number, street in enumerate(self.streets):
            own = sorted((x[2], v) for v, x in enumerate(spots, self.n) if x[1] == number)
            for (start, u), (stop, v) in pairwise([(0, street.u), *own, (1, street.v)]):
                for arc in [(u, v)] if street.is_one_way else [(u, v), (v, u)]:
                    arcs[arc] = min((stop - start) * street.weight, arcs.get(arc, np.inf))
        ends = np.array(list(arcs), np.int32).T
        return dijkstra(csr_array((list(arcs.values()), tuple(ends)), (size, size)))
