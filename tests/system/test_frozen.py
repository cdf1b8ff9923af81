import pickle
from dataclasses import FrozenInstanceError, field, replace

import pytest

from pathoracle_cli.system.frozen import Frozen


class Road(Frozen):
    name: str
    lanes: int = 1
    notes: list[str] = field(default_factory=list, compare=False)


def test_it_behaves_like_a_frozen_dataclass():
    road = Road("Quay", notes=["wet"])
    assert repr(road) == "Road(name='Quay', lanes=1, notes=['wet'])"
    assert {road, Road("Quay", 1), pickle.loads(pickle.dumps(road))} == {road}
    assert replace(road, lanes=2) == Road("Quay", 2) != road
    with pytest.raises(FrozenInstanceError):
        road.lanes = 2


@pytest.mark.parametrize(
    ("values", "named"),
    [((), {}), (("a", 1, [], 0), {}), (("a",), {"name": "b"}), (("a",), {"width": 3})],
)
def test_a_field_that_is_missing_repeated_or_unknown_is_refused(values, named):
    with pytest.raises(TypeError, match="Road"):
        Road(*values, **named)
