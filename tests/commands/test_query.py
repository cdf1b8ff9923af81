import contextlib
import gzip
import json
import os
import subprocess

import numpy as np
import pytest
from index_surgery import flip_a_bit
from support import COMMAND, run

import pathoracle_cli as pathoracle

EDGES = [(1, 2, 5), (2, 3, 1), (8, 9, 0.5), ("Old Town", "#tag", 2), ("Köln", -1, 4)]
ONE_THREE, THREE_TWO = "1\t3\t6\t1 2 3\n", "3\t2\t1\t3 2\n"


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    path = tmp_path_factory.mktemp("query") / "small.oracle"
    pathoracle.build(EDGES, path)
    return path


@pytest.mark.parametrize(
    ("words", "row"),
    [
        ([1, 3], ONE_THREE),
        ([1, 1], "1\t1\t0\t1\n"),
        ([1, 9], "1\t9\tinf\t\n"),
        ([9, 8, "--distance-only"], "9\t8\t0.5\n"),
        (["--estimate", 1, 3], "1\t3\t6\n"),
        (["Old Town", "#tag", "--exact"], "Old Town\t#tag\t2\tOld\\ Town #tag\n"),
        ([-1, "Köln"], "-1\tKöln\t4\t-1 Köln\n"),
    ],
)
def test_one_pair_gives_one_row_of_utf8_even_in_an_ascii_locale(index, words, row):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert run("query", index, *words, env=os.environ | locale) == (row, "")


@pytest.mark.parametrize(
    "batch",
    [
        b"1 3\n3 2\n",
        b"1\t3\r3\t2",
        b"1;3;x\n3|2\n",
        b'\xef\xbb\xbfsource,target,note\r\n\r\n# morning\r\n1,3,"a\nb"\r\n,,\r\n3, 2,second',
        b"# only a comment\nTrips\nid,TO,FROM\n7,3,1\n#8,1,1\n9,2,3\n",
        b'"1" "3" extra\n% so\n3    2\n',
        "1,3\n3,2\n".encode("utf-16"),
        b'"from" "to"\n"1" 1 3\n"2" 3 2\n',
        b'"","V1","V2"\n"1",1,3\n"2",3,2\n',
        b",0,1\n0,1,3\n1,3,2\n",
        b",source,target\n0,1,3\n1,3,2\n",
        b"V1,V2\n1,3\n3,2\n",
        b'"from","to"\n1,3,a note\n3,2,another\n',
        gzip.compress(b"1 3\n3 2\n", mtime=0),
    ],
)
def test_a_batch_is_read_as_people_save_it(index, batch):
    assert run("query", index, "--quiet", stdin=batch) == (ONE_THREE + THREE_TWO, "")


def test_labels_settle_what_a_line_means(index):
    batch = "#tag,Old Town\n#other,Old Town\nKöln,-1\n".encode("cp1252")
    output, _ = run("query", index, "--distance-only", stdin=batch)
    assert output == "#tag\tOld Town\t2\nKöln\t-1\t4\n"


@pytest.mark.parametrize("batch", ["", "\n# nothing\n", "source target\n"])
def test_an_empty_batch_has_no_rows(index, batch):
    assert run("query", index, stdin=batch) == ("", "")


def test_a_bad_line_keeps_its_row_and_the_batch_goes_on(index):
    batch = 'x y\n1 3\n\n7\n"1 3\n1 \x1b[0m\\\n3 2\n'
    output, errors = run("query", index, "--quiet", stdin=batch, status=1)
    bad = '7\t\tnan\t\n"1\t3\tnan\t\n1\t\x1b[0m\\\\\tnan\t\n'
    assert output == "x\ty\tnan\t\n" + ONE_THREE + bad + THREE_TWO
    assert [line.split(":")[1][-6:] for line in errors.splitlines()] == [
        f"line {number}" for number in (1, 4, 5, 6)
    ]
    assert "\x1b" not in errors


def test_a_zero_byte_spoils_only_its_line(index):
    output, _ = run("query", index, stdin="1 3\n1 \0\n3 2\n", status=1)
    assert output == ONE_THREE + "1\t\0\tnan\t\n" + THREE_TWO


def test_json_lines_have_bounds_and_errors(index):
    output, _ = run("query", index, "--output-format", "jsonl", stdin="1 3\n1 9\n1 x\n", status=1)
    found, cut_off, unknown = map(json.loads, output.splitlines())
    pair = {"source": "1", "target": "3"}
    assert found == {**pair, "distance": 6, "path": ["1", "2", "3"], "lower_bound": 6}
    assert cut_off == {**pair, "target": "9", "distance": None, "path": None, "lower_bound": None}
    assert (unknown["distance"], unknown["path"]) == (None, None) and '"x"' in unknown["error"]


def test_no_label_breaks_a_row(index_of):
    odd = 'a\tb\\ "c"\r\n\x01é'
    path, batch = index_of([(odd, "z")]), '"' + odd.replace('"', '""') + '",z\n'
    field = 'a\\tb\\\\ "c"\\r\\n\x01é'
    in_path = 'a\\tb\\\\\\ "c"\\r\\n\x01é'
    assert run("query", path, stdin=batch)[0] == f"{field}\tz\t1\t{in_path} z\n"
    assert run("inspect", path, "--edges")[0] in (f"{field}\tz\t1\n", f"z\t{field}\t1\n")
    row = json.loads(run("query", path, "--output-format", "jsonl", stdin=batch)[0])
    assert row["path"] == [odd, "z"]


def test_numbers_print_in_full_or_with_15_digits(index_of):
    weights = [2**53 - 1, 2**53, 1.5e30, 3e-9, 1 / 3]
    path = index_of([(f"a{i}", f"b{i}", weight) for i, weight in enumerate(weights)])
    output, _ = run(
        "query", path, "--distance-only", stdin="".join(f"a{i} b{i}\n" for i in range(5))
    )
    assert [row.split("\t")[2] for row in output.splitlines()] == [
        "9007199254740991",
        "9.00719925474099e+15",
        "1.5e+30",
        "3e-09",
        "0.333333333333333",
    ]


def test_sources_and_targets_give_every_combination(index, tmp_path):
    (tmp_path / "targets").write_text("node\n3\nOld Town\nx\n")
    words = "--sources", "-", "--targets", tmp_path / "targets", "--distance-only"
    output, errors = run("query", index, *words, stdin="1\n# no\n#tag\n", status=1)
    rows = "1 3 6|1 Old_Town inf|1 x nan|#tag 3 inf|#tag Old_Town 2|#tag x nan|"
    assert output == rows.translate(str.maketrans(" _|", "\t \n"))
    assert "targets, line 4" in errors


@pytest.mark.parametrize(
    "listed", [",0\n0,3\n1,2\n", '"x"\n"1" 3\n"2" 2\n', '"","x"\n"1",3\n"2",2\n', ",id\n0,3\n1,2\n"]
)
def test_a_list_may_have_row_names(index, listed):
    output, _ = run("query", index, 1, "--targets", "-", "--distance-only", stdin=listed)
    assert output == "1\t3\t6\n1\t2\t5\n"


def test_a_pairs_index_says_which_pair_it_lacks(index_of):
    path = index_of(EDGES, oracle="pairs", pairs=[(1, 3)])
    output, errors = run("query", path, stdin="1 2\n1 3\n", status=1)
    assert output == "1\t2\tnan\t\n" + ONE_THREE
    assert "line 1: the index does not hold" in errors


def test_a_long_batch_has_the_same_rows_on_any_threads_as_from_python(town):
    index = pathoracle.open_index(town)
    sources, targets = np.random.default_rng(0).choice(index.labels(), (2, 40_000)).tolist()
    batch = "".join(f"{u},{v}\n" for u, v in zip(sources, targets, strict=True))
    expected = "".join(
        f"{r.source}\t{r.target}\t{r.distance:.0f}\t"
        + " ".join(label.replace(" ", "\\ ") for label in r.path)
        + "\n"
        for r in index.routes(sources, targets)
    )
    for threads in 1, 4:
        same = run("query", town, "--threads", threads, stdin=batch)[0] == expected
        assert same


@pytest.mark.parametrize("threads", [1, 2, 4])
def test_the_rows_before_a_damaged_block_are_a_prefix_of_the_right_ones(index_of, threads):
    def is_answered(v):
        with contextlib.suppress(pathoracle.DamagedIndexError):
            return damaged.route(v, v + 1)

    path = index_of([(v, v + 1, 2 + v % 3) for v in range(150_000)])
    flip_a_bit(path, "graph.weight")
    damaged, starts = pathoracle.open_index(path), range(0, 150_000, 1000)
    good, bad = [v for v in starts if is_answered(v)], [v for v in starts if not is_answered(v)]
    # Only one row needs the block, so the tasks after its own succeed.
    batch = [*good[:40], bad[0], *good[40:]]
    right = "".join(f"{v}\t{v + 1}\t{2 + v % 3}\t{v} {v + 1}\n" for v in batch)
    pairs = "".join(f"{v} {v + 1}\n" for v in batch)
    output, errors = run("query", path, "--threads", threads, stdin=pairs, status=2)
    assert "damaged" in errors
    assert output.endswith("\n") and right.startswith(output)


@pytest.mark.parametrize("threads", ["1", "3"])
def test_a_script_can_hold_a_conversation_through_a_rebuild(index_of, threads):
    words = [*COMMAND, "query", index_of(EDGES), "--threads", threads]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(["timeout", "60", *words], bufsize=0, **pipes) as process:
        for question, answers in [
            (b"1 3\n", [ONE_THREE]),
            (b"3 2\r" * 200 + b"1 ", [THREE_TWO] * 200),
            (b"3\n", [ONE_THREE]),
            (b'"x 3\n', ['"x\t3\tnan\t\n']),
        ]:
            process.stdin.write(question)
            assert [process.stdout.readline().decode() for _ in answers] == answers
            index_of([(1, 3, 99)])
        process.stdin.close()
        assert process.wait() == 1


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([1], "SOURCE and a TARGET"),
        ([1, 2, "--exactly"], "No such option"),
        ([1, 2, "--max-stretch", "nan"], "at least 1"),
        ([1, 2, "--exact", "--max-stretch", 2], "one of the two"),
        (["--sources", "x"], "go together"),
        (["--threads", 0], "--threads"),
    ],
)
def test_wrong_usage_exits_with_2(index, words, cause):
    assert cause in run("query", index, *words, status=2)[1]
