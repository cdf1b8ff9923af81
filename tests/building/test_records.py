"""What an index records of its build's options, and what follows from that."""

import gzip

import pandas as pd
import pytest
from index_surgery import reseal
from support import run

import pathoracle_cli as pathoracle

STREETS = pd.DataFrame(
    {
        "from, id": ["x", "y"],
        "to, id": ["y", "z"],
        "length, m": [5, 7],
        "a": [1, 2],
        "b": [3, 4],
        "a,b": [10, 20],
    }
)
ENDS = ["from, id", "to, id"]


@pytest.mark.parametrize(
    "recorded",
    [{"format": "graph6"}, {"encoding": "utf-9"}, {"separator": "colon"}, {"tolerance": 500.0}],
    ids=str,
)
def test_an_option_of_a_later_release_is_no_damage(tmp_path, recorded):
    (graph := tmp_path / "graph.txt").write_text("é b 1\nb c 2\n", encoding="utf-8")
    (changes := tmp_path / "changes.csv").write_text("source,target,weight\nb,c,5\n")
    pathoracle.build(graph, index := tmp_path / "index")
    reseal(index, index, lambda facts, _: facts["read_options"].update(recorded))
    assert recorded.items() <= pathoracle.open_index(index).inspect()["read_options"].items()
    assert run("query", index, stdin="é c\n".encode("cp1252"))[0] == "é\tc\t3\té b c\n"
    assert pathoracle.verify(index).ok
    pathoracle.build(index, tmp_path / "again", changes=changes)
    assert pathoracle.open_index(tmp_path / "again").route("é", "c").distance == 6
    with pytest.raises(pathoracle.OptionError, match=r"this release cannot read.*Upgrade"):
        pathoracle.verify(index, graph)


def test_an_oracle_of_a_later_release_can_be_replaced(index_of, tmp_path):
    index = reseal(index_of([(1, 2)]), tmp_path / "later", lambda x, _: x.update(oracle="new"))
    with pytest.raises(pathoracle.OptionError, match='"new", which this release cannot build'):
        pathoracle.build(index, tmp_path / "again")
    assert pathoracle.build(index, tmp_path / "again", oracle="exact").facts.oracle == "exact"


@pytest.mark.parametrize("is_file", [False, True])
@pytest.mark.parametrize(
    ("keep", "sums"),
    [
        (["a,b"], {"a,b": 30}),
        (["length, m", "a"], {"length, m": 12, "a": 3}),
        ("a,b", {"a": 3, "b": 7}),
    ],
)
def test_a_name_in_a_list_may_have_a_comma(tmp_path, is_file, keep, sums):
    (tmp_path / "streets.gz").write_bytes(gzip.compress(STREETS.to_csv(index=False).encode()))
    graph, path = tmp_path / "streets.gz" if is_file else STREETS, tmp_path / "index"
    pathoracle.build(graph, path, columns=[*ENDS, "length, m"], keep=keep)
    changes = [{next(iter(sums)): STREETS[next(iter(sums))][0], "factor": 1}]
    pathoracle.build(path, tmp_path / "again", keep=keep, changes=changes)
    for built in path, tmp_path / "again":
        index = pathoracle.open_index(built)
        route = index.route("x", "z", sum=index.inspect()["kept"])
        assert (route.distance, route.sum) == (12, sums)
        assert pathoracle.verify(built, graph).ok
