"""What is asked of an index, by the shell and by Python alike."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from pathoracle_cli.errors import OptionError
from pathoracle_cli.kernels.search.router import Detail
from pathoracle_cli.model.options import Role, require_limit, require_number, require_whole
from pathoracle_cli.model.places import Pairs, Places
from pathoracle_cli.querying.engine import Engine

OnIdle = Callable[[], None]
"""Called whenever the input pauses."""


class Shape(Enum):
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
    """Of a question's two lists, one is held whole, and the other streams through in parts."""

    def whole(self, engine: Engine) -> Places: ...
    def parts(self, engine: Engine, on_idle: OnIdle) -> Iterable[Places]: ...


@dataclass(frozen=True, kw_only=True)
class Question:
    """It checks all that does not depend on the index. The fields are named as the options are."""

    shape: Shape = Shape.PAIRS
    pairs: PairList | None = None
    sources: PlaceList | None = None
    targets: PlaceList | None = None
    detail: Detail = Detail.PATH
    max_stretch: float | None = None
    exact: bool = False
    nearest: int | None = None
    within: float | None = None
    radii: tuple[float, ...] = ()
    inbound: bool = False
    sums: tuple[str, ...] = ()
    along: tuple[str, ...] = ()
    flows: bool = False
    """Whether the paths are added up edge by edge, in place of having a row each."""
    draws: bool = False
    """Whether the output has the line of each route."""
    notify: Callable[[str], None] | None = None
    """Is told what the rows leave out."""

    def __post_init__(self) -> None:
        require_number("max_stretch", self.max_stretch, 1)
        require_whole("nearest", self.nearest, 1, 2**63 - 1)
        for radius in self.within, *self.radii:
            require_limit("within", radius)
        if self.exact and self.max_stretch not in (None, 1):
            raise OptionError("--exact is --max-stretch 1. Give one of the two.")
        is_of_paths = self.shape not in (Shape.MATRIX, Shape.AREAS) and self.detail == Detail.PATH
        if self.flows and (self.sums or not is_of_paths):
            raise OptionError(
                "--flows gives a row for each edge. It goes with none of --sum, --distance-only, "
                "--estimate, --area and --output-format matrix."
            )
        if self.shape is Shape.MATRIX:
            self._check_matrix()
        if self.inbound and self.shape not in (Shape.NEARBY, Shape.AREAS):
            raise OptionError("--inbound goes with --nearest or --within.")

    @property
    def centre_role(self) -> Role:
        return "target" if self.inbound else "source"

    @property
    def centres(self) -> PlaceList | None:
        """Those around which the nearest are looked for."""
        return self.targets if self.inbound else self.sources

    @property
    def destinations(self) -> PlaceList | None:
        """Those among which they are."""
        return self.sources if self.inbound else self.targets

    def _check_matrix(self) -> None:
        lacks_a_list = self.sources is None or self.targets is None
        if lacks_a_list or self.nearest is not None or self.within is not None:
            raise OptionError(
                "--output-format matrix takes two lists, and neither --nearest nor --within."
            )
        if self.along or len(self.sums) > 1:
            raise OptionError(
                "a cell of a matrix holds one number: give at most one --sum, and no --along."
            )
