import gzip
import json
import os

import pytest
from support import SAMPLES, run

import pathoracle_cli as pathoracle


def test_build_reads_a_pipe_and_sums_up_on_standard_error(tmp_path):
    graph = gzip.compress(b"u,v,length\n1,2,5\n2,1,4\n3,3,1\n", mtime=0)
    output, summary = run("build", "-", "-o", tmp_path / "i", stdin=graph)
    assert output == ""
    for part in '"length"', "gzip", "3 vertices, 1 edge, 2 components", "self-loop", "at most 3":
        assert part in summary
    assert run("build", "-", "-o", tmp_path / "quiet", "--quiet", stdin=graph) == ("", "")
    assert (tmp_path / "i").read_bytes() == (tmp_path / "quiet").read_bytes()


def test_bad_input_names_file_and_line_and_keeps_the_old_index(index_of, tmp_path):
    path = index_of([(1, 2)])
    before = path.read_bytes()
    (tmp_path / "roads.csv").write_text("a,b,1\nb,c,-3\n")
    assert run("build", "roads.csv", "-o", path, status=2, cwd=tmp_path)[1] == (
        'Error: roads.csv, line 2: the weight "-3" is negative. '
        "Fix it, or pass --unweighted to ignore weights.\n"
    )
    assert (path.read_bytes(), len(os.listdir(tmp_path))) == (before, 2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"k": 2}, "`k` does not apply"),
        ({"oracle": "loglog", "levels": 2}, "`levels` does not apply"),
        ({"oracle": "spanner", "epsilon": 1}, "`epsilon` does not apply"),
        ({"oracle": "thorup-zwick", "tuning": "paper"}, "`tuning` does not apply"),
        ({"directed": True, "oracle": "multilevel"}, "`directed` does not apply"),
        ({"tuning": "paper", "landmarks": 9}, "`landmarks` does not apply"),
        ({"oracle": "pairs"}, "needs `pairs=FILE`"),
        ({"oracle": "hub-labels"}, "must be one of"),
        ({"oracle": "exact", "tuning": "paper"}, "`tuning` does not apply"),
        ({"weight": "km", "unweighted": True}, "`weight` takes one name"),
        ({"keep": "a,,b"}, "`keep` takes"),
        ({"levels": 0}, "`levels` must be"),
        ({"seed": -1}, "`seed` must be"),
        ({"oracle": "alpha-beta", "epsilon": 0}, "`epsilon` must be"),
        ({"columns": "1"}, "`columns` takes"),
        ({"columns": "1,2", "format": "metis"}, "apply to edge lists"),
    ],
)
def test_an_option_that_does_not_apply_is_refused(index_of, options, cause):
    with pytest.raises(pathoracle.OptionError, match=cause):
        index_of([(1, 2)], **options)


@pytest.mark.parametrize(
    "options",
    [
        "--oracle multilevel --tuning paper --levels 3",
        "--oracle basic -k 3 --landmarks 20",
        "--oracle loglog --compress none",
        "--oracle spanner -k 2 --seed 5",
        "--oracle alpha-beta --epsilon 0.5 --unweighted",
        f"--oracle pairs --pairs {SAMPLES / 'friends-pairs.tsv'}",
        "--oracle thorup-zwick",
        "--oracle exact",
    ],
)
def test_every_oracle_goes_through_all_four_commands(tmp_path, options):
    graph, path = SAMPLES / "friends.tsv", tmp_path / "i"
    run("build", graph, "-o", path, *options.split(maxsplit=3 if "--pairs" in options else -1))
    rows = run("query", path, stdin=(SAMPLES / "friends-pairs.tsv").read_bytes())[0].splitlines()
    assert rows[0].startswith("Ada Alder\tZoë Fern\t") and len(rows) == 3
    assert options.split()[1] in run("inspect", path)[0]
    assert run("verify", path, graph, "--samples", 50)[0].endswith("OK\n")


def test_inspect_gives_the_facts_as_json_and_the_edges_as_text(index_of):
    path = index_of([("a", "b", 0.5), ("b", "a", 2), ("c", "c", 1)])
    facts = json.loads(run("inspect", path, "--json")[0])
    expected = {
        "format_version": 2,
        "oracle": "multilevel",
        "tuning": "practical",
        "parameters": {"levels": 2, "seed": 0},
        "vertices": 3,
        "edges": 1,
        "stored_edges": 1,
        "components": 2,
        "weighted": True,
        "directed": False,
        "guarantee": {"multiplicative": 3, "additive": 0},
        "file_bytes": path.stat().st_size,
    }
    assert {key: facts[key] for key in expected} == expected
    assert {"landmarks", "pairs", "branching_events"} <= set(facts["levels"][1])
    assert set(facts["sections"][0]) == {"name", "bytes", "stored_bytes"}
    assert run("inspect", path, "--edges")[0] in ("a\tb\t0.5\n", "b\ta\t0.5\n")


def test_the_fingerprint_follows_the_graph_and_not_its_order(index_of):
    def fingerprint(*edges):
        return pathoracle.open_index(index_of(edges)).inspect()["graph_fingerprint"]

    same = fingerprint((1, 2, 5), (2, 3, 7))
    assert same == fingerprint((3, 2, 7), (1, 2, 5))
    assert same not in (fingerprint((1, 2, 7), (2, 3, 5)), fingerprint((1, 2, 5), (1, 3, 7)))
