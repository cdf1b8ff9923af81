import os

import numpy as np
import pytest
from index_surgery import read_index
from support import SAMPLES

import pathoracle_cli as pathoracle
from pathoracle_cli.index.packing import THOROUGH, Packer
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.writer import write_index
from pathoracle_cli.system.work import Work


@pytest.mark.parametrize("compress", [True, False])
def test_columns_come_back_as_written_in_the_narrowest_type(tmp_path, compress):
    random, n = np.random.default_rng(0), 40_000
    walk = 10**6 + np.cumsum(random.integers(-9, 10, n))
    columns = {
        "empty": (np.empty(0), 1),
        "bytes": (random.integers(256, size=n), 1),
        "rising": (np.arange(n) * 100, 3),
        "wide": (random.integers(2**40, size=n), 5),
        "whole doubles": (np.arange(n, dtype=float), 2),
        "doubles": (np.append(random.random(n), np.inf), 8),
        "lanes": (walk[:, None] + np.array([0, 5, 900, 70_000]), 3),
        "many lanes": (walk[:9000, None] + random.integers(99, size=32), 3),
        "odd rows": (walk[:9000, None] + np.arange(5), 3),
        "wide lanes": (2**40 + walk[:, None] * np.array([1, 1000]), 6),
    }
    arrays = {name: values for name, (values, _) in columns.items()}
    write_index(str(tmp_path / "i"), {}, arrays, Packer(THOROUGH if compress else (), Work(2)))
    file, by_specification = IndexFile(str(tmp_path / "i")), read_index(tmp_path / "i")[1]
    for section in file.sections:
        values, width = columns[section.name]
        assert section.width == width
        assert by_specification[section.name].tolist() == values.ravel().tolist()
        words = values.ravel().astype(float if section.real else np.uint64).view(np.uint8)
        assert file[section.name].to_bytes() == words.reshape(-1, 8)[:, :width].tobytes()
    assert any(section.filters == 7 for section in file.sections) == compress


@pytest.mark.parametrize("oracle", ["multilevel", "basic", "loglog", "spanner", "thorup-zwick"])
def test_the_same_input_gives_the_same_bytes_on_any_number_of_threads(index_of, oracle):
    def contents(**options):
        return index_of(SAMPLES / "riverton.csv", oracle=oracle, **options).read_bytes()

    assert contents(threads=1) == contents(threads=3) != contents(seed=1)


def test_an_uncompressed_index_gives_the_same_answers(index_of, town):
    plain = pathoracle.open_index(index_of(SAMPLES / "riverton.csv", compress="none"))
    labels = plain.labels()[::9]
    assert plain.routes(labels, labels[::-1]) == pathoracle.open_index(town).routes(
        labels, labels[::-1]
    )


def test_one_query_inflates_only_some_blocks(index_of, monkeypatch):
    path, fetched, read = index_of([(v, v + 1) for v in range(150_000)]), [], os.pread
    monkeypatch.setattr(os, "pread", lambda *call: fetched.append(call) or read(*call))
    index = pathoracle.open_index(path)
    assert len(fetched) == len(["the header", "the directory"])
    assert index.route(70_000, 70_003).path == [70_000, 70_001, 70_002, 70_003]
    assert 2 < len(fetched) < sum(s.block_count for s in index.engine.file.sections) / 10


def test_an_open_index_outlives_a_rebuild(index_of):
    index = pathoracle.open_index(index_of([(1, 2, 5)]))
    rebuilt = pathoracle.open_index(index_of([(1, 2, 7)]))
    assert (index.route(1, 2).distance, rebuilt.route(1, 2).distance) == (5, 7)


def test_an_interrupted_write_leaves_the_old_index_and_nothing_else(index_of, tmp_path):
    before = index_of([(1, 2, 5)]).read_bytes()

    def interrupt(phase, done, total):
        if phase.startswith("Writing") and done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        index_of([(1, 2, 7)], progress=interrupt)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


def test_the_output_never_replaces_an_input(tmp_path):
    graph, pairs = tmp_path / "graph", tmp_path / "pairs"
    graph.write_text("1 2\n")
    pairs.write_text("2 1\n")
    (tmp_path / "soft").symlink_to(graph)
    (tmp_path / "hard").hardlink_to(graph)
    for name in "graph", "soft", "hard", "pairs":
        with pytest.raises(pathoracle.FileError, match="overwrite the input"):
            pathoracle.build(graph, tmp_path / name, oracle="pairs", pairs=pairs)
    assert (graph.read_text(), pairs.read_text()) == ("1 2\n", "2 1\n")


@pytest.mark.parametrize(
    ("name", "cause"), [(".", "a folder"), ("no/index", "does not exist"), ("/dev/null", "device")]
)
def test_a_hopeless_output_is_refused_before_the_graph_is_read(tmp_path, name, cause):
    with pytest.raises(pathoracle.FileError, match=cause):
        pathoracle.build(tmp_path / "no such graph", tmp_path / name)
