"""DIMACS, PACE, METIS and Matrix Market, whose headers declare the vertices 1 to n."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from support import edges_of, grid, read_text, refusal

WEIGHTED = {"1~2": 5, "2~3": 7}
PLAIN = {"1~2": 1, "2~3": 1}
MTX = "%%MatrixMarket matrix "

READINGS = {
    "p sp": ("c roads\np sp 4 3\nc x\na 1 2 5\na 2 1 5\n\na 2 3 7\n", WEIGHTED),
    "p sp in capitals": ("C roads\r\nP SP 4 2\r\nA 1 2 5\r\nA 2 3 7\r\n", WEIGHTED),
    "p edge": ("p edge 4 2\nn 1 9\ne 1 2\ne 2 3\n", PLAIN),
    "p edge with weights": ("p edge 4 2\ne 1 2 5\ne 2 3 7\n", WEIGHTED),
    "p tw": ("c x\np tw 4 2\n1 2\nc y\n2 3\n", PLAIN),
    "METIS": ("% x\n4 2\n2\n1 3\n% y\n2\n\n", PLAIN),
    "METIS without its last empty line": ("4 2\n2\n1 3\n2\n", PLAIN),
    "METIS with an empty line": ("4 2\n\n3\n2 4\n3\n", {"2~3": 1, "3~4": 1}),
    "METIS with edge weights": ("4 2 001\n2 5\n1 5 3 7\n2 7\n\n", WEIGHTED),
    "METIS with vertex weights": ("4 2 10\n9 2\n9 1 3\n9 2\n9\n", PLAIN),
    "METIS with everything": ("4 2 111 2\n1 8 9 2 5\n1 8 9 1 5 3 7\n1 8 9 2 7\n1 8 9\n", WEIGHTED),
    "PACE 2018": (
        "SECTION Graph\nNodes 4\nEdges 2\nE 1 2 5\nE 2 3 7\nEND\nSECTION Terminals\nT 1\nEND\n",
        WEIGHTED,
    ),
    "PACE 2022": ("4 2 0\n2\n3\n\n\n", PLAIN),
    "real": (MTX + "coordinate real symmetric\n%x\n4 4 2\n2 1 5\n3 2 .7D1\n", WEIGHTED),
    "pattern": ("%MatrixMarket MATRIX Coordinate Pattern General\n4 4 3\n1 2\n2 3\n4 4\n", PLAIN),
}


@pytest.mark.parametrize("name", READINGS)
def test_the_content_tells_the_format(tmp_path, name):
    text, expected = READINGS[name]
    network = read_text(tmp_path, text)
    assert (edges_of(network), network.graph.n) == (expected, 4)


def test_a_long_metis_file_is_told_by_its_start(tmp_path):
    neighbours = [[] for _ in range(40_000)]
    for u, v in (edges := grid(200, 200)):
        neighbours[u].append(v + 1)
        neighbours[v].append(u + 1)
    text = f"40000 {len(edges)}\n" + "".join(" ".join(map(str, vs)) + "\n" for vs in neighbours)
    network = read_text(tmp_path, text)
    assert (network.description, network.graph.edge_count) == ("METIS", len(edges))


@pytest.mark.parametrize("name", ["g.graph", "g.gr", "g.mtx"])
def test_an_edge_list_under_another_name_is_an_edge_list(tmp_path, name):
    assert edges_of(read_text(tmp_path, "1 2 5\n2 3 7\n", name)) == WEIGHTED


def test_a_matrix_without_its_banner_is_told_by_its_name(tmp_path):
    network = read_text(tmp_path, "% x\n9 9 2\n1 2\n2 3\n", "g.mtx")
    assert (edges_of(network), network.graph.n) == (PLAIN, 9)


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("dense", [True, False])
def test_what_scipy_writes_is_read(tmp_path, dense, symmetric):
    matrix = np.tril(np.random.default_rng(0).integers(0, 3, (9, 9)) * 1.5, -1)
    expected = {f"{j + 1}~{i + 1}": matrix[i, j] for i, j in zip(*matrix.nonzero(), strict=True)}
    matrix = matrix + matrix.T if symmetric else matrix
    scipy.io.mmwrite(tmp_path / "m.mtx", matrix if dense else scipy.sparse.coo_matrix(matrix))
    assert edges_of(read_text(tmp_path, (tmp_path / "m.mtx").read_bytes())) == expected


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g", "p sp 3 4\na 1 2 5\na 2 1 5\na 2 3 1\n", "declares 4 arcs, and the file has 3"),
        ("g", "p sp 3 1\na 1 4 5\n", 'line 2: the vertex "4" is not a number from 1 to 3'),
        ("g", "p sp 3 1\na 0 1 5\n", "line 2"),
        ("g", "p sp 3 1\na 1 2\n", "has no weight"),
        ("g", "p sp 3 1\na 1 2 -5\n", "negative"),
        ("g", "p sp 3 1\na 1 2 5 6\n", "more fields"),
        ("g", "p sp 3 1\na 1 2 5\np sp 3 1\n", "line 3"),
        ("g", "p max 3 1\na 1 2 5\n", "another kind"),
        ("g", "p tw 3 2\n1 2\n3\n", "line 3"),
        ("g", "p sp 0 0\n", "no edges"),
        ("g.gr", "c x\na 1 2 5\n", "problem line"),
        ("g.graph", "5 5\n2 5\n1 3\n2 4\n", "cut short"),
        ("g.graph", "3 3\n2\n1 3\n2\n", "cut short"),
        ("g.graph", "2 1\n2\n1\n1\n", "line 4"),
        ("g.graph", "3 2 1\n2 5\n1 5 3\n2 7\n", "line 3"),
        ("g.graph", "3 2\n2\n1 9 3\n2\n", "line 3"),
        ("g", MTX + "coordinate real general\n3 3 2\n1 2 5\n", "cut short"),
        ("g", MTX + "coordinate real general\n3 4 1\n1 2 5\n", "square"),
        ("g", MTX + "coordinate real general\n3 3 1\n1 2\n", "has no weight"),
        ("g", MTX + "coordinate pattern general\n3 3 1\n1 2 5\n", "more numbers"),
        ("g", MTX + "coordinate complex general\n3 3 1\n1 2 5 1\n", "`unweighted=True`"),
        ("g", MTX + "coordinate real skew-symmetric\n3 3 1\n2 1 5\n", "negative"),
        ("g", "%%MatrixMarket vector coordinate real general\n3 1\n1 5\n", "banner"),
        ("g", "p sp 5000000000 1\na 1 2 5\n", "limit of 250,000,000"),
        ("g", "p sp 5 5000000000\na 1 2 5\n", "cut short"),
        ("g.graph", "5000000000 1\n2\n1\n", "limit"),
        ("g", MTX + "coordinate real general\n5000000000 5000000000 1\n1 2 5\n", "limit"),
    ],
)
def test_a_fault_is_named(tmp_path, name, text, cause):
    assert cause in refusal(tmp_path, text, name)


def test_vertices_that_would_not_fit_in_memory_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("pathoracle_cli.system.limits.usable_memory", lambda: 10**9)
    assert "GB of memory" in refusal(tmp_path, "p sp 100000000 1\na 1 2 5\n")


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("p sp 3 1\na 1 2 5\n", "read as undirected"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "all were read"),
        ("p edge 3 4\ne 1 2\ne 2 3\n", "each edge twice"),
        (MTX + "coordinate pattern general\n2 2 1\n1 2\n", "read as undirected"),
    ],
)
def test_what_is_odd_gets_a_notice(tmp_path, text, notice):
    assert notice in "\n".join(read_text(tmp_path, text).notices)
