import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
from support import last_origin

import pathoracle_cli as pathoracle


def test_labels_come_back_as_integers_only_if_all_are_plain_ones(index_of):
    for labels in [5, 0, 9], [-3, 2**70, 7], ["7", "007", "8"], ["a b", "c\\d\t\r\n", "é"]:
        index = pathoracle.open_index(index_of([labels[:2], labels[1:]]))
        assert index.route(str(labels[0]), labels[2]).path == labels
        assert sorted(index.labels()) == sorted(labels)


def test_a_label_is_not_found_by_the_way_that_it_is_stored(index_of):
    # The label and its stored form must meet in a slot, as they often do in so small a table.
    for i in range(20):
        index = pathoracle.open_index(index_of([(f"{i}\ta", "b")]))
        assert index.route(f"{i}\ta", "b").distance == 1
        with pytest.raises(pathoracle.UnknownVertexError):
            index.route(f"{i}\\ta", "b")


def test_many_sparse_labels_are_all_found(index_of):
    labels = np.random.default_rng(0).choice(2**62, 5000, replace=False) - 2**61
    index = pathoracle.open_index(index_of(pairwise(labels)))
    assert index.distances(labels[:-1], labels[1:]).tolist() == [1] * 4999
    assert not any(label + 1 in index for label in labels)


def test_sums_are_exact(index_of):
    index = pathoracle.open_index(index_of([(1, 2, 2**52), (2, 3, 2**52 - 1)]))
    assert index.route(1, 3).distance == 2**53 - 1
    assert pathoracle.open_index(index_of([(1, 2, 0.1), (2, 3, 0.2)])).route(1, 3).distance == 0.3


def test_sums_past_53_bits_get_a_notice(tmp_path):
    for weight, notices in (2**52 - 1, 0), (2**52 + 1, 1):
        report = pathoracle.build([(1, 2, weight), (2, 3, weight)], tmp_path / "index")
        assert sum("rounded" in notice for notice in report.notices) == notices


def test_errors_share_one_base(town, tmp_path):
    index = pathoracle.open_index(town)
    for error, attempt in [
        (pathoracle.UnknownVertexError, lambda: index.route("Harbour", "Atlantis")),
        (pathoracle.UnknownVertexError, lambda: index.distances(np.array([1]), np.array([2]))),
        (pathoracle.OptionError, lambda: index.distances(["Harbour"], [])),
        (pathoracle.OptionError, lambda: index.distances("Harbour", "Station")),
        (pathoracle.OptionError, lambda: index.route("Harbour", "Station", max_stretch=0.5)),
        (pathoracle.OptionError, lambda: pathoracle.build([(1, 2)], tmp_path / "i", levels=1.5)),
        (pathoracle.FileError, lambda: pathoracle.open_index(tmp_path / "absent")),
    ]:
        with pytest.raises(error):
            attempt()
        assert issubclass(error, pathoracle.PathOracleError)


def test_a_closed_index_says_so(town):
    with pathoracle.open_index(town) as index:
        assert index.distances([], []).shape == (0,)
    with pytest.raises(pathoracle.PathOracleError, match="closed"):
        index.route("Harbour", "Station")


def test_only_an_index_with_the_whole_graph_proves_more_than_its_guarantee(index_of):
    clique = [(u, v) for u in range(9) for v in range(u)]
    index = pathoracle.open_index(index_of(clique, oracle="spanner", k=2))
    assert index.route(1, 2, max_stretch=9) == index.route(1, 2)
    with pytest.raises(pathoracle.OptionError, match="whole graph"):
        index.route(1, 2, max_stretch=8)


@pytest.mark.parametrize("oracle", ["spanner", "loglog", "thorup-zwick"])
def test_an_index_that_happens_to_keep_every_edge_proves_exact_answers(index_of, oracle):
    index = pathoracle.open_index(index_of([(v, v + 1, 2) for v in range(600)], oracle=oracle))
    route = index.route(3, 590, exact=True)
    assert route.distance == route.lower_bound == 2 * 587


def test_threads_share_an_index(town):
    labels = pathoracle.open_index(town).labels()
    sources, targets = np.random.default_rng(0).choice(labels, (2, 9000))
    alone = pathoracle.open_index(town)
    expected, shared = alone.routes(sources[:800], targets[:800]), pathoracle.open_index(town)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(shared.route, sources[:800], targets[:800])) == expected
    assert (
        shared.distances(sources, targets, threads=3) == alone.distances(sources, targets)
    ).all()


def test_an_index_pickles_as_its_path(town, monkeypatch):
    monkeypatch.chdir(town.parent)
    index = pathoracle.open_index(town.name)
    pickled = pickle.dumps(index)
    monkeypatch.chdir("/")
    assert len(pickled) < len(str(town)) + 100
    assert pickle.loads(pickled).route("Harbour", "Market") == index.route("Harbour", "Market")


def test_the_tables_give_most_answers_in_the_sample_town(town):
    index, from_tables = pathoracle.open_index(town), 0
    for source, target in np.random.default_rng(0).choice(index.labels(), (500, 2)):
        index.route(source, target)
        from_tables += last_origin(index) > 0
    assert from_tables > 400


def test_querying_imports_neither_numpy_nor_scipy(town):
    script = f"""
import sys, pathoracle_cli, pathoracle_cli.commands.main
import pathoracle_cli.commands.asking, pathoracle_cli.outputs.tsv
import pathoracle_cli.readers.lists.reading
assert pathoracle_cli.open_index({str(town)!r}).route("Harbour", "Market").path
print(*sorted({{"numpy", "scipy", "tqdm"}} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-P", "-c", script]) == b"\n"


def test_a_label_that_builds_can_be_asked_for(index_of):
    index = pathoracle.open_index(index_of([(1.0, 2.5), ("3.0", np.float32(4))]))
    assert all(label in index for label in (1.0, np.float64(1), 1, 2.5, 3.0, np.float32(4)))
    assert index.distances(np.array([1.0]), np.array([2.5])).tolist() == [1]


def test_a_pickle_warns_if_its_file_has_been_rebuilt(index_of, recwarn):
    pickled = pickle.dumps(pathoracle.open_index(index_of([(1, 2, 5)])))
    index_of([(1, 2, 5)])
    assert pickle.loads(pickled).route(1, 2).distance == 5 and not recwarn
    index_of([(1, 2, 7)])
    with pytest.warns(pathoracle.PathOracleWarning, match="has been replaced"):
        pickle.loads(pickled)


@pytest.mark.parametrize("compress", ["zstd", "none"])
@pytest.mark.parametrize("edges", [[(1, 2)], [(v, v + 1, 2) for v in range(9999)]], ids=len)
def test_copying_over_an_open_index_is_an_error(index_of, tmp_path, compress, edges):
    other = index_of(edges, compress=compress).read_bytes()
    path = index_of([(v, v + 1, 3) for v in range(9999)], compress=compress)
    index = pathoracle.open_index(path)
    path.write_bytes(other)
    for ask in index.routes, index.matrix, index.nearest, index.paths:
        with pytest.raises(pathoracle.DamagedIndexError, match="while it was open"):
            ask([1], [9000])


def test_too_little_memory_is_not_called_damage(town, monkeypatch):
    def refuse(*_):
        raise MemoryError

    monkeypatch.setattr("pathoracle_cli.index.reader.Column", refuse)
    with pytest.raises(pathoracle.TooLargeError, match="not enough memory to inflate"):
        pathoracle.verify(town)
