"""The build chooses a top metric that fits, so that no shape makes the index grow too fast."""

from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest
from index_surgery import read_index
from support import Case, build_exact, grid, run, weigh

import pathoracle_cli as pathoracle
from pathoracle_cli.oracles.exact import hub_labels


def random_arcs(n, degree):
    return [
        tuple(pair) for pair in np.random.default_rng(0).integers(n, size=(degree * n, 2)).tolist()
    ]


def popular_arcs(n):
    chance = np.arange(1, n + 1) ** -0.9
    ends = np.random.default_rng(0).choice(n, (4 * n, 2), p=chance / chance.sum())
    return list(map(tuple, ends.tolist()))


@pytest.mark.parametrize(
    ("edges", "top_metric"),
    [(grid(50, 50), "table"), (popular_arcs(6000), "labels"), (random_arcs(6000, 5), "search")],
    ids=["grid", "social", "random"],
)
def test_the_build_chooses_its_top_metric_and_says_so(tmp_path, edges, top_metric):
    (tmp_path / "graph").write_text("".join(f"{u} {v}\n" for u, v in edges))
    _, summary = run("build", "graph", "-o", "i", "--oracle", "exact", cwd=tmp_path)
    assert f"top metric: {top_metric}" in run("inspect", tmp_path / "i")[0]
    assert ("may be slow" in summary) == (top_metric == "search")


HARD = {
    "star": lambda n: [(0, v)[:: (-1) ** v] for v in range(1, n)],
    "two hubs": lambda n: [
        (hub, v)[::step] for v in range(2, n) for hub in (0, 1) for step in (1, -1)
    ],
    "ring": lambda n: [(v, (v + 1) % n) for v in range(n)],
    "triangles": lambda n: [(v, v // 3 * 3 + (v + 1) % 3) for v in range(n)],
    "acyclic grid": lambda n: grid(60, n // 60),
    "zero grid": lambda n: grid(60, n // 60) + [pair[::-1] for pair in grid(60, n // 60)],
    "random": lambda n: random_arcs(n, 5),
    "tournament": lambda n: [
        p[:: (-1) ** (p[0] * p[1] % 7)] for p in combinations(range(n // 40), 2)
    ],
}


def hard_case(shape, n):
    pairs = [tuple(map(int, pair)) for pair in HARD[shape](n)]
    if shape == "zero grid":
        return Case(n, [(u, v, 0) for u, v in pairs], True)
    return weigh(pairs, "ties", np.random.default_rng(0), True)


@pytest.mark.parametrize("shape", HARD)
def test_a_hard_shape_stays_linear_and_right(index_of, shape):
    values_per_item = []
    for n in 2400, 9600:
        case = hard_case(shape, n)
        index = pathoracle.open_index(index_of(case.edges, directed=True))
        items, sections = case.n + len(case.edges), index.engine.file.sections
        assert sum(section.length * section.width for section in sections) < 120 * items
        values_per_item.append(sum(section.length for section in sections) / items)
        u = case.edges[0][0]
        truth = case.distances([u])[0]
        for v in np.random.default_rng(0).choice(index.labels(), 30).tolist():
            case.check(index.route(u, v), truth[v], 1)
    small, large = values_per_item
    # Growth as n^1.5 would double the figure.
    assert large < 1.5 * small


def test_hub_labels_that_will_not_fit_are_never_begun(index_of, monkeypatch):
    monkeypatch.delattr(hub_labels, "HubSearch")
    path = index_of(random_arcs(6000, 5), oracle="exact")
    assert pathoracle.open_index(path).inspect()["top_metric"] == "search"


def test_hub_labels_are_given_up_if_the_sample_was_wrong(index_of, monkeypatch):
    monkeypatch.setattr(hub_labels, "HubCounter", lambda _: SimpleNamespace(hubs_of=lambda _: 0))
    monkeypatch.setattr(hub_labels, "MOST_ENTRIES", 2)
    path = index_of(popular_arcs(6000), oracle="exact")
    assert pathoracle.open_index(path).inspect()["top_metric"] == "search"


@pytest.mark.parametrize("weights", ["unit", "ties", "floats"])
def test_the_sample_counts_the_hubs_that_a_landmark_gets(tmp_path, monkeypatch, weights):
    counts, counter = [], hub_labels.HubCounter

    def count_all(core):
        counts[:] = counts or map(counter(core).hubs_of, range(core.n))
        return counter(core)

    monkeypatch.setattr(hub_labels, "HubCounter", count_all)
    case = weigh(popular_arcs(400), weights, np.random.default_rng(0))
    build_exact(case, tmp_path / "index", "labels")
    assert len(counts) > 100
    assert counts == np.diff(read_index(tmp_path / "index")[1]["out.first_hub"]).tolist()
