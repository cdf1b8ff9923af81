"""A build that finds a fault in its own work says so, and writes nothing."""

import numpy as np
import pytest
from index_surgery import read_index
from support import grid

import pathoracle_cli as pathoracle
from pathoracle_cli.building import construction
from pathoracle_cli.index.sections.paper import levels
from pathoracle_cli.oracles.paper.parts import paths, survey

ROADS = [(u, v, 1 + (u + v) % 3) for u, v in grid(60, 60)]


def without_the_last(values):
    return values[:-1]


def with_a_repeat(order):
    return np.r_[order[:1], order[:-1]]


def without_a_pair(trees):
    return trees.only(np.arange(1, len(trees.pairs)))


def with_a_missing_component(columns):
    return columns | {"graph.component": columns["graph.component"] - 1}


@pytest.mark.parametrize(
    ("module", "step", "spoil", "fault"),
    [
        (levels, "busy_vertices", without_the_last, "a vertex that is on no home path"),
        (levels, "home_path_order", with_a_repeat, "a numbering leaves something out"),
        (construction, "local_order", with_a_repeat, "a numbering leaves something out"),
        (paths, "concatenate", without_a_pair, "two top landmarks of one component have no path"),
        (levels, "graph_columns", with_a_missing_component, "graph.component is missing"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_step_with_a_wrong_result_stops_the_build(
    tmp_path, monkeypatch, module, step, spoil, fault
):
    honest = getattr(module, step)
    monkeypatch.setattr(module, step, lambda *call: spoil(honest(*call)))
    (earlier := tmp_path / "index").write_text("an earlier index")
    with pytest.raises(pathoracle.InternalError, match=f"{fault}.*please report it"):
        pathoracle.build(ROADS, earlier)
    assert list(tmp_path.iterdir()) == [earlier] and earlier.read_text() == "an earlier index"


def test_a_landmark_that_is_not_in_the_core_stops_the_build(index_of, monkeypatch):
    honest = survey.find_core
    monkeypatch.setattr(survey, "find_core", lambda graph, kept: honest(graph, kept[:1]))
    with pytest.raises(pathoracle.InternalError, match="not in the core"):
        index_of(ROADS)


def test_a_landmark_on_no_path_has_a_place_past_the_end(index_of):
    columns = read_index(index_of([*grid(9, 9), (81, 81)], oracle="loglog"))[1]
    places = columns["level1.home_place"].tolist()
    assert places.count(0) == 1 and places.count(len(columns["level1.home"])) == 1
