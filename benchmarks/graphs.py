"""Generated graphs and pairs."""

from __future__ import annotations

from itertools import combinations
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Pairs = NDArray[np.int64]


def uniform_pairs(graph_size: int, count: int) -> Pairs:
    return np.random.default_rng(2).integers(graph_size, size=(count, 2))


def write_edges(path: Path, *columns: NDArray[np.int64], prefix: str = "") -> Path:
    line = f"{prefix}%d {prefix}%d" + " %d" * (len(columns) - 2) + "\n"
    table = np.column_stack(columns)
    with path.open("w") as file:
        for start in range(0, len(table), 100_000):
            part = table[start : start + 100_000]
            file.write(line * len(part) % tuple(part.ravel().tolist()))
    return path


def grid_edges(n: int) -> tuple[Pairs, Pairs]:
    side = round(n**0.5)
    cell = np.arange(side * side).reshape(side, side)
    tails = np.concatenate((cell[:, :-1].ravel(), cell[:-1].ravel()))
    return tails, np.concatenate((cell[:, 1:].ravel(), cell[1:].ravel()))


def write_grid(path: Path, n: int) -> Path:
    tails, heads = grid_edges(n)
    return write_edges(path, tails, heads, np.random.default_rng(n).integers(1, 101, len(tails)))


def write_roads(path: Path, n: int) -> Path:
    """Write a grid with a third of its streets missing, and faster every 16th and 128th line."""
    (tails, heads), side, random = grid_edges(n), round(n**0.5), np.random.default_rng(n)
    line = np.where(heads == tails + 1, tails // side, tails % side)
    speed = 1 + (line % 16 == 0) + 2 * (line % 128 == 0)
    kept = (speed > 1) | (random.random(len(tails)) < 2 / 3)
    weights = random.integers(40, 200, len(tails)) // speed
    return write_edges(path, tails[kept], heads[kept], weights[kept])


def write_coordinates(path: Path, n: int) -> Path:
    side = round(n**0.5)
    rows = (f"{v},{v // side / 1000},{v % side / 1000}\n" for v in range(side * side))
    path.write_text("id,lat,lon\n" + "".join(rows))
    return path


def write_social(path: Path, n: int) -> Path:
    """Write a graph whose degrees follow a power law."""
    random, popularity = np.random.default_rng(n), np.arange(1, n + 1) ** -0.7
    tails, heads = random.choice(n, (2, 5 * n), p=popularity / popularity.sum())
    return write_edges(path, tails, heads)


def write_power_law(path: Path, m: int, is_weighted: bool) -> Path:
    """Write m edges whose ends are ⌊x^2.5 · m/10⌋ for a uniform x below 1, with shuffled names."""
    random, n = np.random.default_rng(m), m // 10
    names = random.permutation(n)
    ends = [names[(random.random(m) ** 2.5 * n).astype(np.int64)] for _ in range(2)]
    return write_edges(path, *ends, *([random.integers(1, 100, m)] if is_weighted else []))


def write_triangulation(path: Path, n: int, is_weighted: bool) -> Path:
    """Write the Delaunay graph of random points in a square, in millionths of the square's side."""
    # The peers import this module, and their peak of memory must not include SciPy.
    from scipy.spatial import Delaunay

    points = np.random.default_rng(n).random((n, 2))
    corners = np.sort(Delaunay(points).simplices.astype(np.int64))
    sides = np.concatenate([corners[:, list(ends)] for ends in combinations(range(3), 2)])
    tails, heads = np.unique(sides, axis=0).T
    lengths = np.ceil(1e6 * np.hypot(*(points[tails] - points[heads]).T)).astype(np.int64)
    return write_edges(path, tails, heads, *([lengths] if is_weighted else []))


def write_random(path: Path, n: int, m: int, weighted: bool) -> Path:
    random = np.random.default_rng(m)
    weights = [random.integers(1, 1001, m)] if weighted else []
    return write_edges(path, *random.integers(n, size=(2, m)), *weights)


def hard_shapes(n: int) -> dict[str, tuple[NDArray[np.int64], ...]]:
    v, corner, ring = np.arange(n), np.arange(n * 9 // 10), n // 600
    grid, rim = grid_edges(n), np.arange(600 * ring)
    return {
        "star": (np.zeros(n - 1, int), v[1:]),
        "two hubs": (np.repeat([0, 1], n - 2), np.tile(v[2:], 2)),
        "path": (v[:-1], v[1:]),
        "triangles": (corner, corner // 3 * 3 + (corner + 1) % 3),
        "600 rings": (rim, rim // ring * ring + (rim + 1) % ring),
        "grid of zeros": (*grid, np.zeros(len(grid[0]), int)),
        "clique of 1,000": tuple(np.array(list(combinations(range(1000), 2))).T),
    }


def directed_shapes(n: int) -> dict[str, tuple[NDArray[np.int64], ...]]:
    v, random, shapes = np.arange(n), np.random.default_rng(n), hard_shapes(n)
    rivals = random.permuted(shapes["clique of 1,000"], axis=0)
    return {
        "star": (np.append(0 * v[1:], v[1:]), np.append(v[1:], 0 * v[1:])),
        "one-way ring": (v, np.roll(v, -1)),
        "triangles": shapes["triangles"],
        "acyclic grid": (*(grid := grid_edges(n)), random.integers(1, 101, len(grid[0]))),
        "grid of zeros": (
            np.append(*grid),
            np.append(*grid[::-1]),
            np.zeros(2 * len(grid[0]), int),
        ),
        "random, degree 5": (*random.integers(n, size=(2, 5 * n)), random.integers(1, 101, 5 * n)),
        "tournament of 1,000": (*rivals, random.integers(1, 101, rivals.shape[1])),
    }
