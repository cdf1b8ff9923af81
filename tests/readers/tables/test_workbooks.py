"""Workbooks: which sheet is read, and cells that hold something else than they show."""

import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
from support import edges_of, read_text, refusal, warning_texts

import pathoracle_cli as pathoracle
from pathoracle_cli.readers.tables.workbooks import survey

ROADS = [["From", "To", "km"], ["a", "b", 2], ["b", "c", 3]]
EDGES = {"a~b": 2, "b~c": 3}


def by_openpyxl(rows=ROADS, change=lambda book: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


def by_xlsxwriter(rows, results=()):
    """Return XlsxWriter's workbook of the rows. `results` are saved with the formulas, in order."""
    book, results = xlsxwriter.Workbook(file := io.BytesIO()), iter(results)
    sheet = book.add_worksheet()
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            if str(cell).startswith("="):
                sheet.write_formula(y, x, cell, None, next(results, 0))
            else:
                sheet.write(y, x, cell)
    book.close()
    return file.getvalue()


def edited(workbook, old, new):
    """Return the workbook with `old` replaced by `new` in all its parts."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as given:
        parts = {name: given.read(name) for name in given.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))
    return file.getvalue()


def with_another_sheet(title, rows, state="visible"):
    def change(book):
        sheet = book.create_sheet(title, 0)
        sheet.sheet_state, book.active = state, 1
        for row in rows:
            sheet.append(row)

    return change


def test_it_is_read_from_its_sheet_of_edges(tmp_path):
    rows = ["Rail links"], [], ["From", "To", "km"], [1.0, "007", 2.5]
    notes = with_another_sheet("Notes", [["Notes", "on the data"]])
    network = read_text(tmp_path, by_openpyxl(rows, notes))
    assert edges_of(network) == {"007~1": 2.5}
    assert 'only the sheet "Sheet" was read, not "Notes" (`sheet=NAME`' in warning_texts(network)


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_if_it_is_named(tmp_path, state):
    book = by_openpyxl(ROADS[1:], with_another_sheet("Old", [ROADS[0], ["x", "y", 9]], state))
    network = read_text(tmp_path, book)
    assert edges_of(network) == EDGES and '"Old" (hidden)' in warning_texts(network)
    for name in "old", "1":
        assert edges_of(read_text(tmp_path, book, sheet=name)) == {"x~y": 9}
    assert 'no sheet "New". It has "Old" (hidden), "Sheet"' in refusal(tmp_path, book, sheet="New")
    assert "`sheet`" in refusal(tmp_path, by_openpyxl([], with_another_sheet("Old", ROADS, state)))


def test_verify_reads_the_same_sheet(index_of, tmp_path):
    (tmp_path / "g").write_bytes(by_openpyxl(change=with_another_sheet("Old", ROADS[:2])))
    assert pathoracle.verify(index_of(tmp_path / "g", sheet="Sheet"), tmp_path / "g").ok


def test_sheet_is_refused_for_anything_else(tmp_path):
    assert "no workbook" in refusal(tmp_path, "a b\n", sheet="Links")


@pytest.mark.parametrize("write", [by_openpyxl, by_xlsxwriter])
@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([*ROADS, ["c", "d", "=C2+C3"]], "C4"),
        ([["a", "b", "=1+1"], ["b", "c", "=1+2"]], "C1"),
        ([*ROADS, ["=B3", "d", 1]], "A4"),
        ([[None, "a", "b"], ["a", 0, 4], ["b", "=C2", 0]], "B3"),
    ],
    ids=["a weight", "without a header", "an end", "in a matrix"],
)
def test_a_formula_that_was_never_computed_is_refused(tmp_path, write, rows, cell):
    message = refusal(tmp_path, write(rows), missing_weight=1)
    assert f"{cell} was never computed" in message and "open" in message and "save" in message


@pytest.mark.parametrize("write", [by_openpyxl, by_xlsxwriter])
def test_it_does_no_harm_in_a_column_that_is_not_read(tmp_path, write):
    rows = [[*ROADS[0], "toll"], *([*row, "=1+1"] for row in ROADS[1:])]
    assert edges_of(read_text(tmp_path, write(rows))) == EDGES


def test_a_formula_counts_as_its_saved_result(tmp_path):
    rows = [ROADS[0], ["a", "b", "=1+1"], ["b", "c", "=1-1"]]
    network = read_text(tmp_path, by_xlsxwriter(rows, [2, 0]))
    assert edges_of(network) == {"a~b": 2, "b~c": 0} and "C3 gives 0" in warning_texts(network)
    saved_by_excel = edited(by_xlsxwriter([rows[0], rows[2]]), b' fullCalcOnLoad="1"', b"")
    network = read_text(tmp_path, saved_by_excel)
    assert edges_of(network) == {"b~c": 0} and warning_texts(network) == ""


@pytest.mark.parametrize("error", ["#N/A", "#REF!"])
@pytest.mark.parametrize("as_csv", [False, True])
def test_a_row_that_starts_with_an_error_is_no_comment(tmp_path, error, as_csv):
    def read(rows):
        text = "".join(",".join(map(str, row)) + "\n" for row in rows)
        return read_text(tmp_path, text if as_csv else by_openpyxl(rows))

    rows = [["street", "from", "to"], [error, 1, 2], ["High St", 2, 3], [f"{error} is a gap"]]
    assert edges_of(read(rows)) == {"1~2": 1, "2~3": 1}
    network = read([["from", "to"], [1, 2], [error, 3]])
    assert len(edges_of(network)) == 2 and f'"{error}" is a vertex' in warning_texts(network)


@pytest.mark.parametrize("separator", ",;\t")
def test_a_header_that_starts_with_a_number_sign_is_no_comment(tmp_path, separator):
    text = "#,from,to\n1,5,6\n2,6,7\n".replace(",", separator)
    assert edges_of(read_text(tmp_path, text)) == {"5~6": 1, "6~7": 1}
    assert edges_of(read_text(tmp_path, "# from to\n1 5 6\n2 6 7\n")) == {"1~5": 6, "2~6": 7}


@pytest.mark.parametrize(
    ("cell", "number_format", "said"),
    [("B2", "00000", "B2 is shown as 00501"), ("B2", '0.00" 00"', None), ("C2", "00000", None)],
)
def test_zeros_that_are_only_shown_get_a_notice(tmp_path, cell, number_format, said):
    def change(book):
        book.active[cell].number_format = number_format

    network = read_text(tmp_path, by_openpyxl([ROADS[0], [10001, 501, 7]], change))
    assert edges_of(network) == {"10001~501": 7}
    assert said in warning_texts(network) if said else warning_texts(network) == ""


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b'<row r="3"', b'<row r="2000000000"', "row 2,000,000,000 is past the limit"),
        (b'<row r="1"', b'<row r="2000000000"', "row 2,000,000,000 is past the limit"),
        (b'<row r="3"', b'<row r="1"', "row 1 comes after row 2"),
        (b'<c r="C3"', b'<c r="XFD3"', "cells and gaps are over the limit"),
        (b"<sheetData>", b"<sheetData>" + b" " * (32 << 20), "200 times its size"),
    ],
    ids=["a far row", "a far first row", "rows out of order", "a far cell", "a long part"],
)
def test_what_would_take_for_ever_or_lose_rows_is_refused(tmp_path, monkeypatch, old, new, cause):
    monkeypatch.setattr(survey, "MOST_SHEET_CELLS", 1000)
    assert cause in refusal(tmp_path, edited(by_openpyxl(), old, new))


def test_cells_that_share_a_long_text_are_refused(tmp_path):
    rows = [[*ROADS[0], "note"], *[["a", "b", 1, "x" * 30_000]] * 1000]
    assert "200 times its size" in refusal(tmp_path, by_xlsxwriter(rows))
