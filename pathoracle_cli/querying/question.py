"""What is asked of an index, by the shell and by Python alike."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import NamedTuple, Protocol

from pathoracle_cli.errors import OptionError
from pathoracle_cli.kernels.search import Detail
from pathoracle_cli.model.options import Role, require_number
from pathoracle_cli.model.places import Pairs, Places
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.system.messages import option

OnIdle = Callable[[], None]
"""A callback that is called whenever the input pauses."""


class QuestionKind(Enum):
    PAIRS = auto()
    """A row for each of the `pairs`. Without them, the plan serves any number of batches."""
    COMBINATIONS = auto()
    """A row for each source with each target."""
    MATRIX = auto()
    """A cell for each source with each target."""
    NEARBY = auto()
    """A row for each source with each of its nearest targets. A missing list is all vertices."""
    AREAS = auto()
    """For each centre and each of the `radii`, the area around the streets in reach."""


class PairList(Protocol):
    def batches(self, engine: Engine, on_idle: OnIdle) -> Iterable[Pairs]: ...


class PlaceList(Protocol):
    """A list of places. Of a question's two lists, one is held whole and the other streams."""

    def whole(self, engine: Engine) -> Places: ...
    def parts(self, engine: Engine, on_idle: OnIdle) -> Iterable[Places]: ...


class QuestionLists(NamedTuple):
    """The places of which a question is asked: its pairs, or one or both of the other lists."""

    pairs: PairList | None = None
    sources: PlaceList | None = None
    targets: PlaceList | None = None


class Question(NamedTuple):
    """What is wanted of the lists. A front end checks the values, since it knows their names."""

    kind: QuestionKind = QuestionKind.PAIRS
    detail: Detail = Detail.PATH
    max_stretch: float | None = None
    nearest: int | None = None
    within: float | None = None
    radii: tuple[float, ...] = ()
    inbound: bool = False
    sums: tuple[str, ...] = ()
    along: tuple[str, ...] = ()
    draws: bool = False
    """Whether the output has the line of each route."""

    @property
    def centre_role(self) -> Role:
        return "target" if self.inbound else "source"


def stretch_limit(max_stretch: float | None, exact: bool) -> float | None:
    """Check the two options that limit a path's stretch, and return the limit."""
    require_number("max_stretch", max_stretch, 1)
    if exact and max_stretch not in (None, 1):
        raise OptionError(
            f"{option('exact', True)} is {option('max_stretch', 1)}. Give one of the two."
        )
    return 1 if exact else max_stretch
