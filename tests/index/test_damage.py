"""No damage to an index gives a crash, a hang or, while checksums hold, a wrong answer."""

import contextlib
import copy
import os
from pathlib import Path

import numpy as np
import pytest
from index_surgery import read_directory, read_index, reseal, with_directory
from support import EXACT_RULES, Case, build_exact, build_small, grid, looked_up, make_case, printed
from tiny_maps import TinyMap

import pathoracle_cli as pathoracle
from pathoracle_cli.outputs.edges import edge_rows
from pathoracle_cli.querying.question import QuestionKind

# More rounds make a longer fuzzing run.
ROUNDS = int(os.environ.get("PATHORACLE_FUZZ_ROUNDS", "60"))
PAIRS = [(u, (7 * u + step) % 50) for u in range(50) for step in (1, 20)]
POINTS = [pathoracle.Point(lat=u / 7000, lon=u % 9 / 900) for u in range(1, 90, 7)]
KINDS = {
    "weighted": ("ties", {"levels": 3}),
    "unweighted": ("unit", {}),
    "paper": ("floats", {"tuning": "paper"}),
    "basic": ("ties", {"oracle": "basic", "landmarks": 15}),
    "loglog": ("floats", {"oracle": "loglog"}),
    "thorup-zwick": ("ties", {"oracle": "thorup-zwick", "k": 3}),
    "pairs": ("ties", {"oracle": "pairs", "pairs": PAIRS}),
    "kept": ("ties", {"keep": "3,row"}),
    "table": ("ties", {"rule": "table"}),
    "labels": ("zeros", {"rule": "labels"}),
    "core-search": ("floats", {"rule": "core-search"}),
    "plain-search": ("unit", {"rule": "plain-search"}),
    "map": (None, {"turns": [(11, 12, 13), (21, 22, 23, 24)], "landmarks": 6}),
    "undirected map": (None, {"directed": False, "oracle": "spanner"}),
    "whole undirected map": (None, {"directed": False}),
}


def build_map(folder, **options):
    """Build an index of a map in which each street is a way with a bend, and return its path."""
    ways = [(f"{u} {100 + u + 50 * (v - u == 10)} {v}", "3=1") for u, v in grid(10, 5)]
    ways[20:24] = [(nodes, "3=2, access=destination") for nodes, _ in ways[20:24]]
    relations = [
        (f"restriction={kind}_left_turn", "from=w1 via=w2 to=w3") for kind in ("no", "only")
    ]
    tiny = TinyMap(ways, relations, {25: "barrier=bollard"})
    return Path(tiny.build(folder, keep="3,row", **options).path)


def build(folder, kind="weighted", **more):
    weights, options = KINDS[kind]
    if weights is None:
        return build_map(folder, **options)
    case = make_case("pieces", weights)
    if "rule" in options:
        back = [(v, u, weight) for u, v, weight in case.edges[::2]]
        build_exact(Case(case.n, case.edges + back, True), folder / "sound", **options, **more)
    else:
        build_small(case, folder / "sound", **options, **more)
    return folder / "sound"


def answers(path):
    return pathoracle.open_index(path).routes(*zip(*PAIRS, strict=True))


@contextlib.contextmanager
def tolerated():
    """Let the package's own errors pass, except for the one that blames a bug."""
    try:
        yield
    except pathoracle.InternalError:
        raise
    except pathoracle.PathOracleError:
        pass


def ask_by_points(index):
    for question in (
        lambda: index.snap([*POINTS, "geo:-60,179"]),
        lambda: [
            x.__geo_interface__ for x in index.routes(POINTS, POINTS[::-1], sum="3", along="row")
        ],
        lambda: index.matrix(POINTS, POINTS, unknown="nan"),
        lambda: index.nearest(POINTS, POINTS, 2, sum="3"),
        lambda: index.areas(POINTS[:1], 30),
        lambda: index.areas([12], 20, inbound=True),
    ):
        with tolerated():
            question()


def ask_everything(path):
    """Ask the index everything. Anything but an answer or one of the package's errors fails."""
    with tolerated():
        changes = {"source": [0, 11], "target": [1, 12], "factor": [2, np.inf]}
        pathoracle.build(path, path.with_name("changed"), changes=changes, threads=1)
    with tolerated():
        index = pathoracle.open_index(path)
        engine = index.engine
        for u, v in PAIRS[::3]:
            for asked in {}, {"exact": True}:
                with tolerated():
                    index.route(u, v, **asked)
        some = [u for u, _ in PAIRS[::5]]
        places = [pathoracle.Place(u, {u: 1, v: 2.5}) for u, v in PAIRS[::25]]
        for question in (
            lambda: index.matrix(some, some[::2], exact=True, unknown="nan"),
            lambda: index.within(some, 5, inbound=True),
            lambda: index.nearest(index.labels(), some[:2], 2),
            lambda: index.paths(some, some[::-1]),
            lambda: index.flows(some, some[::-1], along="row"),
            lambda: index.routes(places, places[::-1]),
            lambda: index.matrix(places, places * 2, exact=True),
            lambda: index.nearest(places, places, 2),
            lambda: index.routes(some * 9, some[::-1] * 9, along="row", sum="3"),
        ):
            with tolerated():
                question()
        ask_by_points(index)
        with tolerated():
            engine.expect(10**6)
        labels = list(range(0, 50, 7))
        labels += POINTS[:2] if engine.has_coordinates else []
        for output_format in "tsv", "csv", "jsonl", "geojson":
            with tolerated():
                ends = looked_up(index, labels)
                question = {
                    "kind": QuestionKind.COMBINATIONS,
                    "sources": ends,
                    "targets": ends,
                    "draws": output_format == "geojson",
                }
                printed(index, output_format, **question)
        with tolerated():
            list(edge_rows(engine.graph, engine.labels))
    with tolerated():
        pathoracle.verify(path, samples=1, threads=1)


@pytest.mark.parametrize("compress", ["zstd", "none"])
def test_a_flipped_bit_in_any_byte_is_noticed(tmp_path, compress):
    sound = build(tmp_path, "unweighted", compress=compress)
    data, right = sound.read_bytes(), answers(sound)
    for at in range(len(data)):
        flipped = tmp_path / f"flipped{at % 2}"
        flipped.write_bytes(data[:at] + bytes([data[at] ^ 1 << at % 8]) + data[at + 1 :])
        assert not pathoracle.verify(flipped, threads=1).ok
        with contextlib.suppress(pathoracle.DamagedIndexError):
            assert answers(flipped) == right


def test_a_file_of_another_length_is_refused(tmp_path):
    data = build(tmp_path).read_bytes()
    for size in [1, 7, 8, 31, 32, *range(33, len(data), 97), len(data) - 1]:
        (tmp_path / "cut").write_bytes(data[:size])
        with pytest.raises(pathoracle.DamagedIndexError, match="cut short"):
            pathoracle.open_index(tmp_path / "cut")
    for contents, cause in (b"", "empty"), (data + b"\n", "past its end"), (b"1 2\n", "not a"):
        (tmp_path / "cut").write_bytes(contents)
        with pytest.raises(pathoracle.DamagedIndexError, match=cause):
            pathoracle.open_index(tmp_path / "cut")


def test_a_newer_version_asks_for_an_upgrade(tmp_path):
    data = build(tmp_path).read_bytes()
    (tmp_path / "newer").write_bytes(with_directory(data, read_directory(data)[1], version=4))
    with pytest.raises(pathoracle.DamagedIndexError, match=r"version 4.*upgrade"):
        pathoracle.open_index(tmp_path / "newer")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.sanitized
def test_wrong_columns_under_valid_checksums_are_survived(tmp_path, kind):
    sound, random = build(tmp_path, kind), np.random.default_rng(list(KINDS).index(kind))

    def scramble(facts, columns):
        name = random.choice([name for name, values in columns.items() if len(values)])
        values, fault = columns[name], random.integers(6)
        positions = random.integers(len(values), size=random.integers(1, len(values) + 1))
        if fault == 0:
            columns[name] = values[: random.integers(len(values))]
        elif fault == 1:
            values[positions] = random.choice([0, 1, 255, 2**31 - 1, 2**32, 2**39, 2**47])
        elif fault == 2:
            columns[name] = values + 0.5
        else:
            values[positions[: 1 if fault == 3 else None]] = random.choice(values)

    noticed = 0
    for _ in range(ROUNDS):
        forged = reseal(sound, tmp_path / "forged", scramble, compress=bool(random.integers(2)))
        ask_everything(forged)
        noticed += not pathoracle.verify(forged, samples=1, threads=1).ok
    assert noticed > ROUNDS / 2


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.sanitized
def test_a_wrong_directory_under_a_valid_checksum_is_survived(tmp_path, kind):
    data, random = build(tmp_path, kind).read_bytes(), np.random.default_rng(7)
    sound = read_directory(data)[1]
    oddities = [0, 1, 2, 3, 5, 64, 2**31, 2**62, 2**64 - 1, -1, 0.5, np.inf, np.nan, None, "x"]
    oddities += [True, False, [], {}, b"", "climb", "best-route", "listed-pairs"]
    oddities += list(EXACT_RULES)
    refused = 0
    for _ in range(4 * ROUNDS):
        directory = copy.deepcopy(sound)
        holder, key = directory, "facts" if random.integers(3) else "sections"
        while isinstance(holder[key], dict | list) and holder[key] and random.integers(12):
            holder = holder[key]
            keys = list(holder) if isinstance(holder, dict) else range(len(holder))
            key = keys[random.integers(len(keys))]
        holder[key] = oddities[random.integers(len(oddities))]
        (tmp_path / "forged").unlink(missing_ok=True)
        (tmp_path / "forged").write_bytes(with_directory(data, directory))
        ask_everything(tmp_path / "forged")
        try:
            pathoracle.open_index(tmp_path / "forged")
        except pathoracle.DamagedIndexError:
            refused += 1
    assert refused > ROUNDS


SNAPPING = "edge", "piece", "frame", "side", "stand_in", "arrival", "first_exit", "exit"


@pytest.mark.parametrize("name", [f"snapping.{name}" for name in SNAPPING])
@pytest.mark.sanitized
def test_any_wrong_value_for_snapping_is_survived_and_noticed(tmp_path, name):
    sound, random = build(tmp_path, "map"), np.random.default_rng(len(name))

    def change_one(facts, columns):
        values = columns[name]
        position = random.integers(len(values))
        others = {0, 1, 255, 2**31, 2**39, *random.choice(values, 5).tolist()} - {values[position]}
        values[position] = random.choice(sorted(others))

    for _ in range(ROUNDS // 4):
        forged = reseal(sound, tmp_path / "forged", change_one)
        ask_by_points(pathoracle.open_index(forged))
        assert not pathoracle.verify(forged, samples=1, threads=1).ok


@pytest.mark.sanitized
def test_a_path_that_goes_round_in_circles_is_an_error(tmp_path):
    def loop(facts, columns):
        for level in 1, 2, 3:
            hops = columns[f"level{level}.gateway_hop"].reshape(-1, 4)
            hops[0::2], hops[1::2] = 1 << 2, 2 << 2

    with pytest.raises(pathoracle.DamagedIndexError, match="does not end"):
        answers(reseal(build(tmp_path), tmp_path / "forged", loop))


def test_a_reader_written_from_the_specification_finds_the_graph(tmp_path):
    case = make_case("grid", "decimals")
    build_small(case, tmp_path / "index")
    facts, columns = read_index(tmp_path / "index")
    labels = list(map(int, bytes(columns["labels.text"].astype(np.uint8)).split()))
    tails = np.repeat(labels, np.diff(columns["graph.first_out"])).tolist()
    arcs = zip(tails, columns["graph.head"], columns["graph.weight"], strict=True)
    assert {(u, labels[v]): w / facts["weight_scale"] for u, v, w in arcs} == case.weights
