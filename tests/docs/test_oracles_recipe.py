import os
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import code_blocks

import pathoracle_cli as pathoracle
from pathoracle_cli.model.options import ORACLES


class Row(NamedTuple):
    factor: float
    addend: float
    kilobytes: float
    seconds: float
    microseconds: float
    mean: float
    most: float


def test_it_prints_each_oracles_guarantee_size_time_and_stretch(capsys):
    exec(code_blocks("docs/recipes.md", "python", "Comparing the oracles")[0], made := {})
    rows = {
        line[:22].strip(): Row(*map(float, line[22:].replace(",", "").replace("d +", "").split()))
        for line in capsys.readouterr().out.splitlines()[1:]
    }
    assert {name.partition(",")[0] for name in rows} == set(ORACLES) - {"pairs"}
    for row in rows.values():
        assert 1 <= row.mean <= row.most <= row.factor + row.addend and row.microseconds > 0
    assert (rows["exact"].factor, rows["exact"].most) == (1, 1)
    assert (rows["multilevel, practical"].factor, rows["multilevel, paper"].factor) == (3, 41)
    assert rows["multilevel, practical"].mean < 1.05 < rows["multilevel, paper"].mean

    # The index of the last row is still there. It counts edges.
    last = rows["alpha-beta, paper"]
    assert last.kilobytes == round(os.path.getsize(made["INDEX"]) / 1000)
    graph = nx.from_pandas_edgelist(pd.read_csv(made["GRAPH"]), "from", "to")
    stretches = []
    with pathoracle.open_index(made["INDEX"]) as index:
        for source in np.random.default_rng(0).choice(sorted(graph), 60):
            hops = nx.single_source_shortest_path_length(graph, source)
            del hops[source]
            stretches.extend(index.matrix([source], list(hops))[0] / list(hops.values()))
    assert last.mean == pytest.approx(np.mean(stretches), rel=0.1)
