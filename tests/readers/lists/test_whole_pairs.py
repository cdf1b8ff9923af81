"""The lists that `--pairs` takes."""

import numpy as np
import pandas as pd
import pytest

import pathoracle_cli as pathoracle

EDGES = [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    "pairs",
    [
        [(1, 3)],
        [("1", "3", "a note")],
        [(1.0, np.float32(3))],
        np.array([[1.0, 3.0]]),
        [{"to": 3, "from": 1}],
        pd.DataFrame({"trip": [7], "target": [3], "source": [1]}),
        pd.DataFrame([(1, 3)]),
    ],
    ids=["numbers", "texts", "floats", "array", "dictionaries", "named frame", "plain frame"],
)
def test_a_value_names_the_vertex_that_it_would_in_a_query(index_of, pairs):
    index = pathoracle.open_index(index_of(EDGES, oracle="pairs", pairs=pairs, directed=True))
    found = index.distances([1, 3], [3, 1], unknown="nan")
    assert np.array_equal(found, [2, np.nan], equal_nan=True)


@pytest.mark.parametrize(
    ("pairs", "cause"),
    [
        ([], "no pairs"),
        ([(1, 2), (2, 9)], 'pair 2: there is no vertex "9"'),
        ([(1, 2), (2,)], r"pair 2: .* is not \(source, target\)"),
        (["12"], r"pair 1: .* is not \(source, target\)"),
        (pd.DataFrame({"source": [1]}), "not two columns"),
    ],
)
def test_a_bad_list_is_refused(index_of, pairs, cause):
    with pytest.raises(pathoracle.InputError, match=cause):
        index_of(EDGES, oracle="pairs", pairs=pairs)


def test_a_file_names_its_bad_line(index_of, tmp_path):
    (tmp_path / "pairs").write_text("source,target\n1,2\n2,9\n")
    with pytest.raises(pathoracle.InputError, match='line 3: there is no vertex "9"'):
        index_of(EDGES, oracle="pairs", pairs=tmp_path / "pairs")
