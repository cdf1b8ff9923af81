import numpy as np
import pytest
from support import SHAPES, WEIGHTS, build_small, grid, make_case, weigh

import pathoracle_cli as pathoracle


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_listed_pairs_are_exact(tmp_path, weights, directed):
    events = 0
    for shape in SHAPES:
        case = make_case(shape, weights, directed=directed)
        pairs = np.random.default_rng(0).integers(case.n, size=(300, 2)).tolist()
        index = build_small(case, tmp_path / "index", oracle="pairs", pairs=pairs)
        truth = case.distances()
        for u, v in pairs:
            case.check(index.route(u, v), truth[u, v], 1)
        events += index.inspect()["levels"][0]["branching_events"]
        assert pathoracle.verify(tmp_path / "index", case.rows, all=True).problems == []
    assert events > 0


@pytest.mark.parametrize("shape", SHAPES)
def test_without_directions_a_pair_is_held_backwards_too(tmp_path, shape):
    case = make_case(shape, "ties")
    pairs = np.random.default_rng(0).integers(case.n, size=(300, 2)).tolist()
    index = build_small(case, tmp_path / "index", oracle="pairs", pairs=pairs)
    for u, v in pairs:
        assert index.route(v, u).path == index.route(u, v).path[::-1]


def test_a_pair_that_is_not_listed_has_no_answer(index_of):
    path = index_of([(1, 2), (2, 3)], oracle="pairs", pairs=[(1, 3), (2, 1)], directed=True)
    index = pathoracle.open_index(path)
    assert index.distances([1, 2], [3, 1]).tolist() == [2, np.inf]
    with pytest.raises(pathoracle.UnknownPairError, match='"3" to "1"'):
        index.route(3, 1)
    with pytest.raises(pathoracle.UnknownPairError, match='"1" to "2"'):
        index.distances([1], [2])


def test_an_edge_of_an_undirected_format_goes_both_ways(index_of, tmp_path):
    (tmp_path / "g").write_text("%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 7\n")
    path = index_of(tmp_path / "g", oracle="pairs", pairs=[(1, 2), (2, 1)], directed=True)
    assert pathoracle.open_index(path).distances([1, 2], [2, 1]).tolist() == [7, 7]


def test_the_index_is_smaller_than_its_paths_written_out(index_of):
    random = np.random.default_rng(0)
    case = weigh(grid(60, 60), "ties", random)
    pairs = random.integers(case.n, size=(1000, 2))
    path = index_of(case.rows, oracle="pairs", pairs=pairs)
    routes = pathoracle.open_index(path).routes(*pairs.T)
    assert path.stat().st_size < sum(len(" ".join(map(str, r.path))) for r in routes) / 2
