"""Matrices, nearest, within and kept columns, as the shell sees them."""

import json

import numpy as np
import pytest
from support import SAMPLES, run

import pathoracle_cli as pathoracle

TABLE = "from,to,cost,km,road\na,b,1,0.5,High St\nb,c,2,1.25,A1\nc,a,9,3,\nc,Old Quay,0,2,A1\n"


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    folder = tmp_path_factory.mktemp("questions")
    (folder / "g").write_text(TABLE)
    pathoracle.build(folder / "g", folder / "i", directed=True, keep="km,road")

    def query(words, sources=None, targets=None, status=0):
        """Run `query`, and return its rows, with | for tabs, and its errors."""
        words = words.split()
        for name, labels in ("sources", sources), ("targets", targets):
            if labels is not None:
                (folder / name).write_text("".join(f"{x}\n" for x in labels.split(",") if x))
                words += [f"--{name}", name]
        output, errors = run("query", "i", *words, status=status, cwd=folder)
        return output.replace("\t", "|").splitlines(), errors

    return query


@pytest.mark.parametrize(
    ("words", "sources", "targets", "rows"),
    [
        (
            "--output-format matrix",
            "a,Old Quay,a",
            "c,a",
            ["|c|a", "a|3|0", "Old Quay|inf|inf", "a|3|0"],
        ),
        ("--output-format matrix --sum km", "a,b", "c,a", ["|c|a", "a|1.75|0", "b|1.25|4.25"]),
        ("--output-format matrix", "", "c", ["|c"]),
        ("--output-format matrix", "a", "", ["", "a"]),
        ("--distance-only", "a,b", "c,a", ["a|c|3", "a|a|0", "b|c|2", "b|a|11"]),
        ("--nearest 1", "a,b,a", "c,b,b", ["a|b|1|a b", "b|b|0|b"]),
        ("--nearest 9 --distance-only", "c", "b,a", ["c|a|9", "c|b|10"]),
        ("--nearest 1 --inbound", "a,b", "c", ["b|c|2|b c"]),
        ("--nearest 2 --within 2 --distance-only", "a", "b,c", ["a|b|1"]),
        ("--nearest 1", "", "a", []),
        ("--within 1 --along road", "a", None, ["a|a|0|a|", "a|b|1|a b|High\\ St"]),
        ("--within 0 --distance-only", "c", "Old Quay,c", ["c|Old Quay|0", "c|c|0"]),
        ("--within 3 --inbound", None, "c", ["c|c|0|c", "b|c|2|b c", "a|c|3|a b c"]),
        ("b --within 1 --inbound --distance-only", None, None, ["b|b|0", "a|b|1"]),
        ("a --nearest 1 --sum km --distance-only", None, "c", ["a|c|3|1.75"]),
        ("b a --along road --sum km --along km", None, None, ["b|a|11|b c a|4.25|A1 |1.25 3"]),
    ],
)
def test_each_question_has_its_rows(ask, words, sources, targets, rows):
    assert ask(words, sources, targets) == (rows, "")


@pytest.mark.parametrize(
    ("words", "rows"),
    [
        ("--output-format matrix", ["|y|c", "x|nan|nan", "a|nan|3"]),
        (
            "--distance-only --sum km --along road",
            ["x|y|nan|nan|", "x|c|nan|nan|", "a|y|nan|nan|", "a|c|3|1.75|High\\ St A1"],
        ),
        ("--distance-only", ["x|y|nan", "x|c|nan", "a|y|nan", "a|c|3"]),
        ("--nearest 2", ["x||nan|", "a|c|3|a b c"]),
    ],
)
def test_an_unknown_label_is_named_and_the_rest_is_answered(ask, words, rows):
    found, errors = ask(words, "x,a", "y,c", status=1)
    assert found == rows
    assert 'sources, line 1: there is no vertex "x"' in errors and '"y"' in errors


@pytest.mark.parametrize(
    ("words", "sources", "targets", "rows", "said"),
    [
        (
            "--nearest 1",
            "c,Old Quay,Old Quay",
            "a",
            1,
            '1 source with no target in reach, such as "Old',
        ),
        (
            "--within 2",
            "a,b,Old Quay",
            "c",
            1,
            '2 sources with no target within the radius, such as "a"',
        ),
        ("--nearest 1 --inbound", "Old Quay", "a,b", 0, "2 targets with no source in reach"),
        ("--nearest 1", "a", "", 0, "1 source"),
    ],
)
def test_a_notice_counts_those_that_find_nothing(ask, words, sources, targets, rows, said):
    found, notice = ask(words, sources, targets)
    assert len(found) == rows and said in notice
    assert ask(f"{words} --quiet", sources, targets) == (found, "")


def test_json_lines_have_sums_and_lists_by_name(ask):
    words = "--output-format jsonl --sum km --along road --along km"
    rows = list(map(json.loads, ask(words, "a,Old Quay,x", "c", status=1)[0]))
    assert (rows[0]["sum"], rows[0]["along"]) == (
        {"km": 1.75},
        {"road": ["High St", "A1"], "km": ["0.5", "1.25"]},
    )
    for row in rows[1:]:
        assert (row["sum"], row["along"]) == ({"km": None}, {"road": None, "km": None})


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("a b --sum toll", 'no kept column "toll". It has "km", "road"'),
        ("a b --sum road", "cannot be summed"),
        ("a b --within 3", "one SOURCE"),
        ("--nearest 3", "one SOURCE"),
        ("a --nearest 0", "--nearest must be"),
        ("a --within -1", "--within must be"),
        ("a --within nan", "--within must be"),
        ("a b --inbound", "goes with"),
        ("a b --output-format matrix", "two lists"),
        ("a --targets g --output-format matrix --along km", "one number"),
    ],
)
def test_a_question_that_makes_no_sense_says_why(ask, words, cause):
    assert cause in ask(words, status=2)[1]


@pytest.mark.parametrize("options", [{"directed": True}, {}], ids=str)
def test_long_answers_are_pythons_on_any_threads(index_of, tmp_path, options):
    path = index_of(SAMPLES / "riverton-driving.csv", weight="seconds", **options)
    index = pathoracle.open_index(path)
    sources, targets = index.labels()[::2], index.labels()[::3]
    for name, labels in ("s", sources), ("t", targets):
        (tmp_path / name).write_text("\n".join(labels))
    expected, near = (
        index.matrix(sources, targets, exact=True),
        index.nearest(sources, targets[:40], 2),
    )
    (tmp_path / "few").write_text("\n".join(targets[:40]))
    for threads in 1, 3:
        words = "query", path, "--sources", "s", "--threads", threads, "--targets"
        rows = run(*words, "t", "--exact", "--output-format", "matrix", cwd=tmp_path)[
            0
        ].splitlines()
        assert np.array_equal(
            np.loadtxt(rows[1:], delimiter="\t", usecols=range(1, len(targets) + 1)), expected
        )
        rows = run(*words, "few", "--nearest", 2, "--output-format", "jsonl", cwd=tmp_path)[
            0
        ].splitlines()
        found = [
            (row["path"][0], row["path"][-1], row["distance"]) for row in map(json.loads, rows)
        ]
        assert found == list(zip(*near.values(), strict=True))


def test_numbers_print_as_printf_would(index_of):
    weights = [0.0001, 0.00009, 1.05, 10.0, 123456.789, 0.5, 99999.999999]
    path = index_of([(i, f"to {i}", weight) for i, weight in enumerate(weights)])
    batch = "".join(f"{i},to {i}\n" for i in range(len(weights)))
    output = run("query", path, "--distance-only", stdin=batch)[0]
    assert [row.split("\t")[2] for row in output.splitlines()] == [f"{x:.15g}" for x in weights]
