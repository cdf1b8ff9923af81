"""Matrices with names, as people type and save them."""

import io

import pandas as pd
import pytest
from support import arcs_of, read_graph, read_text, refusal, warning_texts

MATRIX = ",a,b,c\na,0,4,0\nb,4,0,2\nc,0,3,0\n"
ARCS = {"a>b": 4, "b>a": 4, "b>c": 2, "c>b": 3}


@pytest.mark.parametrize(
    "text",
    [
        "Distances in km\n" + MATRIX,
        "Distances, 2024,,\n,,,\nby road,,,\n" + MATRIX,
        "Distances in km\n\n" + MATRIX.replace(",", " "),
        "Distances in km\n" + MATRIX.replace(",", ";"),
        ",a,b,c\nA,0,4,0\nB,4,0,2\nC,0,3,0\n",
        "from/to,a,b,c\na,x,4,\nb,4,x,2\nc,–,3,x\n",
    ],
)
def test_it_is_told_under_a_title_and_with_marks(tmp_path, text):
    assert arcs_of(read_text(tmp_path, text, directed=True)) == ARCS


def test_one_without_names_may_have_a_title_too(tmp_path):
    network = read_text(tmp_path, "Distances\n0,4\n5,0\n", directed=True, format="matrix")
    assert arcs_of(network) == {"0>1": 4, "1>0": 5}


def test_names_on_top_alone_are_no_title(tmp_path):
    network = read_text(tmp_path, "a,b,c\n0,1,2\n1,0,3\n2,3,0\n", directed=True, format="matrix")
    assert arcs_of(network)["b>c"] == 3


@pytest.mark.parametrize("cell", ["2 km", "two", "2*", "#REF!"])
@pytest.mark.parametrize("text", [MATRIX, ",a,b\na,0,4\nb,2,0\n"], ids=["3 by 3", "2 by 2"])
def test_a_dirty_cell_is_named(tmp_path, text, cell):
    assert f'line 3: the weight "{cell}" is not' in refusal(tmp_path, text.replace("2", cell))


def test_an_edge_list_whose_labels_come_again_is_no_matrix(tmp_path):
    assert "edge list" in read_text(tmp_path, "x,a,b\na,b,1\nb,a,2\n", unweighted=True).description


def test_a_tiny_one_with_zeros_spelt_out_gets_the_notice(tmp_path):
    assert "may be a matrix" in warning_texts(
        read_text(tmp_path, "0.0e+00 4.0e+00\n5.0e+00 0.0e+00\n")
    )


def test_the_rows_of_a_pandas_matrix_may_come_in_any_order():
    table = pd.read_csv(io.StringIO(MATRIX), index_col=0).iloc[::-1]
    assert arcs_of(read_graph(table, directed=True)) == ARCS


def test_pandas_may_have_made_numbers_of_the_names_on_one_side():
    table = pd.read_csv(io.StringIO(",7,8\n7,0,4\n8,5,0\n"), index_col=0)
    assert arcs_of(read_graph(table, directed=True)) == {"7>8": 4, "8>7": 5}
