"""Every rule and every question takes places, which SciPy gets as extra sources and sinks."""

import json
import math
from itertools import pairwise, product

import numpy as np
import pytest
from support import (
    EXACT_RULES,
    Case,
    build_exact,
    build_small,
    force_method,
    grid,
    looked_up,
    make_case,
    one_way_cases,
    printed,
    weigh,
)

import pathoracle_cli as pathoracle
from pathoracle_cli import Place
from pathoracle_cli.model.facts import RULES
from pathoracle_cli.querying.question import QuestionKind

# No vertex has a label this high, so the name of a place tells it from a vertex.
FIRST_NAME = 100_000
COSTS = {
    "ties": lambda random, count: random.integers(0, 4, count),
    "floats": lambda random, count: 3 * random.random(count),
    "wide": lambda random, count: 10.0 ** random.uniform(-3, 11, count),
}
# The options that give each of the paper's rules.
PAPER_RULES = {
    "climb": {"tuning": "paper", "levels": 2},
    "best-route": {},
    "listed-pairs": {"oracle": "pairs"},
}


def random_ends(case, costs, count, random):
    """Draw ends: mostly places of one to four vertices, together or apart, and some vertices."""
    ends = {}
    for i in range(count):
        first, size = int(random.integers(case.n)), int(random.integers(5))
        steps = random.integers(3 if i % 2 else case.n, size=size)
        vertices = ((first + steps) % case.n).tolist()
        entrances = dict(zip(vertices, COSTS[costs](random, size).tolist(), strict=True))
        end = Place(FIRST_NAME + i, entrances) if entrances else first
        ends[name_of(end)] = end
    return list(ends.values())


def name_of(end):
    return end.name if isinstance(end, Place) else end


def costs_of(end):
    return end.costs if isinstance(end, Place) else {end: 0}


def true_distances(case, sources, targets):
    """Return SciPy's distances, with a new vertex for each source and one for each target."""
    first_source, first_sink = case.n, case.n + len(sources)
    arcs = [(u, v, weight) for (u, v), weight in case.weights.items()]
    for source, end in enumerate(sources, first_source):
        arcs += [(source, v, cost) for v, cost in costs_of(end).items()]
    for sink, end in enumerate(targets, first_sink):
        arcs += [(v, sink, cost) for v, cost in costs_of(end).items()]
    larger = Case(first_sink + len(targets), arcs, directed=True)
    return larger.distances(range(first_source, first_sink))[:, first_sink:]


def check_route(case, route, source, target, shortest, stretch):
    assert (route.source, route.target) == (name_of(source), name_of(target))
    if shortest == math.inf:
        assert (route.distance, route.path) == (math.inf, [])
        return
    steps = [case.weights[step] for step in pairwise(route.path)]
    length = math.fsum([costs_of(source)[route.path[0]], *steps, costs_of(target)[route.path[-1]]])
    assert route.distance == pytest.approx(length, rel=1e-12)
    assert length <= stretch * shortest * (1 + 1e-12)
    assert route.lower_bound <= shortest * (1 + 1e-12)


def cases_for(rule, weights):
    yield from (make_case(shape, weights) for shape in ("grid", "hubs", "pieces"))
    if rule in EXACT_RULES or rule == "listed-pairs":
        one_way = list(one_way_cases(weights))
        yield from (one_way[0], one_way[1], *one_way[-2:])


def build_with_rule(case, path, rule, sources, targets):
    if rule in EXACT_RULES:
        return build_exact(case, path, rule, landmarks=7)
    options = dict(PAPER_RULES[rule])
    if rule == "listed-pairs":
        vertices = ({v for end in ends for v in costs_of(end)} for ends in (sources, targets))
        options["pairs"] = list(product(*vertices))
    index = build_small(case, path, **options)
    assert index.engine.facts.query.rule == rule
    return index


@pytest.mark.parametrize(
    ("weights", "costs"),
    [("ties", "ties"), ("zeros", "floats"), ("decimals", "wide"), ("floats", "floats")],
)
@pytest.mark.parametrize("rule", RULES)
def test_every_rule_joins_places_as_routes_paths_distances_and_a_matrix(
    tmp_path, rule, weights, costs
):
    random = np.random.default_rng(0)
    for case in cases_for(rule, weights):
        sources, targets = (random_ends(case, costs, count, random) for count in (20, 14))
        index = build_with_rule(case, tmp_path / "index", rule, sources, targets)
        truth = true_distances(case, sources, targets).ravel()
        starts, ends = zip(*product(sources, targets), strict=True)
        stretch = index.inspect()["guarantee"]["multiplicative"]

        routes = index.routes(starts, ends)
        for route, source, target, shortest in zip(routes, starts, ends, truth, strict=True):
            check_route(case, route, source, target, shortest, stretch)
            assert index.route(source, target) == route
        assert [path.tolist() for path in index.paths(starts, ends)] == [r.path for r in routes]
        lengths = pytest.approx([route.distance for route in routes], rel=1e-12)
        assert index.distances(starts, ends, threads=2).tolist() == lengths
        assert index.matrix(sources, targets, threads=2).ravel().tolist() == lengths
        estimates = index.distances(starts, ends, estimate=True)
        assert (truth <= estimates * (1 + 1e-12)).all()
        assert (estimates <= stretch * truth * (1 + 1e-12)).all()


@pytest.mark.parametrize("costs", COSTS)
@pytest.mark.parametrize("rule", ["climb", "best-route"])
def test_a_lower_stretch_is_proven_between_places(tmp_path, rule, costs):
    random = np.random.default_rng(1)
    for case in cases_for(rule, "decimals"):
        many, few = (random_ends(case, costs, count, random) for count in (20, 5))
        index = build_with_rule(case, tmp_path / "index", rule, many, few)
        truth = true_distances(case, many, few)
        for stretch, (i, j) in product((1, 1.2), np.ndindex(truth.shape)):
            route = index.route(many[i], few[j], max_stretch=stretch)
            check_route(case, route, many[i], few[j], truth[i, j], stretch)
        # These search from each target, from each source, and from both ends of each pair.
        assert index.matrix(many, few, exact=True) == pytest.approx(truth, rel=1e-12)
        assert index.matrix(few, many, exact=True) == pytest.approx(truth.T, rel=1e-12)
        assert index.matrix(many[:3], few, exact=True) == pytest.approx(truth[:3], rel=1e-12)


@pytest.mark.parametrize("costs", COSTS)
@pytest.mark.parametrize("rule", EXACT_RULES)
def test_places_that_are_far_apart_are_joined_by_a_shortest_path(tmp_path, rule, costs):
    random, pairs = np.random.default_rng(2), grid(150, 8)
    case = weigh(pairs + [p[::-1] for p in pairs if random.random() < 0.9], "ties", random, True)
    index = build_exact(case, tmp_path / "index", rule, landmarks=12)
    sources, targets = (random_ends(case, costs, 25, random) for _ in "st")
    truth = true_distances(case, sources, targets)
    for i, j in np.ndindex(truth.shape):
        route = index.route(sources[i], targets[j])
        check_route(case, route, sources[i], targets[j], truth[i, j], 1)
    assert index.matrix(sources, targets) == pytest.approx(truth, rel=1e-12)


def check_nearby(found, centres, others, truth, most, radius, inbound):
    """Check what was found against `truth`, whose rows are `centres` and columns `others`."""
    own, other = ("target", "source") if inbound else ("source", "target")
    column = {name_of(end): j for j, end in enumerate(others)}
    for centre, row in zip(centres, truth, strict=True):
        is_own = found[own] == name_of(centre)
        names, distances = found[other][is_own].tolist(), found["distance"][is_own].tolist()
        nearest = sorted(row[np.isfinite(row) & (row <= radius)])[:most]
        assert distances == pytest.approx(nearest, rel=1e-12)
        assert distances == pytest.approx([row[column[name]] for name in names], rel=1e-12)
        assert len(set(names)) == len(names)
    assert set(found[own].tolist()) <= set(map(name_of, centres))


@pytest.mark.parametrize("inbound", [False, True])
@pytest.mark.parametrize("by_forest", [False, True])
@pytest.mark.parametrize("costs", COSTS)
def test_nearest_and_within_take_places_on_both_sides(tmp_path, costs, by_forest, inbound):
    random = np.random.default_rng(3)
    for case in cases_for("table", "zeros"):
        index = build_exact(case, tmp_path / "index", "table", landmarks=7)
        force_method(index, by_forest)
        sources, targets = (random_ends(case, costs, 15, random) for _ in "st")
        truth = true_distances(case, sources, targets)
        centres, others = (targets, sources) if inbound else (sources, targets)
        rows = truth.T if inbound else truth
        radius = float(np.median(truth[np.isfinite(truth)])) * (1 + 1e-9)
        for most, within in (1, math.inf), (3, radius), (99, math.inf):
            found = index.nearest(sources, targets, most, within, inbound, threads=2)
            check_nearby(found, centres, others, rows, most, within, inbound)
        found = index.within(centres, radius, others, inbound)
        check_nearby(found, centres, others, rows, None, radius, inbound)


@pytest.mark.parametrize("inbound", [False, True])
@pytest.mark.parametrize("costs", COSTS)
def test_all_within_a_radius_of_a_place_come_with_their_paths(tmp_path, costs, inbound):
    random = np.random.default_rng(4)
    for case in cases_for("table", "decimals"):
        index = build_exact(case, tmp_path / "index", "table", landmarks=7)
        centres, everyone = random_ends(case, costs, 8, random), list(range(case.n))
        sources, targets = (everyone, centres) if inbound else (centres, everyone)
        truth = true_distances(case, sources, targets)
        radius = float(np.median(truth[np.isfinite(truth)])) * (1 + 1e-9)
        found = index.within(centres, radius, inbound=inbound)
        check_nearby(found, centres, everyone, truth.T if inbound else truth, None, radius, inbound)

        given = {"targets" if inbound else "sources": looked_up(index, centres)}
        question = dict(kind=QuestionKind.NEARBY, within=radius, inbound=inbound, **given)
        rows = list(map(json.loads, printed(index, "jsonl", **question).splitlines()))
        assert len(rows) == (truth <= radius).sum()
        source_names, target_names = ([*map(name_of, ends)] for ends in (sources, targets))
        for row in rows:
            ends = int(row["source"]), int(row["target"])
            route = pathoracle.Route(*ends, row["distance"], list(map(int, row["path"])), 0)
            i, j = source_names.index(route.source), target_names.index(route.target)
            check_route(case, route, sources[i], targets[j], truth[i, j], 1)


STREETS = [
    {"from": "a", "to": "b", "metres": 1.5, "lamps": 2},
    {"from": "b", "to": "c", "metres": 2.5, "lamps": 3},
    {"from": "c", "to": "d", "metres": 9.0, "lamps": 4},
]
STATION = Place('the "Station"\t1', {"a": 0.1, "b": 5})
PARK = Place("Park", {"c": 0.2, "d": 0})


@pytest.mark.parametrize(
    ("shape", "output_format", "text"),
    [
        (QuestionKind.COMBINATIONS, "tsv", 'the "Station"\\t1\tPark\t4.3\ta b c\n'),
        (QuestionKind.MATRIX, "matrix", '\tPark\nthe "Station"\\t1\t4.3\n'),
        (
            QuestionKind.COMBINATIONS,
            "jsonl",
            '{"source": "the \\"Station\\"\\u00091", "target": "Park", "distance": 4.3, '
            '"path": ["a", "b", "c"], "lower_bound": 4.3}\n',
        ),
    ],
)
def test_text_calls_a_place_by_its_name(index_of, shape, output_format, text):
    index = pathoracle.open_index(index_of(STREETS, weight="metres"))
    sources, targets = looked_up(index, [STATION]), looked_up(index, [PARK])
    question = {"kind": shape, "sources": sources, "targets": targets}
    assert printed(index, output_format, **question) == text


def test_a_radius_is_not_rounded_to_the_decimals_of_the_weights(index_of):
    index, start = pathoracle.open_index(index_of([("a", "b", 0.01)])), Place("x", {"a": 0.004})
    for radius in np.linspace(0.015, 0.019, 200).tolist():
        assert index.within([start], radius)["target"].tolist() == ["a", "b"]


def test_kept_columns_describe_the_path_between_the_entrances(index_of):
    index = pathoracle.open_index(index_of(STREETS, weight="metres", keep="lamps"))
    route = index.route(STATION, PARK, along="lamps", sum="lamps")
    assert (route.distance, route.along, route.sum) == (4.3, {"lamps": [2, 3]}, {"lamps": 5})
    assert index.matrix([STATION, "d"], [PARK], sum="lamps").tolist() == [[5], [0]]


@pytest.mark.parametrize(
    "costs", [{}, ["a"], {"a": -1}, {"a": math.nan}, {"a": math.inf}, {"a": "1"}]
)
def test_a_place_needs_a_cost_of_at_least_0_for_each_label(costs):
    with pytest.raises(pathoracle.OptionError, match='the place "Park"'):
        Place("Park", costs)


def test_a_place_that_the_index_cannot_take_is_an_error_or_nan(index_of):
    index = pathoracle.open_index(index_of(STREETS, oracle="pairs", pairs=[("a", "c")]))
    lost = Place("Lost", {"a": 1, "z": 0})
    with pytest.raises(pathoracle.UnknownVertexError, match='no vertex "z"'):
        index.route(lost, "c")
    with pytest.raises(pathoracle.OptionError, match="could overflow"):
        index.route(Place("Moon", {"a": 1.7e308}), "c")
    with pytest.raises(pathoracle.UnknownPairError, match='"a" to "Park"'):
        index.route("a", PARK)
    assert np.isnan(index.distances([lost, "a"], ["c", PARK], unknown="nan")).all()
