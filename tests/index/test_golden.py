"""An index written by a release opens, whole, in every later one."""

from hashlib import sha256
from itertools import product

import pytest
from support import ROOT, run

import pathoracle_cli as pathoracle
from pathoracle_cli.index.columns import read_column
from pathoracle_cli.index.structure import FORMAT_VERSION
from pathoracle_cli.model.options import ORACLES

GOLDEN = ROOT / "formats" / "golden"
FILES = [
    (listing.parent / line.split()[0], listing.parent / line.split()[1])
    for listing in sorted(GOLDEN.glob("*/contents.txt"))
    for line in listing.read_text().splitlines()
]


def test_no_golden_file_has_changed():
    listed = [line.split() for line in (GOLDEN / "SHA256SUMS").read_text().splitlines()]
    found = {
        path.relative_to(GOLDEN).as_posix(): sha256(path.read_bytes()).hexdigest()
        for path in GOLDEN.glob("v*/*")
    }
    assert found == {name: checksum for checksum, name in listed}


def test_every_oracle_has_a_golden_file_in_this_version():
    found = [pathoracle.open_index(index).inspect() for index, _ in FILES]
    current = {facts["oracle"] for facts in found if facts["format_version"] == FORMAT_VERSION}
    assert current == set(ORACLES)


def test_every_top_metric_has_a_golden_file_with_and_without_directions():
    found = [pathoracle.open_index(index).inspect() for index, _ in FILES]
    tops = {(facts["top_metric"], facts["directed"]) for facts in found if facts["top_metric"]}
    assert tops == set(product(("table", "labels", "search"), (False, True)))


def test_every_top_metric_has_a_golden_file_with_copies():
    found = [pathoracle.open_index(index).engine.facts for index, _ in FILES]
    tops = {facts.top_metric for facts in found if facts.routing_vertices > facts.vertices}
    assert tops == {"table", "labels", "search"}


@pytest.mark.parametrize(("index", "graph"), FILES, ids=lambda path: path.name)
def test_a_golden_index_is_sound_and_gives_its_answers(index, graph):
    assert pathoracle.verify(index, graph, samples=100).problems == []
    kept = ["--sum", "row", "--along", "street"] * bool(
        pathoracle.open_index(index).inspect()["kept"]
    )
    output, _ = run("query", index, *kept, stdin=graph.with_suffix(".pairs").read_bytes())
    assert output.encode() == index.with_suffix(".tsv").read_bytes()


@pytest.mark.parametrize(
    "index", [x for x, _ in FILES if x.with_suffix(".csv").exists()], ids=lambda path: path.name
)
def test_a_golden_index_gives_its_answers_between_points(index):
    words = "--sum", "row", "--along", "street", "--output-format", "csv"
    output, _ = run("query", index, *words, stdin=index.with_name("points.pairs").read_bytes())
    assert output.encode() == index.with_suffix(".csv").read_bytes()


def test_version_2_keeps_numbers_in_the_order_that_older_releases_verify(tmp_path):
    graph = GOLDEN / "v2" / "one-way.csv"
    pathoracle.build(graph, tmp_path / "new", directed=True, weight="seconds", keep=["row"])
    for path, column in (graph.with_name("table-directed.oracle"), 3), (tmp_path / "new", 1):
        with pathoracle.open_index(path) as index:
            assert index.inspect()["format_version"] == 2
            codes = read_column(index.engine.file, f"kept{column}.code").tolist()
        assert list(dict.fromkeys(codes)) == list(range(len(set(codes))))
