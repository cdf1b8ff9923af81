"""A trial is a graph and the options of its build. Its seed decides both."""

from dataclasses import dataclass

import numpy as np
from generated.families import FAMILIES, WEIGHTS, some_of
from generated.truth import TrueGraph
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree

SMALLEST, LARGEST = 3_000, 30_000
# How often each oracle is drawn, relative to the others.
ORACLES = {
    "multilevel": 8,
    "exact": 6,
    "loglog": 3,
    "basic": 2,
    "spanner": 2,
    "alpha-beta": 2,
    "pairs": 1,
    "thorup-zwick": 1,
}
HOLDING_THE_GRAPH = "multilevel", "exact", "basic"
# Numbers of gateways beside the usual 4. Some fill the bits of a gateway's rank, and some do not.
GATEWAYS = 1, 2, 3, 5, 8, 16, 32


@dataclass(frozen=True)
class Trial:
    seed: int
    family: str
    weights: str
    graph: TrueGraph
    options: dict
    changes: dict | None
    """The table for a second build, which starts from the first one's index."""

    def __str__(self):
        options = {k: v if np.isscalar(v) else "..." for k, v in self.options.items()}
        size = f"{self.graph.n:,} vertices"
        return f"seed {self.seed}: {self.family} of {size}, weights {self.weights}, {options}"


def draw_trial(seed):
    random = np.random.default_rng(seed)
    family = pick(random, *FAMILIES)
    oracle = pick(random, *(name for name, count in ORACLES.items() for _ in range(count)))
    is_plain = oracle == "alpha-beta" or random.random() < 0.3
    weights = "none" if is_plain else pick(random, *WEIGHTS)
    directed = oracle in ("exact", "pairs") and random.random() < 0.5
    graph = draw_graph(FAMILIES[family], WEIGHTS[weights], directed, random)
    options, changes = draw_options(oracle, graph, random), None
    if oracle in HOLDING_THE_GRAPH and random.random() < (0.4 if oracle == "exact" else 0.1):
        changes = draw_changes(graph, WEIGHTS[weights], random)
    return Trial(seed, family, weights, graph, options, changes)


def pick(random, *choices):
    return choices[random.integers(len(choices))]


def draw_graph(family, weigh, directed, random):
    """Draw a graph whose vertices are numbered without gaps, and half of the time shuffled."""
    n = 0
    while not SMALLEST <= n <= LARGEST:
        ends = family(round(SMALLEST * (LARGEST / SMALLEST) ** random.random()), random)
        # A third of the directed graphs keep the family's own directions, and mostly have no cycle.
        if directed and random.random() < 2 / 3:
            ends = some_of(np.vstack((ends, ends[:, ::-1])), pick(random, 0.7, 0.9, 1), random)
        ends = np.unique(ends, return_inverse=True)[1].reshape(-1, 2)
        n = int(ends.max()) + 1
    if random.random() < 0.5:
        ends = random.permutation(n)[ends]
    return TrueGraph(n, *ends.T, weigh(len(ends), random).astype(float), directed)


def draw_options(oracle, graph, random):
    """Draw options for `pathoracle.build`. Most of them are usually left to their defaults."""

    def sometimes(*choices):
        return pick(random, *choices) if random.random() < 0.3 else None

    options = {
        "oracle": oracle,
        "directed": graph.directed or None,
        "seed": sometimes(1, 2, 3),
        "threads": pick(random, 1, 1, 2),
        "compress": sometimes("none"),
    }
    if oracle == "pairs":
        sources = random.choice(random.integers(graph.n, size=40), 400)
        options["pairs"] = np.column_stack((sources, random.integers(graph.n, size=400))).tolist()
    elif oracle == "exact":
        options["landmarks"] = sometimes(1, 10, 60, 600)
    elif oracle == "thorup-zwick":
        options["k"] = sometimes(4, 5, 9)
    elif random.random() < 0.2:
        options["tuning"] = "paper"
    else:
        options["landmarks"] = sometimes(1, 5, 40, 600)
        options["gateways"] = sometimes(*GATEWAYS)
    if oracle in ("multilevel", "spanner", "alpha-beta"):
        options["levels"] = sometimes(1, 3, 4)
    if oracle == "spanner" and random.random() < 0.2:
        options |= {"spanner": spanning_forest(graph), "alpha": float(graph.n)}
    elif oracle in ("basic", "spanner", "alpha-beta"):
        options["k"] = sometimes(1, 2, 3, 4, 7)
    if oracle == "alpha-beta":
        options["epsilon"] = sometimes(0.5, 3.0)
    if oracle in HOLDING_THE_GRAPH and random.random() < 0.1:
        options["coordinates"] = draw_coordinates(graph.n, random)
    return {name: value for name, value in options.items() if value is not None}


def draw_coordinates(n, random):
    """Draw coordinates that put the vertices roughly in rows, about 100 metres apart."""
    places = np.divmod(np.arange(n), round(n**0.5)) + random.uniform(0, 0.5, (2, n))
    lats, lons = (places / 1000).round(7)
    return {"id": np.arange(n), "lat": lats, "lon": lons}


def draw_changes(graph, weigh, random):
    """Draw changes that close some edges, and give others weights of the same kind or far more."""
    tails, heads, _ = graph.arcs
    edges = np.flatnonzero(graph.directed | (tails < heads))
    chosen = random.choice(edges, pick(random, 3, len(edges) // 50, len(edges) // 5), replace=False)
    weights = weigh(len(chosen), random) * pick(random, 1.0, 50.0)
    weights[random.random(len(chosen)) < 0.2] = np.inf
    return {"source": tails[chosen], "target": heads[chosen], "weight": weights}


def spanning_forest(graph):
    """Return the edges of a minimum spanning forest, which stretches no distance over n times."""
    tails, heads, weights = graph.arcs
    # SciPy would take a weight of 0 for no edge.
    ranks = 1.0 + np.unique(weights, return_inverse=True)[1]
    ranked = coo_array(
        (ranks, (tails.astype(np.int32), heads.astype(np.int32))), (graph.n, graph.n)
    )
    ends = minimum_spanning_tree(ranked).nonzero()
    return np.column_stack((*ends, graph.weights_of(*ends)))
