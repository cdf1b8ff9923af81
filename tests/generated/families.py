"""Families of graphs, and kinds of weights. Nearly all of them are full of equally short paths.

A family takes about how many vertices are wanted, and gives the two ends of each edge as a row.
"""

from itertools import combinations

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay, KDTree


def lattice(sides, wraps=False):
    """Join each cell of a box with these sides to the next one along each axis."""
    cells, edges = np.arange(np.prod(sides)).reshape(sides), []
    for axis, side in enumerate(sides):
        both = np.stack((cells, np.roll(cells, -1, axis)), axis=-1)
        edges.append(both.take(range(side if wraps else side - 1), axis).reshape(-1, 2))
    return np.concatenate(edges)


def rectangle(n, random):
    """Return the sides of a rectangle of about n cells, up to four times as long as it is wide."""
    width = max(round((n / random.uniform(1, 4)) ** 0.5), 3)
    return max(n // width, 3), width


def some_of(edges, share, random):
    return edges[random.random(len(edges)) < share]


def grid(n, random):
    return lattice(rectangle(n, random))


def grid_with_gaps(n, random):
    return some_of(grid(n, random), random.uniform(0.55, 0.97), random)


def grid_with_diagonals(n, random):
    sides = rectangle(n, random)
    cells = np.arange(np.prod(sides)).reshape(sides)
    falling = np.column_stack((cells[:-1, :-1].ravel(), cells[1:, 1:].ravel()))
    rising = np.column_stack((cells[1:, :-1].ravel(), cells[:-1, 1:].ravel()))
    return np.vstack((lattice(sides), falling, rising)[: random.integers(2, 4)])


def grid_with_far_edges(n, random):
    edges = grid(n, random)
    return np.vstack((edges, random.integers(edges.max(), size=(random.integers(1, 40), 2))))


def honeycomb(n, random):
    """Return a grid that lacks every other edge between its rows."""
    length, width = rectangle(n, random)
    edges = lattice((length, width))
    row, column = np.divmod(edges[:, 0], width)
    return edges[(edges[:, 1] == edges[:, 0] + 1) | ((row + column) % 2 == 0)]


def strip(n, random):
    width = random.integers(2, 12)
    return lattice((n // width, width))


def torus(n, random):
    return lattice(rectangle(n, random), wraps=True)


def cube(n, random):
    dimensions = random.choice([3, 3, 4])
    return lattice([round(n ** (1 / dimensions))] * dimensions, wraps=random.random() < 0.3)


def triangulation(n, random):
    corners = Delaunay(random.random((n, 2))).simplices
    sides = np.column_stack((corners.ravel(), np.roll(corners, 1, axis=1).ravel()))
    return np.unique(np.sort(sides), axis=0)


def discs(n, random):
    """Join scattered points to those nearby, of which each has from 5 to 14 on average."""
    radius = (random.uniform(5, 14) / np.pi / n) ** 0.5
    return np.unique(
        KDTree(random.random((n, 2))).query_pairs(radius, output_type="ndarray"), axis=0
    )


def maze(n, random):
    """Return a random spanning tree of a grid, with a few more walls knocked through."""
    edges = grid(n, random)
    lots = coo_array(
        (1 + random.random(len(edges)), edges.T.astype(np.int32)), [edges.max() + 1] * 2
    )
    tree = np.column_stack(minimum_spanning_tree(lots).nonzero())
    return np.vstack((tree, some_of(edges, random.choice([0, 0.02, 0.2]), random)))


def chain_of_cliques(n, random):
    """Return a row of cliques, each of which shares one or two vertices with the next."""
    size, shared = random.choice([4, 5, 7, 13]), random.integers(1, 3)
    firsts = np.arange(0, n - size, size - shared)
    return (firsts[:, None, None] + list(combinations(range(size), 2))).reshape(-1, 2)


def roads(n, random):
    """Return a grid with streets missing, up to four bends in each street, and dead ends."""
    streets = some_of(grid(n // 6, random), random.uniform(0.75, 1), random)
    for _ in range(4):
        bent = np.flatnonzero(random.random(len(streets)) < 0.25)
        bends = streets.max() + 1 + np.arange(len(bent))
        streets = np.vstack((streets, np.column_stack((bends, streets[bent, 1]))))
        streets[bent, 1] = bends
    for _ in range(3):
        ends = streets.max() + 1 + np.arange(n // 8)
        streets = np.vstack(
            (streets, np.column_stack((random.integers(ends[0], size=n // 8), ends)))
        )
    return streets


def rewired_ring(n, random):
    """Return Watts and Strogatz's small world: a thick ring, with some edges moved far away."""
    edges = np.array([(v, (v + step) % n) for v in range(n) for step in (1, 2, 3)])
    is_moved = random.random(len(edges)) < random.choice([0.01, 0.1, 0.3])
    edges[is_moved, 1] = random.integers(n, size=is_moved.sum())
    return edges


def power_law(n, random):
    """Return a small world in which a few hubs have many of the edges."""
    popularity = np.arange(1, n + 1) ** -random.uniform(0.6, 1.1)
    return random.choice(n, (random.integers(2, 7) * n, 2), p=popularity / popularity.sum())


def random_graph(n, random):
    return random.integers(n, size=(int(random.uniform(1, 5) * n), 2))


def grid_with_hubs(n, random):
    """Return a small world in which a few hubs are joined to many cells of a grid."""
    edges = grid(n, random)
    cells = some_of(np.unique(edges), random.choice([0.03, 0.25, 1]), random)
    hubs = edges.max() + 1 + random.integers(random.choice([1, 5, 50]), size=len(cells))
    return np.vstack((edges, np.column_stack((cells, hubs))))


def power_law_with_a_crowd(n, random):
    """Return a small world on which a large clique, with no busy vertex, hangs by one edge."""
    edges = power_law(n, random)
    clique = n + np.column_stack(np.triu_indices(random.integers(100, 350), 1))
    return np.vstack((edges, clique, [[n, random.choice(edges.ravel())]]))


def layers(n, random):
    """Return layers of vertices, each vertex joined to a few random ones of the next layer."""
    width = random.integers(50, 500)
    tails = np.arange(max(n // width - 1, 1) * width).repeat(random.integers(2, 9))
    heads = (tails // width + 1) * width + random.integers(width, size=len(tails))
    return np.column_stack((tails, heads))


def several_components(n, random):
    """Return two or three large graphs of other families, and small ones down to lone vertices."""
    count = random.integers(2, 4)
    others = [family for family in FAMILIES.values() if family is not several_components]
    parts = [random.choice(others)(n // (count + 1), random) for _ in range(count)]
    sizes = np.round(300 ** random.random(n // 200)).astype(int)
    parts += [grid(size, random) if size > 2 else np.array([[0, size - 1]]) for size in sizes]
    firsts = np.cumsum([0] + [part.max() + 1 for part in parts[:-1]])
    return np.vstack([part + first for part, first in zip(parts, firsts, strict=True)])


FAMILIES = {
    family.__name__: family
    for family in (
        grid,
        grid_with_gaps,
        grid_with_diagonals,
        grid_with_far_edges,
        honeycomb,
        strip,
        torus,
        cube,
        triangulation,
        discs,
        maze,
        chain_of_cliques,
        roads,
        rewired_ring,
        power_law,
        random_graph,
        grid_with_hubs,
        power_law_with_a_crowd,
        layers,
        several_components,
    )
}

# Each kind of weights is a function that draws m of them.
WEIGHTS = {
    "none": lambda m, random: np.ones(m),
    "nearly all equal": lambda m, random: 1 + (random.random(m) < 0.04),
    "one or two": lambda m, random: random.integers(1, 3, m),
    "up to a hundred": lambda m, random: random.integers(1, 101, m),
    "with zeros": lambda m, random: random.integers(1, 3, m) * (random.random(m) < 0.85),
    "mostly zeros": lambda m, random: 1 * (random.random(m) < 0.55),
    "decimals": lambda m, random: random.integers(1, 4, m) / 10,
    "thirds": lambda m, random: random.integers(1, 4, m) / 3,
    "roots": lambda m, random: np.sqrt(random.integers(1, 3, m)),
    "sums past 32 bits": lambda m, random: random.integers(1, 3, m) * 2**30,
    "sums past 53 bits": lambda m, random: random.integers(1, 3, m) * 10**15 + 1,
    # A path that has crossed one of the walls is too long for the other weights to add to it.
    "with walls": lambda m, random: np.where(
        random.random(m) < 0.3, 1e20, random.integers(1, 9, m)
    ),
    "of all magnitudes": lambda m, random: 10.0 ** random.integers(-12, 25, m),
}
