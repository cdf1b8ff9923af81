"""The landmarks of all levels, with what has been found out in choosing them."""

from __future__ import annotations

from dataclasses import dataclass

from pathoracle_cli.model.arrays import Ints, Reals
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.paper.parts.cores import Core


@dataclass(frozen=True, eq=False, kw_only=True)
class Landmarks:
    levels: list[Ints]
    """The landmarks of each level, the lowest level first."""
    core: Core
    """A core that contains all the landmarks."""
    is_of_a_mesh: bool = False
    from_centre: Reals | None = None
    """In a small world, each top landmark's distance from its component's busiest, ascending."""

    @classmethod
    def as_printed(cls, graph: Graph, levels: list[Ints]) -> Landmarks:
        return cls(levels=levels, core=Core.all_of(graph))
