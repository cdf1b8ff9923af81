"""Seeded graphs, the truth about them from SciPy, and one way to check an index against it."""

import math
import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, pairwise, product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import pathoracle_cli as pathoracle
from pathoracle_cli.building.pipeline import build_index
from pathoracle_cli.building.request import BuildRequest
from pathoracle_cli.commands.main import pathoracle as group
from pathoracle_cli.errors import WarningText
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.network import read_network
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Network
from pathoracle_cli.oracles.model import Constants
from pathoracle_cli.outputs.text import Streams, text_output
from pathoracle_cli.querying.answering import answer
from pathoracle_cli.querying.engine import Method
from pathoracle_cli.querying.plan import Plan
from pathoracle_cli.querying.python_lists import FoundPlaces, Lookup
from pathoracle_cli.querying.question import Question, QuestionLists
from pathoracle_cli.system.work import Work

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "sample_graphs"
COMMAND = [sys.executable, "-P", "-m", "pathoracle_cli"]
COMMANDS = {name: group.get_command(None, name) for name in group.list_commands(None)}

# On a small graph the usual search would answer everything, and hide broken tables.
TABLES_ONLY = Constants(
    top_landmarks=5, bottom_spacing=3, nearest_pairs=3, search_budget=0, small_component=2
)


@dataclass
class Case:
    """A graph on the vertices 0 to n - 1."""

    n: int
    edges: list
    directed: bool = False

    def __post_init__(self):
        self.weights = {}
        for u, v, weight in self.edges:
            for key in [(u, v)] if self.directed else [(u, v), (v, u)]:
                if u != v:
                    self.weights[key] = min(weight, self.weights.get(key, math.inf))

    @property
    def rows(self):
        return self.edges + [(v, v, 1) for v in range(self.n)]

    def distances(self, sources=None):
        ends = np.array(list(self.weights), np.int32).reshape(-1, 2).T
        values = np.array(list(self.weights.values()), float)
        return dijkstra(csr_array((values, tuple(ends)), (self.n, self.n)), indices=sources)

    def check(self, route, shortest, multiplicative, additive=0):
        self.check_walk(route, shortest, multiplicative, additive)
        assert len(set(route.path)) == len(route.path)

    def check_walk(self, route, shortest, multiplicative, additive=0):
        """Check a route in which a vertex may come twice, since the paper's query keeps loops."""
        if shortest == math.inf:
            assert (route.distance, route.path) == (math.inf, [])
            return
        assert (route.path[0], route.path[-1]) == (route.source, route.target)
        length = math.fsum(self.weights[step] for step in pairwise(route.path))
        assert math.isclose(route.distance, length, rel_tol=1e-9)
        assert length <= (multiplicative * shortest + additive) * (1 + 1e-9)
        assert route.lower_bound <= shortest * (1 + 1e-9)

    def checker_for(self, tuning):
        return self.check_walk if tuning == "paper" else self.check


def grid(width, height):
    across = [(y * width + x, y * width + x + 1) for y in range(height) for x in range(width - 1)]
    return across + [(v, v + width) for v in range(width * (height - 1))]


def _scattered(random, n, m):
    return [tuple(pair) for pair in random.integers(n, size=(m, 2)).tolist()]


def _subdivided(random):
    edges, n = [], 7
    for u, v in combinations(range(7), 2):
        inner = list(range(n, n + random.integers(4)))
        edges += pairwise([u, *inner, v])
        n += len(inner)
    return edges


def _high_girth(random):
    """Join the points and lines of the projective plane of order 5. No cycle is shorter than 6."""
    return [(i, 31 + (i + step) % 31) for i in range(31) for step in (0, 1, 3, 8, 12, 18)]


def _pieces(random):
    ring = [(30 + i, 30 + (i + 1) % 17) for i in range(17)]
    return [*grid(6, 5), *ring, (47, 48), (49, 50), (50, 51), (51, 49), (53, 53)]


SHAPES = {
    "grid": lambda random: grid(8, 7),
    "sparse": lambda random: _scattered(random, 60, 75),
    "dense": lambda random: _scattered(random, 45, 500),
    "tree": lambda random: [(v, int(random.integers(max(0, v - 4), v))) for v in range(1, 55)],
    "hubs": lambda random: [(v % 2, v) for v in range(1, 50)] + _scattered(random, 50, 12),
    "subdivided": _subdivided,
    "high-girth": _high_girth,
    "pieces": _pieces,
}
WEIGHTS = {
    "unit": lambda random, m: np.ones(m),
    "ties": lambda random, m: random.integers(1, 4, m),
    "zeros": lambda random, m: random.integers(0, 3, m),
    "decimals": lambda random, m: random.integers(1, 999, m) / 100,
    "floats": lambda random, m: random.random(m),
    "wild": lambda random, m: 10.0 ** random.uniform(-12, 25, m),
}


def make_case(shape, weights, seed=0, directed=False):
    random = np.random.default_rng([seed, list(SHAPES).index(shape), list(WEIGHTS).index(weights)])
    return weigh(SHAPES[shape](random), weights, random, directed)


def one_way_cases(weights, seed=0):
    """Yield each of SHAPES, mostly two-way or one-way, then an acyclic grid and chained rings."""
    random = np.random.default_rng([seed, list(WEIGHTS).index(weights)])
    for i, shape in enumerate(SHAPES.values()):
        pairs = [pair[:: random.choice([1, -1])] for pair in shape(random)]
        back = [pair[::-1] for pair in pairs if random.random() < (0.7, 0)[(i + seed) % 2]]
        yield weigh(pairs + back, weights, random, directed=True)
    yield weigh(grid(7, 7), weights, random, directed=True)
    rings = [(v, v // 4 * 4 + (v + 1) % 4) for v in range(48)]
    yield weigh(rings + [(v, v + 5) for v in range(0, 43, 3)], weights, random, directed=True)


def weigh(pairs, weights, random, directed=False):
    values = WEIGHTS[weights](random, len(pairs)).tolist()
    edges = [(u, v, weight) for (u, v), weight in zip(pairs, values, strict=True)]
    return Case(max(map(max, pairs)) + 1, edges, directed)


# The top metrics that the exact oracle may try, to force each rule.
EXACT_RULES = {
    "table": ("table",),
    "labels": ("labels",),
    "core-search": ("core-search",),
    "plain-search": (),
}
# Without weights a search never has a core.
RULES_AND_WEIGHTS = [
    both for both in product(EXACT_RULES, WEIGHTS) if both != ("core-search", "unit")
]


def build_exact(case, path, rule, landmarks=6, **more):
    """Build and open an exact index with that rule forced, and assert that it has the rule."""
    constants = Constants(top_metrics=EXACT_RULES[rule])
    index = build_small(case, path, constants, oracle="exact", landmarks=landmarks, **more)
    assert index.engine.facts.query.rule == rule
    assert index.inspect()["top_metric"] == rule.rpartition("-")[2]
    return index


def build_small(case, path, constants=TABLES_ONLY, **options):
    """Build and open an index of the case, by default on one thread and with TABLES_ONLY."""
    options = {"threads": 1, "directed": case.directed or None} | options
    build_index(BuildRequest(graph=case.rows, output=path, **options), constants)
    return pathoracle.open_index(path)


def last_origin(index):
    """Return the level or top metric that gave the last route, from 1, or 0 for a search."""
    with index.engine.routers.borrow() as router:
        return router.origin


def check_all_pairs(case, index, guarantee, **asked):
    """Check every pair against SciPy. Return how many answers each level gave; 0 is the search."""
    truth, origins = case.distances(), Counter()
    check = case.checker_for(index.inspect()["tuning"])
    sources, targets = np.triu_indices(case.n)
    backwards = index.routes(targets, sources, **asked)
    for u, v, back in zip(sources.tolist(), targets.tolist(), backwards, strict=True):
        route = index.route(u, v, **asked)
        check(route, truth[u, v], *guarantee)
        assert (back.distance, back.path[::-1]) == (route.distance, route.path)
        origins[last_origin(index)] += u != v and bool(route.path)
    lengths = np.array([route.distance for route in backwards])
    assert index.distances(sources, targets, **asked).tolist() == lengths.tolist()
    estimates = index.distances(sources, targets, estimate=True, **asked)
    assert (lengths <= estimates).all()
    assert (estimates <= (guarantee[0] * truth[sources, targets] + guarantee[1]) * (1 + 1e-9)).all()
    return origins


def looked_up(index, ends, role="source"):
    return FoundPlaces(Lookup(index.engine, "index").places(ends, role))


def force_method(index, by_forest):
    """Choose how the index finds the nearest destinations."""
    one, other = Method.SEARCH_FROM_ALL_DESTINATIONS, Method.SEARCH_FROM_EACH_CENTRE
    index.engine.methods.forced = one if by_forest else other


def printed(index, output_format, threads=1, pairs=None, sources=None, targets=None, **question):
    """Return the text that the shell would print, for a question that it has no words for."""
    plan, pieces = (
        Plan(index.engine, Question(**question), QuestionLists(pairs, sources, targets)),
        [],
    )
    streams = Streams(
        lambda text: pieces.append(bytes(text)), lambda fault: None, lambda notice: None
    )
    answer(plan, text_output(output_format, plan.fields, streams), Work(threads))
    return b"".join(pieces).decode(errors="replace")


def run(*words, stdin=b"", status=0, **options):
    """Run the command, which must end with that status. Return (output, errors)."""
    stdin = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run(
        [*COMMAND, *map(os.fspath, map(str, words))],
        input=stdin,
        capture_output=True,
        timeout=120,
        **options,
    )
    output, errors = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in errors
    assert done.returncode == status, errors
    return output, errors


def code_blocks(page, language, heading=None):
    """Return the code blocks of a page of the manual, or of its section under `heading`."""
    text = (ROOT / page).read_text(encoding="utf-8")
    if heading is not None:
        text = text.split(f"\n## {heading}")[1].split("\n## ")[0]
    found = re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)
    assert found
    return found


@dataclass
class Read:
    """What a build has made of its input, as its report and its index tell it."""

    graph: Graph
    labels: list
    network: Network
    notices: list
    description: str


def read_graph(graph, **options):
    with TemporaryDirectory() as folder:
        report = pathoracle.build(graph, f"{folder}/index", **{"threads": 1} | options)
        file = IndexFile(f"{folder}/index")
        network = read_network(file, file.read_facts())
    labels = [network.labels[v] for v in range(network.n)]
    return Read(network.graph, labels, network, report.notices, report.layout)


def read_text(folder, text, name="graph.txt", **options):
    """Read a file with this text or these bytes."""
    (folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
    return read_graph(folder / name, **options)


def edges_of(read):
    """Return the edges as {"u~v": weight}, with the labels of each in order."""
    graph, labels = read.graph, read.labels
    return {
        "~".join(sorted([labels[graph.tail[arc]], labels[graph.head[arc]]])): graph.weight[arc]
        for arc in graph.edge_arcs
    }


def refusal(folder, text, name="graph.txt", **options):
    with pytest.raises(pathoracle.PathOracleError) as caught:
        read_text(folder, text, name, **options)
    return str(caught.value).replace(str(folder), "")


def arcs_of(read):
    """Return the arcs as {"u>v": weight}."""
    graph, labels = read.graph, read.labels
    arcs = zip(graph.tail, graph.head, graph.weight, strict=True)
    return {f"{labels[u]}>{labels[v]}": weight for u, v, weight in arcs}


def warning_texts(read):
    """Return the notices that Python warns of, as one text."""
    return "\n".join(notice for notice in read.notices if isinstance(notice, WarningText))
